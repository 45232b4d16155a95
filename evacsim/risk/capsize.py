"""The capsize band. A ship that lasts to the horizon does not capsize."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from evacsim.risk.checks import adding_to_one, fraction, look_up, not_negative, one_each
from evacsim.risk.curves import departures
from evacsim.risk.distribution import THREE_HOURS_S, Distribution, TimeToCapsize
from evacsim.risk.exponentials import Terms, exact_sum, sum_by_row, tabulate
from evacsim.risk.samples import CapsizeSamples
from evacsim.risk.sea import CLIMATES, Sea, sea_states
from evacsim.risk.survivability import critical_wave_height_m

__all__ = ["DEFAULT_HORIZON_S", "CapsizeBand", "CapsizeSamples", "TimeToCapsize", "critical_wave_height_m"]

TRIAL_S = 1800.0
DEFAULT_HORIZON_S = THREE_HOURS_S
LONGEST_TABLE_S = 1e8
# Capsize within a nanosecond. The cap keeps the tables short for a sea with a very long tail.
FASTEST_1_S = 1e9


def band_width_m(hs_crit_m: np.ndarray) -> np.ndarray:
    """The standard deviation of the band (Risk-Based Ship Design, eq. 2.7; drawn there for 0.5 to 4 m)."""
    return 0.039 * hs_crit_m + 0.049


def capsize_rate_1_s(hs_m: np.ndarray, hs_crit_m: np.ndarray) -> np.ndarray:
    """Capsizes a second in a steady sea, -ln(eps) / 30 min (Risk-Based Ship Design, eq. 2.6 and 2.13)."""
    return -log_ndtr((hs_crit_m - hs_m) / band_width_m(hs_crit_m)) / TRIAL_S


class CapsizeBand(Distribution):
    """The capsize band of Risk-Based Ship Design, eq. 2.6 to 2.13, for one damage case or a table of them.

    `hs_crit_m` has a value for each case, and `weights` their chances, which add up to 1. `sea` is the
    name of a wave climate, one significant wave height in metres, a frozen scipy.stats distribution of
    them, or a DataFrame of `hs_m` and `probability`. Where the survival factor is known, use `from_s`:
    a critical wave height of zero stands for every s up to 0.31. `survival_scale` multiplies each case's
    chance of lasting 30 minutes.

    `craft_failure`, for all cases or for each, stretches the evacuation by 1 / (1 - p) (eq. 2.21).
    `cdf(t)` is then the chance that someone who would have left at t is still aboard at a capsize.
    With several cases or craft failure, `cdf` reads a table, and is low by less than 2e-5 of its value.

    >>> band = risk.CapsizeBand(hs_crit_m=2.0, sea=2.0)  # an even chance of lasting each 30 minutes
    >>> band.cdf([1800, 3600]).round(3).tolist()  # 1 - 0.5, 1 - 0.5^2
    [0.5, 0.75]
    """

    def __init__(
        self,
        hs_crit_m: ArrayLike,
        sea: Sea = "solas",
        horizon_s: float = DEFAULT_HORIZON_S,
        *,
        weights: ArrayLike | None = None,
        craft_failure: ArrayLike = 0.0,
        survival_scale: ArrayLike = 1.0,
    ) -> None:
        critical_m = np.atleast_1d(not_negative(hs_crit_m, "hs_crit_m", infinite=True))
        count = len(critical_m)
        if not horizon_s > 0:
            raise ValueError(f"The horizon must be positive, not {horizon_s}.")
        chances = np.atleast_1d(np.asarray(1.0 if weights is None else weights))
        if critical_m.ndim != 1 or chances.shape != critical_m.shape:
            raise ValueError("Give one row of hs_crit_m, and weights with one value for each.")
        self._weights = adding_to_one(chances, "weights")
        self._pace = 1 - one_each(fraction(craft_failure, "craft_failure"), count, "craft_failure", "case")
        self._horizon_s = min(horizon_s, 1e300)

        distinct_m, row_of = np.unique(critical_m, return_inverse=True)
        can_capsize = np.isfinite(distinct_m)
        distinct_m = np.where(can_capsize, distinct_m, 0)
        heights_m, sea_chances = sea_states(sea, distinct_m, band_width_m(distinct_m))
        rates_1_s = capsize_rate_1_s(heights_m, distinct_m[:, None]).clip(max=FASTEST_1_S)
        scales = one_each(fraction(survival_scale, "survival_scale"), count, "survival_scale", "case")
        with np.errstate(divide="ignore"):
            added_1_s = -np.log(scales)[:, None] / TRIAL_S
        self._rates_1_s = ((rates_1_s * can_capsize[:, None])[row_of] + added_1_s).clip(max=FASTEST_1_S)
        self._sea_chances = sea_chances[row_of]

        self._table = None
        if count > 1 or self._pace[0] < 1:
            if horizon_s > LONGEST_TABLE_S:
                raise ValueError(
                    f"With several cases or craft failure, end the horizon by {LONGEST_TABLE_S:g} s."
                )
            self._table = tabulate(self._terms(), self._weights)

    @classmethod
    def from_s(
        cls,
        s: ArrayLike,
        sea: Sea = "solas",
        horizon_s: float = DEFAULT_HORIZON_S,
        *,
        weights: ArrayLike | None = None,
        craft_failure: ArrayLike = 0.0,
        region: str = "solas",
    ) -> Self:
        """The band for survival factors, which the formula of `region` gave.

        Below the s whose critical wave height is zero, 0.3093 for SOLAS, the chance of lasting 30 minutes
        falls in proportion to s (engineering judgement). So a ship with s = 0 is lost at once, in any sea.

        >>> [round(float(risk.CapsizeBand.from_s(s, sea=0).sf(1800)), 3) for s in (0, 0.1, 0.3)]
        [0.0, 0.162, 0.485]
        """
        calm = look_up(region, CLIMATES, "region").cdf(0)
        return cls(
            critical_wave_height_m(s, region),
            sea,
            horizon_s,
            weights=weights,
            craft_failure=craft_failure,
            survival_scale=np.minimum(fraction(s, "s") / calm, 1),
        )

    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        times_s = np.asarray(time_s, dtype=float)
        if self._table is not None:
            return np.minimum(np.interp(times_s, *self._table, left=0), 1.0)
        within_s = times_s.clip(0, self._horizon_s).ravel()
        chance = exact_sum(self._sea_chances[0], self._rates_1_s[0], within_s)
        return np.minimum(chance.reshape(times_s.shape), 1.0)

    def case_probabilities(self, time_s: float | None = None) -> np.ndarray:
        """Each case's own chance of capsize by a time, by default the horizon. Craft play no part."""
        until_s = np.inf if time_s is None else float(not_negative(time_s, "time_s", infinite=True))
        with np.errstate(over="ignore"):
            capsized = -np.expm1(-self._rates_1_s * min(until_s, self._horizon_s))
        return np.minimum((self._sea_chances * capsized).sum(axis=1), 1.0)

    def case_fatalities(
        self,
        time_s: ArrayLike,
        evacuated: ArrayLike,
        persons: float,
        *,
        incapacitated: float = 0.0,
        fatality_fraction: float = 1.0,
    ) -> np.ndarray:
        """Each case's own expected fatalities, given that it happens, from a curve of the number evacuated.

        The curve is straight between its points. It may be a mean over runs, as may `incapacitated`,
        since the expectation is linear in both.
        """
        times_s, counts = departures(time_s, evacuated, persons)
        staying = persons - counts.sum() - not_negative(incapacitated, "incapacitated")
        if staying < -1e-9 * persons:
            raise ValueError("The evacuated and the incapacitated come to more than the persons aboard.")
        terms = self._terms()
        drowned = sum_by_row(terms, times_s, counts) + max(staying, 0) * terms.final
        return incapacitated + fraction(fatality_fraction, "fatality_fraction") * drowned

    def _terms(self) -> Terms:
        """On the clock of the evacuation, where slower craft mean a faster capsize and an earlier horizon."""
        rates_1_s = self._rates_1_s / np.where(self._pace > 0, self._pace, np.inf)[:, None]
        return Terms(rates_1_s, self._sea_chances, self._horizon_s * self._pace, self.case_probabilities())

    def _afloat(self, time_s: np.ndarray) -> np.ndarray:
        masses = (self._weights[:, None] * self._sea_chances).ravel()
        capsized = exact_sum(masses, self._rates_1_s.ravel(), time_s.ravel())
        return (1 - capsized).clip(min=0).reshape(time_s.shape)
