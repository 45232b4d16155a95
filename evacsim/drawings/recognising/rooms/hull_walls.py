"""A general arrangement often has no outer wall but the hull, and its bulkheads end there."""

from dataclasses import replace

import shapely
from shapely import LineString, MultiPolygon

from evacsim.drawings.geometry import edges, segments, tree_of, unit, wide_parts
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.craft import CRAFT_REACH_M
from evacsim.drawings.recognising.rooms.linework import PARALLEL_COSINE, Linework
from evacsim.drawings.recognising.rooms.outline import enclosed_by
from evacsim.drawings.vocabulary import has_word, space_kind_of

# All engineering judgement.
_WIDEST_DOOR_M = 2.5
_NARROWEST_DECK_M = 0.8
_AT_EDGE_M = 0.3


def hull_as_walls(items: list[Item], ship_hull: list[Item], limits: MappingSpec, notes: Notes) -> list[Item]:
    """The deck's own hull lines, or else the ship's, if they bound its floor."""
    hull = with_role(items, "hull") or ship_hull
    lines = [line for item in hull for line in edges(item.geometry)]
    if not lines:
        return []
    work = Linework([])
    work.add([line for item in with_role(items, "walls") for line in edges(item.geometry)])
    shell = segments(lines)
    tree, count = tree_of(shapely.linestrings(shell)), 0
    for end in [*work.tips(), *work.caps(limits.wall_m)]:
        point = shapely.Point(end.point)
        hits = tree.query_nearest(point, max_distance=max(limits.wall_m, limits.gap_m, 0.01))
        if len(hits) and not end.is_stub:
            first, last = shell[hits[0]]
            # One that falls short of an outer wall of its own says nothing about the hull.
            others = [chain for index, chain in enumerate(work.chains) if index != end.chain]
            is_free = not shapely.dwithin(others, point, limits.gap_m).any()
            count += is_free and abs(unit(last - first) @ end.heading) < PARALLEL_COSINE
    deck = MultiPolygon()
    if count < 2 and work.chains and with_role(items, "hull"):
        deck = open_deck(shapely.union_all(enclosed_by(lines, _WIDEST_DOOR_M)), work.chains, items)
    if count >= 2:
        why = "whose walls end at it"
    elif is_in_use(deck, items):
        why = "which has an open deck round its house"
    else:
        for part in deck.geoms:
            text = "ground inside the hull that doors lead to, taken as the outside; name it if it is a deck"
            notes.add("problems", text, part)
        return []
    notes.add("assumed", f"the hull is taken as the outer wall of deck '{notes.deck}', {why}")
    return [replace(item, geometry=line, role="walls") for item in hull for line in edges(item.geometry)]


def open_deck(edge: shapely.Geometry, walls: list[LineString], items: list[Item]) -> MultiPolygon:
    """The ground between the walls and an `edge` round them, if doors lead to it."""
    if edge.is_empty:
        return MultiPolygon()
    house = shapely.union_all(enclosed_by(walls, _WIDEST_DOOR_M))
    deck = MultiPolygon(wide_parts(edge.buffer(0).difference(house), _NARROWEST_DECK_M))
    doors = [item.geometry for item in with_role(items, "doors") if item.geometry.dwithin(house, _AT_EDGE_M)]
    return deck if shapely.dwithin(deck, doors, _AT_EDGE_M).any() else MultiPolygon()


def is_in_use(deck: MultiPolygon, items: list[Item]) -> bool:
    """It has a name, a stair or a craft, or a door or an exit in its outer edge."""
    if deck.is_empty:
        return False
    names = [i.geometry for i in items if i.is_point and (space_kind_of(i.text) or has_word(i.text, "deck$"))]
    ways, stairs, craft = (
        [item.geometry for item in with_role(items, *roles)]
        for roles in (("doors", "exits"), ("stairs",), ("craft",))
    )
    return bool(
        shapely.contains(deck, names + stairs).any()
        or shapely.dwithin(deck, craft, CRAFT_REACH_M).any()
        or shapely.dwithin(deck.boundary.intersection(deck.convex_hull.boundary), ways, _AT_EDGE_M).any()
    )
