"""Rub out door leaves that are drawn without a swing."""

from collections.abc import Iterator

import numpy as np
import shapely

from evacsim.drawings.reading.pictures.pixels.swings import Eraser

# All engineering judgement.
LENGTH_M = (0.55, 1.35)
OPEN_DEG = np.arange(20.0, 101.0, 2.5)
# A leaf that stands more nearly square to its wall must be much thinner, or it may be a wall itself.
SURELY_AJAR_DEG, THINNER = 70.0, 1.8
_FITS_M = 0.13
_SAMPLE_M = 0.02


def rub_out_leaves(eraser: Eraser, areas: list[shapely.Polygon]) -> list[shapely.Point]:
    """Thin strokes from the end of a wall, which would just shut the gap beside them. Returns the hinges."""
    rings = shapely.get_rings(areas)
    strokes = [
        each for ring in rings[shapely.length(rings) > 3] for each in _free_strokes(ring, eraser.half_m)
    ]
    leaves = [(hinge, tip) for hinge, tip in strokes if _shuts_a_gap(eraser, hinge, tip)]
    for hinge, tip in leaves:
        length = np.hypot(*(tip - hinge))
        way = (tip - hinge) / length
        eraser.rub_out_stroke(
            hinge + eraser.steps(-0.1, length + eraser.half_m)[:, None] * way, way[::-1] * (-1, 1)
        )
    return [shapely.Point(hinge) for hinge, _ in leaves]


def _free_strokes(ring: shapely.LinearRing, thickest_m: float) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The root and the tip of each straight stroke that the outline runs out along and back."""
    corners = shapely.get_coordinates(ring)
    walked = np.concatenate([[0], np.hypot(*np.diff(corners, axis=0).T).cumsum()])
    points = np.column_stack(
        [np.interp(np.arange(0, walked[-1], _SAMPLE_M), walked, own) for own in corners.T]
    )
    least, most = (round(length / _SAMPLE_M) for length in (LENGTH_M[0] - 0.1, 1.2 * LENGTH_M[1]))
    apart = np.hypot(*(np.roll(points, least, axis=0) - np.roll(points, -least, axis=0)).T)
    close = np.flatnonzero(apart < thickest_m)
    for run in np.split(close, np.flatnonzero(np.diff(close) > 1) + 1) if len(close) else []:
        tip = run[len(run) // 2]
        one, other = (points[(tip + sign * np.arange(most)) % len(points)] for sign in (1, -1))
        parted = int((np.hypot(*(one - other).T) > 1.3 * thickest_m).argmax())
        middles = (one + other)[:parted] / 2
        length = np.hypot(*(middles[-1] - middles[0])) if parted else 0
        if LENGTH_M[0] < length < LENGTH_M[1] and length > 0.85 * parted * _SAMPLE_M:
            yield middles[-3], middles[0]


def _shuts_a_gap(eraser: Eraser, hinge: np.ndarray, tip: np.ndarray) -> bool:
    length, angle = np.hypot(*(tip - hinge)), np.arctan2(*(tip - hinge)[::-1])
    turns = np.concatenate([OPEN_DEG, -OPEN_DEG])
    ways = np.stack([np.cos(angle + np.radians(turns)), np.sin(angle + np.radians(turns))], 1)
    # The hinge is on the wall's face, and the gap is looked for within its thickness.
    for inset_m in (0.0, 0.05, 0.1):
        start = hinge - inset_m * (tip - hinge) / length
        along = eraser.steps(0.3, 2 * (length + _FITS_M))
        is_ink = eraser.is_ink(start + along[:, None, None] * ways)
        gaps = np.where(is_ink.any(axis=0), along[is_ink.argmax(axis=0)], np.inf)
        is_gap = (np.abs(gaps - length) < _FITS_M + inset_m) | (np.abs(gaps / 2 - length) < _FITS_M)
        for turn, way, gap in zip(turns[is_gap], ways[is_gap], gaps[is_gap], strict=True):
            if eraser.inked_share(start - 0.1 * way, start - 0.4 * way, eraser.step_m) > 0.9:
                wall_m, leaf_m = (
                    _thickness(eraser, start - 0.2 * way, way),
                    _thickness(eraser, (hinge + tip) / 2, (tip - hinge) / length),
                )
                has_jamb = (
                    eraser.inked_share(start + (gap + 0.02) * way, start + (gap + 0.15) * way, eraser.step_m)
                    > 0.9
                )
                if has_jamb and (abs(turn) < SURELY_AJAR_DEG or wall_m > THINNER * leaf_m):
                    return True
    return False


def _thickness(eraser: Eraser, point: np.ndarray, way: np.ndarray) -> float:
    return 0.4 * float(eraser.is_ink(point + eraser.steps(-0.2, 0.2)[:, None] * way[::-1] * (-1, 1)).mean())
