"""The IMO tests of what one person does: 1 to 3, 5 to 7, and 10."""

import numpy as np
import shapely
from scipy import stats

from evacsim.verification import imo_setups as setups
from evacsim.verification.check import Chart, Check, Curve, span, within
from evacsim.verification.measures import crossing_times_s, path_curves, step_lines, steps_of, wall_curves
from evacsim.verification.setup_folder import SetupFolder


def corridor_speed(bench: SetupFolder) -> Check:
    models = list(bench.run(setups.corridor_walk(), record=True))
    times_s = [model.people()["evacuated_s"].iloc[0] for model in models]
    steps = steps_of(models[0])
    curves = [Curve("Model", steps["time_s"], steps["x"]), Curve("Expected", [0, 40], [0, 40], "reference")]
    return Check(
        test="IMO 1",
        title="Walking speed in a corridor",
        setup="One person walks 40 m at 1 m/s along a corridor 2 m wide.",
        criterion="40 s, within 1 %",
        measured=f"{span(times_s)} s",
        passed=within(times_s, 39.6, 40.4),
        chart=Chart("Time, s", "Distance, m", curves),
    )


def stair_speed(bench: SetupFolder, direction: str) -> Check:
    walks = [steps_of(model) for model in bench.run(setups.stair_walk(direction), record=True)]
    times_s = [abs(crossing_times_s(walk, 0) - crossing_times_s(walk, setups.STAIR_RUN_M)) for walk in walks]
    return Check(
        test="IMO 2" if direction == "up" else "IMO 3",
        title=f"Walking speed {direction} a stair",
        setup=f"One person walks {direction} a stair 2 m wide and 10 m along the slope, at 1 m/s.",
        criterion="10 s, within 1 %",
        measured=f"{span(times_s)} s",
        passed=within(times_s, 9.9, 10.1),
        chart=Chart("Time, s", "Height, m", [Curve("Model", walks[0]["time_s"], walks[0]["z"])]),
    )


def response_times(bench: SetupFolder) -> Check:
    given_s, started_s = [], []
    for model in bench.run(
        setups.small_room("imo_05", count=10, response={"uniform": [10, 100]}), record=True
    ):
        steps = steps_of(model)
        first = steps[steps["speed"] > 0].groupby("id").first().reindex(range(10))
        given_s += model.people()["response_s"].tolist()
        started_s += (first["time_s"] + first["dt"]).tolist()
    lags_s = np.subtract(started_s, given_s)
    curves = [Curve("Model", given_s, started_s, "points"), Curve("Equal", [10, 100], [10, 100], "limit")]
    return Check(
        test="IMO 5",
        title="Response times",
        setup="Ten people in a room of 8 by 5 m have response times uniform between 10 and 100 s.",
        criterion="each is first seen to have moved 0 to 0.2 s (one step) after their own time",
        measured=f"{span(lags_s, 3)} s after",
        passed=within(lags_s, 0, 0.2 + 1e-9) and within(given_s, 10, 100),
        chart=Chart("Response time, s", "First seen to have moved, s", curves),
    )


def rounding_a_corner(bench: SetupFolder) -> Check:
    floor, crossings, left_behind = shapely.Polygon(setups.CORNER), 0, 0
    for model in bench.run(setups.corner(), record=True):
        steps = steps_of(model)
        crossings += (~shapely.covers(floor, step_lines(steps))).sum()
        left_behind += (model.people()["outcome"] != "evacuated").sum()
    return Check(
        test="IMO 6",
        title="Rounding a corner",
        setup="Twenty people round a left-hand corner in a corridor 2 m wide, with legs of 10 m.",
        criterion="no step crosses a wall, and all get round",
        measured=f"{crossings} steps cross a wall; {left_behind} people are left",
        passed=bool(crossings == left_behind == 0),
        chart=Chart("x, m", "y, m", path_curves(steps) + wall_curves(model)),
    )


def speed_distribution(bench: SetupFolder) -> Check:
    low, high = 0.97, 1.62
    walks = [steps_of(model) for model in bench.run(setups.abreast(), record=True)]
    speeds = np.sort(np.concatenate([10 / (crossing_times_s(w, 15) - crossing_times_s(w, 5)) for w in walks]))
    p_value = stats.kstest(speeds, stats.uniform(low, high - low).cdf).pvalue
    shares = np.arange(1, len(speeds) + 1) / len(speeds)
    curves = [Curve("Model", speeds, shares), Curve("Uniform", [low, high], [0, 1], "limit")]
    return Check(
        test="IMO 7",
        title="Speeds of a population group",
        setup="Fifty men of 30 to 50 walk abreast, and are timed over 10 m.",
        criterion=f"all within {low} to {high} m/s, and uniform (Kolmogorov-Smirnov p above 0.01)",
        measured=f"{span(speeds)} m/s, mean {speeds.mean():.2f}; p = {p_value:.2f}",
        passed=within(speeds, low, high) and bool(p_value > 0.01),
        chart=Chart("Speed, m/s", "Share of people who are no faster", curves),
    )


def allotted_exits(bench: SetupFolder) -> Check:
    strays = total = 0
    for model in bench.run(setups.cabin_area(), record=True):
        table = model.people()
        allotted = np.where(table["start_space"].isin(setups.SECONDARY_CABINS), "secondary", "main")
        strays, total = strays + (table["exit"] != allotted).sum(), total + len(table)
    return Check(
        test="IMO 10",
        title="Allotted exits",
        setup="23 people leave twelve cabins. "
        "Cabins 5, 6, 11 and 12 have the secondary exit, the rest the main.",
        criterion="everyone leaves by their own exit",
        measured=f"{total - strays} of {total} do",
        passed=bool(strays == 0),
        chart=Chart("x, m", "y, m", path_curves(steps_of(model)) + wall_curves(model)),
    )
