"""The walks from each station to each craft or exit, round all that the crew know to be closed."""

import numpy as np

from evacsim.ship.routing.routes import NO_GATE
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.movement.knowledge import RouteKnowledge, Ways

# Engineering judgement.
PARTY_SPEED_M_S = 0.6


class WalksToCraft:
    """The walk from each station to each craft or exit.

    `walks_s` and `gates`, the point to leave the station by, are indexed [station, means].

    `closed` is what they were worked out for. It leaves out later closures that lie on none of the walks.
    """

    closed: Ways
    _seen: tuple[Ways, Ways]
    _is_walked: np.ndarray

    def __init__(
        self, case: Case, knowledge: RouteKnowledge, stations: np.ndarray, means: np.ndarray
    ) -> None:
        self._case, self._knowledge, self._stations, self._means = case, knowledge, stations, means
        self._measure()

    def update(self) -> None:
        knowledge = self._knowledge
        if knowledge.closed is self._seen[0] and knowledge.reported is self._seen[1]:
            return
        closed, before = knowledge.closed | knowledge.reported, self._seen[0] | self._seen[1]
        is_in_the_way = any(self._is_walked[self._case.book.gates_of(way)].any() for way in closed - before)
        self._seen = knowledge.closed, knowledge.reported
        if is_in_the_way or not self.closed <= closed:
            self._measure()

    def _measure(self) -> None:
        knowledge, ship = self._knowledge, self._case.ship
        self._seen, self.closed = (
            (knowledge.closed, knowledge.reported),
            knowledge.closed | knowledge.reported,
        )
        routes = [self._case.book.route(self.closed, goal) for goal in self._means.tolist()]
        shape = (len(self._stations), len(self._means))
        self.walks_s, self.gates = np.full(shape, np.inf), np.zeros((*shape, 2))
        self._is_walked = np.zeros(len(ship.graph.portal), bool)
        for row, station in enumerate(self._stations):
            surface = ship.goals[station].surface
            own = ship.graph.gates_of(surface)
            if routes and len(gates := ship.floorplans[surface].gate_points):
                across_m = np.linalg.norm(gates - ship.middles[surface], axis=1)
                lengths_m = across_m + np.array([route.onward_m[own] for route in routes])
                self.walks_s[row] = lengths_m.min(axis=1) / PARTY_SPEED_M_S
                self.gates[row] = gates[lengths_m.argmin(axis=1)]
                for route, gate in zip(routes, own.start + lengths_m.argmin(axis=1), strict=True):
                    while gate != NO_GATE:
                        self._is_walked[gate], gate = True, route.next_gate[gate]
