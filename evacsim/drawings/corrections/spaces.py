"""Mark out stations, and find the spaces and craft that a rule's `at` points to."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from evacsim.drawings.corrections.placing import Change
from evacsim.drawings.geometry import GRID_M, lines_in, segments, tidy, wide_parts
from evacsim.drawings.items import CORRECTED_LAYER, Item
from evacsim.drawings.mapping import MappingSpec, Rule, matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.attributes import POINTED_AT
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.rooms.room import Room, is_too_narrow
from evacsim.ship.dimensions import NARROWEST_GAP_M

# A point in a craft's outline is this near to its boarding line. Engineering judgement.
_CRAFT_REACH_M = 4.0
# A station that keeps less than this share of the floor in its outline is reported. Engineering judgement.
_LEAST_SHARE = 0.9


def add_station(change: Change, plan: DeckPlan) -> None:
    """A part of one room becomes a space of its own, open to the rest on every free side."""
    area = shapely.union_all(tidy(change.shape))
    parts = [(room, part) for room in plan.rooms for part in tidy(room.floor.intersection(area))]
    parts = [(room, part) for room, part in parts if not is_too_narrow(part)]
    if not parts:
        return change.report("there is no floor here")
    room, floor = max(parts, key=lambda pair: pair[1].area)
    if floor.area < _LEAST_SHARE * sum(part.area for _, part in parts):
        change.report(f"walls cross it, so only its largest part of {floor.area:.1f} m2 is the station")
    floor = _with_strips(floor, room)
    rest = [part for part in tidy(room.floor.difference(floor, grid_size=GRID_M)) if not is_too_narrow(part)]
    attributes = change.item("rooms", kind="assembly").attributes
    station = Room(floor, layer=CORRECTED_LAYER, name="station", attributes=attributes).with_floor(floor)
    plan.rooms = [each for each in plan.rooms if each is not room] + room.divided(rest) + [station]
    free = floor.boundary.intersection(shapely.union_all(rest).buffer(2 * GRID_M)) if rest else None
    sides = [side for side in shapely.linestrings(segments(lines_in(free))) if side.length >= NARROWEST_GAP_M]
    plan.openings += [Item(side, CORRECTED_LAYER, role="doors") for side in sides]


def _with_strips(station: shapely.Polygon, room: Room) -> shapely.Polygon:
    """Those between its outline and the walls that are too narrow to walk along."""
    rest = room.floor.difference(station, grid_size=GRID_M)
    wide = shapely.union_all(wide_parts(rest, NARROWEST_GAP_M), grid_size=GRID_M)
    near = rest.difference(wide).intersection(station.buffer(NARROWEST_GAP_M, join_style="mitre"))
    whole = shapely.union_all([station, *tidy(near)], grid_size=GRID_M)
    return max(tidy(whole), key=lambda part: part.area)


def follow_points(mapping: MappingSpec, plans: list[DeckPlan], notes: Notes) -> None:
    """Leaves with each space and craft the rules that point at it, and reports the points that miss."""
    floors = {plan: plan.floors() for plan in plans}

    def find_space(plan: DeckPlan, point: shapely.Point, rule: Rule) -> bool:
        # A point on a pillar or a table is still in its room.
        around = [room for room in floors[plan].near(point) if room.outline.covers(point)]
        room = floors[plan].at(point) or min(around, key=lambda room: room.outline.area, default=None)
        if room and not room.is_landing:
            room.attributes = _with_rule(room.attributes, rule)
        return bool(room and not room.is_landing)

    def find_craft(plan: DeckPlan, point: shapely.Point, rule: Rule) -> bool:
        distances = [i.geometry.distance(point) if i.role == "craft" else np.inf for i in plan.fittings]
        if is_near := min(distances, default=np.inf) <= _CRAFT_REACH_M:
            item = plan.fittings[index := int(np.argmin(distances))]
            plan.fittings[index] = replace(item, attributes=_with_rule(item.attributes, rule))
        return bool(is_near)

    _follow(mapping.spaces, "under `spaces` has points in no space", find_space, plans, notes)
    _follow(mapping.craft, "under `craft` has points at no craft", find_craft, plans, notes)


def _follow(
    rules: Sequence[Rule],
    fault: str,
    find: Callable[[DeckPlan, shapely.Point, Rule], bool],
    plans: list[DeckPlan],
    notes: Notes,
) -> None:
    for number, rule in enumerate(rules, 1):
        own = [plan for plan in plans if not rule.deck or matches(plan.deck.id, rule.deck)]
        for at in rule.at or []:
            points = {plan: shapely.Point(plan.placement.to_ship(np.array(at))) for plan in own}
            missed = [plan for plan in own if not find(plan, points[plan], rule)]
            if not rule.deck:  # Then any one deck will do.
                missed = missed[:1] if len(missed) == len(own) else []
            for plan in missed:
                plan.notes.add("problems", f"rule {number} {fault}", points[plan])
        for name in rule.deck if rule.at and rule.deck else []:
            if not any(matches(plan.deck.id, [name]) for plan in plans):
                where = "({:.10g}, {:.10g}) in the drawing".format(*(rule.at or [])[0])
                notes.add("problems", f"rule {number} {fault}: there is no deck '{name}', for {where}")


def _with_rule(attributes: dict, rule: Rule) -> dict:
    return attributes | {POINTED_AT: (*attributes.get(POINTED_AT, ()), id(rule))}
