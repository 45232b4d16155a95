"""What the hazards do to each person in a tick: their speed, their dose, and who is overcome."""

import numpy as np

from evacsim.hazards.fields import FireField, Flood, Hazards
from evacsim.people.dose import iso_heat_rate, purser_gas_rate
from evacsim.people.speed_laws import frantzich_nilsson_factor, inclination_factor, water_factor
from evacsim.simulation.crowd import Crowd
from evacsim.simulation.kernels.tables import State

INCAPACITATING_DOSE = 1.0


class Exposure:
    """Conditions are taken at the middle of the tick. Slow-downs multiply, and are worked out afresh."""

    def __init__(self, hazards: Hazards, crowd: Crowd) -> None:
        self._hazards, self._crowd = hazards, crowd
        count = len(crowd.people)
        self.fed_gas, self.fed_heat, self._submerged_s = np.zeros((3, count))
        self.incapacitated_s = np.full(count, np.nan)
        self._factor = crowd.people["factor"]
        self._initial_factor = float(inclination_factor(hazards.attitude.inclination_deg(0)))
        self._factor[:] = self._initial_factor
        self.can_harm = bool(hazards.flood or hazards.fire)

    def apply(self, start_s: float, end_s: float) -> None:
        hazards = self._hazards
        if not hazards.attitude.is_constant:
            self._factor[:] = inclination_factor(hazards.attitude.inclination_deg((start_s + end_s) / 2))
        elif self.can_harm:
            self._factor[:] = self._initial_factor
        if hazards.flood:
            self._wade(hazards.flood, start_s, end_s)
        if hazards.fire:
            self._breathe(hazards.fire, start_s, end_s)

    def _exposed(self, affected: np.ndarray) -> tuple[np.ndarray, tuple[np.ndarray, np.ndarray, np.ndarray]]:
        crowd = self._crowd
        chosen = np.flatnonzero(affected.take(crowd.surface) & (crowd.state < State.INCAPACITATED.value))
        return chosen, (crowd.surface[chosen], crowd.x[chosen], crowd.y[chosen])

    def _wade(self, flood: Flood, start_s: float, end_s: float) -> None:
        chosen, positions = self._exposed(flood.water.affected)
        if not len(chosen):
            return
        depth_m = flood.water.depth_m((start_s + end_s) / 2, *positions)
        self._factor[chosen] *= water_factor(depth_m)
        is_under = depth_m > flood.head_height_m
        under_for_s = self._submerged_s[chosen]
        breath_left_s = flood.submerged_s - under_for_s
        self._submerged_s[:] = 0
        self._submerged_s[chosen] = is_under * (under_for_s + end_s - start_s)
        is_overcome = is_under & (breath_left_s <= end_s - start_s)
        self._incapacitate(chosen[is_overcome], start_s + breath_left_s[is_overcome])

    def _breathe(self, fire: FireField, start_s: float, end_s: float) -> None:
        chosen, positions = self._exposed(fire.affected)
        if not len(chosen):
            return
        air = fire.air((start_s + end_s) / 2, *positions)
        self._factor[chosen] *= frantzich_nilsson_factor(air.get("extinction_1_m", 0.0))
        gas_per_s, heat_per_s = purser_gas_rate(air) / 60, iso_heat_rate(air) / 60
        with np.errstate(divide="ignore"):
            gas_left_s = (INCAPACITATING_DOSE - self.fed_gas[chosen]) / gas_per_s
            heat_left_s = (INCAPACITATING_DOSE - self.fed_heat[chosen]) / heat_per_s
        exposed_s = np.minimum(np.minimum(gas_left_s, heat_left_s), end_s - start_s)
        for dose, per_s, left_s in (
            (self.fed_gas, gas_per_s, gas_left_s),
            (self.fed_heat, heat_per_s, heat_left_s),
        ):
            dose[chosen] = np.where(
                left_s <= exposed_s, INCAPACITATING_DOSE, dose[chosen] + per_s * exposed_s
            )
        is_overcome = np.minimum(gas_left_s, heat_left_s) <= exposed_s
        self._incapacitate(chosen[is_overcome], start_s + exposed_s[is_overcome])

    def _incapacitate(self, chosen: np.ndarray, times_s: np.ndarray) -> None:
        if len(chosen):
            self.incapacitated_s[chosen] = times_s
            self._crowd.stop(chosen, State.INCAPACITATED)
