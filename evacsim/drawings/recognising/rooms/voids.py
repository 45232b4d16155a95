"""Openings in the floor: outlines on a layer for them, and boxes that are crossed out."""

from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import as_polygon, clusters, edges, is_closed, segments, tidy, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE

# All engineering judgement.
_SHORTEST_DIAGONAL_M = 1.0
_NEAR_M = 0.15
# A larger cross may as well mark a hatch cover, or an opening in the deck above.
_SURE_M2 = 10.0


def with_crosses_as_voids(items: list[Item], notes: Notes) -> list[Item]:
    """Two diagonals of one length that halve each other, in a box whose sides are drawn."""
    lines = with_role(items, "walls", "rooms", "voids", UNKNOWN_ROLE)
    strokes = [
        (item, piece)
        for item in lines
        if not item.attributes and shapely.get_num_coordinates(item.geometry) == 2
        for piece in edges(item.geometry)
        if piece.length >= _SHORTEST_DIAGONAL_M
    ]
    middles = tree_of(piece.centroid for _, piece in strokes)
    pairs = (
        [(a, b) for a, b in middles.query(middles.geometries, "dwithin", _NEAR_M).T if a < b]
        if strokes
        else []
    )
    sides = tree_of(shapely.linestrings(segments(line for item in lines for line in edges(item.geometry))))
    used, voids = set[int](), list[Item]()
    for first, second in pairs:
        (item, one), (partner, other) = strokes[first], strokes[second]
        box = shapely.MultiLineString([one, other]).convex_hull
        if abs(one.length - other.length) < 0.1 * one.length and _is_drawn_box(box, one, sides):
            if not used & {id(item), id(partner)}:
                voids.append(replace(item, geometry=box, role="voids"))
                if box.area > _SURE_M2 and item.role != "voids":
                    notes.add("problems", "large crossed boxes, taken as openings in the floor", box)
                else:
                    notes.add("assumed", "crossed boxes, taken as shafts", box)
            used |= {id(item), id(partner)}
    return [item for item in items if id(item) not in used] + voids


def _is_drawn_box(box: shapely.Geometry, diagonal: LineString, sides: shapely.STRtree) -> bool:
    """One side may be open, as a lift's is."""
    if not isinstance(box, Polygon) or box.area < 0.1 * diagonal.length**2:
        return False
    pieces = segments([box.exterior])
    points = shapely.points(
        np.concatenate([pieces[:, 0] + share * np.diff(pieces, axis=1)[:, 0] for share in (0.3, 0.7)])
    )
    return len(set(sides.query(points, "dwithin", _NEAR_M)[0])) >= 6


def void_areas(items: list[Item]) -> list[Polygon]:
    """Loose lines, such as a cross, stand for the area that they span."""
    voids = with_role(items, "voids")
    loose = [item.geometry for item in voids if not is_closed(item)]
    spans = [
        shapely.GeometryCollection([loose[i] for i in own]).convex_hull for own in clusters(loose, _NEAR_M)
    ]
    shapes = [as_polygon(item) for item in voids if is_closed(item)] + spans
    return [area for shape in shapes for area in tidy(shape)]
