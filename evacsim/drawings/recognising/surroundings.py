"""What lies round a deck's rooms: porches, balconies and other plans."""

import shapely

from evacsim.drawings.geometry import polygons_in
from evacsim.drawings.items import WINDOW
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.rooms.finding import name_places
from evacsim.drawings.recognising.rooms.outline import outline_of

# Both engineering judgement.
_PLAN_SPACING_M = 2.0
_MOST_OUTDOORS = 0.3  # of the floor
_OUTSIDE = "porches, steps or yards, taken as the outside, so that their doors are exits"
_FENCED = "porches, balconies or open decks, taken as fenced; add an exit where people can walk off"


def settle_outdoors(plan: DeckPlan, *, has_way_out: bool, is_lowest: bool) -> None:
    """A porch is the outside if it has no name, and the building would otherwise have no exit."""
    rooms = [
        r for r in plan.rooms if shapely.contains(plan.ground.outdoors, r.floor.point_on_surface()).any()
    ]
    if not rooms:
        return
    floors, whole_m2 = plan.floors(), sum(room.floor.area for room in plan.rooms)
    names = name_places(plan.items)
    doors = [item.geometry for item in plan.openings if item.symbol != WINDOW]
    exits = [item.geometry for item in plan.openings if item.role == "exits"]
    is_shut_in = is_lowest and not has_way_out and all(len(floors.stretches(door)) != 1 for door in doors)
    for room in rooms:
        is_used = room.attributes or shapely.intersects(room.floor, names + plan.wells).any()
        is_entered = shapely.dwithin(room.floor, doors, floors.reach_m).any()
        is_outside = is_shut_in and is_entered and not is_used and room.floor.area < _MOST_OUTDOORS * whole_m2
        if is_outside:
            plan.rooms = [each for each in plan.rooms if each is not room]
            plan.ground.outline = outline_of([each.outline for each in plan.rooms], plan.mapping.wall_m)
            plan.notes.add("problems", _OUTSIDE, room.floor)
        elif not shapely.dwithin(room.floor, exits, floors.reach_m).any():
            plan.notes.add("assumed" if has_way_out else "problems", _FENCED, room.floor)


def doubt_guessed_exits(plan: DeckPlan) -> None:
    """For an upper deck, where a door in the outer wall may as well lead to a balcony."""
    for item in plan.fittings:
        if item.geometry in plan.guessed_exits:
            text = "outer doors above the lowest deck, taken as exits; remove any that lead to a balcony"
            plan.notes.add("problems", text, item.geometry)


def note_separate_plans(plan: DeckPlan) -> None:
    """Decks drawn side by side look like one deck in several parts, if nothing shows them to be decks."""
    if plan.deck.window or any("id" in room.attributes for room in plan.rooms):
        return
    halos = [room.outline.envelope.buffer(_PLAN_SPACING_M / 2) for room in plan.rooms]
    parts = polygons_in(shapely.union_all(halos))
    for part in parts if len(parts) > 1 else []:
        text = "separate plans on one deck; if they are decks, give each a `window` in a mapping"
        plan.notes.add("problems", text, part)
