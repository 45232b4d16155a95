"""The circular's performance standard and its test of convergence."""

import numpy as np

from evacsim.ensemble.statistics import closed_centile_interval, running_centiles

CENTILE = 0.95
FULL_RUNS, BATCH_RUNS = 500, 50
SAFETY_FACTOR, OVERLAP_FACTOR = 1.25, 2 / 3
LONGEST_E_PLUS_L_S = 1800.0
MOST_ZONES_FOR_AN_HOUR = 3
HOUR_S = 3600.0
ROUNDING_S = 1e-6
# A case is looked at after each batch, so the looks share the 5 % that an interval may miss.
STOPPING_CONFIDENCE = 1 - 0.05 / (FULL_RUNS // BATCH_RUNS)


def limit_s(ship_type: str, zones: int) -> float:
    return HOUR_S if ship_type == "ro_ro_passenger" or zones <= MOST_ZONES_FOR_AN_HOUR else 4800.0


def is_over(time_s: float, limit_s: float) -> bool:
    """A time exactly at its limit passes, however the arithmetic rounds."""
    return time_s > limit_s + ROUNDING_S


def total_s(t_s: float, e_plus_l_s: float) -> float:
    """T already holds the response time."""
    return SAFETY_FACTOR * t_s + OVERLAP_FACTOR * e_plus_l_s


def longest_t_s(limit_s: float, e_plus_l_s: float) -> float:
    return (limit_s - OVERLAP_FACTOR * e_plus_l_s) / SAFETY_FACTOR


def has_converged(times_s: np.ndarray, allowed_s: float) -> bool:
    """Whether, over the last whole batch, the running centile moved less than its distance from the limit.

    That alone stops early near the limit, so the limit must also lie outside a strict confidence interval.
    """
    centiles = running_centiles(times_s[: len(times_s) // BATCH_RUNS * BATCH_RUNS], CENTILE)[-BATCH_RUNS:]
    is_steady = len(centiles) and abs(allowed_s - centiles.mean()) >= np.ptp(centiles)
    return bool(
        is_steady and not is_open(closed_centile_interval(times_s, CENTILE, STOPPING_CONFIDENCE), allowed_s)
    )


def is_open(interval_s: list[float | None], allowed_s: float) -> bool:
    """Whether the time allowed lies inside a centile's interval."""
    low_s, high_s = interval_s
    return high_s is not None and is_over(high_s, allowed_s) and not is_over(low_s or 0, allowed_s)
