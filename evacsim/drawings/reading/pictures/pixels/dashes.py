"""Rub out dashed lines, such as a ship's centre line, which would part the rooms that they cross."""

import numpy as np
import shapely

from evacsim.drawings.geometry import long_axis
from evacsim.drawings.reading.pictures.floor.necks import dot, lengths_and_ways
from evacsim.drawings.reading.pictures.outlines.contours import sides
from evacsim.drawings.reading.pictures.pixels.swings import Eraser
from evacsim.ship.dimensions import NARROWEST_GAP_M
from evacsim.ship.walls import cross

# All engineering judgement. The pieces of a wall that a poor scan has broken are not of one length.
FEWEST_DASHES, ALIKE = 4, 0.2
DASH_M = (0.15, 6.0)
LEAST_INKED = 0.4
_IN_LINE_SINE = 0.12
_MOST_DASHES, _MOST_TRIALS = 3000, 20


def rub_out_dashes(eraser: Eraser, areas: list[shapely.Polygon]) -> list[shapely.LineString]:
    """The dashes that touch nothing give each line. Returns the lines."""
    islands = np.array([shapely.Polygon(ring) for area in areas for ring in area.interiors], object)
    short, long = sides(islands)
    is_dash = (short < 1.3 * eraser.half_m) & (long > np.maximum(3 * short, DASH_M[0])) & (long < DASH_M[1])
    dashes = islands[is_dash][np.argsort(-long[is_dash])[:_MOST_DASHES]]
    axes = np.array([long_axis(dash)[0].coords for dash in dashes]).reshape(-1, 2, 2)
    lines = []
    while len(axes) >= FEWEST_DASHES:
        own = _in_line_with_first(axes, 1.5 * eraser.step_m)
        lines += _rub_out_line(eraser, axes[own]) if len(own) >= FEWEST_DASHES else []
        axes = np.delete(axes, [0, *own], axis=0)
    return lines


def _in_line_with_first(axes: np.ndarray, reach_m: float) -> np.ndarray:
    """One dash is too short to give the direction, so the way to each of several others is tried."""
    (lengths, ways), offsets = lengths_and_ways(axes), axes.mean(axis=1) - axes[0].mean(axis=0)
    distances = np.hypot(*offsets.T)
    is_like = (np.abs(cross(ways, ways[0])) < _IN_LINE_SINE) & (lengths > (1 - ALIKE) * lengths[0] - reach_m)
    own = np.flatnonzero(is_like & (np.abs(cross(offsets, ways[0])) <= _IN_LINE_SINE * distances))
    trials = [offsets[other] / distances[other] for other in own[distances[own] > 0][:_MOST_TRIALS]]
    return max((own[np.abs(cross(offsets[own], way)) < reach_m] for way in trials), key=len, default=own)


def _rub_out_line(eraser: Eraser, axes: np.ndarray) -> list[shapely.LineString]:
    """Only dashes, dots and what is left of them at a wall: a wall along the line is longer, and stays."""
    middles, dash_m = axes.mean(axis=1), lengths_and_ways(axes)[0].max()
    middle = middles.mean(axis=0)
    way = np.linalg.svd(middles - middle, full_matrices=False)[2][0]
    across, own = way[::-1] * (-1, 1), dot(middles - middle, way)
    reach_m = eraser.step_m * max(eraser.ink.shape)
    along = eraser.steps(-reach_m, reach_m)
    points = middle + along[:, None] * way
    is_inked = eraser.is_ink(points + eraser.step_m * np.array([-1, 0, 1])[:, None, None] * across).any(
        axis=0
    )
    is_inked &= ((points > 0) & (points < eraser.step_m * np.array(eraser.ink.shape[::-1]))).all(axis=1)
    inked, lines = np.flatnonzero(is_inked), []
    # A dot between two dashes may have gone as a speck. A gap as wide as a door ends the line.
    rows = np.split(inked, np.flatnonzero(np.diff(along[inked]) > 1.3 * NARROWEST_GAP_M) + 1)
    for row in filter(len, rows):
        first, last = row[[0, -1]]
        is_dashed = ((own > along[first]) & (own < along[last])).sum() >= FEWEST_DASHES
        if is_dashed and is_inked[first:last].mean() > LEAST_INKED:
            for run in np.split(row, np.flatnonzero(np.diff(row) > 1) + 1):
                if np.ptp(along[run]) < (1 + ALIKE) * dash_m + 2 * eraser.half_m:
                    eraser.rub_out_stroke(points[max(run[0] - 3, 0) : run[-1] + 4], across)
            lines.append(shapely.LineString(points[[first, last]]))
    return lines
