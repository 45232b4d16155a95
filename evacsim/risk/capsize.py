"""Distributions of the time to capsize. A ship that lasts to the horizon does not capsize."""

import math
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from evacsim.files.errors import suggest
from evacsim.risk.sea import CLIMATES, WaveClimate

TRIAL_S = 1800.0
DEFAULT_HORIZON_S = 10_800.0


class TimeToCapsize(Protocol):
    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        """The chance of having capsized at or before each time."""


def critical_wave_height_m(s: float) -> float:
    """The significant wave height that a SOLAS survival factor stands for. Infinite for s = 1."""
    if not 0 <= s <= 1:
        raise ValueError(f"s must lie between 0 and 1, not {s}")
    if s in (0, 1):
        return math.inf if s else 0.0
    solas = CLIMATES["solas"]
    return max(0.0, (solas.a - math.log(-math.log(s))) / solas.b)


class CapsizeBand:
    """The capsize band of Risk-Based Ship Design, eq. 2.6 to 2.13.

    `sea` is the name of a wave climate or one significant wave height in metres.
    """

    def __init__(
        self, hs_crit_m: float, sea: str | float = "solas", horizon_s: float = DEFAULT_HORIZON_S
    ) -> None:
        if isinstance(sea, str) and sea not in CLIMATES:
            raise ValueError(f"There is no wave climate '{sea}'. {suggest(sea, CLIMATES)}")
        if not (hs_crit_m >= 0 and horizon_s > 0 and (isinstance(sea, str) or sea >= 0)):
            raise ValueError("Wave heights cannot be negative, and the horizon must be positive.")
        self._horizon_s = horizon_s
        self._weights = self._rates_1_s = np.empty(0)
        if hs_crit_m < math.inf:
            width_m = 0.039 * hs_crit_m + 0.049
            heights_m, self._weights = (
                _sea_states(CLIMATES[sea], hs_crit_m, width_m)
                if isinstance(sea, str)
                else (np.array([sea]), np.ones(1))
            )
            self._rates_1_s = -log_ndtr((hs_crit_m - heights_m) / width_m) / TRIAL_S

    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        times_s = np.clip(time_s, 0, min(self._horizon_s, 1e300))
        chance = np.zeros(np.shape(times_s))
        for weight, rate_1_s in zip(self._weights, self._rates_1_s, strict=True):
            chance -= weight * np.expm1(-rate_1_s * times_s)
        return np.minimum(chance, 1.0)


def _sea_states(climate: WaveClimate, hs_crit_m: float, width_m: float) -> tuple[np.ndarray, np.ndarray]:
    """Calm water, then Gauss-Legendre nodes that are densest across the band."""
    across_band_m = hs_crit_m + width_m * np.array([-8, -5, -3, -2, -1, 0, 1, 2, 4, 8, 16])
    beyond_m = across_band_m[-1] + np.array([1, 2, 4, 8, 16, 32]) / climate.b
    edges_m = np.unique(np.concatenate([[0], across_band_m.clip(min=0), beyond_m]))
    nodes, weights = np.polynomial.legendre.leggauss(8)
    halves_m = np.diff(edges_m)[:, None] / 2
    heights_m = edges_m[:-1, None] + halves_m * (nodes + 1)
    return np.append(0, heights_m), np.append(climate.cdf(0), halves_m * weights * climate.pdf(heights_m))


class CapsizeSamples:
    """Equally likely times, or a single one. An infinite time is a ship that survives."""

    def __init__(self, times_s: ArrayLike, horizon_s: float = math.inf) -> None:
        samples_s = np.sort(np.atleast_1d(np.asarray(times_s, dtype=float)), axis=None)
        if not samples_s.size or not (samples_s >= 0).all():
            raise ValueError("Give at least one time to capsize, and none that is negative or NaN.")
        self._count = samples_s.size
        self._capsizes_s = samples_s[np.isfinite(samples_s) & (samples_s <= horizon_s)]

    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        return self._capsizes_s.searchsorted(np.asarray(time_s), "right") / self._count
