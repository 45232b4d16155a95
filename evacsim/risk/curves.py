"""Evacuation curves from any source, and the simple one for screening."""

import numpy as np
from numpy.typing import ArrayLike

from evacsim.risk.checks import finite, not_negative, positive, whole

_PIECES = 4096
_ROUNDING = 1e-9
STANDSTILL_HEEL_DEG = 35.0


def _curve(time_s: ArrayLike, evacuated: ArrayLike, persons: float) -> tuple[np.ndarray, np.ndarray]:
    times_s, counts = not_negative(time_s, "time_s"), not_negative(evacuated, "evacuated")
    if times_s.ndim != 1 or not times_s.size or times_s.shape != counts.shape:
        raise ValueError("Give a row of times, and the number evacuated by each.")
    slack = _ROUNDING * not_negative(persons, "persons")
    if (np.diff(times_s) < 0).any() or (np.diff(counts) < -slack).any():
        raise ValueError("Neither the times nor the number evacuated may fall along the curve.")
    if counts[-1] > persons + slack:
        raise ValueError(f"The curve reaches {counts[-1]:g}, but only {persons:g} persons are aboard.")
    # Whoever is off at the first point leaves then.
    return np.append(times_s[0], times_s), np.append(0, np.maximum.accumulate(counts))


def departures(time_s: ArrayLike, evacuated: ArrayLike, persons: float) -> tuple[np.ndarray, np.ndarray]:
    """The curve in small pieces: the middle time of each, and how many leave in it."""
    times_s, counts = _curve(time_s, evacuated, persons)
    rising = np.flatnonzero(np.diff(counts))
    pieces = max(1, _PIECES // max(1, len(rising)))
    middles_s = times_s[rising, None] + np.diff(times_s)[rising, None] * (np.arange(pieces) + 0.5) / pieces
    return middles_s.ravel(), np.repeat(np.diff(counts)[rising] / pieces, pieces)


def evacuation_times_s(time_s: ArrayLike, evacuated: ArrayLike, persons: int) -> np.ndarray:
    """A time for each person, from a curve of the number evacuated that is straight between its points.

    The k-th person leaves when the curve reaches k, and never (NaN) if it does not. Repeat a time for a step.

    >>> risk.evacuation_times_s([600, 900], [0, 3], persons=4).round().tolist()  # one every 300 / 3 s
    [700.0, 800.0, 900.0, nan]
    """
    times_s, counts = _curve(time_s, evacuated, persons)
    ranks = np.arange(1, whole(persons, "persons") + 1)
    after = counts.searchsorted(ranks * (1 - _ROUNDING))
    ranks, after = ranks[after < len(counts)], after[after < len(counts)]
    short = ((counts[after] - ranks) / (counts[after] - counts[after - 1])).clip(min=0)
    leaving_s = times_s[after] - short * (times_s[after] - times_s[after - 1])
    return np.append(leaving_s, np.full(int(persons) - len(ranks), np.nan))


def heel_speed_ratio(heel_deg: float) -> float:
    """The pace of assembly at a heel either way, nil from 35 degrees (Risk-Based Ship Design, eq. 6.16)."""
    heel = min(abs(float(finite(heel_deg, "heel_deg"))) / STANDSTILL_HEEL_DEG, 1)
    return float((np.exp(1) - np.exp(heel)) / (np.exp(1) - 1))


def screening_times_s(
    assembled_s: ArrayLike,
    heel_deg: float = 0.0,
    *,
    chutes: int | None = None,
    overlap_s: float = 600.0,
    boats_s: float = 1800.0,
    chute_s: float = 26.0,
) -> np.ndarray:
    """Evacuation times, in rising order, from upright assembly times (Risk-Based Ship Design, 6.3.3).

    Heel stretches the assembly. Abandoning starts `overlap_s` before the last person assembles. Boats take
    everyone off at an even rate over `boats_s`; or each of the `chutes` takes one person every `chute_s`.
    Nobody leaves before assembling, and whoever never assembles (NaN) never leaves.

    >>> risk.screening_times_s([600, 900, 1200]).round().tolist()  # from 1200 - 600 s, one every 1800 / 3 s
    [1200.0, 1800.0, 2400.0]
    """
    upright_s = np.asarray(assembled_s, dtype=float)
    if upright_s.ndim != 1:
        raise ValueError("Give one assembly time for each person.")
    arrivals_s = np.sort(not_negative(upright_s[~np.isnan(upright_s) & (upright_s != np.inf)], "assembled_s"))
    ratio, leaving_s = heel_speed_ratio(heel_deg), np.full(len(upright_s), np.nan)
    if chutes is None:
        gap_s = positive(boats_s, "boats_s") / max(1, len(arrivals_s))
    else:
        gap_s = positive(chute_s, "chute_s") / positive(whole(chutes, "chutes"), "chutes")
    if ratio > 0 and len(arrivals_s):
        arrivals_s /= ratio
        start_s = arrivals_s[-1] - not_negative(overlap_s, "overlap_s")
        # A queue: each leaves one gap after the later of being ready and the one before leaving.
        ahead_s = gap_s * np.arange(len(arrivals_s))
        ready_s = np.maximum(arrivals_s, start_s)
        leaving_s[: len(ahead_s)] = np.maximum.accumulate(ready_s - ahead_s) + ahead_s + gap_s
    return leaving_s
