"""The outlines of patches of pixels, in metres."""

import contourpy
import numpy as np
import shapely
from shapely import Polygon

# Just over a half, so that pixels which touch only at a corner are apart: a thin slanting line is tight.
_LEVEL = 0.505


def patches(mask: np.ndarray, step_m: float, margin: int = 0) -> list[Polygon]:
    """With a `margin`, the mask goes on for that many pixels round the picture."""
    if not mask.any():
        return []
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    corner = np.array([0, 0] if margin else [columns[0], rows[0]])
    field = (
        np.pad(mask, margin, constant_values=True)
        if margin
        else mask[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    )
    tracer = contourpy.contour_generator(z=np.pad(field, 1), fill_type="ChunkCombinedOffsetOffset")
    (points,), (rings,), (owners,) = tracer.filled(_LEVEL, 2)  # type: ignore[misc]
    points = (points + corner - margin - 0.5) * step_m
    offsets = np.asarray(rings, np.int64), np.asarray(owners, np.int64)
    return list(shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, offsets))


def mean_width(shapes: Polygon | np.ndarray | list[Polygon]) -> np.ndarray:
    """Of long and narrow shapes."""
    return 2 * shapely.area(shapes) / shapely.length(shapes)


def wall_width(outline: Polygon, rooms: list[Polygon]) -> float:
    """The mean thickness of what the rooms within an outline leave of it."""
    return float(
        2 * (outline.area - shapely.area(rooms).sum()) / (outline.length + shapely.length(rooms).sum())
    )


def sides(shapes: np.ndarray | list[Polygon]) -> tuple[np.ndarray, np.ndarray]:
    """The short and the long side of the least rectangle round each shape."""
    boxes = shapely.oriented_envelope(shapes)
    half = shapely.length(boxes) / 4
    spread = np.sqrt(np.maximum(half**2 - shapely.area(boxes), 0))
    return half - spread, half + spread
