"""Which gate a person makes for, and round which corner."""

import numpy as np

from evacsim.simulation.movement.kernels.compiler import entry, kernel
from evacsim.simulation.movement.kernels.geometry import distance_to, eye, is_screened, norm
from evacsim.simulation.movement.kernels.tables import NONE, Row, Terrain, World


@kernel
def find_way(terrain: Terrain, surface: Row, x: float, y: float, target: Row) -> tuple[float, int]:
    """The length of the shortest way to a gate or a spot, and its first corner."""
    if not is_screened(terrain, surface, x, y, target.x, target.y):
        return norm(target.x - x, target.y - y), NONE
    shortest, first_corner = np.inf, NONE
    for index in range(surface.first_corner, surface.end_corner):
        corner = terrain.corners[index]
        onward = terrain.ways[target.first_way + index - surface.first_corner].length
        length = norm(corner.x - x, corner.y - y) + onward
        if length < shortest - 1e-9 and not is_screened(terrain, surface, x, y, corner.x, corner.y):
            shortest, first_corner = length, index
    return shortest, first_corner


@kernel
def find_gate(world: World, index: int, route: int) -> tuple[float, int]:
    """The length of a person's shortest route by one row of the route tables, and its first gate."""
    terrain, person, body = world.terrain, world.people[index], world.bodies[index]
    surface = terrain.surfaces[person.surface]
    x, y = eye(terrain, person.tile, body.x, body.y)
    shortest, first_gate = np.inf, NONE
    for gate_index in range(surface.first_gate, surface.end_gate):
        gate, onward = terrain.gates[gate_index], world.onward_m[route, gate_index]
        if onward + norm(gate.x - x, gate.y - y) < shortest:
            length = onward + find_way(terrain, surface, x, y, gate)[0]
            if length < shortest:
                shortest, first_gate = length, gate_index
    return shortest, first_gate


@kernel
def nearest_sibling(terrain: Terrain, gate_index: int, x: float, y: float) -> int:
    """The nearest gate of the same portal."""
    gate = terrain.gates[gate_index]
    nearest, least = gate_index, distance_to(gate, x, y)
    for index in range(gate.first_sibling, gate.end_sibling):
        distance = distance_to(terrain.gates[index], x, y)
        if distance < least:
            nearest, least = index, distance
    return nearest


@entry
def measure_routes(
    world: World, chosen: np.ndarray, routes: np.ndarray, stop_surfaces: np.ndarray, lengths_m: np.ndarray
) -> None:
    """Fill in each chosen person's walking distance to each target. `routes` is indexed like the lengths."""
    for row, index in enumerate(chosen):
        for column, surface in enumerate(stop_surfaces):
            is_there = world.people[index].surface == surface
            lengths_m[row, column] = 0.0 if is_there else find_gate(world, index, routes[row, column])[0]


@entry
def find_first_gates(world: World, chosen: np.ndarray, gates: np.ndarray) -> None:
    """Fill in the gate that each chosen person would make for now. `gates` is indexed by person."""
    for index in chosen:
        gates[index] = find_gate(world, index, world.people[index].route)[1]
