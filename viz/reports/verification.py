"""The report of `evacsim verify`."""

from datetime import date
from itertools import cycle
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from evacsim.files.atomic import write_text
from evacsim.scenario.inputs import engine_hash
from evacsim.verification.check import Chart, Check
from evacsim.verification.suite import TABLE_FILE, as_table
from evacsim.version import __version__
from evacsim.viz.plots.results import BLUE, GREEN, GREY, ORANGE, new_axes
from evacsim.viz.reports.pages import write_page

_STYLES: dict[str, dict[str, Any]] = {
    "line": {},
    "points": {"linestyle": "", "marker": "o", "markersize": 5, "alpha": 0.7},
    "dots": {"linestyle": "", "marker": ".", "markersize": 3},
    "reference": {"linestyle": "", "marker": "x", "markersize": 8, "color": "black"},
    "limit": {"linestyle": "--", "linewidth": 1, "color": GREY},
    "wall": {"linewidth": 2, "color": "black"},
    "path": {"linewidth": 0.7, "alpha": 0.6, "color": BLUE},
}


def write_verification(checks: list[Check], seeds: int, folder: Path) -> None:
    write_text(folder / TABLE_FILE, as_table(checks).to_csv(index=False, lineterminator="\n"))
    write_page(
        folder / "report.html",
        "verification.html",
        title="Verification and validation of evacsim",
        version=__version__,
        engine=engine_hash()[:12],
        today=date.today().isoformat(),
        seeds=seeds,
        checks=checks,
        draw=_draw,
    )


def _draw(chart: Chart) -> Figure:
    figure, axes = new_axes(chart.x_label, chart.y_label)
    colours = cycle([BLUE, ORANGE, GREEN])
    for curve in chart.curves:
        style = _STYLES[curve.style]
        axes.plot(
            curve.x,
            curve.y,
            label=curve.label,
            **(style if "color" in style else style | {"color": next(colours)}),
        )
    if any(curve.style == "wall" for curve in chart.curves):
        axes.set_aspect("equal")
    else:
        axes.set_ylim(bottom=0, top=1.05 * axes.get_ylim()[1])
    if any(curve.label for curve in chart.curves):
        figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure
