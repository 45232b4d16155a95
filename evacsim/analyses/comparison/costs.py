"""The gross and net cost of averting a fatality by going from A to B."""

import math
from dataclasses import asdict, dataclass
from numbers import Real
from typing import Any

from evacsim.analyses.comparison import differences
from evacsim.analyses.comparison.differences import Difference
from evacsim.files.errors import Place
from evacsim.risk.measures import cost_effectiveness

# Engineering judgement.
DEFAULT_LIFETIME_YEARS = 25.0
DEFAULT_CRITERION_USD = 3e6

_NO_PLL = "There is no PLL to compare. It takes two risk studies, or two scenarios with a `frequency`."
_REASONS = {
    differences.HIGHER: "B has the higher PLL, so it averts no fatalities.",
    differences.NOISE: "The change in PLL is within noise, so B may avert no fatalities. Add runs.",
    differences.IDENTICAL: "The PLL is the same, so B averts no fatalities.",
    differences.TOO_FEW: "There are too few runs to tell whether B averts any fatalities.",
    differences.CUT_SHORT: "The runs are cut short, and the undecided could reverse the change in PLL.",
    differences.ABSENT: "The change in PLL has no confidence interval: see the warnings.",
}


@dataclass(frozen=True)
class Costs:
    """The cost and the benefit of B over A, for the whole lifetime, and the criterion that judges them."""

    cost_usd: float
    benefit_usd: float
    lifetime_years: float
    criterion_usd: float

    def judge(self, pll: Difference | None) -> dict[str, Any]:
        """With no figures, `reason` says why."""
        blank = asdict(self) | dict.fromkeys(("reason", "lives_saved", "lives_saved_ci95", "gcaf", "ncaf"))
        if pll is None or pll.difference is None:
            return blank | {"reason": _NO_PLL}
        if pll.verdict != differences.LOWER or pll.ci95 is None:
            return blank | {"reason": _REASONS[pll.verdict]}
        lives = [-change * self.lifetime_years for change in (pll.difference, *reversed(pll.ci95))]
        table = cost_effectiveness(self.cost_usd, lives, self.benefit_usd, criterion_usd=self.criterion_usd)
        measures = {
            name: {
                "usd": float(table[f"{name}_usd"][0]),
                "ci95_usd": sorted(table[f"{name}_usd"][1:].tolist()),
                "met": bool(table[f"{name}_met"][0]),
                "is_close": table[f"{name}_met"].nunique() > 1,
            }
            for name in ("gcaf", "ncaf")
        }
        return blank | {"lives_saved": lives[0], "lives_saved_ci95": lives[1:]} | measures


def read_costs(
    cost: float | None, benefit: float | None, lifetime: float | None, criterion: float | None
) -> Costs | None:
    given = {"cost": cost, "benefit": benefit, "lifetime": lifetime, "criterion": criterion}
    for name, value in given.items():
        if value is None:
            continue
        if cost is None:
            raise Place(name).error("it has no effect without a cost", "Give the cost as well.")
        may_be_zero = name in ("cost", "benefit")
        is_number = isinstance(value, Real) and math.isfinite(value)
        if not (is_number and ((value == 0 and may_be_zero) or 1e-3 <= value <= 1e15)):
            remedy = f"Give {'0, or ' * may_be_zero}a number from 0.001 to 1e15."
            raise Place(name).error(f"it cannot be {value!r}", remedy)
    if cost is None:
        return None
    defaults = (cost, benefit or 0, lifetime or DEFAULT_LIFETIME_YEARS, criterion or DEFAULT_CRITERION_USD)
    return Costs(*map(float, defaults))
