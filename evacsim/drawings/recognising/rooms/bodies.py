"""Tell the bodies of thick walls and piers from rooms. Every threshold is engineering judgement."""

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import cross_line, polygons_in, tree_of, wide_parts
from evacsim.drawings.recognising.rooms.room import is_too_narrow

THICKEST_WALL_M = 0.9
WIDEST_PIER_M = 2.5
_LARGEST_PIER_M2 = 12.0
_LARGEST_BOX_M2, _WIDEST_BOX_M = 6.0, 1.9
_SHORTEST_LIMB_M = 0.8
AT_DOOR_M = 0.3


def signs_of_use(doors: list[LineString], names: list[shapely.Geometry]) -> shapely.STRtree:
    """A face that one of these touches is a room: it has a door, or a name."""
    return tree_of([*(cross_line(door, AT_DOOR_M) for door in doors), *names])


def find_bodies(faces: list[Polygon], in_use: shapely.STRtree, wall_m: float) -> list[Polygon]:
    """Of the faces that are wide enough to stand in, those that are solid."""
    is_thin = [is_too_narrow(face, wall_m + 0.01) for face in faces]
    thin = [face for face, narrow in zip(faces, is_thin, strict=True) if narrow]
    wide = [face for face, narrow in zip(faces, is_thin, strict=True) if not narrow]
    unused = [face for face in wide if not len(in_use.query(face, "intersects")) and _is_small(face)]
    bodies = [face for face in unused if _has_a_limb(face, wall_m)]
    # Where walls have two lines, a room is surrounded by their bodies, but a pier lies open to the rooms.
    if sum(shapely.length(thin + bodies)) > 0.5 * sum(shapely.length(wide)):
        tree = tree_of(thin + bodies)
        for face in (face for face in unused if face not in bodies):
            lining = shapely.union_all(tree.geometries[tree.query(face, "dwithin", 0.01)]).buffer(0.01)
            if face.boundary.intersection(lining).length < 0.5 * face.length:
                bodies.append(face)
    return bodies


def may_be_a_pier(floor: Polygon, walls: list[Polygon]) -> bool:
    """Of a floor with no door and no name. One that thick walls surround is a cupboard."""
    if floor.area > _LARGEST_BOX_M2 or not floor.buffer(-_WIDEST_BOX_M / 2).is_empty:
        return False
    near = [wall for wall in walls if wall.dwithin(floor, 0.01)]
    return floor.boundary.intersection(shapely.union_all(near).buffer(0.01)).length < 0.5 * floor.length


def _is_small(face: Polygon) -> bool:
    is_narrow = face.buffer(-WIDEST_PIER_M / 2).is_empty
    return is_narrow and max(shapely.area(wide_parts(face, THICKEST_WALL_M)), default=0) <= _LARGEST_PIER_M2


def _has_a_limb(face: Polygon, wall_m: float) -> bool:
    limbs = face.difference(shapely.union_all(wide_parts(face, wall_m + 0.01)).buffer(0.005))
    return any(limb.length > 2 * _SHORTEST_LIMB_M for limb in polygons_in(limbs))


def thickest_wall(faces: list[Polygon], in_use: shapely.STRtree) -> float:
    """As far as the long, narrow faces tell that have no door or name. Zero if they are few."""
    areas, halves = shapely.area(faces), shapely.length(faces) / 2
    # The sides of the rectangle that has the same area and perimeter.
    widths = (halves - np.sqrt(np.maximum(halves**2 - 4 * areas, 0))) / 2
    is_wall = (widths < THICKEST_WALL_M) & (halves > 4 * widths)
    for index in np.flatnonzero(is_wall):
        is_unused = not len(in_use.query(faces[index], "intersects"))
        is_wall[index] = is_unused and is_too_narrow(faces[index], 1.1 * THICKEST_WALL_M)
    order = np.argsort(-widths[is_wall])
    lengths = np.cumsum(halves[is_wall][order])
    enough = np.flatnonzero((lengths > 0.15 * halves.sum()) & (lengths > 8.0))
    return float(widths[is_wall][order][enough[0]]) if len(enough) else 0.0
