"""Put together the curves and dashed lines that a plotter has broken into strokes."""

import cmath
from dataclasses import replace
from itertools import groupby

from evacsim.drawings.reading.arcs import SHARPEST_TURN
from evacsim.drawings.reading.pages.ink import Mark

# All engineering judgement.
_FEWEST_DASHES = 4
_LONGEST_DASH_GAPS = 12
_IN_LINE = 0.03  # radians

Line = list[complex]


def with_strokes_joined(marks: list[Mark], touch: float, widest_gap: float) -> list[Mark]:
    """Strokes of one pen that follow each other. Gaps between dashes are under `widest_gap`."""
    joined = []
    for pen, group in groupby(marks, key=_pen):
        if pen is None:
            joined += list(group)
            continue
        first, *others = group
        lines = _chained([line for mark in (first, *others) for line in mark.lines], touch)
        plain, dashed = _parted_from_dashes(lines, touch, widest_gap)
        joined += [replace(first, lines=plain)] if plain else []
        joined += [replace(first, lines=dashed, is_dashed=True)] if dashed else []
    return joined


def _pen(mark: Mark) -> tuple | None:
    pen = mark.stroke, mark.width, mark.is_dashed, mark.layer, mark.is_hidden, id(mark.clip), mark.keys
    return None if mark.fill else (*pen, mark.has_default_width)


def _chained(lines: list[Line], touch: float) -> list[Line]:
    """Only through a gentle bend. Lines that meet straight on or at a corner may be different things."""
    chains: list[Line] = []
    for line in lines:
        if chains and abs(line[0] - chains[-1][-1]) <= touch and _bends(chains[-1], line):
            chains[-1] += line[1:]
        else:
            chains.append(list(line))
    return chains


def _bends(before: Line, after: Line) -> bool:
    one, other = before[-1] - before[-2], after[1] - after[0]
    return (
        bool(one and other)
        and _IN_LINE / 3 < abs(cmath.phase(other / one)) < SHARPEST_TURN
        and 0.4 < abs(other / one) < 2.5
    )


def _parted_from_dashes(lines: list[Line], touch: float, widest_gap: float) -> tuple[list[Line], list[Line]]:
    runs: list[list[Line]] = []
    for line in lines:
        if runs and _is_next_dash(runs[-1], line, touch, widest_gap):
            runs[-1].append(line)
        else:
            runs.append([line])
    plain = [line for run in runs if len(run) < _FEWEST_DASHES for line in run]
    return plain, [[run[0][0], run[-1][-1]] for run in runs if len(run) >= _FEWEST_DASHES]


def _is_next_dash(run: list[Line], line: Line, touch: float, widest_gap: float) -> bool:
    gap, so_far = line[0] - run[-1][-1], run[-1][-1] - run[0][0]
    if len(line) > 2 or len(run[-1]) > 2 or not so_far or not touch < abs(gap) < widest_gap:
        return False
    first_gap = abs(run[1][0] - run[0][-1]) if len(run) > 1 else abs(gap)
    is_even = abs(abs(gap) - first_gap) < 0.25 * first_gap
    is_short = max(abs(each[1] - each[0]) for each in (run[-1], line)) < _LONGEST_DASH_GAPS * abs(gap)
    return (
        is_even
        and is_short
        and all(abs(cmath.phase((end - run[-1][-1]) / so_far)) < 3 * _IN_LINE for end in line)
    )
