"""Fit straight edges to a traced outline, so that a slanting wall is one edge and keeps its place."""

import math
import statistics
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

# All engineering judgement. The steps of a slanting line stray half a pixel from it.
TOLERANCE_PIXELS, TOLERANCE_M = 0.72, 0.025
# A lone bump may be this high.
BUMP_M = 0.06
_PARALLEL_SINE = 0.35
_FEWEST_PIXELS = 8


class Edge(NamedTuple):
    """A line through the points from `start` to `stop`."""

    start: int
    stop: int
    middle: np.ndarray
    along: np.ndarray
    length: float


def tolerance_m(step_m: float) -> float:
    return max(TOLERANCE_PIXELS * step_m, TOLERANCE_M)


# Cabin decks repeat each other.
@lru_cache(maxsize=1024)
def straighten(ring: shapely.LinearRing, step_m: float) -> np.ndarray:
    """The corners, in the ring's order and without the first one again."""
    points, tolerance = shapely.get_coordinates(ring)[:-1], tolerance_m(step_m)
    points = np.roll(points, -int((points @ (1.0, 0.9)).argmax()), axis=0)
    points = np.concatenate([points, points[:1]])
    numbered = shapely.linestrings(np.column_stack([points, np.arange(len(points))]))
    rough = shapely.simplify(numbered, tolerance, preserve_topology=False)
    breaks = shapely.get_coordinates(rough, include_z=True)[:, 2].astype(int).tolist()
    edges = _merged(points, breaks, tolerance)
    axis = max(edges, key=lambda edge: edge.length).along
    edges = _without_short_edges(points, [_squared(points, edge, axis, step_m) for edge in edges], step_m)
    if len(edges) < 3:
        box = shapely.orient_polygons(shapely.oriented_envelope(ring), exterior_cw=not ring.is_ccw)
        return shapely.get_coordinates(box)[:-1]
    pairs = zip(edges[-1:] + edges[:-1], edges, strict=True)
    corners = np.array([corner for pair in pairs for corner in _corners(points, *pair, step_m)])
    return corners[np.hypot(*(corners - np.roll(corners, 1, axis=0)).T) > 1e-4]


def _fitted(points: np.ndarray, start: int, stop: int) -> Edge:
    """By least squares. The ends are left out, since they turn the corner."""
    trim = min((stop - start) // 4, 3)
    own = points[start + trim : stop + 1 - trim]
    middle = own.sum(axis=0) / len(own)
    own = own - middle
    (xx, xy), (_, yy) = (own.T @ own).tolist()
    angle = math.atan2(2 * xy, xx - yy) / 2
    along = np.array([math.cos(angle), math.sin(angle)])
    length = float((points[stop] - points[start]) @ along)
    return Edge(start, stop, middle, along if length >= 0 else -along, abs(length))


def _merged(points: np.ndarray, breaks: list[int], tolerance: float) -> list[Edge]:
    """Douglas and Peucker's method joins extreme points, so it breaks lines that a fit keeps whole."""
    edges: list[Edge] = []
    for start, stop in pairwise(breaks):
        edge = _fitted(points, start, stop)
        while edges and (both := _joined(points, edges[-1], edge, tolerance)):
            edge = both
            edges.pop()
        edges.append(edge)
    return edges


def _joined(points: np.ndarray, first: Edge, second: Edge, tolerance: float) -> Edge | None:
    highest = max(tolerance, min(BUMP_M, 2.5 * tolerance))
    chord, to_break = (points[[second.stop, first.stop]] - points[first.start]).tolist()
    if abs(_cross(chord, to_break)) >= 2 * highest * math.hypot(*chord) or first.along @ second.along < -0.9:
        return None
    edge = _fitted(points, first.start, second.stop)
    strays = np.abs((points[edge.start : edge.stop + 1] - edge.middle) @ (-edge.along[1], edge.along[0]))
    return edge if strays.max() <= highest and (strays > tolerance).mean() <= 0.1 else None


def _without_short_edges(points: np.ndarray, edges: list[Edge], step_m: float) -> list[Edge]:
    """A few pixels give no direction. They round a corner or end a wall, which their neighbours tell."""
    tolerance, count = tolerance_m(step_m), len(edges)
    # By the number of each edge that is kept: those of its two neighbours.
    links = {number: [(number - 1) % count, (number + 1) % count] for number in range(count)}
    for number in sorted(links, key=lambda number: edges[number].length):
        if edges[number].length > 3 * step_m + tolerance or len(links) <= 2:
            break
        before, after = links[number]
        first, second = edges[before], edges[after]
        rest = shapely.linestrings([first.middle, *_corners(points, first, second, step_m), second.middle])
        if shapely.dwithin(shapely.points(_between(points, first, second)), rest, tolerance).all():
            links[before][1], links[after][0] = after, before
            del links[number]
    return [edges[number] for number in links]


def _squared(points: np.ndarray, edge: Edge, axis: np.ndarray, step_m: float) -> Edge:
    """A short edge that could run with the longest one, or square to it, is taken to do so."""
    if edge.length > _FEWEST_PIXELS * step_m:
        return edge
    ways = np.array([axis, -axis, axis[::-1] * (-1, 1), axis[::-1] * (1, -1)])
    along = ways[(ways @ edge.along).argmax()]
    across = along[::-1] * (-1, 1)
    offsets = (points[edge.start : edge.stop + 1] - edge.middle) @ across
    offset = statistics.median(offsets.tolist())
    is_near = np.abs(offsets - offset).max() <= tolerance_m(step_m) and along @ edge.along > 0.85
    return edge._replace(middle=edge.middle + offset * across, along=along) if is_near else edge


def _between(points: np.ndarray, first: Edge, second: Edge) -> np.ndarray:
    stop = second.start + (len(points) - 1 if second.start < first.stop else 0)
    return points[np.arange(first.stop, stop + 1) % (len(points) - 1)]


def _corners(points: np.ndarray, first: Edge, second: Edge, step_m: float) -> list[np.ndarray]:
    """Where two edges meet, or else the two ends of the step between them."""
    between, reach = _between(points, first, second), 2 * tolerance_m(step_m)
    sine = _cross(first.along, second.along)
    if abs(sine) > 1e-3:
        crossing = first.middle + first.along * _cross(second.middle - first.middle, second.along) / sine
        if np.hypot(*(between - crossing).T).min() <= (reach if abs(sine) > _PARALLEL_SINE else reach / 2):
            return [crossing]
    ends = between[[0, -1]]
    if abs(sine) < _PARALLEL_SINE:
        is_hairpin = first.along @ second.along < 0
        ends[:] = between[(between @ first.along).argmax()] if is_hairpin else between.mean(axis=0)
    return [
        edge.middle + edge.along * ((end - edge.middle) @ edge.along)
        for edge, end in zip((first, second), ends, strict=True)
    ]


def _cross(one: np.ndarray | list[float], other: np.ndarray | list[float]) -> float:
    return float(one[0] * other[1] - one[1] * other[0])
