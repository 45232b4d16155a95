"""Find the spaces from which no door or stair leads to a way out."""

from typing import Any

import networkx as nx
import shapely

from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.rooms.room import Room

_OUT = "out"
Contents = dict[str, list[dict[str, Any]]]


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
