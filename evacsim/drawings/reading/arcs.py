"""Find the circular arcs in a line of straight pieces. Doors are known by their swings."""

from itertools import pairwise

import numpy as np
import shapely

# All engineering judgement. A quarter circle may be drawn in as few as three pieces.
SHARPEST_TURN = np.radians(32)
_FEWEST_PIECES = 3
_SWEEP = np.radians([20, 200])
# A piece this many times as long as its neighbour is a straight line beside the curve.
_UNEVEN = 2.5
# How far a corner, and the middle of a piece, may lie off the circle, as shares of its radius.
_CORNER_OFF, _MIDDLE_OFF = 0.015, 0.04


def fit_arcs(points: np.ndarray) -> tuple[shapely.LineString, ...]:
    """Each as its start, its centre and its end. A whole circle is no arc."""
    if len(points) <= _FEWEST_PIECES:
        return ()
    points = points[np.append(True, (points[1:] != points[:-1]).any(axis=1))]
    pieces = np.diff(points[:, 0] + 1j * points[:, 1])
    is_corner = np.abs(np.angle(pieces[1:] / pieces[:-1])) > SHARPEST_TURN
    if is_corner.all():
        return ()
    arcs = []
    for start, end in _runs(is_corner):
        if arc := _arc(points[start : end + 1]):
            arcs.append(arc)
        elif end - start > _FEWEST_PIECES:
            lengths = np.log(np.abs(pieces[start:end]))
            parts = _runs(np.abs(np.diff(lengths)) > np.log(_UNEVEN))
            arcs += filter(None, (_arc(points[start + low : start + high + 1]) for low, high in parts))
    return tuple(arcs)


def _runs(is_break: np.ndarray) -> list[tuple[int, int]]:
    """The first and last point of each run. `is_break` is for the points between the line's two ends."""
    breaks = [0, *(np.flatnonzero(is_break) + 1), len(is_break) + 1]
    return [(low, high) for low, high in pairwise(breaks) if high - low >= _FEWEST_PIECES]


def _arc(points: np.ndarray) -> shapely.LineString | None:
    """By the least squares of x² + y² = 2ax + 2by + c, about the points' mean for the sake of digits."""
    mean, size = points.mean(axis=0), np.ptp(points, axis=0).max()
    own = (points - mean) / size
    centre = np.linalg.lstsq(np.column_stack([2 * own, np.ones(len(own))]), (own**2).sum(axis=1))[0][:2]
    spokes = (own - centre) @ np.array([1, 1j])
    radius = np.abs(spokes).mean()
    if np.abs(np.abs(spokes) - radius).max() >= _CORNER_OFF * radius:
        return None
    steps = np.angle(spokes[1:] / spokes[:-1])
    is_round = np.cos(np.abs(steps).max() / 2) > 1 - _MIDDLE_OFF
    if not is_round or not _SWEEP[0] <= abs(steps.sum()) <= _SWEEP[1]:
        return None
    return shapely.LineString([points[0], mean + size * centre, points[-1]])
