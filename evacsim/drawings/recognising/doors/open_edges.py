"""Where a drawing has both walls and outlines of rooms, an edge with no wall along it is open."""

from itertools import groupby

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import edges, lines_in, segments, tree_of
from evacsim.drawings.recognising.layers.measures import BESIDE_M, distances, samples
from evacsim.drawings.recognising.rooms.room import Room
from evacsim.ship.dimensions import NARROWEST_GAP_M

# All engineering judgement. An outline may be drawn a little beyond the face of its wall.
_INSIDE_M = 0.12
_STEP_M = 0.025
_STRAIGHT_M = 0.01


def open_edges(
    room: Room, rooms: shapely.STRtree, walls: shapely.STRtree, reach_m: float
) -> list[tuple[LineString, int]]:
    """The stretches of its edge that have no wall before another room, each with that room's number."""
    found = []
    outline = shapely.orient_polygons(room.floor.simplify(_STRAIGHT_M))
    for first, last in segments(edges(outline)):
        length = float(np.hypot(*(last - first)))
        if length < NARROWEST_GAP_M:
            continue
        along = (last - first) / length
        outward, marks = np.array([along[1], -along[0]]), np.linspace(0, length, int(length / _STEP_M) + 1)
        points = first + (marks[:-1] + marks[1:])[:, None] / 2 * along
        beyond = _rooms_beyond(points, outward, rooms, walls, reach_m)
        at = 0
        for other, run in groupby(beyond):
            start, at = at, at + len(list(run))
            if other >= 0 and marks[at] - marks[start] >= NARROWEST_GAP_M:
                found.append((LineString(first + marks[[start, at], None] * along), int(other)))
    return found


def _rooms_beyond(
    points: np.ndarray, outward: np.ndarray, rooms: shapely.STRtree, walls: shapely.STRtree, reach_m: float
) -> np.ndarray:
    """For each point on an edge, the number of the room ahead, or -1."""
    result, waiting = np.full(len(points), -1), np.arange(len(points))
    for depth_m in np.linspace(_INSIDE_M, reach_m, 4):
        starts, stops = points[waiting] - _INSIDE_M * outward, points[waiting] + depth_m * outward
        blocked = walls.query(shapely.linestrings(np.stack([starts, stops], axis=1)), "intersects")[0]
        waiting, stops = np.delete(waiting, blocked), np.delete(stops, blocked, axis=0)
        arrived, hits = rooms.query(shapely.points(stops), "within")
        result[waiting[arrived]] = hits
        waiting = np.delete(waiting, arrived)
        if not len(waiting):
            break
    return result


def are_walled(rooms: list[Room], walls: list[LineString], outline: shapely.Geometry) -> bool:
    """Whether the walls between outlined rooms are drawn. If not, the outlines themselves are the walls."""
    if not (rooms and walls):
        return False
    points = samples([line for room in rooms for line in edges(room.outline)])
    points = points[distances(wall_tree(lines_in(outline.boundary)), points) > 2 * BESIDE_M]
    return bool(len(points)) and (distances(wall_tree(walls), points) <= BESIDE_M).mean() > 0.5


def wall_tree(lines: list[LineString]) -> shapely.STRtree:
    return tree_of(shapely.linestrings(segments(lines)))
