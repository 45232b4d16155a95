"""Find the doors that are drawn on a wall layer."""

from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import edges, tree_of, unit
from evacsim.drawings.items import Item
from evacsim.drawings.notes import Notes

# All engineering judgement.
_LEAF_M = (0.5, 1.3)
_SWING_COSINES = (-0.1, 0.9)
_ON_LEAF_M = 0.06


def with_swings_as_doors(items: list[Item], notes: Notes) -> list[Item]:
    """An arc with a leaf from its centre to one end, and a gap to the other. A round corner has no leaf."""
    walls = [index for index, item in enumerate(items) if item.role == "walls" and not item.is_point]
    tree, doors = tree_of(items[index].geometry for index in walls), set[int]()
    for index in walls:
        if len(items[index].arcs) != 1:
            continue
        start, hinge, end = shapely.get_coordinates(items[index].arcs[0])
        radius, cosine = np.hypot(*(start - hinge)), unit(start - hinge) @ unit(end - hinge)
        if not (_LEAF_M[0] <= radius <= _LEAF_M[1] and _SWING_COSINES[0] <= cosine <= _SWING_COSINES[1]):
            continue
        sweep = shapely.MultiPoint([start, hinge, end, start + end - hinge]).convex_hull.buffer(_ON_LEAF_M)
        radii = [LineString([hinge, tip]) for tip in (start, end)]
        drawn = [line for line in radii if _is_drawn(line, tree)]
        if len(drawn) != 1 or not sweep.covers(items[index].geometry):
            continue
        symbol = {index, *(walls[hit] for hit in tree.query(drawn[0].buffer(_ON_LEAF_M), "covers"))}
        if _is_drawn(drawn[0], tree_of(line for each in symbol for line in edges(items[each].geometry))):
            doors |= symbol
            notes.add("assumed", "leaves and swings on a wall layer, taken as doors", items[index].geometry)
    return [replace(item, role="doors") if index in doors else item for index, item in enumerate(items)]


def _is_drawn(line: LineString, tree: shapely.STRtree) -> bool:
    return bool(len(tree.query(line.centroid, "dwithin", _ON_LEAF_M)))
