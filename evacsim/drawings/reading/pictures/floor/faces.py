"""The pieces into which lines across a floor divide it."""

import numpy as np
import shapely
from shapely import Polygon

from evacsim.drawings.geometry import polygons_in, tree_of
from evacsim.drawings.reading.pictures.floor.necks import lengths_and_ways

NO_FACE = -1
_OVERSHOOT_M = 1e-4
_BESIDE_M = 0.004


def cut_up(rings: list[np.ndarray], cuts: np.ndarray) -> list[Polygon]:
    """All faces, those of the walls too. Rings that cross each other do no harm."""
    reach = _OVERSHOOT_M * lengths_and_ways(cuts)[1]
    longer = np.stack([cuts[:, 0] - reach, cuts[:, 0], cuts[:, 1], cuts[:, 1] + reach], 1)
    lines = [*(shapely.LinearRing(ring) for ring in rings), *shapely.linestrings(longer)]
    faces = polygons_in(shapely.polygonize(shapely.get_parts(shapely.union_all(lines, grid_size=1e-6))))
    return list(shapely.set_precision(faces, 0))


def widest_circles(faces: list[Polygon]) -> tuple[np.ndarray, np.ndarray]:
    """The middle and the diameter of each one's."""
    radii = shapely.maximum_inscribed_circle(np.array(faces, object), 0.02)
    return shapely.get_point(radii, 0), 2 * shapely.length(radii)


def faces_beside(faces: list[Polygon], lines: np.ndarray) -> np.ndarray:
    """For each line, the number of the face on each side."""
    offset = _BESIDE_M * lengths_and_ways(lines)[1][:, ::-1] * (-1, 1)
    points = shapely.points(np.stack([lines.mean(axis=1) + offset, lines.mean(axis=1) - offset], 1))
    face, point = tree_of(points.ravel()).query(np.array(faces, object), "contains")
    beside = np.full(points.size, NO_FACE)
    beside[point] = face
    return beside.reshape(-1, 2)
