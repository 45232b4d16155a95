"""What every distribution of the time to capsize offers."""

from abc import ABC, abstractmethod
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from evacsim.risk.checks import fraction, not_negative, plain

THREE_HOURS_S = 10_800.0


class TimeToCapsize(Protocol):
    """Anything that gives the chance of having capsized by a time."""

    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        """The chance of having capsized at or before each time."""


class Distribution(ABC):
    """A time to capsize with the methods of a frozen scipy.stats distribution. Survival is infinite time."""

    _horizon_s: float

    @abstractmethod
    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        """The chance of having capsized at or before each time."""

    def sf(self, time_s: ArrayLike) -> np.ndarray:
        return 1 - self.cdf(time_s)

    def ppf(self, q: ArrayLike) -> np.ndarray:
        """The earliest time by which the chance of capsize reaches q."""
        chances = fraction(q, "q")
        wanted = chances <= self.cdf(np.inf)
        # Floats order as their bits do, so this bisection lands exactly on a step of the cdf.
        low = np.zeros(wanted.sum(), dtype=np.int64)
        high = np.full(len(low), np.inf).view(np.int64)
        while (low < high).any():
            middle = low + (high - low) // 2
            reached = self.cdf(middle.view(float)) >= chances[wanted]
            low, high = np.where(reached, low, middle + 1), np.where(reached, middle, high)
        times_s = np.full(chances.shape, np.inf)
        times_s[wanted] = high.view(float)
        return times_s[()]

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> np.ndarray:
        return self.ppf(1 - np.random.default_rng(random_state).random(size))

    def _afloat(self, time_s: np.ndarray) -> np.ndarray:
        return self.sf(time_s)


def afloat_probability(capsize: TimeToCapsize, time_s: ArrayLike = THREE_HOURS_S) -> Any:
    """The chance of staying afloat for a time: by default the three hours that the IMO recommends.

    >>> band = risk.CapsizeBand(hs_crit_m=2.0, sea=2.0)  # an even chance of lasting each 30 minutes
    >>> round(risk.afloat_probability(band), 4)  # 0.5^6
    0.0156
    """
    times_s = not_negative(time_s, "time_s")
    if not isinstance(capsize, Distribution):
        return plain(1 - fraction(capsize.cdf(times_s), "The chance of capsize"))
    if (times_s > capsize._horizon_s).any():
        raise ValueError(f"The distribution says nothing of times after {capsize._horizon_s:g} s.")
    return plain(capsize._afloat(times_s))
