"""Sum up, over the runs, who assembled where, the queues and flows, and what the craft did."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from evacsim.ensemble.single_run import Run
from evacsim.simulation.inputs.places import Places

ASSEMBLY_STEP_S = 5
# A place is called congested if it is so in this share of the runs.
USUAL_SHARE = 0.5
_QUEUE_COLUMNS = ["lost_person_s", "longest_queue", "peak_density_p_m2", "dense_s", "congested_share"]


class MusterTotals:
    """Assembly times, queues, flows and craft, summed over the runs."""

    def __init__(self, places: Places) -> None:
        self._places, self._runs = places, 0
        self._sums: dict[str, pd.DataFrame] = {}
        self._arrivals: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(1))
        self._craft: list[pd.DataFrame] = []

    def add(self, run: Run) -> None:
        self._runs += 1
        for name in ("places", "tiles"):
            own = run.records[name].set_index("number").astype(float)
            self._sums[name] = own.add(self._sums[name], fill_value=0) if name in self._sums else own
        people = run.people.select(["station", "assembled_s"]).to_pandas()
        for station, times_s in people.groupby("station")["assembled_s"]:
            before = self._arrivals[station]
            counts = np.bincount(np.ceil(times_s / ASSEMBLY_STEP_S).astype(int), minlength=len(before))
            self._arrivals[station] = counts + np.pad(before, (0, len(counts) - len(before)))
        if len(craft := run.records["craft"]):
            self._craft.append(craft.assign(run=run.index)[["run", *craft.columns]])

    def tables(self) -> dict[str, Any]:
        """Means over the runs, by their names in `Results`. An empty one is None."""
        places, tiles = (
            (self._sums[name] / self._runs).rename(columns={"congested": "congested_share"})
            for name in ("places", "tiles")
        )
        places = self._places.table.join(places, how="inner")
        is_felt = (places["lost_person_s"] > 0) | (places["congested_share"] > 0)
        congestion = places.loc[is_felt, ["place", "kind", "deck", "x", "y", *_QUEUE_COLUMNS]]
        is_passed = (places["persons"] > 0) & (places["kind"] != "craft")
        flows = places.loc[is_passed, ["place", "kind", "deck", "width_m", "persons", "peak_flow_p_s"]]
        flows = flows.assign(peak_flow_p_m_s=flows["peak_flow_p_s"] / flows["width_m"])
        crowding = self._places.locate_tiles(tiles.index.to_numpy()).join(tiles.reset_index(drop=True))
        tables = {
            "assembly": self._assembly(),
            "congestion": _ranked(congestion, "lost_person_s"),
            "crowding": crowding.round(3),
            "flows": _ranked(flows, "persons"),
            "craft": pd.concat(self._craft, ignore_index=True) if self._craft else pd.DataFrame(),
        }
        return {name: table if len(table) else None for name, table in tables.items()}

    def _assembly(self) -> pd.DataFrame:
        stations, steps = sorted(self._arrivals), max(map(len, self._arrivals.values()), default=0)
        curves = [
            np.pad(self._arrivals[name], (0, steps - len(self._arrivals[name]))).cumsum() for name in stations
        ]
        return pd.DataFrame(
            {
                "station": np.repeat(stations, steps),
                "time_s": np.tile(np.arange(steps) * ASSEMBLY_STEP_S, len(stations)),
                "mean": np.ravel(curves) / self._runs,
            }
        )


def _ranked(table: pd.DataFrame, column: str) -> pd.DataFrame:
    return table.sort_values(column, ascending=False, kind="stable", ignore_index=True).round(3)
