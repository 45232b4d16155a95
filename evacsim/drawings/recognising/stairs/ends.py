"""Find a place on a floor's edge for the end of a stair. Lines here have their floor on the left."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from evacsim.drawings.geometry import (
    GRID_M,
    corners,
    edges,
    frame,
    long_axis,
    polygons_in,
    segments,
    tidy,
    unit,
)
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.rooms.room import TOUCH_M2
from evacsim.ship.dimensions import NARROWEST_GAP_M

# All engineering judgement. A stair is entered over this much clear floor,
APPROACH_M = 0.6
# and is looked for this far from where it is drawn, in steps of this size.
SEARCH_M, _STEP_M = 6.0, 0.25
# A line amid the floor gets a well whose far side is out of a body's reach. One before a wall gets a notch.
SMALL_WELL_M, NOTCH_M = 0.3, 0.1
# Floor farther ahead than this makes one side no more open than another.
_OPEN_M = 3.0
# Traced walls are ragged, so the floor before a line may begin this far from it and from its ends.
_RAGGED_M = 0.17

# On each deck, the wells of the stairs that have their places, and the floor before their ends.
Taken = defaultdict[DeckPlan, list[Polygon]]


def place_end(
    plan: DeckPlan,
    patch: Polygon,
    taken: Taken,
    width_m: float | None = None,
    preferred: LineString | None = None,
) -> LineString | None:
    """At a side of the patch if there is room, else at the nearest wall. Cuts its well."""
    approaches, well = Approaches(plan, patch, taken[plan]), Polygon(corners(patch))
    is_as_preferred = preferred and well.dwithin(preferred, 1e-3) and approaches.is_free(preferred)
    line = preferred if is_as_preferred else approaches.open_side(patch)
    is_in_the_way = shapely.intersects(well.buffer(-NOTCH_M), taken[plan]).any()
    if line and not is_in_the_way and line.length >= 0.9 * (width_m or 0):
        line = narrowed(line, width_m or line.length)
        well = well.union(strip(line, -SMALL_WELL_M))
    elif line := approaches.nearest_wall(width_m or long_axis(patch)[0].length):
        plan.notes.add("assumed", "stairs with no room at their place, ended at the nearest free wall", line)
        well = strip(line, -1.6 * NOTCH_M)
    else:
        plan.notes.add("problems", "stairs that find no floor on this deck, left out", patch)
        return None
    cut_well(plan, well, [*taken[plan], strip(line, APPROACH_M)])
    taken[plan] += [well, strip(line, APPROACH_M)]
    return line


def cut_well(plan: DeckPlan, well: Polygon, approaches: list[Polygon]) -> None:
    """With the slits that it would leave between itself and the walls, where nobody could pass."""
    half_m, near = NARROWEST_GAP_M / 2 + GRID_M, well.buffer(NARROWEST_GAP_M, join_style="mitre")
    around, kept = near.buffer(APPROACH_M).envelope, shapely.union_all(approaches)
    slits = []
    for room in plan.floors().near(well):
        if room.floor.intersection(well).area >= TOUCH_M2:
            rest = room.floor.intersection(around).difference(well)
            wide = rest.buffer(-half_m, join_style="mitre").buffer(half_m + GRID_M, join_style="mitre")
            thin = polygons_in(rest.difference(wide).intersection(near).difference(kept))
            slits += [
                part.buffer(2 * GRID_M, join_style="mitre") for part in thin if part.dwithin(well, GRID_M)
            ]
    plan.cut(tidy(shapely.union_all([well, *slits])))


def narrowed(line: LineString, width_m: float) -> LineString:
    ends, along, _ = frame(line)
    excess_m = max(0.0, line.length - width_m) / 2
    return LineString([ends[0] + excess_m * along, ends[1] - excess_m * along])


def strip(line: LineString, depth_m: float, start_m: float = 0.0) -> Polygon:
    """To the left of a line, or to its right for a negative depth."""
    ends, _, normal = frame(line)
    return Polygon([*(ends + start_m * normal), *(ends[::-1] + depth_m * normal)])


def has_floor_on_left(plan: DeckPlan, line: LineString) -> bool:
    ends, _, normal = frame(line)
    return plan.floors().at(Point(ends.mean(axis=0) + NOTCH_M / 2 * normal)) is not None


class Approaches:
    """The floor round one place on a deck, less what is `taken` by other stairs and their approaches."""

    def __init__(self, plan: DeckPlan, place: shapely.Geometry, taken: list[Polygon]) -> None:
        self._place, around = place, place.buffer(SEARCH_M + _OPEN_M).envelope
        self._floors = [room.floor.intersection(around) for room in plan.floors().near(around)]
        doors = [item.geometry for item in plan.openings if item.geometry.intersects(around)]
        self._taken = shapely.union_all([each for each in taken if each.intersects(around)])
        self._doors = shapely.union_all(doors)

    def clear_m(self, line: LineString) -> float:
        """How far one can walk straight away from the line's middle."""
        ends, _, normal = frame(line)
        ray = LineString(ends.mean(axis=0) + np.outer([_RAGGED_M, _OPEN_M], normal))
        start = Point(ray.coords[0])
        pieces = shapely.get_parts(shapely.intersection(ray, self._floors))
        return max((_RAGGED_M + each.length for each in pieces if each.dwithin(start, 1e-6)), default=0.0)

    def is_free(self, line: LineString) -> bool:
        ends, along, _ = frame(line)
        inset_m = min(_RAGGED_M, (line.length - NARROWEST_GAP_M) / 2)
        core = LineString(ends + np.outer([inset_m, -inset_m], along))
        return bool(
            inset_m >= 0
            and shapely.covers(self._floors, strip(core, APPROACH_M, _RAGGED_M)).any()
            and not self._taken.intersects(strip(core, APPROACH_M, -NOTCH_M / 2))
        )

    def open_side(self, patch: Polygon) -> LineString | None:
        """The side of a patch by which it is entered: one with no wall, the most open, the widest."""
        ring = shapely.orient_polygons(Polygon(corners(patch)), exterior_cw=True).exterior
        sides = [side for side in shapely.linestrings(segments([ring])) if self.is_free(side)]
        return max(
            sides,
            key=lambda side: (self._is_unwalled(side), round(self.clear_m(side), 1), side.length),
            default=None,
        )

    def _is_unwalled(self, line: LineString) -> bool:
        ends, _, normal = frame(line)
        ray = LineString(ends.mean(axis=0) + np.outer([NOTCH_M / 4, APPROACH_M], normal))
        return bool(shapely.covers(self._floors, ray).any())

    def nearest_wall(self, width_m: float) -> LineString | None:
        """A free stretch of wall, if possible of the floor that the place is on or nearest to."""
        middle = self._place.centroid
        floors = [floor for floor in self._floors if not floor.is_empty]
        for floor in sorted(floors, key=middle.distance):
            lines = sorted(_stretches(floor, width_m), key=lambda line: line.centroid.distance(middle))
            for line in lines:
                is_near = line.dwithin(self._place, SEARCH_M) and not line.dwithin(self._doors, APPROACH_M)
                if is_near and self.is_free(line) and self.clear_m(line) > 2 * APPROACH_M:
                    return line
        return None


def _stretches(floor: shapely.Geometry, width_m: float) -> Iterator[LineString]:
    """Along each straight edge, with room before it for a notch."""
    parts = shapely.orient_polygons(tidy(floor.simplify(NOTCH_M / 2)))
    for start, end in segments(ring for part in parts for ring in edges(part)):
        along = unit(end - start)
        inward = NOTCH_M * np.array([-along[1], along[0]])
        for first_m in np.arange(0, np.hypot(*(end - start)) - width_m + 1e-6, _STEP_M):
            yield LineString(start + inward + np.outer([first_m, first_m + width_m], along))
