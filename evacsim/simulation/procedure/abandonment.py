"""From the stations off the ship: the order, the parties called to each craft, and when a boat leaves."""

import numpy as np

from evacsim.people.manifest import Manifest
from evacsim.simulation.craft.fleet import Fleet
from evacsim.simulation.craft.seating import plan_seats
from evacsim.simulation.craft.walks import WalksToCraft
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.movement.crowd import Crowd
from evacsim.simulation.movement.kernels.tables import State
from evacsim.simulation.procedure.muster import Muster

# All engineering judgement.
REVIEW_EVERY_S = 5.0
PLAN_EVERY_S = 60.0
PARTY_SIZE = 10
# A slow craft takes smaller parties, so that nobody queues at it while another stands idle.
LONGEST_BOARDING_S = 110.0
# A party is called this long before it is needed, on top of its walk.
NOTICE_S = 30.0


class Abandonment:
    """Takes people from the stations to the craft or, in a layout with no craft, to the exits."""

    def __init__(self, case: Case, crowd: Crowd, muster: Muster, fleet: Fleet, manifest: Manifest) -> None:
        self._case, self._crowd, self._muster, self.fleet = case, crowd, muster, fleet
        self._household = manifest.household
        self._leaves = ~np.isin(manifest.goal, muster.stations) & case.procedure.abandon
        self.order_s: float | None = None
        self._means = self.fleet.goals if len(self.fleet.goals) else case.ship.goals_of("any_exit")
        self._review_s = self._plan_s = 0.0
        self._quotas = np.zeros((len(muster.stations), len(self._means)), int)
        # Indexed [person, craft]: those that someone with no station could reach, but found full.
        self._found_full = np.zeros((len(manifest.goal), len(fleet.goals)), bool)
        self._walks = WalksToCraft(case, crowd.knowledge, muster.stations, self._means)
        self._had_way_off = np.isfinite(self._walks.walks_s).any(axis=1)

    def update(self, now_s: float, has_duty: np.ndarray) -> None:
        if not len(self._means) or not self._case.procedure.abandon:
            return
        if self.order_s is None:
            if not self._is_order_due(now_s, has_duty):
                return
            self.order_s, self._review_s = now_s, now_s + self._case.procedure.head_count
            self.fleet.prepare(self._review_s)
        if now_s < self._review_s:
            return
        self._walks.update()
        if len(self.fleet.goals):
            self._review_s = now_s + REVIEW_EVERY_S
            coming = self.fleet.coming()
            self._call_parties(now_s, coming)
            self._launch_boats(now_s, coming)
        elif self._crowd.tally[State.SETTLING] or self._crowd.tally[State.STANDING]:
            self._lead(np.flatnonzero(self.awaits_a_seat()), self._means[0])

    def take_directly(self, chosen: np.ndarray) -> np.ndarray:
        """Send people who can reach no station to the nearest free seat. Returns those left over."""
        if not len(chosen) or not self._case.procedure.abandon:
            return chosen
        lengths_m = self._crowd.route_lengths_m(chosen, self.fleet.goals)
        seats = self.fleet.free_seats(self.fleet.coming())
        rows = np.flatnonzero(np.isfinite(lengths_m).any(axis=1))
        for row in rows[lengths_m[rows].min(axis=1, initial=np.inf).argsort(kind="stable")]:
            open_m = np.where(seats > 0, lengths_m[row], np.inf)
            if np.isfinite(open_m.min()):
                seats[open_m.argmin()] -= 1
                self._crowd.send(chosen[row : row + 1], self.fleet.goals[open_m.argmin()])
        is_left_over = self._crowd.goal[chosen] < 0
        self._found_full[chosen] = np.isfinite(lengths_m) & is_left_over[:, None]
        return chosen[is_left_over]

    def regain_a_seat(self) -> np.ndarray:
        """Those trapped for want of a seat, now that one within their reach has been given up."""
        if not self._found_full.any():
            return np.empty(0, int)
        is_free = self.fleet.free_seats(self.fleet.coming()) > 0
        is_trapped = self._crowd.state == State.TRAPPED.value
        return np.flatnonzero(is_trapped & self._found_full[:, is_free].any(axis=1))

    def awaits_a_seat(self) -> np.ndarray:
        """Who is at a station from which a free seat, or an exit, can be reached."""
        self._walks.update()
        reachable = np.isfinite(self._walks.walks_s)
        if len(self.fleet.goals):
            reachable &= self.fleet.free_seats(self.fleet.coming()) > 0
        is_served = np.isin(self._crowd.goal, self._muster.stations[reachable.any(axis=1)])
        return self._crowd.is_at_station() & self._leaves & is_served

    def is_cut_off(self) -> np.ndarray:
        """Who is at a station whose every way off the ship has since closed."""
        self._walks.update()
        stations = self._muster.stations[self._had_way_off & np.isinf(self._walks.walks_s).all(axis=1)]
        return self._crowd.is_at_station() & self._leaves & np.isin(self._crowd.goal, stations)

    def has_no_seat(self) -> np.ndarray:
        """Who is at a station and would leave, but finds every craft within reach full, gone or lost."""
        is_left_over = self._crowd.is_at_station() & self._leaves & ~self.awaits_a_seat() & ~self.is_cut_off()
        return is_left_over & bool(len(self.fleet.goals))

    def _is_order_due(self, now_s: float, has_duty: np.ndarray) -> bool:
        """Crew on duty are not waited for, as some of them wait for the order."""
        procedure = self._case.procedure
        if procedure.abandon_at is not None or now_s < procedure.alarm_at:
            return now_s >= (procedure.abandon_at or procedure.alarm_at)
        is_awaited = self._muster.is_bound_for_station() & ~has_duty
        assembled = np.count_nonzero(is_awaited & self._crowd.is_at_station())
        return bool(assembled >= procedure.abandon_share * np.count_nonzero(is_awaited) - 1e-9)

    def _lead(self, party: np.ndarray, goal: int) -> None:
        self._crowd.knowledge.debrief(party)
        self._crowd.knowledge.brief(party, within=self._walks.closed)
        self._crowd.send(party, goal)

    def _call_parties(self, now_s: float, coming: np.ndarray) -> None:
        crowd, fleet = self._crowd, self.fleet
        seats = fleet.free_seats(coming)
        is_waiting = crowd.is_at_station() & self._leaves
        waiting = np.bincount(crowd.goal[is_waiting], minlength=len(self._muster.stations))
        # A craft is busy until it has taken in those already called.
        busy_s = np.maximum(fleet.ready_s - now_s, 0) + coming * fleet.board_s
        self._quotas *= np.isfinite(self._walks.walks_s) & (seats > 0)
        is_served = (waiting > 0) & (np.isfinite(self._walks.walks_s) & (seats > 0)).any(axis=1)
        if now_s >= self._plan_s or not self._quotas[is_served].any(axis=1).all():
            self._quotas = plan_seats(waiting, self._walks.walks_s, seats, busy_s, fleet.board_s)
            self._plan_s = now_s + PLAN_EVERY_S
        stations, crafts = np.nonzero((self._quotas > 0) & (busy_s < self._walks.walks_s + NOTICE_S))
        for pair in np.argsort(self._walks.walks_s[stations, crafts], kind="stable"):
            station, craft = stations[pair], crafts[pair]
            quota = self._quotas[station, craft]
            size = min(_party_size(fleet.board_s[craft]), seats[craft], waiting[station], quota)
            if size > 0 and busy_s[craft] < self._walks.walks_s[station, craft] + NOTICE_S:
                present = np.flatnonzero(is_waiting & (crowd.goal == station))
                party = self._pick_party(present, self._walks.gates[station, craft], size, seats[craft])
                self._lead(party, fleet.goals[craft])
                self._quotas[station, craft] = max(quota - len(party), 0)
                waiting[station] -= len(party)
                seats[craft] -= len(party)
                coming[craft] += len(party)
                busy_s[craft] += len(party) * fleet.board_s[craft]

    def _pick_party(self, present: np.ndarray, gate: np.ndarray, size: int, seats: int) -> np.ndarray:
        """Those nearest the gate. A family is parted only to fill the last seats."""
        crowd = self._crowd
        nearest = present[
            np.hypot(crowd.x[present] - gate[0], crowd.y[present] - gate[1]).argsort(kind="stable")
        ]
        _, first, household = np.unique(self._household[nearest], return_index=True, return_inverse=True)
        turn = first[household]
        party = nearest[np.argsort(turn, kind="stable")]
        return party[: min(seats, np.count_nonzero(turn <= np.sort(turn)[size - 1]))]

    def _launch_boats(self, now_s: float, coming: np.ndarray) -> None:
        """A part-full boat leaves once nobody is coming, and other craft have seats for all who might."""
        fleet = self.fleet
        idle = np.flatnonzero(fleet.waiting_boats() & (coming == 0))
        if fleet.is_emptying:
            idle = idle[fleet.free_seats(coming)[idle] == 0]
        if not len(idle):
            return
        expected = self._crowd.goal[self._muster.is_bound_for_station() & self._leaves]
        expected = np.bincount(expected, minlength=len(self._muster.stations))
        reachable = np.isfinite(self._walks.walks_s) & (expected[:, None] > 0)
        for boat in idle.tolist():
            seats = fleet.free_seats(coming)
            others = reachable[reachable[:, boat]].all(axis=0) & (np.arange(len(seats)) != boat)
            rivals = expected[reachable[:, others].any(axis=1) | reachable[:, boat]].sum()
            if not seats[boat] or not reachable[:, boat].any() or seats[others].sum() >= rivals:
                fleet.launch(boat, now_s)


def _party_size(board_s: float) -> int:
    """Never fewer than the craft takes in between two calls."""
    return max(1, min(PARTY_SIZE, int(LONGEST_BOARDING_S / board_s)), int(2 * REVIEW_EVERY_S / board_s))
