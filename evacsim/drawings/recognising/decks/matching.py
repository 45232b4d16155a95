"""The shift that lays one deck on another."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import fft, ndimage
from scipy.spatial import KDTree

from evacsim.drawings.items import Item
from evacsim.drawings.recognising.decks.views.strokes import Strokes, points_along
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES, UNKNOWN_ROLE

# All engineering judgement. What each counts for beside the walls, which count for 1.
_STAIRS, _FOOTPRINT, _IN_LINE, _CENTRED = 0.9, 0.3, 0.2, 0.06
# Another shift this far from the best, with a score this close to it, fits as well.
_RIVAL_M, _RIVAL_SCORE = 1.0, 0.03
FAIR_SHARE = 0.4
_FINEST_CELL_M, _MOST_CELLS, _MOST_COLUMNS = 0.15, 150_000, 1500
_SHORTEST_WALL_M, _MOST_WALLS = 0.5, 4000
_GOING_M = (0.18, 0.36)
_SAME_M = 0.005


@dataclass(frozen=True)
class Features:
    """What decks have in common: pieces of walls and of stairs, in metres on the drawing's axes."""

    walls: np.ndarray
    stairs: np.ndarray
    footprint: shapely.Geometry

    @classmethod
    def of(cls, items: list[Item], scale: float) -> "Features":
        # The mark of a stair is at its foot or its head, and so lies over no other.
        strokes = Strokes.of([item for item in items if "leads" not in item.attributes])
        is_stair = strokes.in_role("stairs", "towers")
        is_wall = strokes.in_role(*FLOOR_ROLES, UNKNOWN_ROLE, "hull", "voids")
        if not is_stair.any():
            goings_m = strokes.goings * scale
            is_stair = is_wall & (_GOING_M[0] <= goings_m) & (goings_m <= _GOING_M[1])
        longest = np.argsort(-strokes.lengths * is_wall)[: min(_MOST_WALLS, is_wall.sum())]
        is_long = strokes.lengths[longest] * scale >= _SHORTEST_WALL_M
        walls = strokes.ends[longest[is_long] if is_long.any() else longest] * scale
        footprint = shapely.multipoints(walls.reshape(-1, 2)).convex_hull if len(walls) else shapely.Polygon()
        return cls(walls, strokes.ends[is_stair] * scale, footprint)

    @property
    def bounds(self) -> np.ndarray:
        points = np.concatenate([self.walls, self.stairs]).reshape(-1, 2)
        return np.array([points.min(axis=0), points.max(axis=0)])


@dataclass(frozen=True)
class Fit:
    """The shares of the walls and, if both decks have some, of the stairs that lie over each other."""

    walls: float
    stairs: float | None

    @property
    def by_stairs(self) -> bool:
        return (self.stairs or 0) >= FAIR_SHARE


@dataclass(frozen=True)
class Match:
    """The best `shift` of a deck in metres, how it fits there, and how it fits where it is drawn."""

    shift: np.ndarray
    fit: Fit
    fit_in_place: Fit
    has_rival: bool

    @property
    def is_weak(self) -> bool:
        is_fair = self.fit.by_stairs or self.fit.walls >= (
            FAIR_SHARE if self.fit.stairs is None else 2 * FAIR_SHARE
        )
        return self.has_rival or not is_fair


def match(fixed: Features, moving: Features) -> Match:
    """Each pair of points on like lines votes for a shift. The winner is then made exact."""
    size = np.maximum(np.ptp(fixed.bounds, axis=0), np.ptp(moving.bounds, axis=0))
    cell = max(_FINEST_CELL_M, np.sqrt(size.prod() / _MOST_CELLS), size.max() / _MOST_COLUMNS)
    first, second = _layers(fixed, cell), _layers(moving, cell)
    along, across, stairs, footprint = (_shares(*pair) for pair in zip(first, second, strict=True))
    walls = (along + across) / 2
    start = fixed.bounds[0] - moving.bounds[0] - (np.array(second[0].shape) - 1) * cell
    xs, ys = np.ix_(*(start[axis] + cell * np.arange(walls.shape[axis]) for axis in (0, 1)))
    # A flight that is a few treads out still lies mostly on the other, so the last of it counts most.
    score = walls + _STAIRS * (stairs + stairs**4) / 2 + _FOOTPRINT * footprint
    # Plans in a column or a row are drawn in line, and a ship's decks share a centre line.
    centred = fixed.bounds.mean(axis=0) - moving.bounds.mean(axis=0)
    is_apart = np.abs(centred) > (np.ptp(fixed.bounds, axis=0) + np.ptp(moving.bounds, axis=0)) / 2
    for axis, shifts in enumerate((xs, ys)):
        score += _IN_LINE * (np.abs(shifts) <= cell) * is_apart[1 - axis]
        score += _CENTRED * (np.abs(shifts - centred[axis]) <= cell) * (axis == size.argmin())
    best = np.unravel_index(score.argmax(), score.shape)
    shift = start + cell * np.array(best)
    is_far = np.hypot(xs - shift[0], ys - shift[1]) > max(_RIVAL_M, 3 * cell)

    def fit_at(place: np.ndarray) -> Fit:
        near = tuple(
            slice(max(at - 1, 0), max(at + 2, 0)) for at in np.round((place - start) / cell).astype(int)
        )
        has_stairs = len(fixed.stairs) and len(moving.stairs)
        return Fit(
            float(walls[near].max(initial=0)), float(stairs[near].max(initial=0)) if has_stairs else None
        )

    has_rival = score[is_far].max(initial=0) > score[best] - _RIVAL_SCORE
    return Match(
        _refined(fixed, moving, shift, 2 * cell, is_apart[::-1]),
        fit_at(shift),
        fit_at(np.zeros(2)),
        bool(has_rival),
    )


