"""Close the polylines that were meant as outlines."""

import math
from dataclasses import replace

import shapely
from shapely import LineString

from evacsim.drawings.geometry import GRID_M, edges, is_closed, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes


def close_outlines(items: list[Item], limits: MappingSpec, notes: Notes) -> list[Item]:
    """Those whose ends nearly meet, and rooms that lack their last side and touch nothing."""
    items = _with_exploded_outlines(items, notes) if with_role(items, "walls") else items
    lines = [line for item in with_role(items, "rooms", "walls", "doors") for line in edges(item.geometry)]
    tree, result = tree_of(lines), []
    for item in items:
        shape = item.geometry
        is_open = isinstance(shape, LineString) and len(shape.coords) > 3 and not is_closed(item)
        if (
            is_open
            and item.role in ("rooms", "obstacles", "exits", "towers", "zones", "hull")
            and not item.arcs
        ):
            ends = shapely.points([shape.coords[0], shape.coords[-1]])
            gap_m = ends[0].distance(ends[1])
            is_alone = len(set(tree.query(ends, "dwithin", limits.wall_m)[1])) == 1
            if gap_m <= limits.gap_m or (item.role == "rooms" and is_alone and gap_m > limits.opening_m):
                corners = shape.coords[:-1] if gap_m <= limits.gap_m else shape.coords[:]
                notes.add("repaired", "outlines left open, closed", LineString(ends))
                item = replace(item, geometry=LineString([*corners, corners[0]]))
        result.append(item)
    return result


def _with_exploded_outlines(items: list[Item], notes: Notes) -> list[Item]:
    """Pieces that follow each other in the file, end to end, and come back to their start."""
    outlines, used = [], set[int]()
    points, run = list[tuple[float, ...]](), list[Item]()
    for item in (item for item in with_role(items, "rooms") if not is_closed(item)):
        own = list(item.geometry.coords)
        if run and item.layer == run[0].layer and math.dist(own[-1], points[-1]) <= GRID_M:
            own.reverse()  # An arc always runs anticlockwise.
        if not (run and item.layer == run[0].layer and math.dist(own[0], points[-1]) <= GRID_M):
            points, run = own[:1], []
        points, run = points + own[1:], [*run, item]
        if len(points) > 3 and math.dist(points[0], points[-1]) <= GRID_M:
            outlines.append(replace(item, geometry=LineString([*points[:-1], points[0]]), arcs=()))
            notes.add("repaired", "outlines in loose pieces, joined", outlines[-1].geometry)
            used |= set(map(id, run))
            run = []
    return [item for item in items if id(item) not in used] + outlines
