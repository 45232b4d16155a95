import numpy as np
import pytest
from support import finish, load, outcomes

import evacsim
from evacsim.verification import imo_setups
from evacsim.verification.setup_folder import door, exit_door, people, space
from evacsim.viz.plots.results import saved_at_capsize

SLEEPER = people("room", positions=[[1, 1]], speed=1, response=900, roused=20)


def room_and_passage(kind):
    spaces = [space("room", 0, 0, 4, 2, kind=kind), space("passage", 4, 0, 14, 2)]
    return {"spaces": spaces, "doors": [door("door", 4, 0.5, 4, 1.5), exit_door("out", 14, 0, 14, 2)]}


def flooded(folder, rows, layout, population, rules=None, fire=None, **settings):
    hazards = {"flood": {"file": "water.csv", "after_end": "hold"} | (rules or {})}
    tables = {"water.csv": "time_s,space,depth_m\n" + "\n".join(rows), "fire.csv": fire or ""}
    if fire:
        hazards["fire"] = {"file": "fire.csv", "after_end": "hold", "wakes": False}
    return load(folder, layout, population, tables, hazards=hazards, **settings)


@pytest.mark.parametrize(("full_s", "response_s"), [(1100, 150 + 20), (110, 105)])
def test_water_wakes_a_sleeper_and_gets_them_up_at_once_when_deep(tmp_path, full_s, response_s):
    scenario = flooded(tmp_path, ["100,room,0", f"{full_s},room,1"], room_and_passage("public"), [SLEEPER])
    assert finish(scenario).people()["response_s"][0] == pytest.approx(response_s, abs=1)


@pytest.mark.parametrize(
    ("kind", "rows", "rules", "outcome"),
    [
        ("cabin", ["0,passage,0.5"], {}, "trapped"),
        ("cabin", ["0,room,0.5"], {}, "trapped"),
        ("cabin", ["0,passage,0.3"], {}, "evacuated"),
        ("cabin", ["0,passage,0.5"], {"door_head": 0.6}, "evacuated"),
        ("cabin", ["0,passage,0.5", "0,room,0", "100,room,0.5"], {}, "evacuated"),
        ("public", ["0,passage,0.5"], {}, "evacuated"),
    ],
)
def test_a_shut_door_does_not_open_against_a_head(tmp_path, kind, rows, rules, outcome):
    scenario = flooded(
        tmp_path, rows, room_and_passage(kind), [SLEEPER | {"response": 0}], rules, max_time=200
    )
    assert outcomes(finish(scenario)) == {outcome: 1}


def test_spaces_become_impassable_when_the_table_says(tmp_path):
    rows = ["0,room,0", "1000,room,2", "0,passage,0", "1000,passage,1"]
    scenario = flooded(tmp_path, rows, room_and_passage("public"), [SLEEPER])
    evacsim.run(scenario, out=tmp_path / "out")
    table = evacsim.load_results(tmp_path / "out").impassable
    assert table[["space", "first_s", "share"]].to_numpy().tolist() == [["room", 600, 1]]
    assert 'alt="When each space becomes impassable' in (tmp_path / "out" / "report.html").read_text()


def test_fire_water_and_capsize_count_each_person_once(tmp_path):
    """Below, 2 drown at 130 s, before the gas would overcome them. Above, gas overcomes 3 at 300 s."""
    layout = imo_setups.stair_walk("up").layout
    population = [people("below", count=2, response=999), people("above", count=3, response=999)]
    (tmp_path / "ttc.csv").write_text("time_s\n100\n200\n400\ninf\n")
    scenario = flooded(
        tmp_path,
        ["99.9,below,0", "100,below,2"],
        layout,
        population,
        {"wakes": False},
        "time_s,space,hcl_ppm\n0,below,22800\n0,above,22800",
        capsize={"model": "samples", "file": "ttc.csv"},
    )
    results = evacsim.run(scenario)
    assert results.expected_fatalities == 5
    assert results.summary["fatalities_by_cause"] == pytest.approx(
        {"gas": 3 * 0.5, "heat": 0, "irritants": 0, "water": 2 * 0.75, "capsize": 2 * 0.25 + 3 * 0.5}
    )
    assert results.losses[["deck", "total"]].to_numpy().tolist() == [["upper", 3], ["lower", 2]]


def test_the_shaded_loss_of_a_history_is_that_of_its_own_runs():
    """One history capsizes before a boat is away, and one after everyone is off."""
    results = evacsim.run(evacsim.example_path("scenarios/small_ferry_histories.yaml"), 3, workers=1)
    assert saved_at_capsize(results, np.array([0, 900, len(results.n_evac) - 1])).tolist() == [0, 66]
