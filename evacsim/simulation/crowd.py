"""The people of one run as columns, and the calls into the kernels that move them."""

import numpy as np

from evacsim.people.manifest import Manifest
from evacsim.ship.routes import Routes
from evacsim.simulation.case import Case
from evacsim.simulation.kernels import tables
from evacsim.simulation.kernels.occupancy import occupy_tiles
from evacsim.simulation.kernels.queues import RINGS, weigh_queues
from evacsim.simulation.kernels.tables import NONE, State, World
from evacsim.simulation.kernels.tick import advance
from evacsim.simulation.kernels.wayfinding import measure_routes
from evacsim.simulation.turnstiles import build_turnstiles

TICK_S = 1.0


class Crowd:
    def __init__(self, case: Case, manifest: Manifest, *, record: bool = False) -> None:
        count, terrain = len(manifest.space), case.terrain
        self.gait = case.gait
        self.people, self.bodies = _new_people(manifest), np.zeros(count, tables.BODY)
        self.bodies["x"], self.bodies["y"] = manifest.position.T
        self.state, self.goal, self.surface = (self.people[name] for name in ("state", "goal", "surface"))
        self.x, self.y = self.bodies["x"], self.bodies["y"]
        barriers_on_a_tile = terrain.tiles["end_barrier"] - terrain.tiles["first_barrier"]
        self.world = World(
            terrain=terrain,
            people=self.people,
            bodies=self.bodies,
            first_in_tile=np.full(len(terrain.tiles), NONE, np.int32),
            turnstiles=build_turnstiles(case.ship, case.movement.profile),
            gate_loads=np.zeros(len(terrain.gates), np.int32),
            spot_users=np.zeros(len(terrain.spots), np.int32),
            onward_m=case.ship.routes.onward_m,
            next_gate=case.ship.routes.next_gate,
            near_walls=np.zeros(barriers_on_a_tile.max(), tables.NEAR_WALL),
            candidates=np.zeros(count + 1, np.uint32),
            # A neighbour is listed once for each portal that it is seen through, and a view cuts few.
            neighbours=np.zeros(4 * count, tables.NEIGHBOUR),
            walkers=np.zeros(count, np.int32),
            movers=np.zeros(count, np.int32),
        )
        occupy_tiles(self.world)
        self.steps_per_tick = case.movement.steps_per_second
        self.tally = np.bincount(self.state, minlength=len(State))
        self.track = np.zeros((self.steps_per_tick if record else 0, count, 3))
        weighs_queues = case.movement.route_choice == "queues"
        self._queues = np.zeros((len(terrain.gates), RINGS), np.int32) if weighs_queues else None

    def advance(self, start_s: float, end_s: float) -> None:
        if self._queues is not None:
            weigh_queues(self.world, self._queues, round(start_s / TICK_S))
        advance(self.world, self.gait, start_s, end_s, self.steps_per_tick, self.track, self.tally)

    def route_lengths_m(self, chosen: np.ndarray, goals: np.ndarray) -> np.ndarray:
        lengths_m = np.empty((len(chosen), len(goals)))
        measure_routes(self.world, chosen, goals, lengths_m)
        return lengths_m

    def is_at_station(self) -> np.ndarray:
        return (self.state == State.SETTLING.value) | (self.state == State.STANDING.value)

    def send(self, chosen: np.ndarray, goals: np.ndarray | int) -> None:
        """Give people a new goal. Those who have not responded yet set off when they do."""
        self._give_up_spots(chosen)
        self.goal[chosen] = goals
        self.state[chosen[self.state[chosen] != State.WAITING.value]] = State.WALKING.value
        self._replan(chosen)

    def stop(self, chosen: np.ndarray, state: State) -> None:
        self._give_up_spots(chosen)
        self.state[chosen], self.bodies["is_moving"][chosen] = state.value, False
        for name in ("vx", "vy", "held_s"):
            self.people[name][chosen] = 0

    def follow(self, routes: Routes) -> None:
        self.world = self.world._replace(onward_m=routes.onward_m, next_gate=routes.next_gate)
        self._replan(np.flatnonzero(self.state == State.WALKING.value))

    def _replan(self, chosen: np.ndarray) -> None:
        self.people["gate"][chosen] = NONE
        self.people["review_s"][chosen] = 0

    def _give_up_spots(self, chosen: np.ndarray) -> None:
        spots = self.people["spot"][chosen]
        np.subtract.at(self.world.spot_users, spots[spots != NONE], 1)
        self.people["spot"][chosen] = NONE


def _new_people(manifest: Manifest) -> np.ndarray:
    people = np.zeros(len(manifest.space), tables.PERSON)
    people["flat_m_s"], people["down_m_s"], people["up_m_s"] = manifest.speeds_m_s.T
    people["surface"], people["response_s"], people["goal"] = (
        manifest.space,
        manifest.response_s,
        manifest.goal,
    )
    people["factor"] = people["pace"] = 1
    people["assembled_s"] = people["left_s"] = np.nan
    people["at_line_s"] = np.inf
    for name in ("tile", "gate", "corner", "spot", "last_portal", "blocker"):
        people[name] = NONE
    return people
