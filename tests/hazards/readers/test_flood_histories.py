import json
import math

import pytest
from support import ROOT
from water_support import HALL, TWO_DECKS, flooded, sound

import evacsim
from evacsim.verification.setup_folder import door, space

SIN, COS = math.sin(math.radians(10)), math.cos(math.radians(10))
TIME = {"column": "Time", "unit": "s"}
HEEL = {"column": "Heel", "unit": "deg", "positive": "starboard_down"}
PLAIN = "Time,Heel,R1\n0,0,0\n100,10,0.5\n"
SIDES = {
    "spaces": [space("port", 0, 0, 20, 5, kind="assembly"), space("starboard", 0, -5, 20, 0)],
    "doors": [door("across", 2, 0, 3, 0)],
}


def water(kind="depth", spaces=("hall",), unit="m", **keys):
    return {"kind": kind, "unit": unit, "compartments": [{"column": "R1", "spaces": spaces} | keys]}


def read(folder, text, layout=HALL, after_end="refuse", attitude=None, **keys):
    history = {"file": "run.txt", "time": TIME, "heel": HEEL, "water": water(), "capsize": "never"} | keys
    return flooded(folder, layout, {"history": history, "after_end": after_end}, attitude, {"run.txt": text})


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "Case 7, Hs 4 m\n\nTime;Note;Heel;R1\ns;-;deg;m\n0;calm;0;0\n# restart\n100;;10,0;0,5\n",
        "Time [s]\tHeel (deg)\tR1 [m]\t\n0\t0\t0\t\n100\t10\t.5\t\n",
        '! title\n#  TIME [s]  "Wave height"  Heel [deg]  R1\n  0 nan 0 0\n  1.0D+02 3 1.0E+01 5.0-001\n',
    ],
)
def test_exports_of_many_shapes_read_alike(tmp_path, text):
    scenario = read(tmp_path, text)
    assert scenario.hazards.casualty_of(0).attitude.at(100) == (10, 0)
    assert sound(scenario, 100, "hall", 1, -5) == pytest.approx(math.sqrt(10 * COS / SIN) * SIN)


def test_units_signs_and_column_numbers(tmp_path):
    scenario = read(
        tmp_path,
        "Run 4\n1 0 0 20 0\n3 0.1 200 22 500\n",
        time={"number": 1, "unit": "min", "start": 1},
        heel={"number": 2, "unit": "rad", "positive": "port_down"},
        trim={"number": 3, "unit": "cm", "positive": "stern_down", "length": 100},
        draught={"number": 4, "unit": "ft"},
        water={"kind": "depth", "unit": "mm", "compartments": [{"number": 5, "spaces": "hall"}]},
    )
    attitude = scenario.hazards.casualty_of(0).attitude
    assert attitude.at(120) == pytest.approx((-math.degrees(0.1), -math.degrees(math.atan(0.02))), abs=1e-4)
    assert attitude.draught_at(120) == pytest.approx(6.7056)


def test_a_compartment_has_one_plane_across_its_spaces(tmp_path):
    scenario = read(tmp_path, "Time,Heel,R1\n0,10,1\n100,10,1", SIDES, water=water(spaces={"deck": "lower"}))
    assert sound(scenario, 50, "port", 1, 4) == pytest.approx(COS - 4 * SIN)
    assert sound(scenario, 50, "starboard", 1, -4) == pytest.approx(COS + 4 * SIN)


def test_a_level_is_one_plane_through_its_point_on_several_decks(tmp_path):
    levels = water("level", ["below", "above"], at=[0, 1])
    scenario = read(tmp_path, "Time,Heel,R1\n0,10,0\n100,10,5", TWO_DECKS, water=levels, baseline=-1)
    assert sound(scenario, 100, "above", 10, -1) == pytest.approx(COS + 2 * SIN)
    assert sound(scenario, 100, "stair", 7, 0) == pytest.approx(2.5 * COS + SIN)
    assert sound(scenario, 50, "above", 10, -1) == 0


def test_a_level_that_means_empty_does_not_wet_the_low_side(tmp_path):
    text = "Time,Heel,R1\n0,10,0\n100,10,0"
    assert sound(read(tmp_path, text, water=water("level")), 50, "hall", 1, -5) == 0
    assert sound(read(tmp_path, text, water=water("level", empty=-9)), 50, "hall", 1, -5) == pytest.approx(
        5 * SIN
    )


