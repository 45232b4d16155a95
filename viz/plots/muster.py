"""Figures of how long mustering takes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evacsim.ensemble.statistics import centile, running_centiles
from evacsim.viz.plots.results import BLUE, GREY, ORANGE, PALETTE, new_axes, time_unit

LINE_STYLES = ("-", "--", ":", "-.")
MOST_IN_LEGEND = 16
LONGEST_LABEL = 40
GOLDEN_SHARE = 0.618034


def short(name: str) -> str:
    return name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…"


def plot_assembly(curves: Mapping[str, pd.Series], height_in: float = 3.8) -> Figure:
    """Each curve is a mean head count, indexed by time."""
    longest_s = max(max(curve.index[-1] for curve in curves.values()), 1)
    unit, seconds = time_unit(longest_s)
    figure, axes = new_axes(f"Time since the casualty, {unit}", "People assembled", height_in)
    for rank, curve in enumerate(curves.values()):
        time_s, persons = np.append(curve.index, longest_s * 1.02), np.append(curve, curve.iloc[-1])
        axes.plot(time_s / seconds, persons, **_line(rank))
    axes.set(xlim=(0, longest_s * 1.02 / seconds), ylim=(0, None))
    _name_lines(figure, axes, list(curves))
    return figure


def plot_times(times_s: Mapping[str, np.ndarray], allowed_s: Mapping[str, float] | None = None) -> Figure:
    """A row of dots for each series, with its 95th centile and the time that it is allowed."""
    unit, seconds = time_unit(max(map(np.max, times_s.values())))
    figure, axes = new_axes(f"Time, {unit}", "", 1.1 + 0.38 * len(times_s))
    for row, (label, own_s) in enumerate(times_s.items()):
        scatter = (np.arange(len(own_s)) * GOLDEN_SHARE + 0.5) % 1 - 0.5
        axes.plot(own_s / seconds, row + 0.5 * scatter, ".", color=BLUE, alpha=0.5, markersize=4)
        axes.vlines(centile(own_s, 0.95) / seconds, row - 0.38, row + 0.38, color=ORANGE, linewidth=2)
        if allowed_s and allowed_s[label] < 1.3 * own_s.max():
            axes.vlines(allowed_s[label] / seconds, row - 0.5, row + 0.5, color=GREY, linestyle="--")
    axes.set_yticks(range(len(times_s)), list(times_s))
    axes.set_ylim(len(times_s) - 0.5, -0.5)
    return figure


def plot_convergence(times_s: Mapping[str, np.ndarray]) -> Figure:
    figure, axes = new_axes("Runs", "95th centile, less its final value, s", 3.2)
    for rank, own_s in enumerate(times_s.values()):
        centiles_s = running_centiles(own_s, 0.95)
        axes.plot(np.arange(len(own_s)) + 1, centiles_s - centiles_s[-1], **_line(rank))
    axes.locator_params(axis="x", integer=True)
    _name_lines(figure, axes, list(times_s))
    return figure


def _line(rank: int) -> dict[str, Any]:
    style = LINE_STYLES[(rank + rank // len(PALETTE)) % len(LINE_STYLES)]
    return {"color": PALETTE[rank % len(PALETTE)], "linestyle": style}


def _name_lines(figure: Figure, axes: Axes, names: list[str]) -> None:
    if len(names) <= MOST_IN_LEGEND:
        labels = [f" {short(name)}" for name in names]  # Older legends leave out a name that begins with _.
        figure.legend(axes.lines, labels, loc="outside right upper", frameon=False, fontsize=8)
