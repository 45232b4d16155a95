"""Give one deck's rooms, doors and craft their ids, kinds, zones and capacities."""

from dataclasses import replace
from typing import Any

import shapely

from evacsim.drawings.geometry import as_polygon, is_closed, tidy, tree_of
from evacsim.drawings.items import CORRECTED_LAYER, Item, texts_of, with_role
from evacsim.drawings.recognising.attributes import (
    POINTED_AT,
    Ids,
    accepted,
    apply_rules,
    label_of,
    read_caption,
)
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.doors.exits import reason_for
from evacsim.drawings.recognising.rooms.bodies import may_be_a_pier
from evacsim.drawings.recognising.rooms.room import Room
from evacsim.drawings.vocabulary import craft_kind_of, has_word, names_a_void, space_kind_of
from evacsim.drawings.writing.yaml_text import points_of, shape_of
from evacsim.ship.reading.schema import CraftSpec, DoorSpec, SpaceSpec

# How far a door's or a craft's text may stand from its line.
LABEL_REACH_M = 4.0
# More floor than this that nobody can reach needs the user's eye. Engineering judgement.
LARGEST_NOOK_M2 = 4.0
_ANY_SPACE = {"id": "space", "rect": [0, 0, 1, 1]}


def find_zones(plans: list[DeckPlan]) -> list[Item]:
    """Areas with their names as text."""
    zones: list[Item] = []
    for plan in plans:
        for item in with_role(plan.items, "zones"):
            areas = tidy(as_polygon(item)) if is_closed(item) else []
            inside = [
                text for text in texts_of(plan.items, "zones") if shapely.covers(areas, text.geometry).any()
            ]
            if not areas:
                plan.notes.add("problems", "zone lines that are not closed outlines, left out", item.geometry)
            name = item.text or read_caption(inside).name or f"zone{len(zones) + 1}"
            zones += [replace(item, geometry=area, text=name[:200], deck=plan.deck.id) for area in areas]
    return zones


def zone_at(point: shapely.Point, plan: DeckPlan, zones: list[Item]) -> str | None:
    """The mapping's, else one drawn on this deck, else one drawn on another."""
    listed = (name for name, span in plan.mapping.zones.items() if min(span) <= point.x <= max(span))
    drawn = sorted(
        (zone for zone in zones if zone.geometry.covers(point)), key=lambda z: z.deck != plan.deck.id
    )
    return next(listed, drawn[0].text if drawn else None)


def space_entries(plan: DeckPlan, zones: list[Item], ids: Ids, used_rules: set[int]) -> list[dict[str, Any]]:
    rooms = [room for room in plan.rooms if not room.is_landing]
    _hand_out_texts(plan, rooms)
    holes = tree_of(hole for room in rooms for hole in room.obstacles)
    has_doors = 2 * sum(room.floor.area for room in rooms if room.is_entered) > sum(
        r.floor.area for r in rooms
    )
    for room in rooms:
        is_unused = not (room.is_entered or room.texts or room.name or room.attributes)
        if is_unused and len(holes.query(room.outline.point_on_surface(), "within")):
            plan.notes.add(
                "assumed", "outlines inside a room with no door or name, taken as solid", room.outline
            )
            plan.ground.furniture.append(room.outline)
        elif is_unused and has_doors and _is_a_pier(room, plan):
            text = "small boxes with no door or name, taken as piers; add a door to any that is a room"
            plan.notes.add("problems", text, room.outline)
            plan.ground.walls.append(room.outline)
        elif room.is_nook and not (room.is_entered or room.texts) and room.floor.area <= LARGEST_NOOK_M2:
            plan.notes.add("left_out", "nooks behind gaps that are too narrow to pass", room.floor)
            plan.ground.omitted.append(room.floor)
        elif not room.is_entered and any(names_a_void(text.text) for text in room.texts):
            plan.notes.add(
                "assumed", "rooms with no door that are named as lifts, shafts or voids", room.floor
            )
            plan.ground.voids.append(room.floor)
        else:
            room.entry = _space_entry(room, plan, zones, ids, used_rules)
            plan.ground.omitted += [] if room.entry else [room.floor]
    plan.keep_only([room for room in plan.rooms if room.entry or room.is_landing])
    return [room.entry for room in plan.rooms if room.entry]


def _is_a_pier(room: Room, plan: DeckPlan) -> bool:
    """Not once the user draws walls, since those make rooms that have no door yet."""
    if room.is_outlined or room.is_nook or not may_be_a_pier(room.floor, plan.ground.walls):
        return False
    return not any(correction.add == "wall" for correction in plan.mapping.corrections)


def _hand_out_texts(plan: DeckPlan, rooms: list[Room]) -> None:
    outlines = tree_of(room.outline for room in rooms)
    for text in texts_of(plan.items, "labels", "rooms", "walls"):
        around = [rooms[hit] for hit in outlines.query(text.geometry, "intersects")]
        if has_word(text.text, "^(up|dn|down)$"):
            continue  # It belongs to a stair.
        if around:
            min(around, key=lambda room: room.outline.area).texts.append(text)
        elif not any(room.outline.covers(text.geometry) for room in plan.rooms):
            is_room_name = space_kind_of(text.text) is not None
            what = "names of rooms that stand in none; look for a gap" if is_room_name else "texts in no room"
            plan.notes.add("problems" if is_room_name else "left_out", what, text.geometry)
    for text in texts_of(plan.items, "obstacles", "hull"):
        plan.notes.add("left_out", f"texts on layer '{text.layer}'", count=1)


