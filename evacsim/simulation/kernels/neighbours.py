"""Who is in a person's way. Only people in plain view count: on the same surface, or through a portal."""

import math

from evacsim.simulation.kernels.compiler import inlined
from evacsim.simulation.kernels.gait import Gait
from evacsim.simulation.kernels.geometry import cuts, distance_to, is_screened, tile_column, tile_row
from evacsim.simulation.kernels.tables import NONE, Row, World

# People look through a portal that they are not making for only when they are this close to it.
GLANCE_M = 0.5
# Headings whose cosine is below this oppose each other.
OPPOSING_COSINE = -0.5


@inlined
def gather_neighbours(
    world: World, gait: Gait, index: int, open_portal: int, x: float, y: float, reach_m: float, gap_s: float
) -> int:
    """List the people within reach, in the frame of the heading (x, y)."""
    terrain, person, body = world.terrain, world.people[index], world.bodies[index]
    tile = terrain.tiles[person.tile]
    count = 0
    # The first pass is over the person's own surface, the others through each portal nearby.
    for opening_index in range(tile.first_opening - 1, tile.end_opening):
        is_own = opening_index < tile.first_opening
        opening = terrain.openings[max(opening_index, 0)]
        if not is_own:
            range_m = reach_m if opening.portal == open_portal else GLANCE_M
            if opening.beyond == NONE or distance_to(opening, body.x, body.y) > range_m:
                continue
        surface = terrain.surfaces[person.surface if is_own else opening.beyond]
        first_column, last_column = (
            tile_column(surface, body.x - reach_m),
            tile_column(surface, body.x + reach_m),
        )
        for row in range(tile_row(surface, body.y - reach_m), tile_row(surface, body.y + reach_m) + 1):
            for column in range(first_column, last_column + 1):
                following = world.first_in_tile[surface.first_tile + row * surface.columns + column]
                while following != NONE:
                    other_index, other = following, world.bodies[following]
                    following = other.next_in_tile
                    dx, dy = other.x - body.x, other.y - body.y
                    ahead = dx * x + dy * y
                    if (
                        (dx * dx + dy * dy > reach_m * reach_m)
                        | (ahead < -gait.body_m)
                        | (other_index == index)
                    ):
                        continue
                    if is_own:
                        if is_screened(terrain, tile, body.x, body.y, other.x, other.y):
                            continue
                    elif not cuts(opening, body.x, body.y, other.x, other.y):
                        continue
                    neighbour = world.neighbours[count]
                    neighbour.person, neighbour.ahead, neighbour.left = other_index, ahead, dy * x - dx * y
                    count += _weigh(neighbour, gait, person, body, other, gap_s)
    return count


@inlined
def _weigh(neighbour: Row, gait: Gait, person: Row, body: Row, other: Row, gap_s: float) -> bool:
    """Say how much room a neighbour gets. False if none.

    People queue behind whoever is ahead in their own stream. Everyone else is passed, shoulder first,
    and more closely the longer they are in the way.
    """
    dx, dy = other.x - body.x, other.y - body.y
    alignment = body.heading_x * other.heading_x + body.heading_y * other.heading_y
    is_ahead = dx * (body.heading_x + other.heading_x) + dy * (body.heading_y + other.heading_y) > 0
    neighbour.opposes = other.is_moving and alignment < OPPOSING_COSINE
    is_pushing = person.clock_s < person.pushes_until_s
    neighbour.is_soft = is_pushing or not other.is_moving or neighbour.opposes or not is_ahead
    if neighbour.is_soft:
        if person.squeeze >= 1:
            return False
        size = 1 - person.squeeze
        body_m, lane_m = size * gait.passing_body_m, size * gait.passing_lane_m
    else:
        body_m, lane_m = gait.body_m, gait.lane_m
    distance = max(math.sqrt(dx * dx + dy * dy), 1e-6)
    neighbour.urgency = gap_s / (max(distance - body_m, 1e-4) * distance)
    neighbour.narrowness = 1 / (lane_m * lane_m)
    return True
