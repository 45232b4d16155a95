"""Doors among the walls whose symbols are only straight lines."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import GRID_M, edges, is_straight, lines_in, segments, tree_of, unit
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.arcs import fit_arcs
from evacsim.drawings.recognising.doors.wall_swings import LEAF_M, door_sized
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE

# All engineering judgement. The longest piece is a third of the widest swing.
_LONGEST_PIECE_M = 0.7
_AT_WALL_M = 0.03


def with_pieces_as_swings(items: list[Item]) -> list[Item]:
    """An exploded arc, as a drawing that was once a PDF has, becomes one item again."""
    layers = defaultdict(list)
    for item in with_role(items, "walls", UNKNOWN_ROLE):
        if (
            item.is_guessed
            and is_straight(item.geometry)
            and GRID_M < item.geometry.length < _LONGEST_PIECE_M
        ):
            layers[item.layer].append(item)
    swings, used = [], set[int]()
    for pieces in layers.values():
        lines = shapely.set_precision([piece.geometry for piece in pieces], GRID_M)
        tree = tree_of(shapely.centroid(lines))
        for chain in lines_in(shapely.line_merge(shapely.MultiLineString(lines_in(lines)))):
            for arc in filter(door_sized, fit_arcs(points := shapely.get_coordinates(chain))):
                first, last = (np.linalg.norm(points - arc.coords[end], axis=1).argmin() for end in (0, -1))
                curve = LineString(points[min(first, last) : max(first, last) + 1])
                if own := [pieces[hit] for hit in tree.query(curve, "dwithin", GRID_M)]:
                    swings.append(replace(own[0], geometry=curve, arcs=(arc,)))
                    used |= set(map(id, own))
    return [item for item in items if id(item) not in used] + swings


def with_triangles_as_doors(items: list[Item], notes: Notes) -> list[Item]:
    """A leaf that stands square to a gap as wide as itself, and a line from its tip to the far jamb."""
    lines = with_role(items, "walls", UNKNOWN_ROLE)
    tree = tree_of(item.geometry for item in lines)
    short = [i for i in lines if i.is_guessed and not i.arcs and shapely.get_num_coordinates(i.geometry) <= 3]
    tips = defaultdict(list)
    for item in short:
        for ends in segments(edges(item.geometry)):
            if LEAF_M[0] <= np.hypot(*(ends[1] - ends[0])) <= 1.5 * LEAF_M[1]:
                for tip, foot in (ends, ends[::-1]):
                    tips[item.layer, *tip.round(2)].append((item, tip, foot))
    doors = dict[int, Item | None]()
    for legs in (legs for legs in tips.values() if len(legs) == 2):
        own, tip = {id(item) for item, *_ in legs}, legs[0][1]
        hinge, latch = sorted((foot for *_, foot in legs), key=lambda foot: np.hypot(*(foot - tip)))
        leaf_m, gap_m = np.hypot(*(tip - hinge)), np.hypot(*(latch - hinge))
        if abs(leaf_m - gap_m) > 0.1 * gap_m or abs(unit(tip - hinge) @ unit(latch - hinge)) > 0.1:
            continue
        places = shapely.points([hinge, latch, tip, (hinge + latch) / 2])
        met = {at for at, hit in tree.query(places, "dwithin", _AT_WALL_M).T if id(lines[hit]) not in own}
        if met == {0, 1} and leaf_m <= LEAF_M[1] and not own & set(doors):
            symbol = LineString([hinge, tip, latch])
            doors |= dict.fromkeys(own) | {id(legs[0][0]): replace(legs[0][0], geometry=symbol, role="doors")}
            notes.add("assumed", "triangles in the gaps of walls, taken as doors", symbol)
    return [kept for item in items if (kept := doors.get(id(item), item))]
