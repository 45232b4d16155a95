"""Rows of like lines at the spacing of treads. Every limit here is engineering judgement."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from shapely import LineString, Polygon

from evacsim.drawings.geometry import GRID_M, polygons_in
from evacsim.ship.walls import cross

WIDTHS_M = (0.55, 12.0)
# From a ship's steep stair to a shallow one. Winders are measured at their middles, and may be deeper.
GOINGS_M, DEEPEST_WINDER_M = (0.14, 0.47), 0.8
# A nosing and its riser are one tread.
NOSING_M = 0.075
FEWEST_LINES = 3
_PARALLEL_SINE, _WIDEST_FAN_SINE = np.sin(np.radians([3, 47]))
_NO_LINE = -1


@dataclass(frozen=True, eq=False)
class Run:
    """The treads of one flight, in order. Each has the next on its left."""

    treads: np.ndarray

    @cached_property
    def polygon(self) -> Polygon:
        steps = shapely.convex_hull(shapely.multipoints(np.hstack([self.treads[:-1], self.treads[1:]])))
        whole = shapely.union_all(steps, grid_size=GRID_M)
        return max(polygons_in(shapely.set_precision(whole, 0)), key=lambda part: part.area).simplify(0.004)

    @property
    def ends(self) -> tuple[LineString, LineString]:
        """The first and the last tread, each with the way off the flight on its left."""
        return LineString(self.treads[0, ::-1]), LineString(self.treads[-1])

    @property
    def goings_m(self) -> np.ndarray:
        return np.linalg.norm(np.diff(self.treads.mean(axis=1), axis=0), axis=1)

    @property
    def width_m(self) -> float:
        return float(np.median(np.linalg.norm(self.treads[:, 1] - self.treads[:, 0], axis=1)))

    @property
    def is_parallel(self) -> bool:
        spans = (self.treads[:, 1] - self.treads[:, 0]) @ [1, 1j]
        return bool((np.abs(np.angle(spans / spans[0])) < _PARALLEL_SINE).all())

    def turned(self) -> "Run":
        return Run(self.treads[::-1, ::-1])


def find_runs(strokes: np.ndarray) -> list[Run]:
    lengths = np.linalg.norm(strokes[:, 1] - strokes[:, 0], axis=1)
    strokes = strokes[(lengths >= WIDTHS_M[0]) & (lengths <= WIDTHS_M[1])]
    if len(strokes) < FEWEST_LINES:
        return []
    strokes = _merged(strokes)
    return [run for chain in _chains(_neighbours(strokes)) for run in _even_runs(_aligned(strokes[chain]))]


def _near_pairs(strokes: np.ndarray, reach_m: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The numbers of two strokes whose middles are near, and the second drawn the same way as the first."""
    first, second = KDTree(strokes.mean(axis=1)).query_pairs(reach_m, output_type="ndarray").T
    return first, second, _like(strokes[second], strokes[first])


def _like(strokes: np.ndarray, models: np.ndarray) -> np.ndarray:
    is_opposed = (np.diff(strokes, axis=1) * np.diff(models, axis=1)).sum(axis=(1, 2)) < 0
    return np.where(is_opposed[:, None, None], strokes[:, ::-1], strokes)


def _merged(strokes: np.ndarray) -> np.ndarray:
    """Lines that lie on or right beside each other become their mean."""
    strokes = np.unique(strokes, axis=0)
    first, second, others = _near_pairs(strokes, NOSING_M)
    is_same = np.linalg.norm(strokes[first] - others, axis=2).max(axis=1) < 1.5 * NOSING_M
    graph = coo_array((is_same[is_same], (first[is_same], second[is_same])), shape=(len(strokes),) * 2)
    labels = connected_components(graph, directed=False)[1]
    _, leaders, counts = np.unique(labels, return_index=True, return_counts=True)
    sums = np.zeros((len(leaders), 2, 2))
    np.add.at(sums, labels, _like(strokes, strokes[leaders[labels]]))
    return sums / counts[:, None, None]


