"""Combine evacuation with time to capsize, exactly."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from evacsim.risk.checks import adding_to_one, fraction, not_negative, one_each, require_columns, whole
from evacsim.risk.distribution import TimeToCapsize

_ROUNDING = 1e-9


def fatality_distribution(
    evacuated_s: ArrayLike | pd.DataFrame,
    capsize: TimeToCapsize | None,
    *,
    incapacitated: ArrayLike = 0,
    craft_failure: float = 0.0,
    fatality_fraction: float = 1.0,
    horizon_s: float = math.inf,
) -> np.ndarray:
    """The chance of each number of fatalities, from none to everyone.

    `evacuated_s` has a time for each person: NaN or infinity for those who never leave, among whom are the
    `incapacitated`. Whoever is aboard at capsize is lost; the incapacitated are lost in any case.
    Equally likely runs are the rows of an array, or a DataFrame with `run`, `evacuated_s` and perhaps
    `incapacitated_s`, such as `Results.people`.

    `craft_failure` stretches the times by 1 / (1 - p) (Risk-Based Ship Design, eq. 2.21). Only
    `fatality_fraction` of those caught by a capsize die. A capsize after `horizon_s` does not count.

    >>> capsize = risk.CapsizeSamples([300, 900, 2000, float("inf")])  # these catch 2, 1, 0 and 0 people
    >>> risk.fatality_distribution([600, 1200], capsize).round(2).tolist()
    [0.5, 0.25, 0.25]
    """
    pace, dying = (
        1 - fraction(craft_failure, "craft_failure"),
        fraction(fatality_fraction, "fatality_fraction"),
    )
    not_negative(horizon_s, "horizon_s", infinite=True)
    runs = _runs(evacuated_s, whole(incapacitated, "incapacitated"))
    chances = np.zeros(max(len(times_s) for times_s, _ in runs) + 1)
    for times_s, overcome in runs:
        departures_s = np.sort(times_s[np.isfinite(times_s)])
        if overcome > len(times_s) - len(departures_s):
            raise ValueError("Give one time for each person, with NaN for each of the incapacitated.")
        departures_s = departures_s / pace if pace else np.where(departures_s > 0, np.inf, 0)
        capsized = _capsized_before(departures_s, capsize, horizon_s)
        masses = np.diff(capsized, prepend=0).clip(min=0)
        lost = overcome + dying * (len(times_s) - overcome - np.arange(len(capsized)))
        # A number that is not whole is shared between its neighbours, which keeps the mean.
        chances += np.bincount(np.floor(lost).astype(int), masses * (1 - lost % 1), len(chances))
        chances += np.bincount(np.ceil(lost).astype(int), masses * (lost % 1), len(chances))
        chances[overcome] += 1 - capsized[-1]
    return chances / len(runs)


def _runs(evacuated_s: ArrayLike | pd.DataFrame, incapacitated: np.ndarray) -> list[tuple[np.ndarray, int]]:
    if isinstance(evacuated_s, pd.DataFrame):
        require_columns(evacuated_s, "A table of people", "run", "evacuated_s")
        groups = [people for _, people in evacuated_s.groupby("run", dropna=False, observed=True)]
        rows = [people["evacuated_s"].to_numpy(float, na_value=np.nan) for people in groups]
        if "incapacitated_s" in evacuated_s:
            if incapacitated.any():
                raise ValueError("The table has incapacitated_s, so leave out `incapacitated`.")
            incapacitated = np.array(
                [np.isfinite(each["incapacitated_s"].astype(float)).sum() for each in groups]
            )
    else:
        try:
            times_s = np.asarray(evacuated_s, dtype=float)
        except TypeError:
            raise ValueError("Give times, or a table of people such as `results.people`.") from None
        rows = list(np.atleast_2d(times_s)) if times_s.ndim in (1, 2) else []
    if not rows:
        raise ValueError("Give one time for each person, in one row or in a row for each run.")
    return list(zip(rows, one_each(incapacitated, len(rows), "incapacitated", "run"), strict=True))


def _capsized_before(departures_s: np.ndarray, capsize: TimeToCapsize | None, horizon_s: float) -> np.ndarray:
    """The chance of capsize before each departure, and then at all."""
    if capsize is None:
        return np.zeros(len(departures_s) + 1)
    # Someone who leaves at the very moment of capsize is saved.
    before_s = np.where(np.isinf(departures_s), np.inf, np.nextafter(departures_s, -np.inf))
    moments_s, moment_of = np.unique(np.append(before_s, np.inf).clip(max=horizon_s), False, True)
    capsized = np.asarray(capsize.cdf(moments_s), dtype=float)
    if not (np.diff(capsized, prepend=0, append=1) >= -_ROUNDING).all():
        raise ValueError("The cdf of the time to capsize must lie between 0 and 1, and never fall.")
    return capsized.clip(0, 1)[moment_of]


def chances_by_number(probabilities: ArrayLike | pd.DataFrame) -> np.ndarray:
    """The chances of 0, 1, 2... fatalities, from a row of them or a table of `n` and `probability`."""
    if isinstance(probabilities, pd.DataFrame):
        require_columns(probabilities, "A table of fatalities", "n", "probability")
        listed = not_negative(probabilities["probability"], "probability")
        probabilities = np.bincount(whole(probabilities["n"], "n"), listed)
    chances = np.asarray(probabilities, dtype=float)
    if chances.ndim != 1:
        raise ValueError("Give one row of probabilities, for 0, 1, 2... fatalities.")
    adding_to_one(chances, "The probabilities of the numbers of fatalities")
    return chances


def frequency_of_n_or_more(probabilities: ArrayLike | pd.DataFrame, frequency: float) -> np.ndarray:
    """F(N) for N from 1 up, given the chances of 0, 1, 2... fatalities. Its sum is the PLL.

    A row need not add up to 1, so it may be part of a distribution. `f_n_curve` checks its inputs.

    >>> risk.frequency_of_n_or_more([0.7, 0.2, 0.1], 0.01).round(6).tolist()  # 0.01 x 0.3, 0.01 x 0.1
    [0.003, 0.001]
    """
    is_table = isinstance(probabilities, pd.DataFrame)
    chances = chances_by_number(probabilities) if is_table else np.asarray(probabilities)
    return frequency * np.cumsum(chances[:0:-1])[::-1]


def f_n_curve(scenarios: Iterable[tuple[ArrayLike | pd.DataFrame, float]]) -> pd.DataFrame:
    """`n` from 1 up, and the `frequency` of n or more fatalities (Risk-Based Ship Design, eq. 2.2 and 2.3).

    Each scenario is a pair: the chances of 0, 1, 2... fatalities, and its frequency per ship-year.

    >>> flooding, fire = ([0.7, 0.2, 0.1], 0.001), ([0.95, 0.05], 0.01)
    >>> f_n = risk.f_n_curve([flooding, fire])
    >>> f_n["frequency"].round(6).tolist()  # 0.001 x 0.3 + 0.01 x 0.05, 0.001 x 0.1
    [0.0008, 0.0001]
    """
    curves = [
        frequency_of_n_or_more(chances_by_number(chances), float(not_negative(frequency, "frequency")))
        for chances, frequency in scenarios
    ]
    if not curves:
        raise ValueError("Give at least one scenario.")
    total = np.zeros(max(map(len, curves)))
    for curve in curves:
        total[: len(curve)] += curve
    return pd.DataFrame({"n": np.arange(1, len(total) + 1), "frequency": total})
