"""Door symbols that have no arc: triangles, swings in straight pieces, bare leaves and sliding panels."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import shapely
from shapely import LineString, Point

from evacsim.drawings.geometry import clusters, frame, is_straight, lines_in, long_axis
from evacsim.drawings.items import LEAF, SLIDING, Item
from evacsim.drawings.recognising.rooms.linework import PARALLEL_COSINE

# All engineering judgement.
_TOUCH_M = 0.01
_AT_WALL_M = 0.08
_IN_MID_AIR_M = 0.3
_WIDEST_LEAF_M = 1.6
_THICKEST_PANELS_M = 0.2
_BETWEEN_PANELS_M = 0.05
_THICKEST_WALL_M = 0.4


def join_strokes(items: list[Item], walls: shapely.STRtree) -> list[Item]:
    """Strokes that touch and make one symbol become its opening. `walls` holds straight pieces."""
    openings, used = {}, set[int]()
    for touch_m in (_BETWEEN_PANELS_M, 2 * _TOUCH_M):
        free = [index for index in range(len(items)) if index not in used and index not in openings]
        for members in clusters([items[index].geometry for index in free], touch_m):
            own = [free[member] for member in members]
            if any("id" in items[hit].attributes for hit in own):
                continue  # An export draws the openings themselves.
            shapes = [items[hit].geometry for hit in own]
            panels = _sliding(shapes, walls)
            if line := panels or (touch_m < _BETWEEN_PANELS_M and _shut(shapes, walls)):
                openings[own[0]] = replace(items[own[0]], geometry=line, symbol=SLIDING if panels else LEAF)
                used.update(own[1:])
    kept = [openings.get(index, item) for index, item in enumerate(items) if index not in used]
    return [item for item in kept if not _is_a_jamb(item, walls)]


def _is_a_jamb(item: Item, walls: shapely.STRtree) -> bool:
    """A short stroke across a wall, or the little box of a frame."""
    axis, _ = long_axis(item.geometry)
    if (
        "id" in item.attributes
        or axis.length > _THICKEST_WALL_M
        or not len(walls.query(axis, "dwithin", _AT_WALL_M))
    ):
        return False
    return axis.length < _IN_MID_AIR_M / 2 or not _runs_with_a_wall(axis, walls)


def distance_to(tree: shapely.STRtree, point: Point) -> float:
    return float(min(tree.query_nearest(point, return_distance=True)[1], default=np.inf))


def is_askew(line: LineString, walls: shapely.STRtree) -> bool:
    """Neither along a wall at its ends nor square to one: likelier a part of a symbol than an opening."""
    ends, along, _ = frame(line)
    cosines = [abs(along @ way) for end in ends for way in _wall_directions(end, walls)]
    return bool(cosines) and all(0.3 < cosine < PARALLEL_COSINE for cosine in cosines)


def _sliding(shapes: list[shapely.Geometry], walls: shapely.STRtree) -> LineString | None:
    """Panels overlap, or one stands half in its pocket. Doors that only meet end to end are several."""
    axis, thickness = long_axis(shapely.GeometryCollection(shapes))
    if thickness > _THICKEST_PANELS_M or axis.length < _IN_MID_AIR_M:
        return None
    spans = [(shapely.get_coordinates(shape) - axis.coords[0]) @ frame(axis)[1] for shape in shapes]
    lengths = [length for length in map(np.ptp, spans) if length > _IN_MID_AIR_M]
    partial = [length for length in lengths if length < axis.length - _AT_WALL_M]
    overlap = len(partial) > 1 and sum(partial) > axis.length + 2 * _TOUCH_M
    gap = _gap_along(axis, walls) if thickness > _TOUCH_M else None
    is_in_pocket = gap is not None and gap.hausdorff_distance(axis) > _IN_MID_AIR_M
    return (gap or axis) if overlap or is_in_pocket else None


def _gap_along(line: LineString, walls: shapely.STRtree) -> LineString | None:
    """The gap in the wall that a line lies in, wholly or in part."""
    ends, along, _ = frame(line)
    reach = LineString([ends[0] - _WIDEST_LEAF_M * along, ends[1] + _WIDEST_LEAF_M * along])
    strip = reach.buffer(_THICKEST_PANELS_M, cap_style="flat")
    pieces = lines_in(
        shapely.GeometryCollection(list(strip.intersection(walls.geometries[walls.query(strip)])))
    )
    spans = sorted(sorted((shapely.get_coordinates(piece) - ends[0]) @ along) for piece in pieces)
    gaps, covered = [], spans[0][-1] if spans else 0.0
    for start, *_, end in spans:
        if start - covered > _IN_MID_AIR_M:
            gaps.append((min(start, line.length) - max(covered, 0.0), covered, start))
        covered = max(covered, end)
    shared, low, high = max(gaps, default=(0.0, 0.0, 0.0))
    return LineString([ends[0] + low * along, ends[0] + high * along]) if shared > _AT_WALL_M else None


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
