"""Bring a point that is clicked onto the wall or the line that is meant."""

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.corrections.placing import REACH_M
from evacsim.drawings.geometry import frame, unit
from evacsim.viz.editor.model.session import Session

CORNER_PX, LINE_PX = 7, 14
# A wall within about 4 degrees of an axis is meant to be on it, and a door within 25 of its wall.
_SQUARE_SINE, _ALONG_COSINE = 0.07, 0.9


def nearest_wall(session: Session, point: np.ndarray, *, drawn_too: bool = False) -> LineString | None:
    """A straight piece of the layout's walls, or else of the drawing's lines."""
    page, reach_m = session.page, LINE_PX / session.camera.px_per_m
    trees = [page.walls] if session.shows_layout else []
    trees += [page.tracing.strokes] if drawn_too or not page.parts or not trees else []
    for tree in trees:
        if len(hits := tree.query_nearest(shapely.Point(point), max_distance=reach_m)):
            return tree.geometries[hits[0]]
    return None


def snap(session: Session, point: np.ndarray, *, drawn_too: bool = False) -> np.ndarray:
    if (wall := nearest_wall(session, point, drawn_too=drawn_too)) is None:
        return point
    ends = shapely.get_coordinates(wall)
    distances = np.hypot(*(ends - point).T)
    # Seen from afar, a door's post near a corner must not be drawn into it.
    if distances.min() <= min(
        CORNER_PX / session.camera.px_per_m, REACH_M / 2 if session.page.is_deck else 9
    ):
        return ends[distances.argmin()]
    return np.array(wall.interpolate(wall.project(shapely.Point(point))).coords[0])


def along_wall(session: Session, first: np.ndarray, point: np.ndarray) -> np.ndarray:
    """The other end of an opening. It stays on the face of the wall on which the first end is."""
    second, walls = snap(session, point), session.page.walls
    ways = [frame(wall)[1] for wall in walls.geometries[walls.query(shapely.Point(first), "dwithin", 0.01)]]
    way = max(ways, key=lambda way: abs(way @ (second - first)), default=None)
    if way is None or abs(way @ unit(second - first)) < _ALONG_COSINE:
        return second
    straight = first + way * (way @ (second - first))
    return straight if np.hypot(*(straight - second)) <= REACH_M else second


def squared(first: np.ndarray, point: np.ndarray) -> np.ndarray:
    return np.where(np.abs(unit(point - first)) < _SQUARE_SINE, first, point)


def centred(session: Session, point: np.ndarray, width_m: float) -> LineString | None:
    """An opening in the wall at a point, slid along it if it would stick out."""
    if (wall := nearest_wall(session, point)) is None:
        return None
    ends, along, _ = frame(wall)
    middle = float((point - ends[0]) @ along)
    if wall.length >= width_m:
        middle = min(max(middle, width_m / 2), wall.length - width_m / 2)
    return LineString(ends[0] + np.outer([middle - width_m / 2, middle + width_m / 2], along))
