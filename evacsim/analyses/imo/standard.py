"""The circular's performance standard and its test of convergence."""

import numpy as np

from evacsim.ensemble.statistics import running_centiles

CENTILE = 0.95
FULL_RUNS, BATCH_RUNS = 500, 50
SAFETY_FACTOR, OVERLAP_FACTOR = 1.25, 2 / 3
LONGEST_E_PLUS_L_S = 1800.0
MOST_ZONES_FOR_AN_HOUR = 3


def limit_s(ship_type: str, zones: int) -> float:
    return 3600.0 if ship_type == "ro_ro_passenger" or zones <= MOST_ZONES_FOR_AN_HOUR else 4800.0


def total_s(t_s: float, e_plus_l_s: float) -> float:
    """T already holds the response time."""
    return SAFETY_FACTOR * t_s + OVERLAP_FACTOR * e_plus_l_s


def longest_t_s(limit_s: float, e_plus_l_s: float) -> float:
    return (limit_s - OVERLAP_FACTOR * e_plus_l_s) / SAFETY_FACTOR


def has_converged(times_s: np.ndarray, allowed_s: float) -> bool:
    """Whether, over the last whole batch, the running centile moved less than its distance from the limit."""
    centiles = running_centiles(times_s[: len(times_s) // BATCH_RUNS * BATCH_RUNS], CENTILE)[-BATCH_RUNS:]
    return bool(len(centiles) and abs(allowed_s - centiles.mean()) >= np.ptp(centiles))
