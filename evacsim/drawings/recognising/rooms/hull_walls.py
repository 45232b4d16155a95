"""A general arrangement often has no outer wall but the hull, and its bulkheads end there."""

from dataclasses import replace

import shapely

from evacsim.drawings.geometry import edges, segments, tree_of, unit
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.rooms.linework import PARALLEL_COSINE, Linework


def hull_as_walls(items: list[Item], ship_hull: list[Item], limits: MappingSpec, notes: Notes) -> list[Item]:
    """The deck's own hull lines, or else the ship's, if two of the deck's walls end against them."""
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
    if count < 2:
        return []
    notes.add("assumed", f"the hull is taken as the outer wall of deck '{notes.deck}', whose walls end at it")
    return [replace(item, geometry=line, role="walls") for item in hull for line in edges(item.geometry)]
