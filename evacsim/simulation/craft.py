"""The survival craft of one run: their timings, seats and launching."""

from typing import NamedTuple

import numpy as np

from evacsim.ship.layout import Craft
from evacsim.ship.ship import Ship
from evacsim.simulation.crowd import Crowd
from evacsim.simulation.kernels.tables import State


class Timings(NamedTuple):
    prepare_s: float  # from the order to abandon ship
    board_s: float  # for each person
    clear_s: float  # from reaching the water


# docs/model.md gives the source of each.
DEFAULT_TIMINGS = {
    "lifeboat": Timings(300, 4, 60),
    "liferaft": Timings(300, 7, 60),
    "chute": Timings(120, 26, 30),
    "slide": Timings(120, 8, 30),
}
LOWERED_KINDS = ("lifeboat", "liferaft")


def lowering_time_s(drop_m: float) -> float:
    """At the least speed that the LSA Code allows a launching appliance: 0.4 + 0.02 H m/s."""
    return drop_m / (0.4 + 0.02 * drop_m)


def _timings(craft: Craft) -> Timings:
    given = {name: value for name in Timings._fields if (value := getattr(craft, name)) is not None}
    return DEFAULT_TIMINGS[craft.kind]._replace(**given)


class Fleet:
    """One row a craft, in the layout's order. A chute or slide clears each person by themselves."""

    def __init__(self, ship: Ship, crowd: Crowd) -> None:
        craft, self._crowd = ship.layout.craft, crowd
        self.goals = ship.goals_of("craft")
        self._goal_count = len(ship.goals)
        self._portals = np.flatnonzero(crowd.world.terrain.portals["is_craft"])
        self._capacity = np.array([each.capacity for each in craft], dtype=int)
        self.is_lowered = np.array([each.kind in LOWERED_KINDS for each in craft], dtype=bool)
        self._prepare_s, self.board_s, clear_s = np.array([_timings(each) for each in craft]).reshape(-1, 3).T
        drops_m = [max(0.0, each.deck.z - ship.layout.waterline) for each in craft]
        self._away_s = clear_s + self.is_lowered * np.array([lowering_time_s(drop_m) for drop_m in drops_m])
        self.ready_s = np.full(len(craft), np.inf)
        self.launched_s = np.full(len(craft), np.inf)
        self._turnstiles = crowd.world.turnstiles
        self._turnstiles["headway_s"][self._portals] = self.board_s[:, None]
        self._turnstiles["free_s"][self._portals] = np.inf

    def prepare(self, order_s: float) -> None:
        self.ready_s = order_s + self._prepare_s
        self._turnstiles["free_s"][self._portals] = self.ready_s + self.board_s

    def boarded(self) -> np.ndarray:
        return self._turnstiles["passed"][self._portals]

    def coming(self) -> np.ndarray:
        on_their_way = self._crowd.goal[self._crowd.state <= State.WALKING.value]
        return np.bincount(on_their_way[on_their_way >= 0], minlength=self._goal_count)[self.goals]

    def free_seats(self, coming: np.ndarray) -> np.ndarray:
        return np.where(self.launched_s == np.inf, self._capacity - self.boarded() - coming, 0)

    def launch(self, craft: int, now_s: float) -> None:
        """A full craft has left as its last person stepped in; another leaves now."""
        last_boarded_s = self._turnstiles["free_s"][self._portals[craft]] - self.board_s[craft]
        self.launched_s[craft] = last_boarded_s if self.boarded()[craft] == self._capacity[craft] else now_s

    def longest_wait_s(self, now_s: float) -> float:
        """The longest that a boat with people in it has gone without anyone boarding or launching it."""
        left_s, longest_s = self._crowd.people["left_s"], 0.0
        for craft in np.flatnonzero(self.is_lowered & (self.boarded() > 0)).tolist():
            events_s = np.append(np.sort(left_s[self._is_in(craft)]), min(self.launched_s[craft], now_s))
            longest_s = max(longest_s, np.diff(events_s).max())
        return longest_s

    def cleared_s(self) -> np.ndarray:
        """When each person is clear of the ship: NaN if aboard, infinite in a craft that has not left."""
        cleared_s = self._crowd.people["left_s"].copy()
        for craft in range(len(self._portals)):
            is_in = self._is_in(craft)
            left_s = self.launched_s[craft] if self.is_lowered[craft] else cleared_s[is_in]
            cleared_s[is_in] = left_s + self._away_s[craft]
        return cleared_s

    def _is_in(self, craft: int) -> np.ndarray:
        crowd = self._crowd
        return (crowd.people["last_portal"] == self._portals[craft]) & (crowd.state == State.LEFT.value)
