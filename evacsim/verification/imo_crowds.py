"""The IMO tests of what crowds do: 4, 8, 9, 11 and 12, and the capacity of doors and stairs."""

import numpy as np
import pandas as pd

from evacsim.verification import imo_setups as setups
from evacsim.verification.check import Chart, Check, Curve, span, within
from evacsim.verification.measures import count_curve, crossing_times_s, mean_flow, saturated_flow, steps_of
from evacsim.verification.setup_folder import SetupFolder

# Persons per metre per second.
MOST_DOOR_FLOW, LEAST_SATURATED_FLOW = 1.33, 1.1
STAIR_FLOWS = {"up": 0.88, "down": 1.1}
# Half the mean free speed of men of 30 to 50.
QUEUEING_M_S = 0.65


def _listed(values: np.ndarray, digits: int) -> str:
    return ", ".join(f"{value:.{digits}f}" for value in values)


def exit_flow(bench: SetupFolder) -> Check:
    runs = [m.people()["evacuated_s"].to_numpy() for m in bench.run(setups.small_room("imo_04", count=100))]
    flows = [mean_flow(times_s) for times_s in runs]
    briefest_s = np.min([np.diff(np.sort(times_s)).min() for times_s in runs])
    start_s = runs[0].min()
    limit = Curve("1.33 persons/s", [start_s, start_s + 99 / MOST_DOOR_FLOW], [1, 100], "limit")
    return Check(
        test="IMO 4",
        title="Flow through an exit",
        setup="100 people leave a room of 8 by 5 m by an exit 1 m wide.",
        criterion="1.1 to 1.33 persons/s overall, and no two people closer than 1 / 1.33 s",
        measured=f"{span(flows)} persons/s; closest 1 / {1 / briefest_s:.2f} s",
        passed=within(flows, LEAST_SATURATED_FLOW, MOST_DOOR_FLOW) and bool(briefest_s >= 1 / MOST_DOOR_FLOW),
        chart=Chart("Time, s", "People out", [count_curve("Model", runs[0]), limit]),
    )


def counterflow(bench: SetupFolder) -> Check:
    opposing = [0, 10, 50, 100]
    times_s = np.array(
        [
            [m.people()["assembled_s"].to_numpy()[:100].max() for m in bench.run(setups.counterflow(n))]
            for n in opposing
        ]
    )
    curves = [
        Curve("Mean", opposing, times_s.mean(axis=1)),
        Curve("Each seed", np.repeat(opposing, bench.seeds), times_s.ravel(), "points"),
        Curve("FDS+Evac, for comparison", opposing, [50, 75, 107, 136], "reference"),
    ]
    return Check(
        test="IMO 8",
        title="Counterflow",
        setup="100 people cross between two rooms by a corridor of 2 by 10 m, "
        "against 0, 10, 50 and 100 others.",
        criterion="the time for the last to cross rises with each, on every seed",
        measured=f"{_listed(times_s.mean(axis=1), 0)} s; least rise {np.diff(times_s, axis=0).min():.1f} s",
        passed=bool((np.diff(times_s, axis=0) > 0).all()),
        chart=Chart("People coming the other way", "Time, s", curves),
    )


def closed_exits(bench: SetupFolder) -> Check:
    four, two = (
        np.array([model.people()["evacuated_s"] for model in bench.run(setups.large_room(exits))])
        for exits in (4, 2)
    )
    four_s, two_s = four.max(axis=1), two.max(axis=1)
    ratio = two_s.mean() / four_s.mean()
    return Check(
        test="IMO 9",
        title="A large room with half its exits shut",
        setup="1,000 people leave a room of 30 by 20 m by four exits of 1 m, "
        "and then by the two in one wall.",
        criterion="the ratio of the mean times is 1.8 to 2.2",
        measured=f"{four_s.mean():.0f} and {two_s.mean():.0f} s; ratio {ratio:.2f}, "
        f"by seed {span(two_s / four_s)}",
        passed=within(ratio, 1.8, 2.2),
        chart=Chart(
            "Time, s", "People out", [count_curve("Four exits", four[0]), count_curve("Two exits", two[0])]
        ),
    )


