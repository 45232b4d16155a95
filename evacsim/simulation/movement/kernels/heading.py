"""The direction in which a person would walk if nobody else were there."""

import math

import numpy as np

from evacsim.ship.dimensions import GATE_INSET_M, SIGHT_INSET_M
from evacsim.simulation.movement.kernels.compiler import inlined, kernel
from evacsim.simulation.movement.kernels.doorways import change_gate
from evacsim.simulation.movement.kernels.gait import Gait
from evacsim.simulation.movement.kernels.geometry import along, eye, is_screened, norm
from evacsim.simulation.movement.kernels.stations import arrive, halt, is_on_spot, shuffle_along
from evacsim.simulation.movement.kernels.tables import NONE, Row, State, Terrain, World
from evacsim.simulation.movement.kernels.wayfinding import find_gate, find_way

REVIEW_EVERY_S = 1.0
CORNER_RADIUS_M = 0.23
# This near a corner, the view past it is tried at every step.
CORNER_WATCH_M = 1.5
# People who come at a door from the side aim this far in front of it, to clear the post.
DOOR_APPROACH_M = 0.2
# Below this share of their free speed, people take whichever part of a doorway is handiest.
CROWDED_PACE = 0.8
# People who gain less than this in so long stop dodging: they take short steps and squeeze through.
# After twice as long they follow the bare line of sight, which no obstacle can lie across.
LEAST_PROGRESS_M, STALLED_AFTER_S = 0.1, 5.0


@inlined
def set_heading(world: World, gait: Gait, index: int) -> bool:
    """False if the person has stopped."""
    terrain, person, body = world.terrain, world.people[index], world.bodies[index]
    if person.clock_s >= person.review_s:
        _review(world, gait, index)
        if not body.is_moving:
            return False
    is_settling = person.state == State.SETTLING.value
    if is_settling and is_on_spot(world, person, body):
        halt(world, index, State.STANDING)
        return False
    if person.corner != NONE:
        corner = terrain.corners[person.corner]
        if norm(corner.x - body.x, corner.y - body.y) < CORNER_WATCH_M:
            if is_settling:
                _look_past_corner(terrain, person, body, terrain.spots[person.spot])
            else:
                _look_past_corner(terrain, person, body, terrain.gates[person.gate])
    person.range_m = np.inf
    if person.corner != NONE:
        x, y = _round_corner(gait, terrain.corners[person.corner], person, body)
    elif is_settling:
        x, y = terrain.spots[person.spot].x - body.x, terrain.spots[person.spot].y - body.y
        person.range_m = norm(x, y)
    else:
        x, y = _through_gate(gait, terrain.gates[person.gate], person, body)
    scale = 1 / max(norm(x, y), 1e-12)
    body.heading_x, body.heading_y = x * scale, y * scale
    return True


@kernel
def _review(world: World, gait: Gait, index: int) -> None:
    """Check the way afresh: the crowd may have carried the person out of sight of it."""
    terrain, person, body = world.terrain, world.people[index], world.bodies[index]
    surface = terrain.surfaces[person.surface]
    body.is_moving = True
    is_there = person.surface == person.stop_surface and person.then_route == NONE
    if person.state == State.WALKING.value and is_there:
        arrive(world, index)
    x, y = eye(terrain, person.tile, body.x, body.y)
    if person.state == State.SETTLING.value:
        if person.blocker != NONE and person.pace < CROWDED_PACE:
            shuffle_along(world, index)
        length, person.corner = find_way(terrain, surface, x, y, terrain.spots[person.spot])
        _note_progress(person, length)
        if length == np.inf or (person.is_on_errand and person.stalled_s >= STALLED_AFTER_S):
            halt(world, index, State.STANDING)
    elif person.state == State.WALKING.value:
        _review_gate(world, gait, index, x, y)
    person.review_s = person.clock_s + REVIEW_EVERY_S - 1e-6


@kernel
def _review_gate(world: World, gait: Gait, index: int, x: float, y: float) -> None:
    terrain, person = world.terrain, world.people[index]
    surface = terrain.surfaces[person.surface]
    if person.gate != NONE:
        if person.pace < CROWDED_PACE:
            change_gate(world, gait, person, x, y, person.stalled_s < STALLED_AFTER_S)
        length, person.corner = find_way(terrain, surface, x, y, terrain.gates[person.gate])
        if length < np.inf:
            _note_progress(person, length)
            return
    person.gate = find_gate(world, index, person.route)[1]
    _note_progress(person, np.inf)
    if person.gate == NONE:
        halt(world, index, State.LOST)
    else:
        person.corner = find_way(terrain, surface, x, y, terrain.gates[person.gate])[1]


