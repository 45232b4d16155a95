"""The audit of a finished import: what became of all the floor, and which spaces have no way out."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import networkx as nx
import shapely

from evacsim.drawings.geometry import polygons_in, wide_parts
from evacsim.drawings.items import GAP
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.rooms.room import Room
from evacsim.ship.dimensions import NARROWEST_GAP_M

# Less than this is a corner where thick walls meet. Engineering judgement.
SMALLEST_LOST_M2 = 1.0
# A larger hole in the outline of a room is a courtyard or a well. Engineering judgement.
LARGEST_PILLAR_M2 = 25.0
_OUT = "out"
Contents = dict[str, list[dict[str, Any]]]


@dataclass(frozen=True)
class FloorAccount:
    """The square metres inside one deck's outline, by what became of them."""

    deck: str
    outline_m2: float
    parts_m2: dict[str, float]

    def __str__(self) -> str:
        parts = ", ".join(f"{name} {area:,.1f}" for name, area in self.parts_m2.items() if area >= 0.05)
        return f"{self.deck}: {self.outline_m2:,.1f} m2 inside the outline: {parts}"


@dataclass(frozen=True)
class Audit:
    """What became of the floor, and how much of it has no way out."""

    accounts: list[FloorAccount]
    cut_off_m2: dict[str, float]  # by the id of each space that has no way out

    def total_m2(self, part: str) -> float:
        return sum(account.parts_m2[part] for account in self.accounts)


def audit(plans: list[DeckPlan], contents: Contents, mapping: MappingSpec, notes: Notes) -> Audit:
    """Adds its doubts to the notes. Takes the unreachable spaces out of `contents` if the mapping says so."""
    cut_off = cut_off_rooms(plans, contents)
    if cut_off != set():
        _note_lack_of_doors(plans, notes, are_placed=cut_off is not None)
    if musters_at_craft(contents):
        notes.add("assumed", "there is no station or exit, so people muster in the spaces that have craft")
    if cut_off is None:
        notes.add("problems", "the drawing has no exits or assembly stations; add one before running it")
        return Audit(list(map(account_for, plans)), _areas(room for plan in plans for room in plan.rooms))
    area = sum(room.floor.area for room in cut_off)
    for plan in plans:
        for room in (room for room in plan.rooms if room in cut_off):
            if mapping.unreachable == "omit":
                plan.notes.add("left_out", f"spaces with no way out, {area:,.1f} m2 in all", room.floor)
            else:
                text = f"spaces with no way out, {area:,.1f} m2 in all; add doors, or `unreachable: omit`"
                plan.notes.add("problems", text, room.floor)
    if mapping.unreachable == "omit":
        omit(cut_off, plans, contents)
    return Audit(list(map(account_for, plans)), _areas(cut_off))


def _areas(rooms: Iterable[Room]) -> dict[str, float]:
    """A tower's landings have no entries of their own."""
    return {room.entry.get("id", f"landing {n}"): room.floor.area for n, room in enumerate(rooms)}


def _note_lack_of_doors(plans: list[DeckPlan], notes: Notes, *, are_placed: bool) -> None:
    """If the rooms with no way out `are_placed` on the picture, those with no door are among them."""
    rooms = [(plan, room) for plan in plans for room in plan.rooms]
    shut = [(plan, room) for plan, room in rooms if not (room.is_entered or room.is_landing)]
    doors = [item for plan in plans for item in plan.fittings if item.role == "doors"]
    are_only_gaps = all(door.symbol == GAP for door in doors) and len(shut) > len(rooms) / 2
    if (are_only_gaps or not doors) and any(len(plan.rooms) > 1 for plan in plans):
        but = ", but for a few gaps" if doors else ""
        notes.add(
            "problems", f"the drawing has no doors between its rooms{but}; add them with `evacsim edit`"
        )
    elif doors and not are_placed:
        for plan, room in shut:
            plan.notes.add("problems", "spaces that have no door", room.floor)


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


def cut_off_rooms(plans: list[DeckPlan], contents: Contents) -> set[Room] | None:
    """None if there is no way out at all. The rooms must have their entries."""
    graph: nx.Graph = nx.Graph()
    graph.add_node(_OUT)
    rooms = [room for plan in plans for room in plan.rooms]
    graph.add_edges_from((room, _OUT) for room in rooms if room.entry.get("kind") == "assembly")
    at_craft = musters_at_craft(contents)
    for key, entry, joined in _links(plans, contents):
        is_way_out = at_craft if key == "craft" else entry.get("kind") == "exit"
        nx.add_path(graph, [*joined, *[_OUT] * is_way_out])
    reached = nx.node_connected_component(graph, _OUT)
    return set(rooms) - reached if len(reached) > 1 else None


def musters_at_craft(contents: Contents) -> bool:
    """With no station and no exit, the spaces that have craft serve as stations."""
    kinds = {entry.get("kind") for key in ("spaces", "doors") for entry in contents[key]}
    return bool(contents["craft"]) and not kinds & {"assembly", "exit"}


def omit(rooms: set[Room], plans: list[DeckPlan], contents: Contents) -> None:
    """With the doors, stairs and craft that serve them."""
    gone = {id(entry) for _, entry, joined in _links(plans, contents) if rooms.intersection(joined)}
    gone |= {id(room.entry) for room in rooms}
    for entries in contents.values():
        entries[:] = [entry for entry in entries if id(entry) not in gone]
    for plan in plans:
        plan.ground.omitted += [room.floor for room in plan.rooms if room in rooms]
        plan.rooms = [room for room in plan.rooms if room not in rooms]


def _links(plans: list[DeckPlan], contents: Contents) -> list[tuple[str, dict[str, Any], list[Room]]]:
    """Each door, stair, tower and craft, and the rooms that it joins."""
    floors = {plan.deck.id: plan.floors() for plan in plans}

    def rooms_at(deck: str, line: list[list[float]]) -> list[Room]:
        return floors[deck].along(shapely.LineString(line))

    links = [(key, e, rooms_at(e["deck"], e["line"])) for key in ("doors", "craft") for e in contents[key]]
    for entry in contents["stairs"]:
        ends = (entry["lower"], entry["upper"])
        links.append(("stairs", entry, [room for end in ends for room in rooms_at(end["deck"], end["line"])]))
    for entry in contents["towers"]:
        beside = (room for deck in entry["decks"] for room in rooms_at(deck, entry["line"]))
        links.append(("towers", entry, [room for room in beside if room.is_landing]))
    return links
