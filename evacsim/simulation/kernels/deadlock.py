"""Find people who wait for each other in a ring, which nothing else would ever end."""

from evacsim.simulation.kernels.compiler import kernel
from evacsim.simulation.kernels.tables import NONE, World

SUSPICIOUS_AFTER_S = 1.0
PUSH_FOR_S = 2.0


@kernel
def break_deadlocks(world: World, walkers: int, now_s: float) -> None:
    """Everyone in such a ring stops queueing for a moment, and squeezes past instead."""
    people = world.people
    for position in range(walkers):
        people[world.walkers[position]].visit = NONE
    for position in range(walkers):
        index = world.walkers[position]
        while index != NONE and people[index].held_s >= SUSPICIOUS_AFTER_S and people[index].visit == NONE:
            people[index].visit = position
            index = people[index].blocker
        if index == NONE or people[index].held_s < SUSPICIOUS_AFTER_S or people[index].visit != position:
            continue
        while people[index].pushes_until_s < now_s + PUSH_FOR_S:
            people[index].pushes_until_s = now_s + PUSH_FOR_S
            index = people[index].blocker
