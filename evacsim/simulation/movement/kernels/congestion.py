"""Where people are held up, and by what."""

import numpy as np

from evacsim.simulation.movement.kernels.compiler import entry, inlined
from evacsim.simulation.movement.kernels.geometry import distance_to
from evacsim.simulation.movement.kernels.heading import CROWDED_PACE
from evacsim.simulation.movement.kernels.tables import NONE, Row, State, World, record

# Persons per square metre (MSC.1/Circ.1533).
CONGESTED_DENSITY = 4.0
# A queue backs up through a portal if someone this near beyond it has less than half their pace.
BACKS_UP_WITHIN_M, QUEUEING_PACE = 1.5, 0.5
LONGEST_CHAIN = 40

# For a tile, and for the patch that has it in its corner. `cause` is the place that leads a running vote.
PATCH = record("area_m2 lost_s dense_s peak_density seen_s", "cause lead")
QUEUE = record("lost_s", "length longest")


@entry
def watch_queues(
    world: World,
    place_of_portal: np.ndarray,
    backed_up_by: np.ndarray,
    patches: np.ndarray,
    queues: np.ndarray,
    now_s: float,
    duration_s: float,
) -> None:
    """Charge each person's lost time to the place at the head of their queue.

    `backed_up_by` is scratch space, indexed [portal, side].
    """
    held = _list_held(world, backed_up_by)
    for index in world.movers[:held]:
        person = world.people[index]
        portal = _head_of_queue(world, backed_up_by, person.gate)
        queue, lost_s = queues[place_of_portal[portal]], (1 - _pace(person)) * duration_s
        queue.length += _pace(person) < QUEUEING_PACE
        # Waiting one's turn to board is the procedure, and no fault of the layout.
        if not world.terrain.portals[portal].is_craft:
            queue.lost_s += lost_s
            patches[person.tile].lost_s += lost_s
        surface = world.terrain.surfaces[person.surface]
        row, column = divmod(person.tile - surface.first_tile, surface.columns)
        for first_row in range(max(row - 1, 0), row + 1):
            for first_column in range(max(column - 1, 0), column + 1):
                patch = patches[surface.first_tile + first_row * surface.columns + first_column]
                _vote(patch, place_of_portal[portal])
                if patch.area_m2 > 0 and patch.seen_s != now_s:
                    density = _head_count(world, surface, first_row, first_column) / patch.area_m2
                    patch.seen_s, patch.peak_density = now_s, max(patch.peak_density, density)
                    patch.dense_s += duration_s * (density > CONGESTED_DENSITY + 1e-9)
    for place in range(len(queues)):
        queues[place].longest = max(queues[place].longest, queues[place].length)
        queues[place].length = 0


@inlined
def _pace(person: Row) -> float:
    return 0.0 if person.at_line_s < np.inf else person.pace


@inlined
def _list_held(world: World, backed_up_by: np.ndarray) -> int:
    for portal in range(len(backed_up_by)):
        backed_up_by[portal, 0] = backed_up_by[portal, 1] = NONE
    count = 0
    for index in range(len(world.people)):
        person, body = world.people[index], world.bodies[index]
        if person.state != State.WALKING.value or person.gate == NONE or _pace(person) >= CROWDED_PACE:
            continue
        world.movers[count] = index
        count += 1
        if person.last_portal == NONE or _pace(person) >= QUEUEING_PACE:
            continue
        portal = world.terrain.portals[person.last_portal]
        if portal.is_seam or distance_to(portal, body.x, body.y) < BACKS_UP_WITHIN_M:
            backed_up_by[person.last_portal, person.last_side] = person.gate
    return count


@inlined
def _head_of_queue(world: World, backed_up_by: np.ndarray, gate_index: int) -> int:
    gate = world.terrain.gates[gate_index]
    for _ in range(LONGEST_CHAIN):
        if backed_up_by[gate.portal, gate.side] == NONE:
            break
        gate = world.terrain.gates[backed_up_by[gate.portal, gate.side]]
    return gate.portal


@inlined
def _vote(patch: Row, place: int) -> None:
    """Boyer and Moore's way to find a majority without keeping the votes."""
    if patch.lead == 0:
        patch.cause = place
    patch.lead += 1 if patch.cause == place else -1


@inlined
def _head_count(world: World, surface: Row, first_row: int, first_column: int) -> int:
    count = 0
    for row in range(first_row, min(first_row + 2, surface.rows)):
        for column in range(first_column, min(first_column + 2, surface.columns)):
            index = world.first_in_tile[surface.first_tile + row * surface.columns + column]
            while index != NONE:
                count += 1
                index = world.bodies[index].next_in_tile
    return count
