"""Where time is lost in queues, drawn on the decks."""

from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from evacsim.ensemble.aggregation.muster import USUAL_SHARE
from evacsim.ship.dimensions import TILE_M
from evacsim.ship.layout import Layout
from evacsim.viz.plots.backdrops import add_colour_bar, backdrop_figure
from evacsim.viz.plots.pen import INK, fill

# Floor, and whole decks, with less than these shares of the worst are left out.
LEAST_TILE_SHARE, LEAST_DECK_SHARE = 0.02, 0.1
CONGESTED = {"facecolor": "none", "edgecolor": "#0050c8", "linewidth": 1.0, "zorder": 3}
LOST_TIME = "Time lost on each square metre, person-seconds a run"
_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * TILE_M / 2


def plot_congestion(layout: Layout, crowding: pd.DataFrame, ranked: pd.DataFrame) -> Figure:
    """`ranked` are the places to be numbered, the worst first."""
    colours, lost_s = lost_time_colours(crowding), crowding["lost_person_s"]
    is_shown = (crowding["congested_share"] >= USUAL_SHARE) | (lost_s >= LEAST_DECK_SHARE * colours.norm.vmax)
    figure, plans = backdrop_figure(layout, [*crowding.loc[is_shown, "deck"], *ranked["deck"]])
    for deck, axes in plans.items():
        draw_queues(axes, deck, crowding, ranked, colours)
    add_colour_bar(figure, colours, LOST_TIME)
    return figure


def lost_time_colours(crowding: pd.DataFrame) -> Any:
    return ScalarMappable(PowerNorm(0.5, 0, max(crowding["lost_person_s"].max(), 1e-6)), "YlOrRd")


def draw_queues(axes: Axes, deck: str, crowding: pd.DataFrame, ranked: pd.DataFrame, colours: Any) -> None:
    # The flights of a stair, and the spaces beside it, can share a spot in plan.
    tiles = crowding[crowding["deck"] == deck].sort_values("lost_person_s", kind="stable")
    shown = tiles[tiles["lost_person_s"] >= LEAST_TILE_SHARE * colours.norm.vmax]
    squares = shown[["x", "y"]].to_numpy()[:, None] + _CORNERS
    faces = colours.to_rgba(shown["lost_person_s"].to_numpy())
    axes.add_collection(PolyCollection(list(squares), facecolors=faces, linewidths=0), autolim=False)
    x, y = tiles.loc[tiles["congested_share"] >= USUAL_SHARE, ["x", "y"]].to_numpy().T - TILE_M / 2
    patches = shapely.union_all(shapely.box(x, y, x + 2 * TILE_M, y + 2 * TILE_M).tolist())
    fill(axes, list(shapely.get_parts(patches)), CONGESTED)
    for rank, place in enumerate(ranked.itertuples(), 1):
        if place.deck == deck:
            axes.annotate(
                str(rank),
                (place.x, place.y),
                (7, 11 if place.y >= np.mean(axes.get_ylim()) else -11),
                textcoords="offset points",
                ha="center",
                va="center",
                fontsize=6,
                color="white",
                bbox={"boxstyle": "circle,pad=0.2", "facecolor": INK, "edgecolor": "none"},
                arrowprops={"arrowstyle": "-", "color": INK, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0},
            )
