"""The spaces and doorways that floodwater closes."""

import numpy as np

from evacsim.hazards.water.source import FloodRules, WaterField
from evacsim.ship.ways import Way
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.movement.knowledge import NO_WAYS, Ways

LOOK_EVERY_S = 2


class FloodedWays:
    """The ways that water has closed.

    `surfaces` marks those that are deep at their middle, and `gates` all that cannot be passed.

    A flight is left open: it leads up out of the water, or down to a landing that is closed.
    """

    def __init__(self, case: Case, water: WaterField | None) -> None:
        self._water, self._rules = water, case.hazards.flood or FloodRules()
        ship, self._graph, self._gates = case.ship, case.ship.graph, case.terrain.gates
        self.surfaces, self.gates = np.zeros(len(ship.surfaces), bool), np.zeros(len(self._gates), bool)
        self.announced = self.hidden = NO_WAYS
        self._is_barred = self.gates.copy()
        if water is None:
            return
        self._is_level = np.array([surface.slope == (0, 0) for surface in ship.surfaces])
        self._is_station = np.isin(np.arange(len(ship.surfaces)), case.muster_list.surfaces)
        leaves, enters = self._graph.leaves, self._graph.enters
        self._wet = np.flatnonzero(water.affected & self._is_level)
        self._near = np.flatnonzero((enters >= 0) & (water.affected[leaves] | water.affected[enters]))
        gates, middles = self._gates[self._near], ship.middles[self._wet]
        self._probes = (
            np.concatenate([self._wet, leaves[self._near], enters[self._near]]),
            *(np.concatenate([middles[:, axis], gates[name], gates[name]]) for axis, name in enumerate("xy")),
        )
        self._gate_ways = {gate: Way("gate", gate) for gate in self._near.tolist()}

    def update(self, now_s: float) -> bool:
        """True if anything has closed or opened."""
        if self._water is None or now_s % LOOK_EVERY_S:
            return False
        rules, graph, near = self._rules, self._graph, self._near
        depth_m = self._water.depth_m(now_s, *self._probes)
        is_deep, (here_m, beyond_m) = (
            depth_m[: len(self._wet)] > rules.closing_depth,
            depth_m[len(self._wet) :].reshape(2, -1),
        )
        is_held = self._water.shut_doors(now_s)[graph.portal[near]] & (
            abs(here_m - beyond_m) > rules.door_head
        )
        is_barred = is_held | ((beyond_m > rules.closing_depth) & self._is_level[graph.enters[near]])
        if np.array_equal(is_deep, self.surfaces[self._wet]) and np.array_equal(
            is_barred, self._is_barred[near]
        ):
            return False
        self.surfaces[self._wet], self._is_barred[near] = is_deep, is_barred
        self.gates[near] = is_barred | self.surfaces[graph.enters[near]]
        # The loss of a station is always announced.
        is_known = self.surfaces & (self._is_station | rules.announced)
        gates = frozenset(map(self._gate_ways.__getitem__, near[is_barred].tolist()))
        self.announced = _surface_ways(is_known) | (gates if rules.announced else NO_WAYS)
        self.hidden = _surface_ways(self.surfaces & ~is_known) | (NO_WAYS if rules.announced else gates)
        return True

    def seen_at(self, gate: int) -> Ways:
        """What someone learns on coming up to a gate: all of its doorway, and the space beyond."""
        if not self.gates[gate]:
            return NO_WAYS
        row, beyond = self._gates[gate], int(self._graph.enters[gate])
        doorway = [Way("gate", each) for each in range(row["first_sibling"], row["end_sibling"])]
        return self.hidden.intersection([*doorway, Way("surface", beyond)])


def _surface_ways(is_chosen: np.ndarray) -> Ways:
    return frozenset(Way("surface", surface) for surface in np.flatnonzero(is_chosen).tolist())
