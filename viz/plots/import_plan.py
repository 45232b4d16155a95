"""An imported layout, marked where the import repaired, left out or could not tell."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from evacsim.drawings.geometry import edges
from evacsim.drawings.notes import Mark, Notes, Section
from evacsim.drawings.recognising.decks.sheets import Sheet
from evacsim.ship.layout import Layout
from evacsim.viz.plots.decks import draw_decks
from evacsim.viz.plots.figure import PlainTextFigure
from evacsim.viz.plots.pen import trace, write

STYLES: dict[Section, dict[str, Any]] = {
    "left_out": {"color": "#777777", "marker": "x", "markersize": 4, "label": "left out"},
    "repaired": {"color": "#e69f00", "marker": "o", "markersize": 6, "label": "repaired"},
    "problems": {"color": "#e00000", "marker": "o", "markersize": 15, "label": "problem, by its number"},
}
AS_DRAWN = {"color": "#7a8ca3", "linewidth": 0.4, "zorder": 1.5}
MOST_NUMBERS = 200


def draw_import(
    layout: Layout | None, notes: Notes, *, faulty: Collection[str] = (), sheets: Sequence[Sheet] = ()
) -> Figure:
    """The `sheets` are drawn faintly, so that what the layout lacks can be seen. They do without a layout."""
    figure = draw_decks(layout, faulty=faulty) if layout else _blank_figure(sheets)
    decks = layout.decks.values() if layout else [sheet.deck for sheet in sheets]
    names = [name for name, _ in sorted(((deck.id, deck.z) for deck in decks), key=lambda deck: -deck[1])]
    plans = dict(zip(names, figure.axes, strict=True))
    for sheet in sheets:
        lines = [line for item in sheet.items if not item.is_point for line in edges(item.geometry)]
        trace(plans[sheet.deck.id], lines, AS_DRAWN)
    _take_in(list(plans.values()), [mark for marks in notes.marks("problems") for mark in marks])
    keys = []
    for section, style in STYLES.items():
        look: dict[str, Any] = style | {"linestyle": "none", "markerfacecolor": "none", "zorder": 5}
        for number, marks in enumerate(notes.marks(section), 1):
            for deck, axes in plans.items():
                shapes = [mark.shape for mark in marks if mark.deck == deck]
                points = shapely.get_coordinates([mark.point for mark in marks if mark.deck == deck])
                axes.plot(*points.T, scalex=False, scaley=False, **look)
                if section == "problems":
                    _number(axes, number, shapes, points, style["color"])
        keys += [Line2D([], [], **dict[str, Any](look, markersize=6))] if any(notes.marks(section)) else []
    if keys:
        figure.axes[0].legend(
            handles=keys,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=3,
            frameon=False,
            fontsize=8,
            borderpad=0,
        )
    return figure


def _blank_figure(sheets: Sequence[Sheet]) -> Figure:
    figure = PlainTextFigure(figsize=(14, 5 * len(sheets)), dpi=100, layout="constrained")
    for number, sheet in enumerate(sorted(sheets, key=lambda sheet: -sheet.deck.z), 1):
        axes = figure.add_subplot(len(sheets), 1, number, aspect="equal", xlabel="x (m)", ylabel="y (m)")
        axes.set_title(f"{sheet.deck.id}, as drawn: the layout cannot be read", loc="left", parse_math=False)
        _take_in([axes], [Mark(sheet.deck.id, item.geometry) for item in sheet.items])
    return figure


def _number(axes: Axes, number: int, shapes: list[shapely.Geometry], points: np.ndarray, colour: str) -> None:
    outlines = [shape.boundary if shape.area else shape for shape in shapes if shape.length]
    trace(axes, list(shapely.get_parts(outlines)), {"color": colour, "linewidth": 1.2, "zorder": 4})
    for at in points[:MOST_NUMBERS]:
        write(axes, str(number), at, color=colour, weight="bold", zorder=6, clip_on=True)


def _take_in(plans: list[Axes], marks: list[Mark]) -> None:
    """A room that failed to close lies outside the layout, and must still be seen."""
    if marks:
        x0, y0, x1, y1 = shapely.total_bounds([mark.shape for mark in marks])
        for axes in plans:
            (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
            axes.set(
                xlim=(min(left, x0 - 1), max(right, x1 + 1)), ylim=(min(bottom, y0 - 1), max(top, y1 + 1))
            )
