"""The depth of water anywhere in the ship, under surfaces that are level with the horizon."""

from typing import Protocol

import numpy as np

from evacsim.hazards.attitude import Attitude
from evacsim.hazards.floors import Floors
from evacsim.ship.ship import Ship

DRY = -1


class Levels(Protocol):
    """The level of each body of water over time."""

    def at(self, time_s: float, up: np.ndarray) -> np.ndarray:
        """How far each body of water stands over its origin, along `up`. -inf for one that is empty."""


class Doors(Protocol):
    """Which doors are shut to water over time."""

    def shut(self, time_s: float) -> np.ndarray:
        """For each portal."""


class UsualDoors:
    """Cabin doors, watertight doors and hatches are shut, and all else is open."""

    def __init__(self, ship: Ship) -> None:
        cabins = {index for index, space in enumerate(ship.layout.spaces) if space.kind == "cabin"}
        self._is_shut = np.array(
            [any(p.closure) or (p.kind == "door" and bool(cabins & {p.left, p.right})) for p in ship.portals],
            bool,
        )

    def shut(self, time_s: float) -> np.ndarray:
        return self._is_shut


class WetPlan:
    """Which body of water each space may hold, or DRY. The histories of an ensemble share one."""

    def __init__(self, ship: Ship, body_of_space: np.ndarray, origins: np.ndarray) -> None:
        self.floors, self.body = Floors(ship), body_of_space
        self.affected = self.floors.touching(body_of_space != DRY)
        self.x, self.y, z = np.vstack([origins, np.zeros(3)])[body_of_space].T.copy()
        self.floor_m = np.array([space.deck.z for space in ship.layout.spaces]) - z


class Water:
    """A water field from the levels of bodies of water.

    A stair stands in the water of the space at its foot. Its upper half is also as deep as the water at its
    head, which runs down it. `hatches` may give each surface's portal at that head, and no water then runs
    down while it is shut.
    """

    def __init__(
        self,
        plan: WetPlan,
        attitude: Attitude,
        levels: Levels,
        doors: Doors,
        hatches: np.ndarray | None = None,
    ) -> None:
        self._plan, self._attitude, self._levels, self._doors = plan, attitude, levels, doors
        self.affected, self._hatches = plan.affected, hatches

    def depth_m(self, time_s: float, surface: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        plan, floors, up = self._plan, self._plan.floors, self._attitude.up(time_s)
        levels_m = np.append(self._levels.at(time_s, up), -np.inf)[plan.body] - up[2] * plan.floor_m

        def over_floor_m(space: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
            return levels_m[space] - up[0] * (x - plan.x[space]) - up[1] * (y - plan.y[space])

        depth_m = over_floor_m(floors.below[surface], x, y)
        if (on_stair := np.flatnonzero(surface >= len(plan.body))).size:
            surface, x, y = surface[on_stair], x[on_stair], y[on_stair]
            nearer = floors.space(surface, x, y)
            running_m = np.where(nearer != floors.below[surface], over_floor_m(nearer, x, y), 0)
            if self._hatches is not None:
                running_m[self.shut_doors(time_s)[self._hatches[surface]]] = 0
            standing_m = depth_m[on_stair] - up[2] * floors.height_m(surface, x, y)
            depth_m[on_stair] = np.maximum(standing_m, running_m)
        return np.maximum(depth_m, 0)

    def shut_doors(self, time_s: float) -> np.ndarray:
        return self._doors.shut(time_s)
