"""Close the polylines that were meant as outlines."""

from dataclasses import replace

import shapely
from shapely import LineString

from evacsim.drawings.geometry import edges, is_closed, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes


def close_outlines(items: list[Item], limits: MappingSpec, notes: Notes) -> list[Item]:
    """Those whose ends nearly meet, and rooms that lack their last side and touch nothing."""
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
