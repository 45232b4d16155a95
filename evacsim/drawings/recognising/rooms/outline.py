"""The outline of a deck, and the floor inside it that its walls fail to enclose."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from evacsim.drawings.geometry import (
    closed_up,
    cross_line,
    edges,
    filled,
    lines_in,
    overshot,
    polygons_in,
    tidy,
    tree_of,
)
from evacsim.drawings.recognising.rooms.linework import Linework

# All engineering judgement. A gap of up to the first width is closed on slight evidence.
LEAK_M, WIDEST_LEAK_M = 4.0, 12.0
# The most of a pocket's edge that may be open, if it is to be a room; and if it may be one.
_OPEN_SHARE, _DOUBTFUL_SHARE = 0.26, 0.5
_SMALLEST_POCKET_M2 = 1.0
_SKIN_M = 0.03
_SNAP_M = 0.8
_MOST_POINTS, _TEETH_M = 10_000, 0.15


@dataclass
class Pocket:
    """Ground that walls surround but for its `mouths`. Unless `is_floor`, it may as well be outside."""

    area: Polygon
    mouths: list[LineString]
    is_floor: bool


def enclosed_by(lines: list[LineString], gap_m: float = 0.0) -> list[Polygon]:
    """The faces between lines, or all that they surround if gaps of up to `gap_m` are closed."""
    if gap_m:
        return polygons_in(_shut(shapely.union_all(shapely.buffer(lines, gap_m / 2, quad_segs=4)), gap_m))
    return polygons_in(shapely.polygonize(lines_in(shapely.union_all(lines))))


def _shut(grown: shapely.Geometry, gap_m: float) -> shapely.Geometry:
    return shapely.union_all([filled(part) for part in polygons_in(grown)]).buffer(-gap_m / 2, quad_segs=16)


def outline_of(areas: list[Polygon], wall_m: float) -> shapely.Geometry:
    """Round the areas, and the walls of up to `wall_m` that stand between them."""
    whole = shapely.union_all(areas)
    whole = shapely.union_all([whole, closed_up(whole, wall_m)])
    return shapely.union_all([filled(part) for part in polygons_in(whole)])


def find_pockets(
    solid: shapely.Geometry, work: Linework, doors: list[LineString], wall_m: float
) -> list[Pocket]:
    """A room with a gap in its outer wall is one. `solid` is all that is enclosed, and `work` the walls."""
    shapely.prepare(solid)
    near = solid.buffer(_SKIN_M)
    shapely.prepare(near)
    free = [chain for chain in work.chains if not near.covers(chain)]
    ends = [end.point for end in (*work.tips(), *work.caps(wall_m)) if not end.is_stub]
    lines = [line for part in polygons_in(solid) for line in edges(part)] + free
    walls = _Walls(lines, shapely.points(np.reshape(ends, (-1, 2))))
    barrier = shapely.union_all([near, *shapely.buffer(free, _SKIN_M, quad_segs=2)])
    probes = tree_of(cross_line(door, wall_m + 2 * _SKIN_M) for door in doors)
    pockets: list[Pocket] = []
    for gap_m in (WIDEST_LEAK_M, LEAK_M):
        taken = shapely.union_all(
            [barrier, *(each.area.buffer(_SKIN_M) for each in pockets if each.is_floor)]
        )
        # Offsetting thousands of fine teeth by metres would take a gigabyte.
        is_intricate = shapely.get_num_coordinates(taken) > _MOST_POINTS
        rough_edge = taken.simplify(_TEETH_M) if is_intricate else taken
        shut = _shut(rough_edge.buffer(gap_m / 2, quad_segs=16), gap_m)
        for rough in polygons_in(shut.difference(taken)):
            if rough.buffer(-0.25).area > 0 and rough.area >= _SMALLEST_POCKET_M2:
                pockets += _pockets_at(rough, taken, walls, probes, is_narrow=gap_m == LEAK_M)
    return pockets


@dataclass
class _Walls:
    lines: list[LineString]
    ends: np.ndarray

    def mouth(self, rough: LineString) -> LineString:
        """Straight from wall to wall, and the shortest way from the end of one."""
        whole = shapely.MultiLineString(self.lines)
        corners = shapely.multipoints(shapely.get_coordinates(whole))
        first, last = sorted(
            (self._snapped(Point(rough.coords[end]), whole, corners) for end in (0, -1)),
            key=lambda point: not self.has_end_at(point),
        )
        if self.has_end_at(first) and not self.has_end_at(last):
            across = whole.intersection(last.buffer(0.8 * first.distance(last)))
            return shapely.shortest_line(first, across) or LineString([first, last])
        return LineString([first, last])

    def _snapped(self, point: Point, whole: shapely.Geometry, corners: shapely.Geometry) -> Point:
        for targets in (shapely.multipoints(self.ends), corners):
            if not targets.is_empty and targets.distance(point) <= _SNAP_M:
                return Point(shapely.shortest_line(point, targets).coords[1])
        return Point(shapely.shortest_line(point, whole).coords[1])

    def has_end_at(self, shape: shapely.Geometry) -> bool:
        return bool(shapely.dwithin(self.ends, shape, 2 * _SKIN_M).any())


def _pockets_at(
    rough: Polygon, barrier: shapely.Geometry, walls: _Walls, probes: shapely.STRtree, *, is_narrow: bool
) -> list[Pocket]:
    around = barrier.intersection(rough.envelope.buffer(1.0)).buffer(_SKIN_M / 3)
    arcs = lines_in(shapely.line_merge(shapely.MultiLineString(lines_in(rough.exterior.difference(around)))))
    door_count = len(probes.query(rough, "intersects"))
    if not door_count and not (arcs and is_narrow and shapely.dwithin(walls.ends, rough, _SNAP_M).any()):
        return []
    mouths = [mouth for arc in arcs if (mouth := walls.mouth(arc)).length > 0]
    work, reach = Linework([]), rough.envelope.buffer(WIDEST_LEAK_M)
    work.add([line for line in walls.lines if line.intersects(reach)] + list(map(overshot, mouths)))
    faces = [part for face in polygons_in(shapely.polygonize(work.chains)) for part in tidy(face)]
    faces = [face for face in faces if face.intersection(rough).area > 0.4 * face.area]
    if not faces and sum(shapely.length(arcs)) < 0.05 * rough.length:  # A crack that no mouth closes.
        faces = tidy(rough.buffer(_SKIN_M, join_style="mitre"))
    if not faces:
        return [Pocket(rough, mouths, is_floor=False)] if any(map(walls.has_end_at, mouths)) else []
    found = []
    for face in faces:
        own = [mouth for mouth in mouths if face.intersects(mouth.buffer(_SKIN_M, cap_style="flat"))]
        share = sum(mouth.length for mouth in own) / face.exterior.length
        has_end, doors = any(map(walls.has_end_at, own)), len(probes.query(face, "intersects"))
        is_room = has_end and (is_narrow or doors > 0) and share <= _OPEN_SHARE
        is_passage = doors >= (2 if own else 1) and share <= 0.8 * _OPEN_SHARE and (is_narrow or not own)
        if is_room or is_passage or (has_end and doors and share <= _DOUBTFUL_SHARE):
            found.append(Pocket(face, own, is_floor=is_room or is_passage))
    return found
