"""How people spread out inside an assembly station."""

import numpy as np

from evacsim.simulation.kernels.compiler import inlined, kernel
from evacsim.simulation.kernels.geometry import norm
from evacsim.simulation.kernels.tables import NONE, Row, State, World

# A spot one metre farther from the doors is worth three metres of walking.
WALK_RELUCTANCE = 0.3
ON_THE_SPOT_M = 0.1
BESIDE_THE_SPOT_M = 0.5


@inlined
def halt(world: World, index: int, state: State) -> None:
    person = world.people[index]
    person.state = state.value
    person.vx = person.vy = person.held_s = person.squeeze = 0.0
    world.bodies[index].is_moving = False


@kernel
def assemble(world: World, index: int) -> None:
    """Count a person in, and send them to the free spot farthest from the doors."""
    person, body = world.people[index], world.bodies[index]
    surface = world.terrain.surfaces[person.surface]
    if np.isnan(person.assembled_s):
        person.assembled_s = person.clock_s
    best = -np.inf
    for spot_index in range(surface.first_spot, surface.end_spot):
        spot = world.terrain.spots[spot_index]
        merit = spot.depth - WALK_RELUCTANCE * norm(spot.x - body.x, spot.y - body.y)
        merit -= 1e4 * world.spot_users[spot_index]
        if merit > best:
            best, person.spot = merit, spot_index
    if person.spot == NONE:
        halt(world, index, State.STANDING)
        return
    world.spot_users[person.spot] += 1
    person.state = State.SETTLING.value
    person.review_s = 0.0


@inlined
def is_on_spot(world: World, person: Row, body: Row) -> bool:
    spot = world.terrain.spots[person.spot]
    reach = ON_THE_SPOT_M if world.spot_users[person.spot] == 1 else BESIDE_THE_SPOT_M
    return norm(spot.x - body.x, spot.y - body.y) < reach


@kernel
def shuffle_along(world: World, index: int) -> None:
    """Someone who stands in the way to a spot moves on to it, and gives up their own."""
    person, other = world.people[index], world.people[world.people[index].blocker]
    if other.state != State.STANDING.value or other.surface != person.surface or other.spot == NONE:
        return
    body, wanted, given = (
        world.bodies[index],
        world.terrain.spots[person.spot],
        world.terrain.spots[other.spot],
    )
    if norm(wanted.x - given.x, wanted.y - given.y) < norm(wanted.x - body.x, wanted.y - body.y):
        person.spot, other.spot = other.spot, person.spot
        other.state = State.SETTLING.value
        person.review_s = other.review_s = 0.0
