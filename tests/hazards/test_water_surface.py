import math

import numpy as np
import pytest
import shapely
from support import load
from water_support import HALL, TWO_DECKS, flooded, sound

import evacsim
from evacsim.hazards.readers.flooding.rolling import split_roll
from evacsim.verification.setup_folder import people, space

SIN, COS, TAN = (function(math.radians(10)) for function in (math.sin, math.cos, math.tan))


def from_table(folder, layout, rows, attitude=None):
    tables = {"water.csv": "time_s,space,depth_m\n" + rows}
    return flooded(folder, layout, {"file": "water.csv", "after_end": "hold"}, attitude, tables)


def moving(folder, table, **keys):
    hazards = {"attitude": {"file": "motion.csv", "after_end": "hold"} | keys}
    layout = HALL | {"waterline": 4}
    return load(folder, layout, [people("hall", count=1)], {"motion.csv": table}, hazards=hazards)


@pytest.mark.parametrize(
    ("attitude", "low", "high", "offset_m"),
    [
        ({"heel": 10}, (3, -4), (3, 4), 4),
        ({"heel": -10}, (3, 4), (3, -4), 4),
        ({"trim": 10}, (13, 1), (7, 1), 3),
    ],
)
def test_water_is_deeper_on_the_low_side(tmp_path, attitude, low, high, offset_m):
    scenario = from_table(tmp_path, HALL, "0,hall,2", attitude)
    assert sound(scenario, 0, "hall", *low) == pytest.approx(2 * COS + offset_m * SIN)
    assert sound(scenario, 0, "hall", *high) == pytest.approx(2 * COS - offset_m * SIN)


def test_shallow_water_lies_as_a_wedge(tmp_path):
    """A wedge of width w has the section w^2 tan(heel) / 2."""
    scenario, width_m = from_table(tmp_path, HALL, "0,hall,0.1", {"heel": 10}), math.sqrt(2 * 0.1 * 10 / TAN)
    assert sound(scenario, 0, "hall", 3, -5) == pytest.approx(width_m * SIN)
    assert sound(scenario, 0, "hall", 3, -5 + width_m + 0.01) == 0


def test_a_concave_floor_keeps_its_volume_under_heel_and_trim(tmp_path):
    outline = [(0, 0), (12, 0), (12, 3), (4, 3), (4, 9), (0, 9)]
    layout = {"spaces": [space("hall", *outline, kind="assembly")]}
    casualty = from_table(tmp_path, layout, "0,hall,0.3", {"heel": -14, "trim": 4}).hazards.casualty_of(0)
    x, y = np.mgrid[0.01:12:0.02, 0.01:9:0.02].reshape(2, -1)
    inside = shapely.contains_xy(shapely.Polygon(outline), x, y)
    depth_m = casualty.water.depth_m(0, np.zeros(inside.sum(), int), x[inside], y[inside])
    assert depth_m.mean() / casualty.attitude.up(0)[2] == pytest.approx(0.3, rel=1e-3)


def test_a_full_space_stays_full_and_an_empty_one_dry(tmp_path):
    layout = HALL | {"decks": [{"id": "lower", "z": 0, "height": 2.4}]}
    scenario = from_table(tmp_path, layout, "0,hall,0\n10,hall,2.4", {"heel": 10})
    assert sound(scenario, 0, "hall", 3, -5) == 0
    assert sound(scenario, 10, "hall", 3, 5) == pytest.approx(2.4 * COS)


def test_the_plane_runs_on_up_a_stair(tmp_path):
    scenario = from_table(tmp_path, TWO_DECKS, "0,below,1.5", {"trim": 10})
    assert sound(scenario, 0, "stair", 6, 0) == pytest.approx((1.5 - 0.75) * COS + 3.5 * SIN)
    assert sound(scenario, 0, "stair", 8.9, 0) == 0


def test_upright_depths_are_those_of_the_table(tmp_path):
    scenario = from_table(tmp_path, TWO_DECKS, "0,below,1.2\n0,above,0.3")
    assert (sound(scenario, 0, "below", 1, 1), sound(scenario, 0, "stair", 8, 0)) == (1.2, 0.3)
    assert sound(scenario, 0, "stair", 6, 0) == pytest.approx(0.45)


def test_a_signed_roll_becomes_an_amplitude_about_the_heel(tmp_path):
    rows = "".join(f"{t / 2},5,{2 + 12 * math.sin(math.pi * t / 16):.4f}\n" for t in range(400))
    scenario = moving(tmp_path, "time_s,heel_deg,roll_deg\n" + rows)
    attitude = scenario.hazards.casualty_of(0).attitude
    assert attitude.roll_deg == pytest.approx(12, abs=1e-3)
    assert attitude.heel_deg == pytest.approx(7, abs=1e-3)
    assert any("rolls more than 10" in warning for warning in scenario.warnings)


def test_the_mean_follows_a_growing_heel_and_a_capsize():
    times_s = np.arange(0, 400, 0.25)
    heel = times_s / 40 + (times_s - 300).clip(0)
    mean, amplitude = split_roll(times_s, heel + 4 * np.sin(math.pi * times_s / 10) * (times_s < 300))
    rolling = (times_s > 20) & (times_s < 270)
    assert mean[rolling] == pytest.approx(heel[rolling], abs=0.02)
    assert amplitude[rolling] == pytest.approx(4, abs=0.02)
    assert (mean[-1], amplitude[-1]) == (heel[-1], 0)


def test_draught_is_a_column_a_constant_or_the_waterline(tmp_path):
    def draught_m(table, **keys):
        return moving(tmp_path, table, **keys).hazards.casualty_of(0).attitude.draught_at(5)

    assert draught_m("time_s,draught_m\n0,5\n10,6") == 5.5
    assert (draught_m("time_s,heel_deg\n0,5", draught=7), draught_m("time_s,heel_deg\n0,5")) == (7, 4)
    with pytest.raises(evacsim.InputError, match="has draught_m too"):
        draught_m("time_s,draught_m\n0,5", draught=7)
