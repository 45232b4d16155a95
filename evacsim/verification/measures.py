"""Simple measurements on trajectories, for the IMO tests."""

import numpy as np
import pandas as pd
import shapely

from evacsim.simulation.model import EvacuationModel
from evacsim.verification.check import Curve


def steps_of(model: EvacuationModel) -> pd.DataFrame:
    """Each step of each person: where and when it starts, its change in x, y and time, and its speed."""
    frames = model.trajectories()
    changes = -frames.groupby("id")[["x", "y", "z", "time_s"]].diff(-1)
    steps = frames.assign(dx=changes["x"], dy=changes["y"], dt=changes["time_s"]).dropna()
    return steps.assign(speed=np.linalg.norm(changes.dropna()[["x", "y", "z"]], axis=1) / steps["dt"])


def crossing_times_s(steps: pd.DataFrame, x: float) -> np.ndarray:
    """When each person first crosses the line at `x`, either way, in order of id. NaN if they never do."""
    across = steps[(steps["x"] < x) != (steps["x"] + steps["dx"] < x)].groupby("id").first()
    times_s = across["time_s"] + across["dt"] * (x - across["x"]) / across["dx"]
    return times_s.reindex(steps["id"].unique()).to_numpy()


def mean_flow(times_s: np.ndarray) -> float:
    """Everyone, over the time from the first to the last."""
    return len(times_s) / np.ptp(times_s)


def saturated_flow(times_s: np.ndarray) -> float:
    """Between the first tenth of the people and the last fifth, while there is a queue."""
    middle = np.sort(times_s)[len(times_s) // 10 : -len(times_s) // 5]
    return np.nan if np.isnan(times_s).any() else (len(middle) - 1) / np.ptp(middle)


def count_curve(label: str, times_s: np.ndarray) -> Curve:
    return Curve(label, np.sort(times_s), np.arange(1, len(times_s) + 1))


def step_lines(steps: pd.DataFrame) -> np.ndarray:
    starts = steps[["x", "y"]].to_numpy()
    return shapely.linestrings(np.stack([starts, starts + steps[["dx", "dy"]].to_numpy()], axis=1))


def path_curves(steps: pd.DataFrame) -> list[Curve]:
    return [Curve("", path["x"], path["y"], "path") for _, path in steps.groupby("id")]


def wall_curves(model: EvacuationModel) -> list[Curve]:
    return [
        Curve("", wall[:, 0], wall[:, 1], "wall")
        for plan in model._case.ship.floorplans
        for wall in plan.own_walls
    ]
