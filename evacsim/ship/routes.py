"""The ship-wide graph of gates, and the distance from each gate to each goal."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from evacsim.ship.floorplan import Floorplan
from evacsim.ship.openings import LONGEST_GATE_M
from evacsim.ship.surfaces import Portal

NO_GATE = -1
# Distances are known only to a gate's length. Charging that much for a crossing rules out walking in circles.
CROSSING_COST_M = LONGEST_GATE_M


@dataclass(frozen=True)
class Goal:
    id: str
    kind: str  # station, exit, any_exit or craft
    gates: np.ndarray  # crossing one of these reaches it
    surface: int = -1  # a station's own


class Routes(NamedTuple):
    """Both tables are indexed [goal, gate]."""

    onward_m: np.ndarray
    next_gate: np.ndarray


class GateGraph:
    """Gates are one-way: each leaves one surface. They are numbered surface by surface."""

    def __init__(self, floorplans: list[Floorplan], portals: list[Portal]) -> None:
        counts = [len(plan.gates) for plan in floorplans]
        self.first = np.concatenate([[0], np.cumsum(counts)])
        self.leaves = np.repeat(np.arange(len(floorplans)), counts)
        self.portal = np.concatenate([plan.gate_portals for plan in floorplans])
        self.enters = np.array(
            [portals[p].other_side(s) for p, s in zip(self.portal, self.leaves, strict=True)], dtype=int
        )
        legs = [self._legs_across(index, plan) for index, plan in enumerate(floorplans)]
        self._entry, self._exit, self._length_m = (np.concatenate(part) for part in zip(*legs, strict=True))

    def gates_of(self, surface: int) -> slice:
        return slice(self.first[surface], self.first[surface + 1])

    def routes(self, goals: list[Goal], closed: np.ndarray | None = None) -> Routes:
        """Shortest routes. A `closed` surface can be left but not entered."""
        count = len(self.portal)
        is_open = np.ones(count, bool) if closed is None else ~np.append(closed, False)[self.enters]
        usable = is_open[self._entry]
        backwards = coo_array(
            (self._length_m[usable], (self._exit[usable], self._entry[usable])), shape=(count, count)
        ).tocsr()
        onward_m = np.full((len(goals), count), np.inf)
        next_gate = np.full((len(goals), count), NO_GATE, np.int32)
        for index, goal in enumerate(goals):
            if len(ends := goal.gates[is_open[goal.gates]]):
                onward_m[index], following, _ = dijkstra(
                    backwards, indices=ends, min_only=True, return_predecessors=True
                )
                next_gate[index] = following.clip(min=NO_GATE)
        return Routes(onward_m, next_gate)

    def _legs_across(self, surface: int, plan: Floorplan) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        # A portal's gates come in the same order on both of its sides.
        entries = np.flatnonzero(self.enters == surface)
        entries = entries[np.argsort(self.portal[entries], kind="stable")]
        two_way = np.flatnonzero(self.enters[self.gates_of(surface)] >= 0)
        lengths_m = plan.distances_to_gates(plan.gate_points[two_way])
        leads_on = plan.gate_portals[two_way, None] != plan.gate_portals
        entry, leaving = np.nonzero(np.isfinite(lengths_m) & leads_on)
        return entries[entry], self.first[surface] + leaving, lengths_m[entry, leaving] + CROSSING_COST_M
