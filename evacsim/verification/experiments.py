"""The `measured` profile against laboratory crowds. PedPy does the measuring."""

import numpy as np
import pandas as pd
import pedpy
import shapely

from evacsim.simulation.model import EvacuationModel
from evacsim.verification import experiment_setups as setups
from evacsim.verification.check import Chart, Check, Curve
from evacsim.verification.setup_folder import Setup, SetupFolder

LANE_WIDTH_M = 0.5
SPEED_WINDOW_S = 0.4


def as_pedpy(model: EvacuationModel) -> pedpy.TrajectoryData:
    frames = model.trajectories()[["id", "frame", "x", "y"]]
    return pedpy.TrajectoryData(data=frames, frame_rate=model._case.movement.steps_per_second)


def flow_across(
    trajectories: pedpy.TrajectoryData, line: list[tuple[float, float]], trim: float = 0
) -> float:
    """Persons a second, from the first to the last, less the share `trim` at each end."""
    frames = pedpy.compute_n_t(traj_data=trajectories, measurement_line=pedpy.MeasurementLine(line))[1][
        "frame"
    ]
    left_out = int(trim * len(frames))
    frames = np.sort(frames)[left_out : len(frames) - left_out]
    return (len(frames) - 1) * trajectories.frame_rate / (frames.max() - frames.min())


def density_and_speed(
    trajectories: pedpy.TrajectoryData, bounds: tuple[float, ...], first_s: float, last_s: float
) -> tuple[float, float]:
    area = pedpy.MeasurementArea(shapely.box(*bounds))
    speeds = pedpy.compute_individual_speed(
        traj_data=trajectories,
        frame_step=round(SPEED_WINDOW_S * trajectories.frame_rate),
        speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED,
    )
    speed = pedpy.compute_mean_speed_per_frame(
        traj_data=trajectories, individual_speed=speeds, measurement_area=area
    )
    table = pedpy.compute_classic_density(traj_data=trajectories, measurement_area=area).merge(
        speed, on="frame"
    )
    table = table[(table["frame"] / trajectories.frame_rate).between(first_s, last_s)]
    return table["density"].mean(), np.average(table["speed"], weights=table["density"])


