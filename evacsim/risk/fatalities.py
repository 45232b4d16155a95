"""Combine evacuation with time to capsize, exactly."""

import numpy as np
from numpy.typing import ArrayLike

from evacsim.risk.capsize import TimeToCapsize


def fatality_distribution(
    evacuated_s: ArrayLike, capsize: TimeToCapsize | None, *, incapacitated: int = 0
) -> np.ndarray:
    """The chance of each number of fatalities, from none to everyone, for one evacuation.

    `evacuated_s` has a time for each person: NaN or infinity for those who never leave, among whom are the
    `incapacitated`. Whoever is aboard at capsize is lost; the incapacitated are lost in any case.
    """
    times_s = np.asarray(evacuated_s, dtype=float)
    departures_s = np.sort(times_s[np.isfinite(times_s)])
    if times_s.ndim != 1 or not 0 <= incapacitated <= len(times_s) - len(departures_s):
        raise ValueError("Give one time for each person, with NaN for each of the incapacitated.")
    chances = np.zeros(len(times_s) + 1)
    capsized = np.zeros(len(departures_s) + 1)
    if capsize is not None:
        # Someone who leaves at the very moment of capsize is saved.
        moments_s, moment_of = np.unique(np.append(np.nextafter(departures_s, -np.inf), np.inf), False, True)
        capsized = capsize.cdf(moments_s)[moment_of]
    chances[len(times_s) - np.arange(len(capsized))] = np.diff(capsized, prepend=0).clip(min=0)
    chances[incapacitated] += 1 - capsized[-1]
    return chances


def frequency_of_n_or_more(probabilities: ArrayLike, frequency: float) -> np.ndarray:
    """F(N) for N from 1 up, given the chances of 0, 1, 2... fatalities. Its sum is the PLL."""
    return frequency * np.cumsum(np.asarray(probabilities)[:0:-1])[::-1]
