"""From the stations off the ship: the order, the parties called to each craft, and when a boat leaves."""

import numpy as np

from evacsim.simulation.case import Case
from evacsim.simulation.craft import Fleet
from evacsim.simulation.crowd import Crowd
from evacsim.simulation.kernels.tables import State
from evacsim.simulation.muster import Muster

# All engineering judgement.
REVIEW_EVERY_S = 5.0
PARTY_SIZE = 10
PARTY_SPEED_M_S = 0.6
# A party is called this long before it is needed, on top of its walk.
NOTICE_S = 30.0


class Abandonment:
    """People leave in the craft. Only a layout with no craft is abandoned by its exits."""

    def __init__(self, case: Case, crowd: Crowd, muster: Muster, stays: np.ndarray) -> None:
        """`stays` marks the people whose goal is a station and no more."""
        self._case, self._crowd, self._muster, self._leaves = case, crowd, muster, ~stays
        self.fleet = Fleet(case.ship, crowd)
        self.order_s: float | None = None
        self._means = self.fleet.goals if len(self.fleet.goals) else case.ship.goals_of("any_exit")
        self._review_s = 0.0
        self._measured: np.ndarray | None = None
        self._measure_walks()
        self._had_way_off = np.isfinite(self._walks_s).any(axis=1)

    def update(self, now_s: float) -> None:
        if not len(self._means):
            return
        if self.order_s is None:
            if not self._is_order_due(now_s):
                return
            self.order_s = now_s
            self.fleet.prepare(now_s)
        if now_s < self._review_s:
            return
        self._measure_walks()
        if len(self.fleet.goals):
            self._review_s = now_s + REVIEW_EVERY_S
            coming = self.fleet.coming()
            self._call_parties(now_s, coming)
            self._launch_boats(now_s, coming)
        elif self._crowd.tally[State.SETTLING] or self._crowd.tally[State.STANDING]:
            self._crowd.send(np.flatnonzero(self.awaits_a_seat()), self._means[0])

    def take_directly(self, chosen: np.ndarray) -> np.ndarray:
        """Send people who can reach no station to the nearest free seat. Returns those left over."""
        lengths_m = self._crowd.route_lengths_m(chosen, self.fleet.goals)
        seats = self.fleet.free_seats(self.fleet.coming())
        for row in np.flatnonzero(np.isfinite(lengths_m).any(axis=1)):
            open_m = np.where(seats > 0, lengths_m[row], np.inf)
            if np.isfinite(open_m.min()):
                seats[open_m.argmin()] -= 1
                self._crowd.send(chosen[row : row + 1], self.fleet.goals[open_m.argmin()])
        return chosen[self._crowd.goal[chosen] < 0]

    def awaits_a_seat(self) -> np.ndarray:
        """Who is at a station from which a free seat, or an exit, can be reached."""
        self._measure_walks()
        reachable = np.isfinite(self._walks_s)
        if len(self.fleet.goals):
            reachable &= self.fleet.free_seats(self.fleet.coming()) > 0
        is_served = np.isin(self._crowd.goal, self._muster.stations[reachable.any(axis=1)])
        return self._crowd.is_at_station() & self._leaves & is_served

    def is_cut_off(self) -> np.ndarray:
        """Who is at a station whose every way off the ship has since closed."""
        self._measure_walks()
        stations = self._muster.stations[self._had_way_off & np.isinf(self._walks_s).all(axis=1)]
        return self._crowd.is_at_station() & self._leaves & np.isin(self._crowd.goal, stations)

    def _is_order_due(self, now_s: float) -> bool:
        procedure, tally = self._case.procedure, self._crowd.tally
        if procedure.abandon_at is not None:
            return now_s >= procedure.abandon_at
        assembled = tally[State.SETTLING] + tally[State.STANDING]
        awaited = np.count_nonzero(self._muster.is_bound_for_station())
        return assembled >= procedure.abandon_share * awaited - 1e-9

    def _measure_walks(self) -> None:
        """For each station and craft: the time to walk there, and the gate to leave the station by."""
        onward_m, ship = self._crowd.world.onward_m, self._case.ship
        if onward_m is self._measured:
            return
        self._measured = onward_m
        shape = (len(self._muster.stations), len(self._means))
        self._walks_s, self._gates = np.full(shape, np.inf), np.zeros((*shape, 2))
        for row, station in enumerate(self._muster.stations):
            surface = ship.goals[station].surface
            if len(gates := ship.floorplans[surface].gate_points):
                across_m = np.linalg.norm(gates - ship.surfaces[surface].polygon.centroid.coords[0], axis=1)
                lengths_m = across_m + onward_m[self._means, ship.graph.gates_of(surface)]
                self._walks_s[row] = lengths_m.min(axis=1) / PARTY_SPEED_M_S
                self._gates[row] = gates[lengths_m.argmin(axis=1)]

    def _call_parties(self, now_s: float, coming: np.ndarray) -> None:
        crowd, fleet = self._crowd, self.fleet
        seats = fleet.free_seats(coming)
        is_waiting = crowd.is_at_station() & self._leaves
        waiting = np.bincount(crowd.goal[is_waiting], minlength=len(self._muster.stations))
        # A craft is busy until it has taken in those already called.
        busy_s = np.maximum(fleet.ready_s - now_s, 0) + coming * fleet.board_s
        is_due = (waiting[:, None] > 0) & (seats > 0) & (busy_s < self._walks_s + NOTICE_S)
        stations, crafts = np.nonzero(is_due & np.isfinite(self._walks_s))
        for pair in np.argsort(self._walks_s[stations, crafts], kind="stable"):
            station, craft = stations[pair], crafts[pair]
            walks_s = self._walks_s[station]
            if not (seats[craft] and waiting[station] and busy_s[craft] < walks_s[craft] + NOTICE_S):
                continue
            # Nearer craft keep the people whom they can take in before this one is even reached.
            spare_s = np.where(walks_s < walks_s[craft], walks_s[craft] - np.maximum(walks_s, busy_s), 0)
            kept = np.minimum(seats, np.ceil(np.maximum(spare_s, 0) / fleet.board_s)).sum()
            size = max(PARTY_SIZE, int(2 * REVIEW_EVERY_S / fleet.board_s[craft]))
            size = int(min(size, seats[craft], waiting[station] - kept))
            if size > 0:
                present = np.flatnonzero(is_waiting & (crowd.goal == station))
                x, y = self._gates[station, craft]
                party = present[
                    np.hypot(crowd.x[present] - x, crowd.y[present] - y).argsort(kind="stable")[:size]
                ]
                crowd.send(party, fleet.goals[craft])
                waiting[station] -= size
                seats[craft] -= size
                coming[craft] += size
                busy_s[craft] += size * fleet.board_s[craft]

    def _launch_boats(self, now_s: float, coming: np.ndarray) -> None:
        """A part-full boat leaves once nobody is coming, and other craft have seats for all who might."""
        fleet = self.fleet
        idle = np.flatnonzero(
            fleet.is_lowered & (fleet.launched_s == np.inf) & (coming == 0) & (fleet.boarded() > 0)
        )
        if not len(idle):
            return
        expected = self._crowd.goal[self._muster.is_bound_for_station() & self._leaves]
        expected = np.bincount(expected, minlength=len(self._muster.stations))
        reachable = np.isfinite(self._walks_s) & (expected[:, None] > 0)
        for boat in idle.tolist():
            seats = fleet.free_seats(coming)
            others = reachable[reachable[:, boat]].all(axis=0) & (np.arange(len(seats)) != boat)
            rivals = expected[reachable[:, others].any(axis=1) | reachable[:, boat]].sum()
            if not seats[boat] or not reachable[:, boat].any() or seats[others].sum() >= rivals:
                fleet.launch(boat, now_s)
