"""Account for all the floor inside each deck's outline."""

from dataclasses import dataclass

import shapely

from evacsim.drawings.geometry import polygons_in, wide_parts
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.ship.dimensions import NARROWEST_GAP_M

# Less than this is a corner where thick walls meet. Engineering judgement.
SMALLEST_LOST_M2 = 1.0
# A larger hole in the outline of a room is a courtyard or a well. Engineering judgement.
LARGEST_PILLAR_M2 = 25.0


@dataclass(frozen=True)
class FloorAccount:
    """The square metres inside one deck's outline, by what became of them."""

    deck: str
    outline_m2: float
    parts_m2: dict[str, float]

    def __str__(self) -> str:
        parts = ", ".join(f"{name} {area:,.1f}" for name, area in self.parts_m2.items() if area >= 0.05)
        return f"{self.deck}: {self.outline_m2:,.1f} m2 inside the outline: {parts}"


def account_for(plan: DeckPlan) -> FloorAccount:
    """Floor that nothing explains is a problem."""
    ground, parts = plan.ground, {}
    floors = [room.floor for room in plan.rooms]
    rest = whole = shapely.union_all([ground.outline, *floors, *ground.omitted])
    in_rooms = [obstacle for room in plan.rooms for obstacle in room.obstacles]
    furniture = shapely.union_all([*ground.furniture, *ground.walls])
    large = (hole for hole in in_rooms if hole.area > LARGEST_PILLAR_M2)
    holes = [hole for hole in large if not furniture.intersects(hole.point_on_surface())]
    for name, shapes in (
        ("spaces", floors),
        ("stairs", plan.wells),
        ("omitted", ground.omitted),
        ("voids", ground.voids + holes),
        ("walls", ground.walls),
        ("furniture and pillars", ground.furniture + in_rooms),
    ):
        left = shapely.MultiPolygon(polygons_in(rest.difference(shapely.union_all(shapes))))
        parts[name], rest = rest.area - left.area, left
    width_m = max(plan.mapping.wall_m + 0.01, NARROWEST_GAP_M)
    wide = [part for part in wide_parts(rest, width_m) if part.area >= SMALLEST_LOST_M2]
    # An export or a traced picture has no floor but its outlines.
    wide_m2, parts["lost"] = float(sum(shapely.area(wide))), 0.0
    parts["voids" if plan.is_complete else "lost"] += wide_m2
    parts["walls"] += rest.area - wide_m2
    for part in [] if plan.is_complete else wide:
        plan.notes.add("problems", "floor inside the outline that is in no space", part)
    return FloorAccount(plan.deck.id, whole.area, parts)
