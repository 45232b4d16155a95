"""Rub out the swings and leaves of doors, which would otherwise shut them."""

from itertools import product

import numpy as np
import shapely

from evacsim.drawings.reading.pictures.pixels.arcs import Arc

# All engineering judgement.
COARSEST_STEP_M = 0.085
THICKEST_LEAF_M = 0.05
THICKEST_WALL_M = 0.45
_HINGE_REACH_M = 0.15
_MOSTLY = 0.85


class Eraser:
    """Rubs strokes out of a mask of ink, in place. Positions are in metres."""

    def __init__(self, ink: np.ndarray, step_m: float) -> None:
        self.ink, self.step_m = ink, step_m
        self.half_m = THICKEST_LEAF_M + 1.5 * step_m

    def is_ink(self, points: np.ndarray) -> np.ndarray:
        return self.ink[self._cells(points)]

    def rub_out(self, points: np.ndarray) -> None:
        self.ink[self._cells(points)] = False

    def _cells(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cells = (points / self.step_m).astype(int).clip(0, np.array(self.ink.shape[::-1]) - 1)
        return cells[..., 1], cells[..., 0]

    def steps(self, start: float, stop: float) -> np.ndarray:
        """Close enough to meet every pixel."""
        return np.linspace(start, stop, int(2.5 * abs(stop - start) / self.step_m) + 2)

    def is_stroke(self, points: np.ndarray, across: np.ndarray) -> np.ndarray:
        """Whether there is paper on both sides of each point."""
        reach = (self.half_m + self.step_m / 2) * across
        return ~self.is_ink(points + reach) & ~self.is_ink(points - reach)

    def rub_out_stroke(self, points: np.ndarray, across: np.ndarray) -> None:
        """Where it meets a wall, the wall stays."""
        band = points + self.steps(-self.half_m, self.half_m)[:, None, None] * across
        self.rub_out(band[:, self.is_stroke(points, across)])

    def inked_share(self, start: np.ndarray, end: np.ndarray, width_m: float) -> float:
        """How much of a strip's length has ink across it."""
        across = _across(start, end) * self.steps(-width_m / 2, width_m / 2)[:, None, None]
        return float(self.is_ink(np.linspace(start, end, 12) + across).any(axis=0).mean())


def rub_out_swings(eraser: Eraser, arcs: list[Arc]) -> tuple[list[shapely.Point], list[shapely.LineString]]:
    """The hinges, and the doorways that had lines across them."""
    swings = [arc for arc in arcs if _is_swing(eraser, arc)]
    taken: list[tuple[Arc, tuple | None]] = []
    middles = np.empty((0, 2))
    for arc in swings:
        middle = arc.at(arc.start + arc.sweep / 2)
        near = np.flatnonzero(np.hypot(*(middles - middle).T) < 0.4)
        if not any(np.hypot(*(taken[other][0].centre - arc.centre)) < 0.4 for other in near):
            taken.append((arc, _tip_and_latch(eraser, arc)))
            middles = np.vstack([middles, middle])
    for arc, _ in taken:
        angles = arc.start + eraser.steps(-0.2, arc.sweep * arc.radius + 0.2) / arc.radius
        eraser.rub_out_stroke(arc.at(angles), (arc.at(angles) - arc.centre) / arc.radius)
    opened = []
    for arc, ends in taken:
        if ends:
            _rub_out_leaf(eraser, arc.centre, ends[0])
            opened += _open_doorway(eraser, arc.centre, *ends)
    return [shapely.Point(arc.centre) for arc, _ in taken], opened


def _across(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    return (end - start)[::-1] * (-1, 1) / np.hypot(*(end - start))


def _is_swing(eraser: Eraser, arc: Arc) -> bool:
    """A thin stroke round a hinge. A round table or a curved wall has nothing at its centre."""
    angles = arc.start + arc.sweep * np.linspace(0.15, 0.85, 12)
    if eraser.is_stroke(arc.at(angles), (arc.at(angles) - arc.centre) / arc.radius).mean() < 0.6:
        return False
    if _runs_on(eraser, arc, arc.start, -1) and _runs_on(eraser, arc, arc.start + arc.sweep, 1):
        return False
    near = eraser.steps(-_HINGE_REACH_M, _HINGE_REACH_M)
    return bool(eraser.is_ink(arc.centre + np.stack(np.meshgrid(near, near), -1)).any())


def _runs_on(eraser: Eraser, arc: Arc, angle: float, sense: int) -> bool:
    """Beyond one end, straight or round, as the wall does at a round corner."""
    end, way = arc.at(angle), sense * np.array([-np.sin(angle), np.cos(angle)])
    straight, curved = (
        end + np.outer((0.2, 0.5), way),
        arc.at(angle + sense * np.array([0.2, 0.5]) / arc.radius),
    )
    return any(eraser.inked_share(near, far, 3 * eraser.half_m) > _MOSTLY for near, far in (straight, curved))


def _tip_and_latch(eraser: Eraser, arc: Arc) -> tuple[np.ndarray, np.ndarray] | None:
    """The arc's end at the open leaf, and that at the wall. None if nothing tells them apart."""
    ends, scores = arc.at(np.array([arc.start, arc.start + arc.sweep])), []
    for end in ends:
        way = (end - arc.centre) / arc.radius
        has_leaf = eraser.inked_share(arc.centre + 0.25 * way, end - 0.15 * way, 2 * eraser.half_m) > _MOSTLY
        goes_on = eraser.inked_share(end + 0.12 * way, end + 0.4 * way, 2 * _HINGE_REACH_M)
        comes_from = eraser.inked_share(arc.centre - 0.15 * way, arc.centre - 0.6 * way, 2 * _HINGE_REACH_M)
        scores.append(2 * has_leaf - goes_on - comes_from / 2)
    if abs(scores[0] - scores[1]) < 0.3:
        return None
    return (ends[0], ends[1]) if scores[0] > scores[1] else (ends[1], ends[0])


def _rub_out_leaf(eraser: Eraser, hinge: np.ndarray, tip: np.ndarray) -> None:
    across, shifts = _across(hinge, tip), np.linspace(-1.3, 1.3, 9) * eraser.half_m
    options = np.array([(hinge + near * across, tip + far * across) for near, far in product(shifts, shifts)])
    shares = eraser.is_ink(np.linspace(options[:, 0], options[:, 1], 20)[3:-1]).mean(axis=0)
    start, end = options[shares >= shares.max() - 0.01].mean(axis=0)
    length = np.hypot(*(end - start))
    way = (end - start) / length
    # A leaf that opens against a thin wall cannot be told from it.
    if (
        shares.max() > 0.7
        and eraser.inked_share(end + 0.12 * way, end + 0.4 * way, 2 * eraser.half_m) < _MOSTLY
    ):
        eraser.rub_out_stroke(
            start + eraser.steps(0, length + eraser.half_m)[:, None] * way, _across(start, end)
        )


def _open_doorway(
    eraser: Eraser, hinge: np.ndarray, tip: np.ndarray, latch: np.ndarray
) -> list[shapely.LineString]:
    """A sill, a shut leaf or the wall itself may be drawn across it."""
    behind = _across(hinge, latch) * -np.sign(_across(hinge, latch) @ (tip - hinge))
    depths = eraser.steps(-_HINGE_REACH_M, THICKEST_WALL_M)
    is_ink = eraser.is_ink(np.linspace(hinge, latch, 9)[2:-2] + depths[:, None, None] * behind)
    if not is_ink.any(axis=0).all() or is_ink[-1].all():
        return []
    inked = depths[is_ink.mean(axis=1) > 0.3]
    if not len(inked):
        return []
    length = np.hypot(*(latch - hinge))
    along = eraser.steps(eraser.step_m / 2, length - eraser.step_m / 2)[:, None] * (latch - hinge) / length
    depths = eraser.steps(inked[0] - 2 * eraser.step_m, inked[-1] + 2 * eraser.step_m)
    eraser.rub_out(hinge + along + depths[:, None, None] * behind)
    return [shapely.LineString([hinge, latch])]
