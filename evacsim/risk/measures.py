"""Measures of risk, and of the cost of lowering it."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from evacsim.risk.checks import finite, fraction, not_negative, plain, positive, require_columns


def checked_f_n(f_n: ArrayLike | pd.DataFrame) -> np.ndarray:
    """F(N) for N = 1, 2, 3..., from a row of them or a table of `n` and `frequency`."""
    if isinstance(f_n, pd.DataFrame):
        require_columns(f_n, "An F-N curve", "n", "frequency")
        if not np.array_equal(f_n["n"], np.arange(1, len(f_n) + 1)):
            raise ValueError("An F-N curve needs a row for every n from 1 up, in order.")
        f_n = f_n["frequency"]
    frequencies = not_negative(f_n, "frequency")
    if frequencies.ndim != 1 or (np.diff(frequencies) > 1e-9 * frequencies[1:]).any():
        raise ValueError("An F-N curve is one row of frequencies of N or more fatalities, so it cannot rise.")
    return frequencies


def potential_loss_of_life(f_n: ArrayLike | pd.DataFrame) -> float:
    """PLL, fatalities per ship-year: the sum of F(N) (Risk-Based Ship Design, eq. 2.1).

    >>> f_n = risk.f_n_curve([([0.7, 0.2, 0.1], 0.01)])
    >>> round(risk.potential_loss_of_life(f_n), 6)  # 0.01 x (0.2 x 1 + 0.1 x 2)
    0.004
    """
    return float(checked_f_n(f_n).sum())


def individual_risk(pll: ArrayLike, persons: ArrayLike, share_of_year: ArrayLike = 1.0) -> Any:
    """One person's chance of death a year, where `persons` are aboard and share the PLL evenly.

    By default this is the average individual risk, AIR = PLL / persons (Peters). `share_of_year` is the
    part of the ship's year in service that this person spends aboard.

    >>> round(risk.individual_risk(pll=0.04, persons=100, share_of_year=0.5), 6)  # 0.04 / 100 x 0.5
    0.0002
    """
    average = not_negative(pll, "pll") / positive(persons, "persons")
    return plain(average * fraction(share_of_year, "share_of_year"))


def fatal_accident_rate(pll: ArrayLike, person_hours: ArrayLike) -> Any:
    """FAR, fatalities per 1e8 hours of exposure, from the PLL and the person-hours of a year (Peters).

    >>> round(risk.fatal_accident_rate(pll=0.02, person_hours=100 * 4000), 2)  # 1e8 x 0.02 / 400,000
    5.0
    """
    return plain(1e8 * not_negative(pll, "pll") / positive(person_hours, "person_hours"))


def cost_effectiveness(
    cost_usd: ArrayLike, lives_saved: ArrayLike, benefit_usd: ArrayLike = 0.0, *, criterion_usd: float = 3e6
) -> pd.DataFrame:
    """The gross and net cost of averting a fatality, a row for each option (Risk-Based Ship Design, 3.12).

    All three cover the same period: `lives_saved` is the fall in PLL times the years. The columns are
    `gcaf_usd`, `ncaf_usd`, and `gcaf_met` and `ncaf_met`, true where that is within the criterion.

    >>> options = risk.cost_effectiveness(cost_usd=[1e6, 2e6], lives_saved=0.5)
    >>> options["gcaf_usd"].tolist(), options["gcaf_met"].tolist()  # cost / 0.5, against 3 million
    ([2000000.0, 4000000.0], [True, False])
    """
    cost, lives = finite(cost_usd, "cost_usd"), positive(lives_saved, "lives_saved")
    net = (cost - finite(benefit_usd, "benefit_usd")) / lives
    gross, net = np.broadcast_arrays(np.atleast_1d(cost / lives), net)
    limit = positive(criterion_usd, "criterion_usd")
    columns = {"gcaf_usd": gross, "ncaf_usd": net, "gcaf_met": gross <= limit, "ncaf_met": net <= limit}
    return pd.DataFrame(columns, cost_usd.index if isinstance(cost_usd, pd.Series) else None)
