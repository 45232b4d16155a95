"""A Mesa agent that reads one row of the crowd."""

import math
from typing import NamedTuple

import numpy as np

from evacsim.people.manifest import GROUP_NAMES, Manifest
from evacsim.ship.ship import Ship
from evacsim.simulation.exposure.dose import Dose
from evacsim.simulation.mesa_import import Agent, Model
from evacsim.simulation.movement.crowd import Crowd
from evacsim.simulation.movement.kernels.tables import State
from evacsim.simulation.procedure.drill import Drill
from evacsim.simulation.procedure.itineraries import Task


class PersonColumns(NamedTuple):
    """The parts of a run that have a row for each person, and the ship that they are on."""

    ship: Ship
    manifest: Manifest
    crowd: Crowd
    drill: Drill
    dose: Dose


class Person(Agent):
    """Someone aboard, as a Mesa agent. `index` is their number in the `person` column of the results."""

    def __init__(self, model: Model, index: int, columns: PersonColumns) -> None:
        super().__init__(model)
        self.index, self._columns = index, columns

    @property
    def x(self) -> float:
        return self._point()[0]

    @property
    def y(self) -> float:
        return self._point()[1]

    def _point(self) -> list[float]:
        crowd, ship, own = self._columns.crowd, self._columns.ship, [self.index]
        point = np.column_stack([crowd.x[own], crowd.y[own]])
        is_on_stair = ship.surfaces[crowd.surface[self.index]].stair
        return (ship.in_plan(crowd.surface[own], point) if is_on_stair else point)[0].tolist()

    @property
    def space(self) -> str | None:
        """The id of the space or stair that the person is in, or None once they have left."""
        if self.state == "left":
            return None
        return self._columns.ship.surfaces[self._columns.crowd.surface[self.index]].id

    @property
    def state(self) -> str:
        """waiting, walking, settling, standing, lost, trapped, incapacitated or left."""
        return State(self._columns.crowd.state[self.index]).name.lower()

    @property
    def task(self) -> str | None:
        """gather, lifejacket, report, search, post or stay; None if the person has no errand."""
        task = Task(self._columns.drill.errands.task[self.index])
        return task.name.lower() if task else None

    @property
    def group(self) -> str:
        return GROUP_NAMES[self._columns.manifest.group[self.index]]

    @property
    def response_s(self) -> float:
        return float(self._columns.crowd.people["response_s"][self.index])

    @property
    def free_speed_m_s(self) -> float:
        return float(self._columns.manifest.speeds_m_s[self.index, 0])

    @property
    def speed_m_s(self) -> float:
        row = self._columns.crowd.people[self.index]
        return math.hypot(row["vx"], row["vy"])

    @property
    def fed_gas(self) -> float:
        return float(self._columns.dose.fed_gas[self.index])

    @property
    def fed_heat(self) -> float:
        return float(self._columns.dose.fed_heat[self.index])
