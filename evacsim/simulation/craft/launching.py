"""When a boat or a raft leaves. The rules are engineering judgement."""

import numpy as np

from evacsim.simulation.craft.fleet import Fleet
from evacsim.simulation.craft.threats import Threats

# A boat waits this many times as long for people who have been called to it.
PATIENCE_WITH_THE_CALLED = 2
# One that is threatened before anyone is in it takes those at hand, and leaves at the first gap this long.
GAP_S = 5.0


class Launching:
    """Decides it from what the boat's crew can know. Both methods return those who are left behind."""

    def __init__(self, wait_s: float, fleet: Fleet, threats: Threats) -> None:
        self._wait_s, self._fleet, self._threats = wait_s, fleet, threats
        self._was_threatened_empty, self._is_in_smoke = (np.zeros(len(fleet.goals), bool) for _ in range(2))
        self.has_fled = False

    def flee(self, now_s: float) -> list[int]:
        """Asked every tick."""
        if not self._threats.are_possible:
            return []
        is_threatened, self._is_in_smoke = self._threats.at(now_s)
        fleet = self._fleet
        self._was_threatened_empty = is_threatened & (self._was_threatened_empty | (fleet.boarded() == 0))
        is_loading = self._was_threatened_empty & (fleet.idle_s(now_s) < GAP_S)
        boats = np.flatnonzero(fleet.waiting_boats() & is_threatened & ~is_loading).tolist()
        self.has_fled |= bool(boats)
        return [person for boat in boats for person in fleet.launch(boat, now_s)]

    def review(
        self, now_s: float, coming: np.ndarray, has_way: np.ndarray, awaited: np.ndarray, anywhere: int
    ) -> list[int]:
        """`has_way` is indexed [station, craft]. People are `awaited` by station, or `anywhere`."""
        fleet, left_behind = self._fleet, []
        is_overdue = fleet.idle_s(now_s) >= self._wait_s * np.where(coming, PATIENCE_WITH_THE_CALLED, 1)
        for boat in np.flatnonzero(fleet.waiting_boats() & (is_overdue | (coming == 0))).tolist():
            seats = fleet.free_seats(coming)
            is_done = is_overdue[boat] or not seats[boat] or self._is_in_smoke[boat]
            if is_done or not (fleet.is_emptying or _is_needed(boat, seats, has_way, awaited, anywhere)):
                left_behind += fleet.launch(boat, now_s)
        return left_behind


def _is_needed(boat: int, seats: np.ndarray, has_way: np.ndarray, awaited: np.ndarray, anywhere: int) -> bool:
    """Whether some who may yet come to it would find no seat in the other craft within their reach."""
    has_way = has_way & ((awaited[:, None] > 0) | (anywhere > 0))
    others = has_way[has_way[:, boat]].all(axis=0) & (np.arange(len(seats)) != boat)
    rivals = awaited[has_way[:, others].any(axis=1) | has_way[:, boat]].sum() + anywhere
    return bool(has_way[:, boat].any() and seats[others].sum() < rivals)
