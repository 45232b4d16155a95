"""A layout drawn as a general arrangement: every deck in plan, to one scale, the top deck first."""

from collections.abc import Collection

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evacsim.ship.layout import Layout
from evacsim.viz.plots.deck_plan import draw_deck, legend_entries
from evacsim.viz.plots.figure import PlainTextFigure
from evacsim.viz.plots.plan_shapes import extent

LARGEST_PLAN_IN = (20.0, 7.5)
LARGEST_SCALE_IN_PER_M = 0.8
TALLEST_STACK_IN = 60.0
NARROWEST_FIGURE_IN = 7.0
# Room round each plan for the labels of craft, exits and zones.
RIM_IN = 0.45
SIDE_IN, HEADING_IN, FOOT_IN = 0.75, 0.55, 0.55
LEGEND_ENTRY_IN = (1.35, 0.24)


def draw_decks(layout: Layout, *, faulty: Collection[str] = ()) -> Figure:
    """One plan for each deck. Spaces whose ids are in `faulty` are hatched in red."""
    decks = sorted(layout.decks.values(), key=lambda deck: -deck.z)
    figure, plans = _sheet(layout, len(decks), legend_entries(layout, faulty))
    for axes, deck in zip(plans, decks, strict=True):
        heading = f"{deck.id}: {deck.name}" if deck.name else deck.id
        axes.set_title(f"{heading} (z = {deck.z:g} m)", loc="left", fontsize=11, parse_math=False)
        draw_deck(axes, layout, deck, faulty)
    return figure


def _sheet(layout: Layout, deck_count: int, legend: list[Artist]) -> tuple[Figure, list[Axes]]:
    """Axes are placed in inches, since automatic layout would give each deck its own scale."""
    low, high = extent(layout)
    length_m, breadth_m = high - low
    tallest_in = min(LARGEST_PLAN_IN[1], TALLEST_STACK_IN / deck_count)
    in_per_m = min(LARGEST_PLAN_IN[0] / length_m, tallest_in / breadth_m, LARGEST_SCALE_IN_PER_M)
    plan_width, plan_height = (high - low) * in_per_m + 2 * RIM_IN
    width = max(plan_width + 2 * SIDE_IN, NARROWEST_FIGURE_IN)
    columns = min(len(legend), int(width / LEGEND_ENTRY_IN[0]))
    foot = FOOT_IN + LEGEND_ENTRY_IN[1] * (1 + np.ceil(len(legend) / columns))
    height = foot + deck_count * (plan_height + HEADING_IN) + HEADING_IN / 2
    figure = PlainTextFigure(figsize=(width, height), dpi=120)
    figure.suptitle(layout.name, y=1 - 0.12 / height, fontsize=14, parse_math=False)
    figure.legend(handles=legend, loc="lower center", ncols=columns, frameon=False, fontsize=9)
    rim_m, plans = RIM_IN / in_per_m, []
    for level in reversed(range(deck_count)):
        left, bottom = (width - plan_width) / 2, foot + level * (plan_height + HEADING_IN)
        axes = figure.add_axes((left / width, bottom / height, plan_width / width, plan_height / height))
        axes.set(xlim=(low[0] - rim_m, high[0] + rim_m), ylim=(low[1] - rim_m, high[1] + rim_m))
        axes.set(aspect="equal", ylabel="y (m)", xlabel="" if level else "x (m)")
        axes.locator_params(axis="x", nbins=max(1, int(plan_width / 0.9)))
        axes.ticklabel_format(useOffset=False, style="plain")
        axes.tick_params(labelsize=8)
        axes.spines[["top", "right"]].set_visible(False)
        plans.append(axes)
    return figure, plans
