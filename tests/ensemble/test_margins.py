"""ASET against RSET over runs, from values small enough to work by hand."""

import numpy as np
import pandas as pd

from evacsim.ensemble.aggregation.harm import Margins
from evacsim.hazards.fire.tenability import CRITERIA
from evacsim.ship.ship import load_ship


def test_each_space_of_many_gets_its_own_figures(tmp_path):
    (tmp_path / "row.yaml").write_text(
        "format: 1\ndecks: [{id: d, z: 0}]\n"
        "spaces: [{id: r<n>, deck: d, rect: [0, 0, 2, 2], repeat: {count: 210, step: [2, 0]}}]\n"
    )
    margins, numbers = Margins(load_ship(tmp_path / "row.yaml")), np.arange(1, 211)
    for run in range(1, 21):
        aset_s = np.where(numbers == 210, {5: 300, 9: 215, 12: 215}.get(run, np.inf), np.inf)
        rset_s = np.where(numbers == 1, np.nan, numbers + run)
        egress = {"aset_s": aset_s, "criterion": int(run == 9), "coverage": 1 / run, "rset_s": rset_s}
        margins.add(pd.DataFrame(egress))
    table = margins.table().set_index("space")
    assert table.iloc[0].tolist() == ["d", 0.05, 215, CRITERIA[1], 0.15, 229, -7, 0.1]
    assert table["rset_s"].sort_index().tolist()[1:] == list(range(21, 230))
    assert table.loc["r001", "criterion"] == "none" and np.isnan(table.loc["r001", "rset_s"])
