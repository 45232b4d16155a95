"""Limits on individual and societal risk. Between the two limits, risk must be made ALARP."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from evacsim.risk.checks import fraction, look_up, plain, positive, whole
from evacsim.risk.measures import checked_f_n

VERDICTS = np.array(["negligible", "alarp", "intolerable"])
# Risk-Based Ship Design, 3.11 and 3.12.
_TOLERABLE_A_YEAR = {"crew": 1e-3, "passengers": 1e-4}
_NEGLIGIBLE_A_YEAR = 1e-6
_FATALITIES_PER_BILLION_USD = {"crew": 1.0, "passengers": 5.73}


def _level(risk: np.ndarray, negligible: Any, intolerable: Any) -> np.ndarray:
    """An index into VERDICTS. A risk on a limit, to within rounding, is on the better side of it."""
    lowered = risk * (1 - 1e-12)
    return (lowered > negligible).astype(int) + (lowered > intolerable)


def individual_verdict(risk: ArrayLike, group: str, *, new_ship: bool = False) -> Any:
    """Judge a chance of death a year by the IMO's limits for "crew" or "passengers".

    Gives "negligible", "alarp" or "intolerable". The target for a new ship is ten times stricter.

    >>> risk.individual_verdict([5e-7, 2e-4, 2e-3], "crew").tolist()  # the limits are 1e-6 and 1e-3
    ['negligible', 'alarp', 'intolerable']
    """
    tolerable = look_up(group, _TOLERABLE_A_YEAR, "group") / (10 if new_ship else 1)
    return plain(VERDICTS[_level(fraction(risk, "risk"), _NEGLIGIBLE_A_YEAR, tolerable)])


@dataclass(frozen=True)
class SocietalCriterion:
    """Limits of societal risk: two straight lines on a log-log F-N diagram, by frequency a year at N = 1.

    >>> criterion = risk.SocietalCriterion(intolerable=1e-2, negligible=1e-4)
    >>> criterion.verdict([8e-3, 6e-3])  # F(2) is above 1e-2 / 2
    'intolerable'
    """

    intolerable: float
    negligible: float
    slope: float = -1.0

    def __post_init__(self) -> None:
        if not (0 < self.negligible <= self.intolerable < np.inf and -np.inf < self.slope <= 0):
            raise ValueError("A criterion needs 0 < negligible <= intolerable, and a slope of 0 or less.")

    @classmethod
    def hse(cls) -> Self:
        """The UK HSE's line through 2e-4 a year at 50 fatalities, and one 100 times lower (Peters)."""
        return cls(50 * 2e-4, 50 * 2e-6)

    @classmethod
    def from_economic_value(
        cls, value_usd: float, persons: int, group: str, *, fatalities_per_billion_usd: float | None = None
    ) -> Self:
        """The IMO's lines, ten times either side of F1 = PLL_A / sum(1 / N) (Risk-Based Ship Design, 3.12).

        `value_usd` is a year's economic value of carrying the `persons` of `group`, "crew" or "passengers".
        """
        rate = look_up(group, _FATALITIES_PER_BILLION_USD, "group")
        if fatalities_per_billion_usd is not None:
            rate = float(positive(fatalities_per_billion_usd, "fatalities_per_billion_usd"))
        numbers = np.arange(1, positive(whole(persons, "persons"), "persons") + 1)
        f1 = float(rate * positive(value_usd, "value_usd") / 1e9 / (1 / numbers).sum())
        return cls(10 * f1, f1 / 10)

    def limits(self, n: ArrayLike) -> pd.DataFrame:
        """The two lines at each `n`: the columns `n`, `negligible` and `intolerable`."""
        scale = np.atleast_1d(positive(n, "n")) ** self.slope
        lines = {"negligible": self.negligible * scale, "intolerable": self.intolerable * scale}
        return pd.DataFrame({"n": np.atleast_1d(np.asarray(n))} | lines)

    def assess(self, f_n: ArrayLike | pd.DataFrame) -> pd.DataFrame:
        """`limits` along an F-N curve, with its `frequency` and the `verdict` at each n."""
        frequencies = checked_f_n(f_n)
        table = self.limits(np.arange(1, len(frequencies) + 1))
        levels = _level(frequencies, table["negligible"].to_numpy(), table["intolerable"].to_numpy())
        return table.assign(frequency=frequencies, verdict=VERDICTS[levels])

    def verdict(self, f_n: ArrayLike | pd.DataFrame) -> str:
        """The worst region that the curve enters: "negligible", "alarp" or "intolerable"."""
        return max(self.assess(f_n)["verdict"], key=VERDICTS.tolist().index, default="negligible")
