"""IMO test 9 in JuPedSim and in evacsim, one after the other, from the same starting positions and speeds.

Run with `python benchmarks/against_jupedsim.py`, after `pip install ".[benchmark]"`.
"""

import os
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import jupedsim
import numpy as np
import shapely

import evacsim
from evacsim.verification.imo_setups import large_room

EVACSIM_RUNS = 20
RADIUS_M, STEP_S = 0.15, 0.05
LONGEST_S = 1200
# JuPedSim removes people in an area, so each exit gets a stub of corridor. They leave this far into it.
STUB_M, EXIT_AT_M = 1.0, 0.3


class Timing(NamedTuple):
    cpu_s: float
    person_s: float
    cleared_s: float


def time_evacsim(scenario: evacsim.Scenario, run: int) -> Timing:
    started = time.process_time()
    model = evacsim.EvacuationModel(scenario, run=run)
    model.run_model()
    left_s = model.people()["evacuated_s"]
    return Timing(time.process_time() - started, left_s.sum(skipna=False), left_s.max())


def time_jupedsim(scenario: evacsim.Scenario) -> Timing:
    layout = scenario.ship.layout
    room, lines = layout.spaces[0].polygon, [door.line for door in layout.doors]
    stubs = shapely.buffer(lines, STUB_M, cap_style="flat")
    people = evacsim.EvacuationModel(scenario).agents
    started = time.process_time()
    simulation = jupedsim.Simulation(
        model=jupedsim.CollisionFreeSpeedModel(), geometry=shapely.union_all([room, *stubs]), dt=STEP_S
    )
    exits = [simulation.add_exit_stage(stub - room.buffer(EXIT_AT_M)) for stub in stubs]
    journeys = [simulation.add_journey(jupedsim.JourneyDescription([stage])) for stage in exits]
    for person in people:
        nearest = shapely.distance(shapely.Point(person.x, person.y), lines).argmin()
        simulation.add_agent(
            jupedsim.CollisionFreeSpeedModelAgentParameters(
                journey_id=journeys[nearest],
                stage_id=exits[nearest],
                position=(person.x, person.y),
                radius=RADIUS_M,
                desired_speed=person.free_speed_m_s,
            )
        )
    person_s = 0.0
    while (inside := simulation.agent_count()) and simulation.elapsed_time() < LONGEST_S:
        person_s += inside * STEP_S
        simulation.iterate()
    if inside:
        raise SystemExit(f"JuPedSim left {inside} people in the room, so there is nothing to compare.")
    return Timing(time.process_time() - started, person_s, simulation.elapsed_time())


def main() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        scenario = large_room(4).load(Path(folder))
    time_evacsim(scenario, 0)  # Compiles.
    theirs = time_jupedsim(scenario)
    ours = Timing(*np.mean([time_evacsim(scenario, run) for run in range(EVACSIM_RUNS)], axis=0))
    print(f"{'':16}{'room clear, s':>15}{'CPU-s a run':>14}{'person-s per CPU-s':>21}")
    for name, timing in ((f"JuPedSim {jupedsim.__version__}", theirs), ("evacsim", ours)):
        print(f"{name:16}{timing.cleared_s:15.0f}{timing.cpu_s:14.3f}{timing.person_s / timing.cpu_s:21,.0f}")
    per_run = theirs.cpu_s / ours.cpu_s
    print(f"{'Times faster':31}{per_run:14.0f}{per_run * ours.person_s / theirs.person_s:21.0f}")


if __name__ == "__main__":
    main()
