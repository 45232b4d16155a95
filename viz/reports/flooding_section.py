"""What a report shows of flooding: the ship's motion, and when each space becomes impassable."""

from typing import Any, NamedTuple

import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from evacsim.ensemble.results import ResultTables
from evacsim.ship.layout import Layout
from evacsim.viz.plots.backdrops import add_colour_bar
from evacsim.viz.plots.results import BLUE, GREEN, new_axes, time_unit
from evacsim.viz.plots.space_plans import plot_spaces

MOST_ROWS, MOST_DECKS, MOST_HISTORIES = 12, 6, 100


class FloodingSection(NamedTuple):
    """A report's section on the flooding."""

    motion: Figure | None
    plan: Figure | None
    impassable: int
    rows: list[dict[str, Any]]


def flooding_section(results: ResultTables, layout: Layout | None) -> FloodingSection | None:
    motion, table = results.attitude, results.impassable
    if motion is None and table is None:
        return None
    return FloodingSection(
        None if motion is None else _plot_motion(motion),
        _plot_impassable(layout, table) if layout and table is not None else None,
        0 if table is None else len(table),
        [] if table is None else table.head(MOST_ROWS).to_dict("records"),
    )


def _plot_motion(motion: pd.DataFrame) -> Figure:
    unit, seconds = time_unit(motion["time_s"].max())
    figure, axes = new_axes(f"Time since the casualty, {unit}", "Degrees", 3.0)
    histories = [own for _, own in motion.groupby("history")][:MOST_HISTORIES]
    for rank, own in enumerate(histories):
        time, heel, roll = own["time_s"] / seconds, own["heel_deg"], own["roll_deg"]
        style = {"alpha": max(0.3, len(histories) ** -0.5), "linewidth": 1.5 if len(histories) == 1 else 0.9}
        hidden = "_" * bool(rank)
        axes.plot(time, heel, color=BLUE, label=f"{hidden}Heel, starboard down", **style)
        axes.plot(time, own["trim_deg"], "--", color=GREEN, label=f"{hidden}Trim, bow down", **style)
        if roll.any():
            axes.fill_between(
                time,
                heel - roll,
                heel + roll,
                color=BLUE,
                alpha=0.2 / len(histories) ** 0.5,
                linewidth=0,
                label=f"{hidden}Roll",
            )
    axes.set_xlim(left=0)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return figure


def _plot_impassable(layout: Layout, table: pd.DataFrame) -> Figure:
    table = table[table["deck"].isin(table["deck"].unique()[:MOST_DECKS])]
    times_min = table["first_s"].to_numpy() / 60
    colours = ScalarMappable(Normalize(0, max(times_min.max(), 1)), "viridis")
    figure = plot_spaces(layout, table, {}, colours.to_rgba(times_min))
    add_colour_bar(figure, colours, "Impassable from, min")
    return figure
