"""How people find a place to stand, in an assembly station or on an errand."""

import numpy as np

from evacsim.simulation.movement.kernels.compiler import inlined, kernel
from evacsim.simulation.movement.kernels.geometry import norm
from evacsim.simulation.movement.kernels.tables import NONE, Row, State, World

# A spot one metre farther from the doors is worth three metres of walking.
WALK_RELUCTANCE = 0.3
ON_THE_SPOT_M = 0.1
BESIDE_THE_SPOT_M = 0.5
# On an errand, people walk this far to have a spot of their own.
ELBOW_ROOM_M = 1.5


@inlined
def halt(world: World, index: int, state: State) -> None:
    person = world.people[index]
    person.state = state.value
    person.vx = person.vy = person.held_s = person.squeeze = 0.0
    world.bodies[index].is_moving = False


@kernel
def arrive(world: World, index: int) -> None:
    """Send a person to a spot. In a station they are counted in, and take the one farthest from the doors."""
    person, body = world.people[index], world.bodies[index]
    surface = world.terrain.surfaces[person.surface]
    if not person.is_on_errand and np.isnan(person.assembled_s):
        person.assembled_s, person.station = person.clock_s, person.surface
    best = -np.inf
    for spot_index in range(surface.first_spot, surface.end_spot):
        merit = _merit(world.terrain.spots[spot_index], world.spot_users[spot_index], person, body)
        if merit > best:
            best, person.spot = merit, spot_index
    if person.is_on_errand and np.isnan(person.stand_x) and person.last_portal == NONE:
        person.spot = NONE  # They have been here all along.
    if person.spot == NONE:
        halt(world, index, State.STANDING)
        return
    world.spot_users[person.spot] += 1
    person.state = State.SETTLING.value
    person.review_s = 0.0


@inlined
def _merit(spot: Row, users: int, person: Row, body: Row) -> float:
    walk_m = norm(spot.x - body.x, spot.y - body.y)
    if not person.is_on_errand:
        return spot.depth - WALK_RELUCTANCE * walk_m - 1e4 * users
    aside_m = walk_m if np.isnan(person.stand_x) else norm(spot.x - person.stand_x, spot.y - person.stand_y)
    return -aside_m - ELBOW_ROOM_M * users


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
    if person.is_on_errand or other.is_on_errand:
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
