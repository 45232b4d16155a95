"""Find arcs of a door's radius along traced outlines."""

from typing import NamedTuple

import numpy as np
import shapely

from evacsim.drawings.reading.pictures.outlines.straightening import tolerance_m

# All engineering judgement.
RADIUS_M = (0.48, 1.45)
SWEEP_DEG = (33.0, 115.0)
_MOST_PIECES = 8
_SAMPLES = np.linspace(0.07, 0.93, 16)


class Arc(NamedTuple):
    """A part of a circle, which may be the swing of a door."""

    centre: np.ndarray
    radius: float
    start: float  # in radians
    sweep: float

    def at(self, angles: np.ndarray | float, beyond_m: float = 0.0) -> np.ndarray:
        return self.centre + (self.radius + beyond_m) * np.stack([np.cos(angles), np.sin(angles)], -1)


def find_arcs(areas: list[shapely.Polygon], step_m: float) -> list[Arc]:
    """Those that sweep farthest first. One stroke is found several times."""
    rings = shapely.get_rings(areas)
    runs = [_runs(ring, step_m) for ring in rings[shapely.length(rings) > 3 * RADIUS_M[0]]]
    return sorted((arc for own in runs for arc in _fitted(own, step_m)), key=lambda arc: -arc.sweep)


def _runs(ring: shapely.LinearRing, step_m: float) -> np.ndarray:
    """Samples of each stretch between two bends that has an arc's length."""
    points = shapely.get_coordinates(ring)
    count = len(points) - 1
    numbered = shapely.linestrings(np.column_stack([points, np.arange(count + 1)]))
    rough = shapely.simplify(numbered, 1.3 * tolerance_m(step_m), preserve_topology=False)
    bends = shapely.get_coordinates(rough, include_z=True)[:-1, 2].astype(int)
    twice = np.concatenate([bends, bends + count])
    first = np.repeat(np.arange(len(bends)), _MOST_PIECES)
    last = np.minimum(first + np.tile(np.arange(_MOST_PIECES) + 1, len(bends)), len(twice) - 1)
    starts, stops = twice[first], twice[last]
    chords = np.hypot(*(points[stops % count] - points[starts]).T)
    is_likely = (chords > 0.8 * RADIUS_M[0]) & (chords < 1.7 * RADIUS_M[1])
    is_likely &= (stops - starts) * step_m < 1.8 * chords
    starts, stops = starts[is_likely, None], stops[is_likely, None]
    return points[(starts + _SAMPLES * (stops - starts)).round().astype(int) % count]


def _fitted(runs: np.ndarray, step_m: float) -> list[Arc]:
    """Circles by algebraic least squares."""
    middles = runs.mean(axis=1, keepdims=True)
    local = runs - middles
    moments = local.transpose(0, 2, 1) @ local + 1e-9 * np.eye(2)
    centres = np.linalg.solve(moments, local.transpose(0, 2, 1) @ (local**2).sum(2, keepdims=True) / 2)[
        ..., 0
    ]
    spokes = local - centres[:, None]
    distances = np.linalg.norm(spokes, axis=2)
    radii, angles = distances.mean(axis=1), np.unwrap(np.arctan2(spokes[..., 1], spokes[..., 0]), axis=1)
    sweeps = np.ptp(angles, axis=1) / np.ptp(_SAMPLES)
    is_arc = (radii > RADIUS_M[0]) & (radii < RADIUS_M[1]) & (distances.std(axis=1) < 0.33 * step_m + 0.003)
    is_arc &= (np.degrees(sweeps) > SWEEP_DEG[0]) & (np.degrees(sweeps) < SWEEP_DEG[1])
    is_arc[is_arc] = distances[is_arc].std(axis=1) < _misfit_of_a_corner(local[is_arc])
    starts = angles.min(axis=1) - _SAMPLES[0] * sweeps
    return [Arc(centres[n] + middles[n, 0], radii[n], starts[n], sweeps[n]) for n in np.flatnonzero(is_arc)]


def _misfit_of_a_corner(runs: np.ndarray) -> np.ndarray:
    """How far the points stray from the best two straight lines. A blurred corner is nearly round."""
    squares = []
    for bend in range(3, len(_SAMPLES) - 2):
        halves = [half - half.mean(axis=1, keepdims=True) for half in (runs[:, :bend], runs[:, bend:])]
        squares.append(np.sum([np.linalg.eigvalsh(each.mT @ each)[:, 0] for each in halves], axis=0))
    return np.sqrt(np.min(squares, axis=0).clip(0) / len(_SAMPLES))
