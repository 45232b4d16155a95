"""Evenly spaced places to stand on a floor."""

import math

import numpy as np
import shapely
from shapely import Polygon

from evacsim.ship.dimensions import NARROWEST_GAP_M, START_SPACING_M
from evacsim.ship.walls import edges_of


def standing_floor(polygon: Polygon) -> shapely.Geometry:
    """Where a body's centre can be. It falls apart at gaps too narrow to pass."""
    return polygon.buffer(-(NARROWEST_GAP_M / 2 - 1e-3))


def lattice(floor: shapely.Geometry, outline: Polygon, spacing_m: float = START_SPACING_M) -> np.ndarray:
    """As many points on `floor` as a lattice holds, lined up with the longest wall of `outline`."""
    if floor.is_empty:
        return np.empty((0, 2))
    edges = edges_of(outline)
    lengths = np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1)
    origin, end = edges[lengths.round(6).argmax()]
    axis = (end - origin) / np.linalg.norm(end - origin)
    frame = np.array([axis, [-axis[1], axis[0]]])
    local = (shapely.get_coordinates(floor) - origin) @ frame.T
    low, size = local.min(axis=0) + 1e-4, np.ptp(local, axis=0) - 2e-4
    shapely.prepare(floor)
    patterns = [origin + (low + _rows(size, spacing_m, staggered)) @ frame for staggered in (True, False)]
    return max((points[shapely.contains_xy(floor, *points.T)] for points in patterns), key=len)


def spread(floor: shapely.Geometry, outline: Polygon, count: int) -> np.ndarray:
    """The roomiest lattice with at least `count` points, or the tightest if none has that many."""
    spacing_m = max(START_SPACING_M, 1.15 * math.sqrt(outline.area / max(count, 1)))
    while len(points := lattice(floor, outline, spacing_m)) < count and spacing_m > START_SPACING_M:
        spacing_m = max(START_SPACING_M, 0.98 * spacing_m)
    return points


def _rows(size: np.ndarray, spacing_m: float, staggered: bool) -> np.ndarray:
    along = _stations(size[0], spacing_m / 2 if staggered else spacing_m)
    across = _stations(size[1], spacing_m * math.sqrt(0.75) if staggered else spacing_m)
    column, row = np.indices((len(along), len(across))).reshape(2, -1)
    kept = (column + row) % 2 == 0 if staggered else slice(None)
    return np.column_stack([along[column], across[row]])[kept]


def _stations(length_m: float, least_gap_m: float) -> np.ndarray:
    gaps = int(length_m / least_gap_m)
    return np.linspace(0, length_m, gaps + 1) if gaps else np.array([length_m / 2])
