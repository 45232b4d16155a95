"""Find the doors that are drawn on a wall layer, or on one whose use is not known."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import edges, tree_of, unit
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE

# All engineering judgement.
LEAF_M = (0.5, 1.3)
_SWING_COSINES = (-0.1, 0.9)
_ON_LEAF_M = 0.06
_FRAME_M = 0.25


def door_sized(arc: LineString) -> bool:
    start, hinge, end = shapely.get_coordinates(arc)
    radius, cosine = np.hypot(*(start - hinge)), unit(start - hinge) @ unit(end - hinge)
    return bool(LEAF_M[0] <= radius <= LEAF_M[1] and _SWING_COSINES[0] <= cosine <= _SWING_COSINES[1])


def with_swings_as_doors(items: list[Item], notes: Notes) -> list[Item]:
    """An arc with a leaf from its centre to one end. A round corner has no leaf."""
    lines = with_role(items, "walls", UNKNOWN_ROLE)
    tree, doors = tree_of(item.geometry for item in lines), dict[int, Item]()
    for item in lines:
        if len(item.arcs) == 1 and door_sized(item.arcs[0]) and (symbol := _symbol(item, lines, tree)):
            doors |= {id(part): part for part in symbol}
            notes.add(
                "assumed", "leaves and swings on layers that are not for doors, taken as doors", item.geometry
            )
    frames = _frames([*doors.values(), *with_role(items, "doors", "exits")], lines)
    items = [item for item in items if id(item) in doors or id(item) not in frames]
    return [replace(item, role="doors") if id(item) in doors else item for item in items]


def _symbol(swing: Item, lines: list[Item], tree: shapely.STRtree) -> list[Item]:
    start, hinge, end = shapely.get_coordinates(swing.arcs[0])
    sweep = shapely.MultiPoint([start, hinge, end, start + end - hinge]).convex_hull.buffer(_ON_LEAF_M)
    if not sweep.covers(swing.geometry):
        return []
    radii, leaves = [LineString([hinge, tip]) for tip in (start, end)], []
    for radius in radii:
        near = (lines[hit] for hit in tree.query(radius.buffer(_ON_LEAF_M + 0.02), "covers"))
        # The end of a thin wall lies along the leaf too, by the hinge.
        jamb = shapely.Point(hinge).buffer(_FRAME_M)
        parts = [swing, *(item for item in near if not jamb.covers(item.geometry))]
        if _is_drawn(radius, tree_of(line for part in parts for line in edges(part.geometry))):
            leaves.append(parts)
    # A round shaft has a wall along both radii; a door has its leaf along one of them.
    is_shaft = swing.role == "walls" and len(leaves) == 2 and all(_is_drawn(radius, tree) for radius in radii)
    return [] if is_shaft else [part for parts in leaves for part in parts]


def _frames(doors: list[Item], lines: list[Item]) -> set[int]:
    """The ids of the small parts of a door's block that lie on other layers. They are no walls."""
    blocks = defaultdict(list)
    for door in (door for door in doors if door.insertion and any(map(door_sized, door.arcs))):
        blocks[door.insertion].append(door.geometry.convex_hull.union(shapely.GeometryCollection(door.arcs)))
    sweeps = {
        key: shapely.GeometryCollection(shapes).convex_hull.buffer(_FRAME_M) for key, shapes in blocks.items()
    }
    return {
        id(item)
        for item in lines
        if item.insertion in sweeps and sweeps[item.insertion].covers(item.geometry)
    }


def _is_drawn(line: LineString, tree: shapely.STRtree) -> bool:
    return bool(len(tree.query(line.centroid, "dwithin", _ON_LEAF_M)))
