"""What each survival craft does when, in one run."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from evacsim.ensemble.results import ResultTables
from evacsim.viz.plots.muster import short
from evacsim.viz.plots.results import BLUE, GREEN, ORANGE, new_axes, time_unit

_PHASES = (
    ("Ready", "ready_s", "first_boarded_s", "#c9d1d9"),
    ("Boarding", "first_boarded_s", "last_boarded_s", BLUE),
    ("Waiting for more", "last_boarded_s", "launched_s", "#e69f00"),
    ("Lowering and clearing", "left_s", "cleared_s", GREEN),
)


class CraftSection(NamedTuple):
    """A report's section on the survival craft of one run."""

    run: int
    timeline: Figure
    no_seat: int


def craft_section(results: ResultTables) -> CraftSection | None:
    """Of the run with the median evacuation time. None if no craft was ever used or lost."""
    if results.craft is None or results.craft[["ready_s", "lost_s"]].isna().all(axis=None):
        return None
    median = results.runs.sort_values("evacuation_time_s", kind="stable").iloc[(len(results.runs) - 1) // 2]
    craft = results.craft[results.craft["run"] == median["run"]]
    return CraftSection(int(median["run"]), _plot(craft), int(median["no_seat"]))


def _plot(craft: pd.DataFrame) -> Figure:
    craft = craft.assign(left_s=craft["launched_s"].fillna(craft["last_boarded_s"]))
    last_s = np.nanmax(craft.filter(like="_s").to_numpy(), initial=1)
    unit, seconds = time_unit(last_s)
    figure, axes = new_axes(f"Time since the casualty, {unit}", "", 1.2 + 0.19 * len(craft))
    rows = np.arange(len(craft))
    # A craft that nobody boards stands ready to the end.
    idle_s = craft["first_boarded_s"].fillna(craft["lost_s"]).fillna(last_s)
    for label, start, end, colour in _PHASES:
        spans = ((idle_s if start == "ready_s" else craft[end]) - craft[start]).fillna(0) / seconds
        axes.barh(rows, spans, 0.7, craft[start].fillna(0) / seconds, color=colour, label=label)
    if craft["lost_s"].notna().any():
        axes.plot(craft["lost_s"] / seconds, rows, "X", color=ORANGE, label="Lost", clip_on=False)
    labels = [f"{short(row.craft)} ({row.persons}/{row.capacity})" for row in craft.itertuples()]
    axes.set_yticks(rows, labels, fontsize=8, parse_math=False)
    axes.set(xlim=(0, last_s * 1.02 / seconds), ylim=(len(craft) - 0.4, -0.6))
    axes.grid(visible=False, axis="y")
    figure.legend(loc="outside upper center", ncols=5, frameon=False, fontsize=8)
    return figure
