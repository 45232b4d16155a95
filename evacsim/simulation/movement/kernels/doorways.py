"""How a crowd spreads along a wide doorway, instead of all making for its nearest end."""

import numpy as np

from evacsim.simulation.movement.kernels.compiler import inlined
from evacsim.simulation.movement.kernels.gait import Gait
from evacsim.simulation.movement.kernels.geometry import distance_to, is_screened
from evacsim.simulation.movement.kernels.tables import NONE, Row, State, World

# Only those this near their gate count as its load, or mind the load of others.
CONTEST_M = 8.0


@inlined
def count_gate_loads(world: World, walkers: int) -> None:
    for gate_index in range(len(world.gate_loads)):
        world.gate_loads[gate_index] = 0
    for index in world.walkers[:walkers]:
        person, body = world.people[index], world.bodies[index]
        if person.state == State.WALKING.value and person.gate != NONE:
            world.gate_loads[person.gate] += (
                distance_to(world.terrain.gates[person.gate], body.x, body.y) < CONTEST_M
            )


@inlined
def change_gate(world: World, gait: Gait, person: Row, x: float, y: float, minds_load: bool) -> None:
    """Take the part of the same portal that is nearest, counting a detour for each person bound for it."""
    terrain, loads = world.terrain, world.gate_loads
    current = terrain.gates[person.gate]
    distance = distance_to(current, x, y)
    is_counted = distance < CONTEST_M
    detour_m = gait.detour_per_person_m if minds_load and is_counted else 0.0
    best, least = person.gate, distance + detour_m * (loads[person.gate] - 2)
    for index in range(current.first_sibling, current.end_sibling):
        cost = distance_to(terrain.gates[index], x, y) + detour_m * loads[index]
        if cost < least and world.onward_m[person.route, index] < np.inf:
            best, least = index, cost
    gate = terrain.gates[best]
    if best != person.gate and not is_screened(
        terrain, terrain.surfaces[person.surface], x, y, gate.x, gate.y
    ):
        loads[person.gate] -= is_counted
        loads[best] += is_counted
        person.least_to_go_m += distance_to(gate, x, y) - distance
        person.gate = best
