import math

import pytest
from support import CORRIDOR, load

import evacsim
from evacsim.verification.setup_folder import door, exit_door, people, space

LAYOUT = {
    "spaces": [space("cabin", 0, 0, 10, 2), space("hall", 10, 0, 30, 20), space("store", 0, 2, 10, 5)],
    "doors": [door("a", 10, 0, 10, 2), door("b", 10, 3, 10, 4), exit_door("out", 30, 0, 30, 2)],
}
# Leaves the cabin at 109.5 s and the hall at 129.5 s.
SLEEPER = people("cabin", positions=[[0.5, 1]], speed=1, response=100)


def tenability(folder, table, layout=LAYOUT, person=SLEEPER, out=None, **rules):
    fire = {"file": "fire.csv", "after_end": "hold", "wakes": False, "turn_back": False, "speed_law": "none"}
    scenario = load(folder, layout, [person], {"fire.csv": table}, hazards={"fire": fire | rules})
    return evacsim.run(scenario, out=out).tenability.set_index("space")


@pytest.mark.parametrize(
    ("name", "column", "rows", "aset_s", "criterion"),
    [
        ("cabin", "temperature_c", (20, 120), 400, "temperature"),
        ("cabin", "heat_flux_kw_m2", (0, 10), 250, "radiation"),
        ("cabin", "extinction_1_m", (0, 1), 600, "visibility"),
        ("hall", "extinction_1_m", (0, 1), 300, "visibility"),
        ("hall", "co_ppm", (0, 2400), 500, "co"),
        ("hall", "co_ppm", (0, 1000), 500 + 1200, "lasting_co"),
        ("hall", "co_ppm", (0, 490), math.inf, "none"),
    ],
)
def test_aset_on_a_ramp_of_1000_seconds(tmp_path, name, column, rows, aset_s, criterion):
    table = tenability(tmp_path, f"time_s,space,{column}\n0,{name},{rows[0]}\n1000,{name},{rows[1]}")
    assert tuple(table.loc[name, ["aset_s", "criterion"]]) == (pytest.approx(aset_s, abs=0.01), criterion)
    assert table.loc["store", "aset_s"] == math.inf


def test_rset_and_the_margin_with_limits_of_ones_own(tmp_path):
    rows = "".join(f"0,{name},20\n1000,{name},120\n" for name in ("cabin", "hall", "store"))
    table = tenability(
        tmp_path, f"time_s,space,temperature_c\n{rows}", limits={"temperature_c": 32}, out=tmp_path / "o"
    )
    assert table.index.tolist() == ["hall", "cabin", "store"]
    assert table["rset_s"].tolist() == pytest.approx([130, 110, math.nan], nan_ok=True)
    assert table["least_margin_s"].tolist() == pytest.approx([-10, 10, math.nan], nan_ok=True)
    assert table["exceeded_share"].tolist() == [1, 0, 0]
    assert evacsim.load_results(tmp_path / "o").tenability.set_index("space").equals(table)
    assert 'alt="RSET of each space' in (tmp_path / "o" / "report.html").read_text()


def test_a_space_with_someone_overcome_in_it_is_never_cleared(tmp_path):
    person = people("corridor", count=1, response=900)
    table = tenability(
        tmp_path, "time_s,space,temperature_c\n0,corridor,300", CORRIDOR, person, tmp_path / "o"
    )
    assert table.loc["corridor", ["aset_s", "rset_s"]].tolist() == [0, math.inf]
    assert evacsim.load_results(tmp_path / "o").tenability["rset_s"][0] == math.inf


def test_a_peak_of_two_seconds_is_not_missed(tmp_path):
    table = tenability(tmp_path, "time_s,space,temperature_c\n101,hall,20\n102,hall,100\n103,hall,20")
    assert table.loc["hall", "aset_s"] == pytest.approx(101.5)
