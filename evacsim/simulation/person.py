"""A Mesa agent that reads one row of the crowd."""

import math
from typing import TYPE_CHECKING

import numpy as np

from evacsim.people.manifest import GROUP_NAMES
from evacsim.simulation.itineraries import Task
from evacsim.simulation.kernels.tables import State
from evacsim.simulation.mesa_import import Agent

if TYPE_CHECKING:
    from evacsim.simulation.model import EvacuationModel


class Person(Agent):
    """`index` is the number in the `person` column of the results."""

    def __init__(self, model: "EvacuationModel", index: int) -> None:
        super().__init__(model)
        self.index = index

    @property
    def x(self) -> float:
        return self._point()[0]

    @property
    def y(self) -> float:
        return self._point()[1]

    def _point(self) -> list[float]:
        crowd, ship, own = self.model._crowd, self.model._case.ship, [self.index]
        point = np.column_stack([crowd.x[own], crowd.y[own]])
        is_on_stair = ship.surfaces[crowd.surface[self.index]].stair
        return (ship.in_plan(crowd.surface[own], point) if is_on_stair else point)[0].tolist()

    @property
    def space(self) -> str | None:
        """The id of the space or stair that the person is in, or None once they have left."""
        if self.state == "left":
            return None
        return self.model._case.ship.surfaces[self.model._crowd.surface[self.index]].id

    @property
    def state(self) -> str:
        """waiting, walking, settling, standing, lost, trapped, incapacitated or left."""
        return State(self.model._crowd.state[self.index]).name.lower()

    @property
    def task(self) -> str | None:
        """gather, lifejacket, report, search, post or stay; None if the person has no errand."""
        task = Task(self.model._drill.errands.task[self.index])
        return task.name.lower() if task else None

    @property
    def group(self) -> str:
        return GROUP_NAMES[self.model._manifest.group[self.index]]

    @property
    def response_s(self) -> float:
        return float(self.model._crowd.people["response_s"][self.index])

    @property
    def free_speed_m_s(self) -> float:
        return float(self.model._manifest.speeds_m_s[self.index, 0])

    @property
    def speed_m_s(self) -> float:
        row = self.model._crowd.people[self.index]
        return math.hypot(row["vx"], row["vy"])

    @property
    def fed_gas(self) -> float:
        return float(self.model._exposure.burden.fed_gas[self.index])

    @property
    def fed_heat(self) -> float:
        return float(self.model._exposure.burden.fed_heat[self.index])