def test_a_heel_that_includes_the_roll_is_split(tmp_path):
    rows = "".join(f"{t},{22 + 3 * math.sin(math.pi * t / 6):.4f},0\n" for t in range(101))
    scenario = read(tmp_path, "Time,Heel,R1\n" + rows, heel=HEEL | {"includes_roll": True})
    attitude = scenario.hazards.casualty_of(0).attitude
    assert (attitude.at(51)[0], attitude.roll_amplitude_deg(51)) == pytest.approx((22, 3))
    assert any("inclines more than 20" in warning for warning in scenario.warnings)


@pytest.mark.parametrize(
    ("rule", "time_s"),
    [
        ({"heel": 40}, 64),
        ("end", 80),
        ({"ends_before": 90}, 80),
        ({"ends_before": 80}, math.inf),
        ({"heel": 60}, math.inf),
    ],
)
def test_the_time_to_capsize(tmp_path, rule, time_s):
    scenario = read(tmp_path, "Time,Heel,R1\n0,0,0\n80,-50,1", capsize=rule, after_end="hold")
    assert scenario.hazards.casualty_of(0).capsize_s == pytest.approx(time_s)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("Time,Heel,R1\n0,0,0\n80,5,1", {}, "ends at 80 s with no capsize"),
        ("Time,Hell,R1\n0,0,0\n100,5,1", {}, "line 1: no column is headed 'Heel'"),
        ("Time,Heel,R1,R1\n0,0,0,0\n100,5,1,2", {}, "2 columns"),
        ("Time,Heel [rad],R1\n0,0,0\n100,1,1", {}, "in rad"),
        ("Time,Heel,R1\ns,deg,m3\n0,0,0\n100,1,1", {}, "line 2: .* in m3"),
        ("Time,Heel,R1\n0,0,0\n100,5", {}, "line 3: this row has 2 cells"),
        ("Time,Heel,R1\n0,0,0\n100,5,0,5", {}, "line 3: this row has 4 cells"),
        ("Time,Heel,R1\n0,0,0\n100,NaN,1", {}, "not a number"),
        ("Time,Heel,R1\n0,0,0\n#N/A,1,1\n100,1,1", {}, "not a number"),
        ("Time;Heel;R1\n0;0;0\n1.800;5;1", {}, "thousands"),
        ("Time,Heel,R1\n0,0,0\n100,5,1\n50,5,1", {}, "line 4: the time goes"),
        ("Time,Heel,R1\n50,0,1\n100,5,1", {}, "casualty is at 0"),
        ("Time,Heel,R1\n0,0,0\n100,5,-1", {}, "outside"),
        (PLAIN, {"water": water(spaces=["hold"])}, "no space has the id 'hold'"),
        (PLAIN, {"water": water() | {"compartments": water()["compartments"] * 2}}, "already belongs"),
        (PLAIN, {"heel": HEEL | {"includes_roll": True}}, "too far to follow"),
        (PLAIN, {"attitude": {"heel": 3}}, "motion too"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, text, keys, message):
    with pytest.raises(evacsim.InputError, match=message):
        read(tmp_path, text, **keys)


def test_a_folder_is_read_in_the_order_of_its_numbers(tmp_path):
    (folder := tmp_path / "runs").mkdir()
    for number in (10, 2):
        (folder / f"run{number}.csv").write_text(f"Time,Heel,R1\n0,0,0\n{number},5,1")
    casualties = read(tmp_path, "", file="runs", capsize="end").hazards.casualties
    assert [(each.name, each.capsize_s) for each in casualties] == [("run2", 2), ("run10", 10)]


def replays_alone(scenario, folder):
    results = evacsim.run(scenario, runs=3, out=folder, workers=1)
    again = evacsim.run(evacsim.load_scenario(folder / "inputs" / "scenario.yaml"), workers=1)
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert again.people.equals(results.people) and again.runs.equals(results.runs)
    return summary


def test_the_bundled_histories_replay_from_their_results(tmp_path):
    scenario = evacsim.load_scenario(ROOT / "scenarios" / "small_ferry_histories.yaml")
    summary = replays_alone(scenario, tmp_path)
    assert "flood_histories/run_3.npy" in summary["input_hashes"]
    assert "Ending in a capsize: 2" in summary["flood"][0]
    saved = evacsim.load_scenario(tmp_path / "inputs" / "scenario.yaml")
    assert saved.hazards.casualty_of(1).attitude.at(500) == scenario.hazards.casualty_of(1).attitude.at(500)


def test_breaches_replay_from_their_results(tmp_path):
    model = {"doors": {"across": "shut"}, "rooms": [{"spaces": "port", "permeability": 0.5}]}
    settings = {"breaches": [{"space": "port", "area": 2}], "model": model}
    scenario = flooded(tmp_path, SIDES, settings, {"draught": 3, "roll": 2})
    assert "stability is not computed" in replays_alone(scenario, tmp_path / "out")["flood"][1]
