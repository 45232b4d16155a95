"""What the hazards do to each person in a tick: their speed, their dose, and who is woken or overcome."""

from collections.abc import Callable

import numpy as np

from evacsim.hazards.fields import Fire
from evacsim.hazards.fire.source import Air, FireField
from evacsim.hazards.water.source import Casualty, FloodRules, WaterField
from evacsim.people.manifest import Manifest
from evacsim.people.speed_laws import water_factor
from evacsim.simulation.exposure.dose import FIRE_CAUSES, Dose
from evacsim.simulation.exposure.inclination import InclinationEffect
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.movement.crowd import Crowd
from evacsim.simulation.movement.kernels.tables import NONE, State

CAUSES_IN_CRAFT = ("launching", "sea")
CAUSES = (*FIRE_CAUSES, "water", *CAUSES_IN_CRAFT)
# Water over a bunk gets people up at once. Engineering judgement.
ALARMING_DEPTH_M = 0.5


class Exposure:
    """Applies the hazards to people, as they are in the middle of each tick. Slow-downs multiply."""

    def __init__(
        self,
        case: Case,
        casualty: Casualty,
        field: FireField | None,
        crowd: Crowd,
        manifest: Manifest,
        dose: Dose,
    ) -> None:
        self._hazards, self._water, self._field = case.hazards, casualty.water, field
        self._crowd, self.dose, self._inclination = (
            crowd,
            dose,
            InclinationEffect(case, casualty.attitude, crowd),
        )
        count = len(crowd.people)
        self._submerged_s = np.zeros(count)
        self.incapacitated_s, self.cause = np.full(count, np.nan), np.full(count, NONE)
        self._waking_s = np.minimum(manifest.response_s, manifest.roused_s)
        self._factor[:] = self._initial_factor = self._inclination.factor(0)
        self.can_harm = bool(self._water or field)

    @property
    def _factor(self) -> np.ndarray:
        return self._crowd.people["factor"]

    def apply(self, start_s: float, end_s: float, seated: Callable[[], tuple[np.ndarray, ...]]) -> None:
        """`seated` gives those in boats that are still aboard, and their x and y."""
        hazards, inclination = self._hazards, self._inclination
        if not inclination.is_constant:
            self._factor[:] = inclination.factor((start_s + end_s) / 2)
        elif self.can_harm or self._crowd.speed_factor is not None:
            self._factor[:] = self._initial_factor
        if start_s <= inclination.sudden_list_s < end_s:
            self._wake(np.arange(len(self._factor)), np.array(True), np.array(False), start_s)
        if hazards.flood and self._water:
            self._wade(hazards.flood, self._water, start_s, end_s)
        if hazards.fire and self._field:
            self._breathe(hazards.fire, self._field, start_s, end_s, seated)
        if self._crowd.speed_factor is not None:
            self._factor[:] *= np.minimum(self._crowd.speed_factor, 1)

    def _exposed(self, affected: np.ndarray) -> tuple[np.ndarray, tuple[np.ndarray, np.ndarray, np.ndarray]]:
        crowd = self._crowd
        chosen = np.flatnonzero(affected.take(crowd.surface) & (crowd.state < State.INCAPACITATED.value))
        return chosen, (crowd.surface[chosen], crowd.x[chosen], crowd.y[chosen])

    def _wade(self, flood: FloodRules, water: WaterField, start_s: float, end_s: float) -> None:
        chosen, positions = self._exposed(water.affected)
        if not len(chosen):
            return
        depth_m = water.depth_m((start_s + end_s) / 2, *positions)
        self._factor[chosen] *= water_factor(depth_m)
        if flood.wakes and self._crowd.tally[State.WAITING]:
            self._wake(chosen, depth_m >= flood.waking_depth, depth_m >= ALARMING_DEPTH_M, start_s)
        is_under = depth_m > flood.head_height
        under_for_s = self._submerged_s[chosen]
        breath_left_s = flood.submerged_s - under_for_s
        self._submerged_s[:] = 0
        self._submerged_s[chosen] = is_under * (under_for_s + end_s - start_s)
        is_overcome = is_under & (breath_left_s <= end_s - start_s)
        self._incapacitate(chosen[is_overcome], start_s + breath_left_s[is_overcome], CAUSES.index("water"))

    def _breathe(
        self,
        fire: Fire,
        field: FireField,
        start_s: float,
        end_s: float,
        seated: Callable[[], tuple[np.ndarray, ...]],
    ) -> None:
        chosen, positions = self._exposed(field.affected)
        if self._crowd.tally[State.LEFT]:
            people, x, y = seated()
            is_near = field.affected[surface := self._crowd.surface[people]]
            pairs = zip((chosen, *positions), (people, surface, x, y), strict=True)
            chosen, surface, x, y = (np.append(aboard, in_boats[is_near]) for aboard, in_boats in pairs)
            positions = surface, x, y
        if not len(chosen):
            return
        air = field.air((start_s + end_s) / 2, *positions, fire.rules.head_height)
        self._factor[chosen] *= self.dose.speed_factor(air, self._crowd.people["flat_m_s"][chosen])
        if fire.rules.wakes and self._crowd.tally[State.WAITING]:
            self._wake(chosen, *_fire_cues(fire, air, positions[0]), start_s)
        lasts_s, causes = self.dose.take(chosen, positions[0], air, end_s - start_s)
        is_overcome = lasts_s <= end_s - start_s
        self._incapacitate(chosen[is_overcome], start_s + lasts_s[is_overcome], causes[is_overcome])

    def _wake(self, chosen: np.ndarray, is_cued: np.ndarray, is_urgent: np.ndarray, now_s: float) -> None:
        """A cue starts a person's response. If it is urgent, they go at once."""
        is_woken = (is_cued | is_urgent) & (self._crowd.state[chosen] == State.WAITING.value)
        self._crowd.rouse(chosen[is_woken], now_s + (self._waking_s[chosen] * ~is_urgent)[is_woken])

    def _incapacitate(self, chosen: np.ndarray, times_s: np.ndarray, causes: np.ndarray | int) -> None:
        if len(chosen):
            self.incapacitated_s[chosen], self.cause[chosen] = times_s, causes
            self._crowd.stop(chosen, State.INCAPACITATED)


def _fire_cues(fire: Fire, air: Air, surface: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Who senses the fire, and who is hurt by heat past its limit."""
    is_cued = np.zeros(len(surface), bool)
    for name, level in fire.rules.cues:
        is_cued |= air.get(name, 0.0) >= level
    return is_cued, fire.tenability.severities(air, surface)[:2].max(axis=0) > 1
