"""Centre lines, grid lines and frame scales, which run through plans and would join them."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from evacsim.drawings.recognising.decks.views.figures import Figure, find_figures
from evacsim.drawings.recognising.decks.views.strokes import Strokes
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE

# All engineering judgement. An axis is at least this share of the sheet's shorter side,
_SHORTEST = 0.25
# and its end is free if it meets no line of this share of its own length.
_MEETING = 0.05
# A figure that can be crossed has this share of the largest one's area.
_SIZEABLE = 0.03
_MOST_AXES, _MOST_ROUNDS = 400, 4
_LONGEST_TICK_M, _FEWEST_TICKS = 1.5, 8


def figures_and_axes(strokes: Strokes, pieces: np.ndarray, cell: float) -> tuple[list[Figure], np.ndarray]:
    """An axis sticks out of all that it crosses. Any other line that was tried for one is put back."""
    axes = _with_a_free_end(strokes, pieces, cell)
    for _ in range(_MOST_ROUNDS):
        figures = find_figures(strokes, np.setdiff1d(pieces, axes), cell)
        hulls = sizeable_hulls(figures)
        holds = np.array([_runs_through(strokes.ends[axis], hulls, cell) for axis in axes], dtype=bool)
        if holds.all():
            return figures, axes
        axes = axes[holds]
    return find_figures(strokes, pieces, cell), axes[:0]


def sizeable_hulls(figures: list[Figure]) -> np.ndarray:
    return np.array([each.hull for each in figures if each.area > _SIZEABLE * figures[0].area], dtype=object)


def _with_a_free_end(strokes: Strokes, pieces: np.ndarray, cell: float) -> np.ndarray:
    if not len(pieces):
        return pieces
    shortest = _SHORTEST * np.ptp(strokes.ends[pieces].reshape(-1, 2), axis=0).min()
    is_alone = np.bincount(strokes.owner)[strokes.owner] == 1
    long = pieces[(is_alone & strokes.in_role("walls", UNKNOWN_ROLE) & (strokes.lengths > shortest))[pieces]]
    long = long[np.argsort(-strokes.lengths[long])[:_MOST_AXES]]
    others = pieces[strokes.lengths[pieces] > _MEETING * shortest]
    tree = shapely.STRtree(shapely.linestrings(strokes.ends[others]))
    end, met = tree.query(shapely.points(strokes.ends[long].reshape(-1, 2)), "dwithin", cell)
    own, met = long[end // 2], others[met]
    is_copy = np.isclose(strokes.ends[own].mean(axis=1), strokes.ends[met].mean(axis=1), 0, cell).all(axis=1)
    is_held = np.zeros(2 * len(long), dtype=bool)
    is_held[end[~is_copy & (strokes.lengths[met] > _MEETING * strokes.lengths[own])]] = True
    is_held |= _goes_on(strokes, pieces, long, cell)
    return long[~is_held.reshape(-1, 2).all(axis=1)]


def _goes_on(strokes: Strokes, pieces: np.ndarray, lines: np.ndarray, cell: float) -> np.ndarray:
    """For each end, whether short pieces lead on from it, as from a ship's side to its bow."""
    points = strokes.ends[pieces].reshape(-1, 2)
    tree, found = KDTree(points, balanced_tree=False), []
    for line, end in zip(lines.repeat(2), strokes.ends[lines].reshape(-1, 2), strict=True):
        near = np.array(
            [at for at in tree.query_ball_point(end, cell / 4) if pieces[at // 2] != line], dtype=int
        )
        far = points[near ^ 1]
        is_copy = np.hypot(*((far + end) / 2 - strokes.ends[line].mean(axis=0)).T) < cell
        is_bubble = [strokes.items[owner].geometry.is_closed for owner in strokes.owner[pieces[near // 2]]]
        leads_on = tree.query_ball_point(far, cell / 4, return_length=True) > 1
        found.append((leads_on & ~is_copy & ~np.array(is_bubble, dtype=bool)).any())
    return np.array(found, dtype=bool)


def _runs_through(ends: np.ndarray, hulls: np.ndarray, cell: float) -> bool:
    line = shapely.LineString(ends)
    met = hulls[shapely.dwithin(hulls, line, cell)]
    free_ends = sum(not shapely.dwithin(met, point, cell).any() for point in shapely.points(ends))
    if len(met) > 1 and free_ends == 2:
        return True
    crossed = sum(_crosses(ends, hull, cell) for hull in met)
    return crossed > 0 and free_ends > 0 and (free_ends == 2 or crossed > 1)


def _crosses(ends: np.ndarray, hull: shapely.Geometry, cell: float) -> bool:
    along = (ends[1] - ends[0]) @ (1, 1j)
    sides = ((shapely.get_coordinates(hull) - ends[0]) @ (1, 1j) / along).imag * abs(along)
    return bool(min(sides.max(), -sides.min()) > 5 * cell)


def ticks_on(strokes: Strokes, axis: int, scale: float) -> np.ndarray:
    """The short lines across a frame scale."""
    start, along = strokes.ends[axis, 0], strokes.vectors[axis] @ (1, 1j)
    ends = (strokes.ends - start) @ (1, 1j) / along
    slack = 0.01 / scale / strokes.lengths[axis]
    is_on = (np.abs(ends.imag).min(axis=1) < slack) | (np.abs(ends.imag.sum(axis=1)) < slack)
    is_tick = is_on & (np.ptp(ends.real, axis=1) < slack) & (np.abs(ends.real[:, 0] - 0.5) < 0.5 + slack)
    is_tick &= (strokes.lengths * scale < _LONGEST_TICK_M) & (np.bincount(strokes.owner)[strokes.owner] == 1)
    item = strokes.items[strokes.owner[axis]]
    ticks = [at for at in np.flatnonzero(is_tick) if strokes.items[strokes.owner[at]].layer == item.layer]
    return np.array(ticks if len(ticks) >= _FEWEST_TICKS else [], dtype=int)