def _speed_each_second(steps: pd.DataFrame, first_x: float, last_x: float) -> pd.Series:
    inside = steps[steps["x"].between(first_x, last_x)]
    return (inside["dx"] / inside["dt"]).groupby(inside["time_s"] // 1).mean()


def queues_before_a_stair(bench: SetupFolder) -> Check:
    areas = {"Before the room exit": (-14, -12), "Mid-corridor": (-7, -5), "Before the stair": (-2, 0)}
    at_exit_s, at_stair_s, flows, pauses_s = [], [], [], []
    for model in bench.run(setups.room_and_stair(), record=True):
        steps = steps_of(model)
        speeds = {label: _speed_each_second(steps, *bounds) for label, bounds in areas.items()}
        at_exit_s.append((speeds["Before the room exit"] < QUEUEING_M_S).sum())
        at_stair_s.append((speeds["Before the stair"] < QUEUEING_M_S).sum())
        passed_s = np.sort(crossing_times_s(steps, -6))
        flows.append(mean_flow(passed_s) / 2)
        pauses_s.append(np.diff(passed_s).max())
    has_queues = within(at_exit_s + at_stair_s, 20, np.inf)
    is_steady = within(flows, STAIR_FLOWS["up"], MOST_DOOR_FLOW) and within(pauses_s, 0, 2)
    curves = [Curve(label, speed.index, speed) for label, speed in speeds.items()]
    return Check(
        test="IMO 11",
        title="Queues at a room exit and a stair",
        setup="150 people leave a room of 8 by 5 m (size unconfirmed) by a corridor of 2 by 12 m "
        "and a stair up.",
        criterion=f"under {QUEUEING_M_S} m/s for 20 s or more in the 2 m before each; between them, a flow "
        "from the stair's 0.88 to the door's 1.33 persons/m/s, with no pause over 2 s",
        measured=f"queues for {span(at_exit_s, 0)} s and {span(at_stair_s, 0)} s; "
        f"{span(flows)} persons/m/s; longest pause {max(pauses_s):.1f} s",
        passed=has_queues and is_steady,
        chart=Chart(
            "Time, s", "Mean speed, m/s", [*curves, Curve("Queueing", [0, 100], [QUEUEING_M_S] * 2, "limit")]
        ),
    )


def flow_and_density(bench: SetupFolder) -> Check:
    densities = [0.5, 1.0, 1.5, 2.0, 3.0, 4.0]
    flows = np.empty((len(densities), bench.seeds))
    for row, density in enumerate(densities):
        for seed, model in enumerate(bench.run(setups.full_corridor(density), record=True)):
            steps = steps_of(model)
            inside = steps[steps["x"].between(-10, 10) & (steps["time_s"] >= 10)]
            flows[row, seed] = inside["dx"].sum() / (20 * 2 * 20)
    return Check(
        test="IMO 12",
        title="Flow against density",
        setup="A corridor of 2 by 120 m is filled to 0.5, 1, 1.5, 2, 3 and 4 persons/m2. "
        "Flow is taken over the middle 20 m, from 10 to 30 s.",
        criterion="the flow at 4 persons/m2 is under 80 % of that at 2, on every seed",
        measured=f"{_listed(flows.mean(axis=1), 2)} persons/m/s, "
        f"at {_listed(np.array(densities), 1)} persons/m2",
        passed=within(flows[-1] / flows[3], 0, 0.8),
        chart=Chart(
            "Density, persons/m2", "Flow, persons/m/s", [Curve("Mean", densities, flows.mean(axis=1))]
        ),
    )


def door_capacity(bench: SetupFolder) -> Check:
    widths_m, flows, curves = [0.5, 0.7, 0.9, 1.2, 2.0, 3.0], [], []
    for group in ("male_30_50", "imo_passengers"):
        own = [
            saturated_flow(crossing_times_s(steps_of(model), 0)) / width_m
            for width_m in widths_m
            for model in bench.run(setups.door_crowd(width_m, group), record=True)
        ]
        flows += own
        curves.append(Curve(group, np.repeat(widths_m, bench.seeds), own, "points"))
    limits = [
        Curve(f"{flow}", [0.4, 3.1], [flow] * 2, "limit") for flow in (LEAST_SATURATED_FLOW, MOST_DOOR_FLOW)
    ]
    return Check(
        test="Doors",
        title="Flow through saturated doors",
        setup="Men of 30 to 50, and then the IMO passenger mix, queue at doors from 0.5 to 3 m wide.",
        criterion="1.1 to 1.33 persons/m/s",
        measured=f"{span(flows)} persons/m/s",
        passed=within(flows, LEAST_SATURATED_FLOW, MOST_DOOR_FLOW),
        chart=Chart("Width, m", "Flow, persons/m/s", curves + limits),
    )


def stair_capacity(bench: SetupFolder) -> Check:
    widths_m, flows, curves = [0.9, 1.4, 2.0], {}, []
    for direction, maximum in STAIR_FLOWS.items():
        flows[direction] = [
            saturated_flow(crossing_times_s(steps_of(model), setups.STAIR_RUN_M / 2)) / width_m
            for width_m in widths_m
            for model in bench.run(setups.stair_crowd(direction, width_m), record=True)
        ]
        curves.append(Curve(direction.title(), np.repeat(widths_m, bench.seeds), flows[direction], "points"))
        curves.append(Curve(f"{maximum}", [0.8, 2.1], [maximum] * 2, "limit"))
    return Check(
        test="Stairs",
        title="Flow on saturated stairs",
        setup="Men of 30 to 50 queue at stairs from 0.9 to 2 m wide, and are counted halfway along.",
        criterion="85 to 105 % of the simplified method's 0.88 up and 1.1 down",
        measured=f"{span(flows['up'])} up and {span(flows['down'])} down, in persons/m/s",
        passed=all(within(flows[way], 0.85 * most, 1.05 * most) for way, most in STAIR_FLOWS.items()),
        chart=Chart("Width, m", "Flow, persons/m/s", curves),
    )
