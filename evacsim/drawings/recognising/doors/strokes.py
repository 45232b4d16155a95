"""Door symbols that have no arc: triangles, swings in straight pieces, bare leaves and sliding panels."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import shapely
from shapely import LineString, Point

from evacsim.drawings.geometry import frame, is_straight, long_axis, polygons_in, tree_of
from evacsim.drawings.items import LEAF, SLIDING, Item
from evacsim.drawings.recognising.rooms.linework import PARALLEL_COSINE

# All engineering judgement.
_TOUCH_M = 0.01
_AT_WALL_M = 0.08
_IN_MID_AIR_M = 0.3
_WIDEST_LEAF_M = 1.6
_THICKEST_PANELS_M = 0.2


def join_strokes(items: list[Item], walls: shapely.STRtree) -> list[Item]:
    """Strokes that touch and make one symbol become its opening. `walls` holds straight pieces."""
    tree, openings, used = tree_of(item.geometry for item in items), {}, set[int]()
    for cluster in polygons_in(shapely.union_all(shapely.buffer(tree.geometries, _TOUCH_M))):
        own = sorted(tree.query(cluster, "intersects"))
        if any("id" in items[hit].attributes for hit in own):
            continue  # An export draws the openings themselves.
        shapes = list(tree.geometries[own])
        panels = _sliding(shapes)
        if line := panels or _shut(shapes, walls):
            openings[own[0]] = replace(items[own[0]], geometry=line, symbol=SLIDING if panels else LEAF)
            used.update(own[1:])
    return [openings.get(index, item) for index, item in enumerate(items) if index not in used]


def distance_to(tree: shapely.STRtree, point: Point) -> float:
    return float(min(tree.query_nearest(point, return_distance=True)[1], default=np.inf))


def is_askew(line: LineString, walls: shapely.STRtree) -> bool:
    """Neither along a wall at its ends nor square to one: likelier a part of a symbol than an opening."""
    ends, along, _ = frame(line)
    cosines = [abs(along @ way) for end in ends for way in _wall_directions(end, walls)]
    return bool(cosines) and all(0.3 < cosine < PARALLEL_COSINE for cosine in cosines)


def _sliding(shapes: list[shapely.Geometry]) -> LineString | None:
    """Panels overlap. Doors that only meet end to end may lead to different rooms."""
    axis, thickness = long_axis(shapely.GeometryCollection(shapes))
    lengths = [long_axis(shape)[0].length for shape in shapes]
    overlap = max(lengths) + _AT_WALL_M < axis.length < sum(lengths) - 2 * _TOUCH_M
    return axis if overlap and thickness <= _THICKEST_PANELS_M else None


def _shut(shapes: list[shapely.Geometry], walls: shapely.STRtree) -> LineString | None:
    """A symbol that stands out from the wall covers the opening, or is hinged at one side of it."""
    whole = shapely.GeometryCollection(shapes)
    points = shapely.points(np.unique(shapely.get_coordinates(whole.convex_hull), axis=0))
    distances = np.array([distance_to(walls, point) for point in points])
    anchors = points[distances <= _AT_WALL_M]
    # A leaf may open against a cross wall, so a symbol that is deep need not reach far from every wall.
    clearance_m = _AT_WALL_M if long_axis(whole)[1] > _IN_MID_AIR_M else _IN_MID_AIR_M
    if distances.max() <= clearance_m or not len(anchors):
        return None
    if len(shapes) == 1 and is_straight(shapes[0]):
        return _swung_shut(LineString([anchors[0], points[distances.argmax()]]), walls)
    spans = [LineString(pair) for pair in combinations(anchors, 2)]
    spans = [span for span in spans if span.length > _IN_MID_AIR_M and _runs_with_a_wall(span, walls)]
    return max(spans, key=lambda span: span.length, default=None)


def _wall_directions(
    point: np.ndarray, walls: shapely.STRtree, reach_m: float = _IN_MID_AIR_M
) -> list[np.ndarray]:
    """Of the walls at a point, the blunt ends of thick ones apart."""
    near = walls.geometries[walls.query(Point(point), "dwithin", reach_m)]
    return [frame(wall)[1] for wall in near if wall.length > _IN_MID_AIR_M]


def _runs_with_a_wall(line: LineString, walls: shapely.STRtree) -> bool:
    ends, along, _ = frame(line)
    return any(abs(along @ way) > PARALLEL_COSINE for end in ends for way in _wall_directions(end, walls))


def _swung_shut(leaf: LineString, walls: shapely.STRtree) -> LineString | None:
    """Into the gap beside its hinge, or else the shorter way. Square to an unbroken wall, nothing tells."""
    (hinge, _), along, _ = frame(leaf)
    if leaf.length > _WIDEST_LEAF_M or _runs_with_a_wall(leaf, walls):
        return None
    options = []
    for way in (
        sign * way for way in _wall_directions(hinge, walls, leaf.length + _AT_WALL_M) for sign in (1, -1)
    ):
        shut = LineString([hinge, hinge + leaf.length * way])
        is_gap = distance_to(walls, shut.centroid) > _AT_WALL_M
        if is_gap and distance_to(walls, Point(shut.coords[1])) > _IN_MID_AIR_M and along @ way > 0.2:
            shut = LineString([hinge, hinge + 2 * leaf.length * way])  # One leaf of a double door.
        if distance_to(walls, Point(shut.coords[1])) <= _AT_WALL_M and along @ way > (
            -0.2 if is_gap else 0.2
        ):
            options.append(((is_gap, along @ way), shut))
    return max(options, key=lambda option: option[0])[1] if options else None
