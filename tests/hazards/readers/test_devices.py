import math
from functools import partial

import pytest
from fire_ships import air_at, is_covered, read_source, saved, says

from evacsim.files.errors import InputError
from evacsim.hazards.readers.devices import DevicesSpec, read_devices

read = partial(read_source, read_devices, DevicesSpec)

DEVICES = """s,C,mol/mol,1/m,m/s
Time,"T, cabin","CO","OD_1","U"
 0.0000000E+000, 2.0000000E+001, 0.0000000E+000, 0.0000000E+000, 0.0000000E+000
 4.0000000E+001, 6.0000000E+001, 4.0000000E-004, 2.0000000E-001, NaN
 1.0000000E+002, 3.0000000E+002, 1.0000000E-003, 5.0000000E-001, 1.5000000E-003
"""
SPACES = {"cabin": {"temperature_c": "T, cabin", "co_ppm": "CO"}}


def read_file(folder, text=DEVICES, spaces=SPACES, settings=None, **options):
    (folder / "case_devc.csv").write_text(text, encoding="utf-8")
    return read(folder, {"file": "case_devc.csv", "spaces": spaces} | (settings or {}), **options)


def read_one(folder, key, unit, value, **settings):
    text = f"s,{unit}\nTime,D\n0,{value}\n100,{value}\n"
    return read_file(folder, text, {"cabin": {key: "D"}}, settings)


def test_devices_are_linear_in_time_and_replay(tmp_path):
    fire = read_file(tmp_path)
    replay = read(saved(fire, tmp_path / "out"), fire.settings)
    assert air_at(fire, 70) == air_at(replay, 70) == pytest.approx({"temperature_c": 180, "co_ppm": 700})
    assert is_covered(fire, 0) and not is_covered(fire, 1, x=5)
    assert says(fire.warnings, "50 % of the floor") and says(fire.warnings, "no smoke")


@pytest.mark.parametrize(
    ("key", "unit", "value", "expected"),
    [
        ("temperature_c", "K", 373.15, 100),
        ("co_ppm", "ppm", 250, 250),
        ("co_ppm", "kg/kg", 1e-3, 1000 * 28.97 / 28.01),
        ("co2_pct", "kg/kg", 0.05, 5 * 28.97 / 44.01),
        ("o2_pct", "kg/kg", 0.2314, 20.95),
        ("o2_pct", "mol/mol", 0.207, 20.7),
        ("hcn_ppm", "%", 0.01, 100),
        ("heat_flux_kw_m2", "kW/m2", 3, 3),
        ("heat_flux_kw_m2", "kW/m2", -0.02, 0),
        ("extinction_1_m", "1/m", 0.4, 0.4),
        ("optical_density_1_m", "1/m", 1, 2.3026),
        ("extinction_1_m", "m", 6, 0.5),
        ("extinction_1_m", "m", 30, 0),
        ("extinction_1_m", "%/m", 50, math.log(2)),
        ("extinction_1_m", "%/m", 100, 8 * math.log(10)),
        ("extinction_1_m", "%/ft", 50, math.log(2) / 0.3048),
        ("extinction_1_m", "kg/m3", 1e-4, 0.87),
        ("extinction_1_m", "mg/m3", 100, 0.87),
    ],
)
def test_units_come_from_the_file(tmp_path, key, unit, value, expected):
    (found,) = air_at(read_one(tmp_path, key, unit, value), 50).values()
    assert found == pytest.approx(expected, rel=1e-4)


def test_visibility_needs_its_factor(tmp_path):
    assert says(read_one(tmp_path, "extinction_1_m", "m", 4).warnings, "visibility_factor")
    fire = read_one(tmp_path, "extinction_1_m", "m", 4, visibility_factor=8)
    assert air_at(fire, 0) == {"extinction_1_m": 2}
    assert not says(fire.warnings, "visibility_factor")


def test_gaps_and_a_likely_optical_density_are_pointed_out(tmp_path):
    fire = read_file(tmp_path, spaces=SPACES | {"hall": {"extinction_1_m": "OD_1"}})
    assert air_at(fire, 100, 1, x=5) == {"temperature_c": 20, "co_ppm": 0, "extinction_1_m": 0.5}
    assert says(fire.warnings, "No device gives co_ppm in hall")
    assert says(fire.warnings, "OD_1", "optical_density_1_m")


@pytest.mark.parametrize(
    ("spaces", "message"),
    [
        ({"cabn": {"co_ppm": "CO"}}, "no space 'cabn'"),
        ({"cabin": {"co_ppm": "CO_"}}, "line 5: .*case_devc.csv has no device 'CO_'. Did you mean 'CO'"),
        ({"cabin": {"co": "CO"}}, "unknown quantity 'co'"),
        ({"cabin": {"visibility_m": "CO"}}, "under extinction_1_m"),
        ({"cabin": {"co_ppm": "T, cabin"}}, "is in 'C' .* cannot give co_ppm"),
        ({"cabin": {"o2_pct": "CO"}}, "starts at 0 % of oxygen"),
        ({"cabin": {"extinction_1_m": "OD_1", "optical_density_1_m": "OD_1"}}, "given together"),
    ],
)
def test_a_wrong_mapping_is_refused(tmp_path, spaces, message):
    with pytest.raises(InputError, match=message):
        read_file(tmp_path, spaces=spaces)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DEVICES[:-30], "line 5: this row is cut short"),
        (DEVICES[:-2], "line 5: the file is cut short"),
        (DEVICES.replace("4.0000000E-004", "NaN"), "line 4: device 'CO' is 'NaN'"),
        (DEVICES.replace("4.0000000E-004", "400"), "line 4: device 'CO' gives co_ppm = 4e"),
        (DEVICES.replace(" 0.0000000E+000, 2.0", "NaN, 2.0"), "line 3: the time is 'NaN'"),
        (DEVICES.replace('"U"', "CO"), "2 devices named 'CO'"),
        (DEVICES.split("\n", 1)[1], "not a row of units"),
        (DEVICES.replace(DEVICES.split("\n")[2], ""), "start at 40 s with the hazard"),
    ],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(InputError, match=f"case_devc.csv.*{message}"):
        read_file(tmp_path, text)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"fire\.yaml, line 2: cannot read .*lost_devc\.csv"):
        read(tmp_path, {"file": "lost_devc.csv", "spaces": SPACES})


def test_a_file_saved_by_a_european_spreadsheet_is_read(tmp_path):
    text = "Cabin fire;\ns;mol/mol\nTime;CO\n0;0\n100;0,001"
    assert air_at(read_file(tmp_path, text, {"cabin": {"co_ppm": "CO"}}), 50) == {"co_ppm": 500}


def test_a_heading_may_run_over_two_lines(tmp_path):
    assert air_at(read_file(tmp_path, DEVICES.replace('"U"', '"Air\nspeed"')), 100)["co_ppm"] == 1000


def test_readings_that_end_early_are_refused_unless_held(tmp_path):
    with pytest.raises(InputError, match=r"end at 100 s .*case_devc\.csv, line 5.*after_end: hold"):
        read_file(tmp_path, end_s=600)
    assert air_at(read_file(tmp_path, end_s=600, hold=True), 600)["temperature_c"] == 300
