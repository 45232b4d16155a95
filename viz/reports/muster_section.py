"""What a report shows of one ensemble's way to the stations: curves, queues and flows."""

from typing import Any, NamedTuple

from matplotlib.figure import Figure

from evacsim.ensemble.results import ResultTables
from evacsim.ship.layout import Layout
from evacsim.ship.reading.schema import STAIR_KINDS
from evacsim.viz.plots.congestion_plan import plot_congestion
from evacsim.viz.plots.muster import plot_assembly


class MusterSection(NamedTuple):
    """A report's section on the muster."""

    stations: Figure | None
    plan: Figure | None
    congestion: list[dict[str, Any]]
    flows: list[dict[str, Any]]


def muster_section(results: ResultTables, layout: Layout | None, *, rows: int) -> MusterSection:
    """Tables are cut to the worst `rows`. Flows get half of them for stairs and half for doors."""
    stations = plan = None
    congestion, flows = [], []
    if results.assembly is not None and results.assembly["time_s"].any():
        by_station = results.assembly.set_index("time_s").groupby("station")["mean"]
        stations = plot_assembly({str(name): curve for name, curve in by_station}, 2.8)
    if results.congestion is not None:
        congestion = results.congestion.head(rows).to_dict("records")
        if layout and results.crowding is not None:
            plan = plot_congestion(layout, results.crowding, results.congestion.head(rows))
    if results.flows is not None:
        by_kind = results.flows.groupby(~results.flows["kind"].isin(STAIR_KINDS))
        flows = [row for _, own in by_kind for row in own.head(rows // 2).to_dict("records")]
    return MusterSection(stations, plan, congestion, flows)
