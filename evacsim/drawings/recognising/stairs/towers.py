"""Link the rectangles of switchback stairs through the decks."""

from typing import Any

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import frame, is_closed, tidy
from evacsim.drawings.items import Item, texts_of, with_role
from evacsim.drawings.recognising.attributes import Ids, accepted, read_caption
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.naming import zone_at
from evacsim.drawings.recognising.rooms.room import Room
from evacsim.drawings.recognising.stairs.symbols import Footprint, find_footprints
from evacsim.drawings.writing.yaml_text import points_of
from evacsim.ship.reading.schema import TowerSpec
from evacsim.ship.reading.stairs import Tower

Stack = list[tuple[DeckPlan, Footprint]]
# Of a tower's length, the least that is left to the flights when its landings are not given.
_FLIGHT_SHARE = 1 / 3
# Engineering judgement: two flights of 0.8 m.
_NARROWEST_ROOM_M = 1.6


def tower_footprints(plan: DeckPlan) -> list[Footprint]:
    """An exported outline begins with its front wall. Outlines may touch, so each is a tower of its own."""
    items = with_role(plan.items, "towers")
    outlines = [item for item in items if is_closed(item)]
    found = [
        Footprint(shapely.get_coordinates(item.geometry)[:4], item)
        if _is_described(item)
        else find_footprints([item])[0]
        for item in outlines
    ]
    found = [
        each for each in found if _is_described(each.item) or not any(_holds(other, each) for other in found)
    ]
    covered = shapely.union_all([each.polygon.buffer(0.1) for each in found])
    return found + find_footprints([item for item in items if not covered.covers(item.geometry)])


def is_stair_room(plan: DeckPlan, footprint: Footprint) -> bool:
    """A rectangle with room for two flights abreast, walled all round, with doors at one end only."""
    outline, floors = footprint.polygon, plan.floors()
    room = floors.at(outline.centroid)
    if footprint.area or not room or footprint.first_end.length < _NARROWEST_ROOM_M:
        return False
    doors = [
        i.geometry.centroid for i in plan.openings if outline.dwithin(i.geometry.centroid, floors.reach_m)
    ]
    nearer_first = {footprint.first_end.distance(d) < footprint.last_end.distance(d) for d in doors}
    return len(nearer_first) == 1 and bool(
        outline.buffer(floors.reach_m, join_style="mitre").covers(room.outline)
    )


def _is_described(item: Item) -> bool:
    shape = item.geometry
    is_quadrilateral = isinstance(shape, LineString) and len(shape.coords) == 5 and shape.is_ring
    return "landing" in item.attributes and is_quadrilateral


def _holds(outer: Footprint, inner: Footprint) -> bool:
    return outer.polygon.area > inner.polygon.area and outer.polygon.buffer(0.1).covers(inner.polygon)


def link_towers(
    footprints: dict[DeckPlan, list[Footprint]], zones: list[Item], ids: Ids
) -> list[dict[str, Any]]:
    """Adds each tower's landings to its decks' rooms."""
    stacks: list[Stack] = []
    for plan, own in footprints.items():
        for footprint in own:
            stack = next((stack for stack in stacks if _continues(stack, plan, footprint)), None)
            if stack is None:
                stacks.append(stack := [])
            stack.append((plan, footprint))
    towers = []
    for stack in stacks:
        plan, footprint = stack[0]
        if len(stack) < 2 or not 1.5 <= footprint.length_m <= 100 or footprint.first_end.length < 0.9:
            text = "towers that are too small, or not drawn at the same place on two decks, left out"
            plan.notes.add("problems", text, LineString(footprint.corners))
        else:
            towers.append(_tower(stack, zones, ids))
    return towers


def _continues(stack: Stack, plan: DeckPlan, footprint: Footprint) -> bool:
    top, below = stack[-1]
    is_same = below.item.attributes.get("id") == footprint.item.attributes.get("id")
    return top.deck.z < plan.deck.z and is_same and below.is_over(footprint)


def _tower(stack: Stack, zones: list[Item], ids: Ids) -> dict[str, Any]:
    plan, footprint = stack[0]
    is_described = _is_described(footprint.item)
    if not is_described:
        footprint = _facing_its_doors(stack)
    if any(other.polygon.hausdorff_distance(footprint.polygon) > 0.1 for _, other in stack):
        plan.notes.add(
            "problems", "towers whose outline differs between decks; the lowest is used", footprint.polygon
        )
    front = LineString(points_of(footprint.first_end))
    ends, _, normal = frame(front)
    texts = [
        t for p, f in stack for t in texts_of(p.items, "towers", "labels") if f.polygon.covers(t.geometry)
    ]
    caption = read_caption([] if is_described else texts)
    values = caption.values | footprint.item.attributes
    entry: dict[str, Any] = {
        "id": ids.take(f"tower from {plan.deck.id}", values.get("id"), caption.name, "tower"),
        "decks": [each.deck.id for each, _ in stack],
        "line": points_of(front),
        "length": round(float((footprint.corners[2] - ends[1]) @ normal), 3),
    }
    landing_m = round(min(front.length / 2, abs(entry["length"]) * (1 - _FLIGHT_SHARE) / 2), 3)
    defaults = {"landing": max(landing_m, 0.5), "zone": zone_at(footprint.polygon.centroid, plan, zones)}
    entry |= defaults | accepted(TowerSpec, entry, values, ("landing", "zone"), plan.notes)
    landing = Tower(front, entry["length"], entry["landing"]).landing()
    for each, _ in stack:
        # An export has its wells already, and its flights may pass over a floor.
        each.cut(tidy(landing if is_described else footprint.polygon))
        each.rooms.append(Room(landing, is_landing=True))
        each.items = [item for item in each.items if not any(item is text for text in texts)]
    return {key: value for key, value in entry.items() if value is not None}


def _facing_its_doors(stack: Stack) -> Footprint:
    """The landing is at the end that has the doors."""
    plan, footprint = stack[0]
    reach_m = plan.floors().reach_m
    doors = [
        item.geometry.centroid
        for each, _ in stack
        for item in each.openings
        if footprint.polygon.dwithin(item.geometry.centroid, reach_m)
    ]
    if not doors:
        plan.notes.add("problems", "towers with no door; draw one at the landing", footprint.polygon)
    options = [footprint, footprint.turned()]
    return min(options, key=lambda option: float(np.sum(shapely.distance(option.first_end, doors))))