def _neighbours(strokes: np.ndarray) -> np.ndarray:
    """For each stroke, the tread that follows on its right and on its left."""
    first, second, others = _near_pairs(strokes, DEEPEST_WINDER_M)
    own = strokes[first]
    spans = np.array([own[:, 1] - own[:, 0], others[:, 1] - others[:, 0]])
    lengths = np.linalg.norm(spans, axis=2)
    one, other = spans / lengths[..., None]
    sine, mean = np.abs(cross(one, other)), (one + other) / np.linalg.norm(one + other, axis=1)[:, None]
    step = (others - own).mean(axis=1)
    going, slide = np.abs(cross(mean, step)), np.abs((mean * step).sum(axis=1))
    is_parallel, likeness = sine < _PARALLEL_SINE, lengths.min(axis=0) / lengths.max(axis=0)
    # Slanted hatching slides along itself. Winders nearly meet at one end, and never cross.
    sides = cross(one[:, None], others - own[:, :1])
    fans = (sine < _WIDEST_FAN_SINE) & (sides.prod(axis=1) > -0.01) & (likeness > 0.65) & (slide < 0.3)
    fans &= np.linalg.norm(others - own, axis=2).min(axis=1) < GOINGS_M[1]
    is_beside = np.where(is_parallel, (likeness > 0.8) & (slide < 0.04 + 0.35 * going), fans)
    is_tread = (going >= GOINGS_M[0]) & (going <= np.where(is_parallel, GOINGS_M[1], DEEPEST_WINDER_M))
    nearest, taken = np.full((len(strokes), 2), _NO_LINE), set[tuple[int, int]]()
    for pair in np.flatnonzero(is_beside)[np.argsort(going[is_beside], kind="stable")]:
        a, b = first[pair], second[pair]
        side_a = int(cross(strokes[a, 1] - strokes[a, 0], step[pair]) > 0)
        side_b = int(cross(strokes[b, 1] - strokes[b, 0], -step[pair]) > 0)
        if is_tread[pair] and not taken & {(a, side_a), (b, side_b)}:
            nearest[a, side_a], nearest[b, side_b] = b, a
        taken |= {(a, side_a), (b, side_b)}
    return nearest


def _chains(nearest: np.ndarray) -> list[list[int]]:
    """Rows are followed from an end. What is left are rings, as of a spiral stair."""
    counts = (nearest != _NO_LINE).sum(axis=1)
    chains, seen = [], {_NO_LINE}
    for start in [*np.flatnonzero(counts == 1), *np.flatnonzero(counts == 2)]:
        chain, onward = [], [start] if start not in seen else []
        while onward:
            chain.append(onward[0])
            seen.add(onward[0])
            onward = [each for each in nearest[onward[0]] if each not in seen]
        chains += [chain] if len(chain) >= FEWEST_LINES else []
    return chains


def _aligned(treads: np.ndarray) -> np.ndarray:
    steps = np.gradient(treads.mean(axis=1), axis=0)
    has_next_on_right = cross(treads[:, 1] - treads[:, 0], steps) < 0
    return np.where(has_next_on_right[:, None, None], treads[:, ::-1], treads)


def _even_runs(treads: np.ndarray) -> list[Run]:
    """A row is broken where two parallel lines are spaced unlike the others."""
    goings, spans = Run(treads).goings_m, treads[:, 1] - treads[:, 0]
    spans /= np.linalg.norm(spans, axis=1, keepdims=True)
    is_parallel = np.abs(cross(spans[:-1], spans[1:])) < _PARALLEL_SINE
    usual = np.median(goings[is_parallel]) if is_parallel.any() else 0.0
    breaks = np.flatnonzero(is_parallel & (np.abs(goings - usual) > 0.3 * usual)) + 1
    bounds = pairwise([0, *breaks, len(treads)])
    return [Run(treads[start:end]) for start, end in bounds if end - start >= FEWEST_LINES]