@inlined
def _note_progress(person: Row, to_go_m: float) -> None:
    """Notice someone who moves but gets no nearer. A review that was not due means a new target."""
    if person.review_s == 0 or to_go_m < person.least_to_go_m - LEAST_PROGRESS_M:
        person.least_to_go_m, person.stalled_s = to_go_m, 0.0
    else:
        person.stalled_s += REVIEW_EVERY_S * person.factor


@kernel
def _look_past_corner(terrain: Terrain, person: Row, body: Row, target: Row) -> None:
    surface = terrain.surfaces[person.surface]
    following = terrain.ways[target.first_way + person.corner - surface.first_corner].next_corner
    if following == NONE:
        x, y = target.x, target.y
    else:
        following += surface.first_corner
        x, y = terrain.corners[following].x, terrain.corners[following].y
    eye_x, eye_y = eye(terrain, person.tile, body.x, body.y)
    if not is_screened(terrain, surface, eye_x, eye_y, x, y):
        person.corner = following


@inlined
def _berth(gait: Gait, person: Row, room_m: float, is_on_left: bool, in_crowd_m: float) -> float:
    """How far to keep from a corner or a door post beside a passage `room_m` wide.

    Alone, people cut it close. A crowd uses the passage's width, and opposing streams keep right.
    """
    if person.clock_s < person.wary_until_s and person.stalled_s < STALLED_AFTER_S:
        return min(gait.oncoming_berth_m, 0.6 * room_m) if is_on_left else 0.0
    return in_crowd_m if person.clock_s < person.crowded_until_s else 0.0


@inlined
def _round_corner(gait: Gait, corner: Row, person: Row, body: Row) -> tuple[float, float]:
    """Along the tangent to a circle about the corner, on its open side."""
    x, y = corner.x - body.x, corner.y - body.y
    is_on_left = x * corner.out_y - y * corner.out_x < 0
    # In a crowd, people keep the distance that they have from the wall leading up to the corner.
    off_wall_m = abs(x * corner.out_y - y * corner.out_x) * corner.half_turn_sine
    off_wall_m -= (x * corner.out_x + y * corner.out_y) * math.sqrt(1 - corner.half_turn_sine**2)
    lane_m = min(off_wall_m, corner.widest_berth)
    radius_m = max(CORNER_RADIUS_M, _berth(gait, person, corner.room, is_on_left, lane_m))
    if person.stalled_s >= 2 * STALLED_AFTER_S:
        radius_m = SIGHT_INSET_M
    sine = min(1.0, radius_m / max(norm(x, y), 1e-12))
    cosine = math.sqrt(1 - sine * sine)
    if is_on_left:
        sine = -sine
    return x * cosine - y * sine, x * sine + y * cosine


@inlined
def _through_gate(gait: Gait, gate: Row, person: Row, body: Row) -> tuple[float, float]:
    if person.stalled_s >= 2 * STALLED_AFTER_S and norm(gate.x - body.x, gate.y - body.y) > GATE_INSET_M:
        return gate.x - body.x, gate.y - body.y
    first, last = -gate.before, gate.length + gate.after
    room_m, end_is_on_left = last - first + 2 * GATE_INSET_M, gate.nx * gate.uy - gate.ny * gate.ux > 0
    berth_m = min(gait.berth_m, room_m / 2)
    position = along(gate, body.x, body.y)
    aim = min(max(position, 0.0), gate.length)
    aim = max(aim, first - GATE_INSET_M + _berth(gait, person, room_m, not end_is_on_left, berth_m))
    aim = min(aim, last + GATE_INSET_M - _berth(gait, person, room_m, end_is_on_left, berth_m))
    aside = position - min(max(aim, first), last)
    ahead = (gate.ax - body.x) * gate.nx + (gate.ay - body.y) * gate.ny
    if first - 0.01 <= position <= last + 0.01:
        ahead = max(ahead, 2 * DOOR_APPROACH_M)
    else:
        ahead -= min(DOOR_APPROACH_M, abs(aside) / 2)
        person.range_m = norm(ahead, aside)
    return ahead * gate.nx - aside * gate.ux, ahead * gate.ny - aside * gate.uy
