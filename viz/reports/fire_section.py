"""What a report shows of a fire: doses, and ASET against RSET as a table and on the decks."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from evacsim.ensemble.results import ResultTables
from evacsim.people.dose import INJURING_DOSE
from evacsim.ship.layout import Layout
from evacsim.viz.plots.backdrops import add_colour_bar
from evacsim.viz.plots.results import BLUE, GREY, ORANGE, new_axes
from evacsim.viz.plots.space_plans import plot_spaces

MOST_ROWS, MOST_DECKS = 25, 6
# RSET is a 95th centile, so a space fails if it does so in more runs than this.
TOLERATED_SHARE = 0.05


class FireSection(NamedTuple):
    """A report's section on the fire."""

    dose: Figure | None
    untenable: int
    exceeded: int
    without_data: int
    rows: list[dict[str, Any]]
    plans: dict[str, Figure]


def fire_section(results: ResultTables, layout: Layout | None) -> FireSection | None:
    if results.tenability is None or results.dose is None:
        return None
    table = results.tenability
    untenable = table[np.isfinite(table["aset_s"])]
    return FireSection(
        _plot_dose(results.dose) if results.dose["either"].any() else None,
        len(untenable),
        int((table["exceeded_share"] > TOLERATED_SHARE).sum()),
        int(table["aset_s"].isna().sum()),
        untenable.head(MOST_ROWS).to_dict("records"),
        _plot_plans(layout, table, untenable) if layout and len(untenable) else {},
    )


def _plot_dose(dose: pd.DataFrame) -> Figure:
    figure, axes = new_axes("Fractional effective dose", "People who reach it, a run", 3.2)
    for name, colour, style in (("gas", BLUE, "o-"), ("heat", ORANGE, "s--")):
        reached = dose[dose[name] > 0]
        axes.plot(reached["dose"], reached[name], style, color=colour, markersize=3, label=name.title())
    axes.axvline(INJURING_DOSE, color=GREY, linestyle=":", label=f"Injury: {INJURING_DOSE:g}")
    counts = dose[["gas", "heat"]].to_numpy()
    axes.set(xscale="log", yscale="log", ylim=(counts[counts > 0].min() / 4, counts.max() * 4))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return figure


def _plot_plans(layout: Layout, table: pd.DataFrame, untenable: pd.DataFrame) -> dict[str, Figure]:
    """The verdict, then ASET and RSET on one scale, for the decks on which most spaces become untenable."""
    table = table[table["deck"].isin(untenable["deck"].value_counts().index[:MOST_DECKS])]
    times_min = table[["aset_s", "rset_s"]].to_numpy() / 60
    colours = ScalarMappable(Normalize(0, max(times_min[np.isfinite(times_min)].max(), 1)), "viridis")
    is_exceeded = table["exceeded_share"] > TOLERATED_SHARE
    marks = {
        "Untenable while occupied": (is_exceeded, ORANGE),
        "Untenable once empty": (np.isfinite(table["aset_s"]) & ~is_exceeded, "#9fd0ee"),
        "No data": (table["aset_s"].isna(), "#c8c8c8"),
    }
    figures = {"ASET against RSET": plot_spaces(layout, table, marks)}
    for name, white, own_marks in (
        ("ASET", "stays tenable", {"No data": marks["No data"]}),
        ("RSET", "is never entered", {"Never cleared": (np.isinf(table["rset_s"]), ORANGE)}),
    ):
        faces = colours.to_rgba(table[f"{name.lower()}_s"].to_numpy() / 60)
        faces[~np.isfinite(table[f"{name.lower()}_s"])] = 0
        figures[name] = plot_spaces(layout, table, own_marks, faces)
        add_colour_bar(figures[name], colours, f"{name}, min: white {white}")
    return figures