def lane_order(frames: pd.DataFrame, first_x: float, last_x: float) -> tuple[float, float]:
    """Rex and Löwen's order parameter, as it is and with the directions shuffled.

    It is 1 if everyone in a strip along the corridor walks the same way.
    """
    ends = frames.groupby("id")["x"]
    inside = frames.assign(way=np.sign(ends.transform("last") - ends.transform("first")))
    inside = inside[inside["x"].between(first_x, last_x)]
    strips = [inside["frame"], inside["y"] // LANE_WIDTH_M]
    shuffled = pd.Series(np.random.default_rng(0).permutation(inside["way"].to_numpy()), inside.index)
    order, by_chance = (
        (ways.groupby(strips).transform("mean") ** 2).mean() for ways in (inside["way"], shuffled)
    )
    return order, by_chance


def bottlenecks(bench: SetupFolder) -> Check:
    return _compare_flows(
        {w: _mean_flow(bench, setups.bottleneck(w), x=0.5, trim=0) for w in setups.BOTTLENECK_FLOWS},
        setups.BOTTLENECK_FLOWS,
        test="Bottleneck",
        title="Flow through eleven bottlenecks",
        setup="Widths of 0.5 m (Wuppertal 2018), 0.8 to 1.2 m (Seyfried et al. 2009) "
        "and 2.4 to 5 m (Hermes 2009).",
    )


def long_bottlenecks(bench: SetupFolder) -> Check:
    observed = setups.LONG_BOTTLENECK_FLOWS
    return _compare_flows(
        {w: _mean_flow(bench, setups.long_bottleneck(w), x=2, trim=0.1) for w in observed},
        observed,
        test="Held out",
        title="Flow through ten bottlenecks that did not calibrate the model",
        setup="180 people pass a channel 4 m long and 0.9 to 2.5 m wide. The measured flows are second-hand, "
        "from a third party's analysis of Düsseldorf 2006, doi:10.34735/ped.2006.2.",
    )


def _mean_flow(bench: SetupFolder, setup: Setup, x: float, trim: float) -> float:
    models = bench.run(setup, record=True)
    return float(np.mean([flow_across(as_pedpy(model), [(x, -5), (x, 5)], trim) for model in models]))


def _compare_flows(
    modelled: dict[float, float], observed: dict[float, float], *, test: str, title: str, setup: str
) -> Check:
    widths_m, flows, wanted = list(observed), list(modelled.values()), list(observed.values())
    percents = 100 * (np.divide(flows, wanted) - 1)
    mean, worst = np.abs(percents).mean(), np.abs(percents).argmax()
    curves = [Curve("Model", widths_m, flows, "points"), Curve("Measured", widths_m, wanted, "reference")]
    return Check(
        test=test,
        title=title,
        setup=setup,
        criterion="mean error at most 10 %, and none above 25 %",
        measured=f"mean {mean:.1f} %, worst {percents[worst]:+.1f} % at {widths_m[worst]} m",
        passed=bool(mean <= 10 and abs(percents[worst]) <= 25),
        chart=Chart("Width, m", "Flow, persons/s", curves),
    )


def corridor_speeds(bench: SetupFolder) -> Check:
    densities, observed = np.array(list(setups.CORRIDOR_SPEEDS.items())).T
    area = (-20, 0, 20, setups.CORRIDOR_WIDTH_M)
    reached, speeds = np.array(
        [
            np.mean(
                [density_and_speed(as_pedpy(m), area, 10, 29) for m in bench.run(setup, record=True)], axis=0
            )
            for setup in map(setups.corridor, densities)
        ]
    ).T
    errors = speeds - np.interp(reached, densities, observed)
    curves = [Curve("Model", reached, speeds, "points"), Curve("Measured", densities, observed, "reference")]
    return Check(
        test="Corridor",
        title="Speed against density",
        setup="A corridor 1.8 m wide at five densities from 0.5 to 3.06 persons/m2 (Hermes 2009).",
        criterion="each speed within 0.15 m/s",
        measured=f"errors {', '.join(f'{error:+.2f}' for error in errors)} m/s",
        passed=bool((np.abs(errors) <= 0.15).all()),
        chart=Chart("Density, persons/m2", "Speed, m/s", curves),
    )


def opposing_streams(bench: SetupFolder) -> Check:
    half, figures, left_behind = setups.COUNTERFLOW_WIDTH_M / 2, [], 0
    for model in bench.run(setups.counterflow(), record=True):
        trajectories = as_pedpy(model)
        figures.append(
            (
                *density_and_speed(trajectories, (-2, -half, 2, half), 30, 110),
                *lane_order(trajectories.data, -4, 4),
            )
        )
        left_behind += (model.people()["outcome"] != "evacuated").sum()
    density, speed, order, by_chance = np.mean(figures, axis=0)
    error = speed / setups.COUNTERFLOW_SPEED_M_S - 1
    seen = model.trajectories().query("60 <= time_s <= 70 and -5 < x < 5")
    goes_east = seen["id"] < setups.COUNTERFLOW_COUNTS["west"]
    curves = [Curve("", [-5, 5], [y, y], "wall") for y in (-half, half)]
    for label, chosen in (("Towards +x, 60 to 70 s", seen[goes_east]), ("Towards -x", seen[~goes_east])):
        curves.append(Curve(label, chosen["x"], chosen["y"], "dots"))
    return Check(
        test="Counterflow",
        title="Speed and lanes in counterflow",
        setup="231 people meet 249 in a corridor 4 m wide. "
        "Measured: 1.04 m/s at 0.99 persons/m2, with no jam.",
        criterion="speed within 15 %; all get through; lane order at least halfway from chance to 1",
        measured=(
            f"{speed:.2f} m/s ({100 * error:+.0f} %) at {density:.2f} persons/m2; {left_behind} left; "
            f"lane order {order:.2f}, by chance {by_chance:.2f}"
        ),
        passed=bool(abs(error) <= 0.15 and not left_behind and order >= (1 + by_chance) / 2),
        chart=Chart("x, m", "y, m", curves),
    )


COMPARISONS = (bottlenecks, corridor_speeds, opposing_streams, long_bottlenecks)