def _space_entry(room: Room, plan: DeckPlan, zones: list[Item], ids: Ids, used: set[int]) -> dict[str, Any]:
    # An export's label only repeats the id, and an id such as "12 pax" gives no capacity.
    label = label_of(str(room.attributes.get("id", ""))).split() if plan.is_complete else []
    caption = read_caption(text for text in room.texts if not label or text.text.split() != label)
    if "id" in room.attributes:
        caption.names.clear()
    elif sum(space_kind_of(name) is not None for name in caption.names if len(name.split()) <= 3) > 1:
        plan.notes.add(
            "problems", "spaces with the names of several rooms; look for a missing wall", room.outline
        )
    names = [name for name in (room.name, *caption.names, str(room.attributes.get("id", ""))) if name]
    guesses = (space_kind_of(name) for name in (*names, room.layer))
    values: dict[str, Any] = {"kind": next(filter(None, guesses), None)}
    values["zone"] = zone_at(room.floor.centroid, plan, zones)
    values |= {"tags": ["crew"]} if "id" not in room.attributes and has_word(" ".join(names), "crew") else {}
    rules = apply_rules(plan.mapping.spaces, names, room.layer, plan.deck.id, used)
    # What the user says of this one room outranks both the rules for many and the drawing.
    own = room.attributes if room.layer == CORRECTED_LAYER else {}
    if pointed := room.attributes.get(POINTED_AT):
        own = own | apply_rules(plan.mapping.spaces, names, room.layer, plan.deck.id, used, pointed)
    if (rules | own).get("omit"):
        plan.notes.add("left_out", "spaces that the mapping omits", room.outline)
        return {}
    # A rule's capacity is for all rooms of a sort, so a number written in one room outranks it.
    drawn = room.attributes | caption.values
    values |= drawn | rules | ({"capacity": drawn["capacity"]} if "capacity" in drawn else {}) | own
    if isinstance(values["kind"], str):
        values["kind"] = space_kind_of(values["kind"]) or values["kind"]
    keys = accepted(
        SpaceSpec, _ANY_SPACE, values, ("kind", "zone", "capacity", "tags", "station"), plan.notes
    )
    if "kind" not in keys:
        plan.notes.add("assumed", "spaces whose kind nothing tells, taken as public", room.floor)
    name = next(iter(names), "") if "id" not in room.attributes else ""
    entry = {
        "id": ids.take("space", room.attributes.get("id"), name, f"{plan.deck.id}_{keys.get('kind', 'room')}")
    }
    entry |= {"deck": plan.deck.id, "kind": "public"} | keys | shape_of(room.outline)
    return entry | ({"obstacles": list(map(shape_of, room.obstacles))} if room.obstacles else {})


def fitting_entries(plan: DeckPlan, ids: Ids, used_rules: set[int]) -> tuple[list[dict], list[dict]]:
    """The doors, with the exits, and the craft."""
    texts: dict[int, list[Item]] = {}
    for role in ("doors", "exits", "craft"):
        own = [item for item in plan.fittings if item.role == role]
        tree = tree_of(item.geometry for item in own)
        for text in texts_of(plan.items, role):
            if len(hits := tree.query_nearest(text.geometry, max_distance=LABEL_REACH_M)):
                texts.setdefault(id(own[hits[0]]), []).append(text)
            else:
                plan.notes.add(
                    "left_out", f"texts on layer '{text.layer}' with nothing near to name", text.geometry
                )
    doors, craft = [], []
    for item in plan.fittings:
        caption = read_caption([replace(item, size=float("inf")), *texts.get(id(item), [])])
        fallback = {"doors": f"{plan.deck.id}_door", "exits": "exit", "craft": "craft"}[item.role]
        entry = {
            "id": ids.take("way", item.attributes.get("id"), caption.name, fallback),
            "deck": plan.deck.id,
        }
        line, words = {"line": points_of(item.geometry)}, f"{caption.name} {item.layer} {item.block}"
        if item.role == "craft":
            rules = apply_rules(plan.mapping.craft, caption.names, item.layer, plan.deck.id, used_rules)
            values = {"kind": craft_kind_of(words)} | rules | caption.values
            if pointed := item.attributes.get(POINTED_AT):
                values |= apply_rules(
                    plan.mapping.craft, caption.names, item.layer, plan.deck.id, used_rules, pointed
                )
            keys = ("kind", "capacity", "crew", "prepare_s", "board_s", "lower_s", "clear_s")
            entry |= accepted(CraftSpec, entry | line | {"capacity": 0}, values, keys, plan.notes)
            if "capacity" not in entry:
                plan.notes.add(
                    "problems", "craft whose seats nothing tells, given `capacity: 0`", item.geometry
                )
            craft.append(entry | {"capacity": entry.get("capacity", 0)} | line)
        else:
            values = (
                {"kind": "watertight"} if has_word(words, "watertight|wtd|wt ?doors?") else {}
            ) | caption.values
            if item.role == "exits":
                values |= {"kind": "exit"}
                why = f"'{entry['id']}', {item.geometry.length:.2f} m wide: {reason_for(item)}"
                plan.notes.add("exits", why, item.geometry)
            doors.append(
                entry
                | accepted(DoorSpec, entry | line, values, ("kind", "open_s", "pass_s"), plan.notes)
                | line
            )
    return doors, craft
