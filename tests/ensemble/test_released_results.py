"""`released/` was written by evacsim 0.1.0, less its report and its `runs/`. Never regenerate it."""

import json
from pathlib import Path

import pandas as pd
import pytest

import evacsim

FOLDER = Path(__file__).parent / "released"


def test_a_folder_of_the_released_version_opens_whole():
    results = evacsim.load_results(FOLDER)
    assert results.summary == json.loads((FOLDER / "summary.json").read_text())
    for name in ("runs", "n_evac", "fatalities", "f_n", "capsize"):
        pd.testing.assert_frame_equal(getattr(results, name), pd.read_csv(FOLDER / f"{name}.csv"))
    assert results.people["outcome"].tolist() == ["evacuated"] * 10
    assert results.pll == pytest.approx(1e-3 * results.expected_fatalities)
    assert results.craft is results.congestion is results.assembly is None


def test_its_inputs_still_run_with_the_same_people():
    stored, again = evacsim.load_results(FOLDER), evacsim.run(FOLDER / "inputs" / "scenario.yaml", workers=1)
    drawn = ["run", "person", "group", "start_space", "response_s", "outcome", "exit"]
    pd.testing.assert_frame_equal(again.people[drawn], stored.people[drawn])
    fixed = {"layout.craft.boat.board_s": 4, "craft.slowdown": 0}
    again = evacsim.run(evacsim.load_scenario(FOLDER / "inputs" / "scenario.yaml").replace(fixed), workers=1)
    # The order, preparing, five people boarding, lowering by 3 m and clearing. Boats are reviewed every 5 s.
    assert again.runs["evacuation_time_s"].tolist() == pytest.approx([20 + 5 + 20 + 3 / 0.46 + 5] * 2, abs=5)
