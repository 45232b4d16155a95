"""What the fire of one run does to each person: the smoke that slows them, and their dose."""

from collections.abc import Iterable

import numpy as np

from evacsim.hazards.fields import Fire
from evacsim.hazards.fire.rules import DoseRules, FireRules
from evacsim.hazards.fire.source import Air
from evacsim.people import dose
from evacsim.people.speed_laws import frantzich_nilsson_factor, fridolf_speed_m_s

FIRE_CAUSES = ("gas", "heat", "irritants")
# A space is untenable at the dose that incapacitates this share of people: 0.3 under ISO 13571's lognormal.
SENSITIVE_SHARE = 0.114


def dose_rates_1_s(rules: DoseRules, air: Air, positions: int) -> np.ndarray:
    """Indexed [gas or heat, position]."""
    rates = np.empty((2, positions))
    rates[0] = dose.purser_gas_rate(air) if rules.gas == "fds" else dose.iso_gas_rate(air)
    rates[1] = dose.iso_heat_rate(air, rules.clothing, rules.radiation)
    return rates / 60


class DoseLimits:
    """Sets air against the dose limit of tenability, which is the `Harm` that ASET asks for."""

    def __init__(self, rules: FireRules) -> None:
        bearable = float(rules.dose.threshold.quantile(np.array([SENSITIVE_SHARE]))[0])
        self._rules, self._limit = rules.dose, rules.limits.dose or min(bearable, 1.0)

    def __call__(self, air: Air, positions: int) -> np.ndarray:
        harms = np.empty((4, positions))
        harms[:2] = dose_rates_1_s(self._rules, air, positions)
        if self._rules.gas == "iso":  # It has no term for lack of oxygen, which must not pass for that.
            harms[0] = np.maximum(harms[0], dose.purser_gas_rate(air) / 60)
        harms[2], harms[3] = dose.purser_co2_rate(air) / 60, dose.irritant_concentration(air)
        return harms / self._limit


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
        rates = dose_rates_1_s(rules, air, len(chosen))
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

    def would_overcome(self, chosen: np.ndarray, airs: Iterable[Air], times_s: np.ndarray) -> np.ndarray:
        """Which of the chosen could not bear the air of these times to come. Nobody takes anything."""
        rules, worst = self._rules.dose, np.zeros(len(chosen))
        doses = np.array([self.fed_gas[chosen], self.fed_heat[chosen]])
        steps_s = np.diff(times_s, prepend=times_s[0], append=times_s[-1])
        for air, span_s in zip(airs, (steps_s[:-1] + steps_s[1:]) / 2, strict=True):
            doses += dose_rates_1_s(rules, air, len(chosen)) * span_s
            worst = np.maximum(worst, dose.irritant_concentration(air) * (rules.gas == "iso"))
        return np.maximum(doses.max(axis=0), worst) >= self.thresholds[chosen]
