"""A figure of several small plots."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def new_panels(count: int, columns: int = 2) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = Figure(figsize=(7.5, 0.4 + 2.3 * rows), layout="constrained")
    panels = [figure.add_subplot(rows, columns, index + 1, axisbelow=True) for index in range(count)]
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6")
        axes.tick_params(labelsize=8)
        for axis in (axes.xaxis, axes.yaxis):
            axis.label.set(fontsize=9, parse_math=False)
            axis.offsetText.set_fontsize(8)
    return figure, panels
