"""What the fire of one run does to each person: the smoke that slows them, and their dose."""

import numpy as np

from evacsim.hazards.fields import Fire
from evacsim.hazards.fire.source import Air
from evacsim.people import dose
from evacsim.people.speed_laws import frantzich_nilsson_factor, fridolf_speed_m_s

FIRE_CAUSES = ("gas", "heat", "irritants")


class Dose:
    """What each person has taken from a fire. `shares`, random from 0 to 1, set how much each can bear."""

    def __init__(self, fire: Fire | None, shares: np.ndarray) -> None:
        self.fed_gas, self.fed_heat, self.fec_irritants, self.fec_smoke = np.zeros((4, len(shares)))
        if fire:
            self._rules, self._is_small = fire.rules, fire.tenability.is_small
            self.thresholds = fire.rules.dose.threshold.quantile(shares)

    def speed_factor(self, air: Air, free_m_s: np.ndarray) -> np.ndarray | float:
        if "extinction_1_m" not in air or self._rules.speed_law == "none":
            return 1.0
        if self._rules.speed_law == "fridolf":
            return fridolf_speed_m_s(free_m_s, air["extinction_1_m"]) / free_m_s
        return frantzich_nilsson_factor(air["extinction_1_m"])

    def take(
        self, chosen: np.ndarray, surface: np.ndarray, air: Air, duration_s: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """How long each of the chosen lasts, which may be past `duration_s`, and what overcomes them."""
        rules, thresholds = self._rules.dose, self.thresholds[chosen]
        gas_rate = dose.purser_gas_rate(air) if rules.gas == "fds" else dose.iso_gas_rate(air)
        rates = gas_rate / 60, dose.iso_heat_rate(air, rules.clothing, rules.radiation) / 60
        irritation = dose.irritant_concentration(air)
        left_s = np.empty((len(FIRE_CAUSES), len(chosen)))
        with np.errstate(divide="ignore"):
            for row, (taken, per_s) in enumerate(zip((self.fed_gas, self.fed_heat), rates, strict=True)):
                left_s[row] = (thresholds - taken[chosen]) / per_s
        # FDS counts irritants in the gas dose. ISO 13571 leaves them out of it, and lets them act at once.
        left_s[2] = np.where((irritation >= thresholds) & (rules.gas == "iso"), 0, np.inf)
        lasts_s = left_s.min(axis=0)
        exposed_s = np.minimum(lasts_s, duration_s)
        for row, (taken, per_s) in enumerate(zip((self.fed_gas, self.fed_heat), rates, strict=True)):
            taken[chosen] = np.where(left_s[row] <= exposed_s, thresholds, taken[chosen] + per_s * exposed_s)
        smoke = dose.smoke_concentration(air.get("extinction_1_m", 0.0), self._is_small[surface])
        for peak, level in ((self.fec_irritants, irritation), (self.fec_smoke, smoke)):
            peak[chosen] = np.maximum(peak[chosen], level)
        return lasts_s, left_s.argmin(axis=0)
