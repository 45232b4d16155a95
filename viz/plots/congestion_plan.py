"""Where time is lost in queues, drawn on the decks."""

import numpy as np
import pandas as pd
import shapely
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
_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * TILE_M / 2


def plot_congestion(layout: Layout, crowding: pd.DataFrame, ranked: pd.DataFrame) -> Figure:
    """`ranked` are the places to be numbered, the worst first."""
    # The flights of a stair, and the spaces beside it, can share a spot in plan.
    tiles = crowding.sort_values("lost_person_s", kind="stable")
    worst = max(tiles["lost_person_s"].max(), 1e-6)
    is_congested = tiles["congested_share"] >= USUAL_SHARE
    decks = tiles.loc[is_congested | (tiles["lost_person_s"] >= LEAST_DECK_SHARE * worst), "deck"]
    figure, plans = backdrop_figure(layout, [*decks, *ranked["deck"]])
    colours = ScalarMappable(PowerNorm(0.5, 0, worst), "YlOrRd")
    for deck, axes in plans.items():
        own = tiles[(tiles["deck"] == deck) & (tiles["lost_person_s"] >= LEAST_TILE_SHARE * worst)]
        squares = own[["x", "y"]].to_numpy()[:, None] + _CORNERS
        faces = colours.to_rgba(own["lost_person_s"].to_numpy())
        axes.add_collection(PolyCollection(list(squares), facecolors=faces, linewidths=0), autolim=False)
        x, y = tiles.loc[is_congested & (tiles["deck"] == deck), ["x", "y"]].to_numpy().T - TILE_M / 2
        patches = shapely.union_all(shapely.box(x, y, x + 2 * TILE_M, y + 2 * TILE_M).tolist())
        fill(axes, list(shapely.get_parts(patches)), CONGESTED)
    for rank, place in enumerate(ranked.itertuples(), 1):
        axes = plans[place.deck]
        side = 1 if place.y >= np.mean(axes.get_ylim()) else -1
        axes.annotate(
            str(rank),
            (place.x, place.y),
            (7, 11 * side),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=6,
            color="white",
            bbox={"boxstyle": "circle,pad=0.2", "facecolor": INK, "edgecolor": "none"},
            arrowprops={"arrowstyle": "-", "color": INK, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0},
        )
    add_colour_bar(figure, colours, "Time lost on each square metre, person-seconds a run")
    return figure