def _layers(features: Features, cell: float) -> list[np.ndarray]:
    """Pictures of the walls along x, the walls along y, the stairs and the footprint."""
    corner = features.bounds[0]
    shape = np.round(np.ptp(features.bounds, axis=0) / cell).astype(int) + 5
    spans = np.abs(features.walls[:, 1] - features.walls[:, 0])
    is_along = spans[:, 0] > 1.1 * spans[:, 1]  # Not 1, as walls at 45 degrees are common.
    layers = []
    for ends in (features.walls[is_along], features.walls[~is_along], features.stairs):
        layer = np.zeros(shape, dtype=np.float32)
        layer[tuple(np.round(points_along((ends - corner) / cell, 0.7)[0]).astype(int).T + 2)] = 1
        layers.append(layer)
    xs, ys = np.ix_(*(corner[axis] + cell * (np.arange(shape[axis]) - 2) for axis in (0, 1)))
    return [*layers, shapely.contains_xy(features.footprint, xs, ys).astype(np.float32)]


def _shares(fixed: np.ndarray, moving: np.ndarray) -> np.ndarray:
    """For each shift, the share of the lesser picture that lies on the other, or at most a cell off it."""
    lesser = max(1, min(fixed.sum(), moving.sum()))
    fixed, moving = (_widened(fixed), moving) if fixed.sum() >= moving.sum() else (fixed, _widened(moving))
    rows, columns = np.add(fixed.shape, moving.shape) - 1
    size = [fft.next_fast_len(int(each), real=True) for each in (rows, columns)]
    votes = fft.irfft2(fft.rfft2(fixed, size) * fft.rfft2(moving[::-1, ::-1], size), size)
    return votes[:rows, :columns] / lesser


def _widened(picture: np.ndarray) -> np.ndarray:
    return np.maximum(picture, 0.9 * ndimage.maximum_filter(picture, 3))


def _refined(
    fixed: Features, moving: Features, shift: np.ndarray, reach: float, in_line: np.ndarray
) -> np.ndarray:
    """By the corners that the decks share, or else by their lines along each axis."""
    walls, wall_count = _corner_offsets(fixed.walls, moving.walls, shift, reach)
    stairs, stair_count = _corner_offsets(fixed.stairs, moving.stairs, shift, max(reach, _RIVAL_M))
    if len(offsets := np.concatenate([walls, stairs])):
        bins = _bins(offsets)
        by_walls, by_stairs = (
            np.bincount(own, minlength=bins.max() + 1) for own in np.split(bins, [len(walls)])
        )
        votes = by_walls / wall_count + by_stairs / stair_count
        # Rows of cabins may fit better a tread further on, but the stairs must fit to the last tread.
        votes += 2 * (by_stairs == by_stairs.max()) * (by_stairs > FAIR_SHARE * stair_count)
        scores = votes[bins] + _IN_LINE * ((np.abs(offsets) < _SAME_M) & in_line).any(axis=1)
        best = bins[scores.argmax()]
        if by_walls[best] + by_stairs[best] >= 3:
            return np.median(offsets[bins == best], axis=0)
    pieces = [np.concatenate([each.walls, each.stairs[:_MOST_WALLS]]) for each in (fixed, moving)]
    exact = shift.copy()
    for axis in (0, 1):
        one, other = (each[np.ptp(each[:, :, axis], axis=1) < _SAME_M][:1000] for each in pieces)
        offsets = one[:, 0, axis, None] - other[:, 0, axis]
        weights = np.minimum(
            np.ptp(one[:, :, 1 - axis], axis=1)[:, None], np.ptp(other[:, :, 1 - axis], axis=1)
        )
        if (is_near := np.abs(offsets - shift[axis]) < reach).any():
            bins = _bins(offsets[is_near][:, None])
            exact[axis] = np.median(offsets[is_near][bins == np.bincount(bins, weights[is_near]).argmax()])
        elif abs(shift[axis]) < reach:
            exact[axis] = 0.0
    return exact


def _corner_offsets(
    fixed: np.ndarray, moving: np.ndarray, shift: np.ndarray, reach: float
) -> tuple[np.ndarray, int]:
    """Between all corners that the shift brings within reach, and how many corners the lesser deck has."""
    first, second = (
        np.unique(each[:_MOST_WALLS].reshape(-1, 2).round(4), axis=0) for each in (fixed, moving)
    )
    pairs = KDTree(first).sparse_distance_matrix(KDTree(second + shift), reach, output_type="ndarray")
    return first[pairs["i"]] - second[pairs["j"]], max(1, min(len(first), len(second)))


def _bins(offsets: np.ndarray) -> np.ndarray:
    """The odd fraction keeps round numbers off the edges of the bins."""
    return np.unique(np.floor(offsets / _SAME_M + 0.37), axis=0, return_inverse=True)[1].ravel()
