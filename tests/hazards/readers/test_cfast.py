import math
from functools import partial

import pytest
from fire_ships import air_at, is_covered, read_source, saved, says
from support import SHARED_DATA, needs_shared_data

from evacsim.files.errors import InputError
from evacsim.hazards.readers.cfast import CfastSpec, read_cfast
from evacsim.hazards.readers.cfast_output import layers_of, read_cfast_sheets

read = partial(read_source, read_cfast, CfastSpec)

TIMES_S = (0, 50, 100)
GASES = {"O2": (0.205, 0.15), "CO2": (0, 0.03), "CO": (0, 8e-4), "HCN": (0, 5e-5), "HCL": (0, 2e-5)}
# At 100 s in the upper layer of the first room, whose optical density is then 0.5 per metre.
EXPECTED = {"temperature_c": 120, "o2_pct": 15, "co2_pct": 3, "co_ppm": 800, "hcn_ppm": 50, "hcl_ppm": 20}
EXPECTED["extinction_1_m"] = 0.5 * math.log(10)
SOOT = ("mg/m^3", 264.6903)  # CFAST's own factor from optical density, good to 1e-4
# The headings kept, of short name, long name, room and unit; whether gases have a file of their own; and
# the label and scale of O2 and CO2, of the other gases, and of smoke.
FORMS = {
    "6 validation": ((0, 3), True, ("mol frac", 1), ("PPM", 1e6), SOOT),
    "6": ((1, 2, 3), True, ("mol %", 100), ("PPM", 1e6), ("1/m", 1)),
    "7.2": ((0, 1, 2, 3), True, ("mol frac", 100), ("mol frac", 100), ("1/m", 1)),
    "7.7": ((0, 1, 2, 3), False, ("mol %", 100), ("mol %", 100), ("1/m", 1)),
    "8": ((0, 1, 2, 3), False, ("mol_frac", 1), ("mol_frac", 1), SOOT),
}


def read_cfast_output(path):
    return layers_of(read_cfast_sheets(path))


def write_results(folder, form="7.7", names=("cabin", "hall"), without=()):
    """Only the first room burns, and only its upper layer changes."""
    kept, is_split, major, minor, smoke = FORMS[form]
    normal, species = [], []
    for n, room in enumerate(names, 1):
        normal.append((f"HGT_{n}", "Layer Height", room, "m", 2.4, 0.4 if n == 1 else 2.4))
        for layer in ("Upper", "Lower"):
            code, burns = f"{layer[0]}L", (n, layer) == (1, "Upper")
            normal.append((f"{code}T_{n}", f"{layer} Layer Temperature", room, "C", 20, 20 + 100 * burns))
            for gas, ends in GASES.items():
                unit, scale = major if "O2" in gas else minor
                values = ends[0] * scale, ends[burns] * scale
                species.append((f"{code}{gas}_{n}", f"{gas} {layer} Layer", room, unit, *values))
            label = f"Optical Density {layer} Layer"
            species.append((f"{code}OD_{n}", label, room, smoke[0], 0, 0.5 * smoke[1] * burns))
    files = {"n": normal, "s": species} if is_split else {"compartments": normal + species}
    for suffix, columns in files.items():
        columns = [("Time", "Time", " ", "s", 0, 100), *(c for c in columns if not c[0].startswith(without))]
        rows = [[column[row] for column in columns] for row in kept]
        rows += [[f"{c[4] + (c[5] - c[4]) * t / 100:13.6E}" for c in columns] for t in TIMES_S]
        (folder / f"case_{suffix}.csv").write_text("".join(",".join(row) + ",\n" for row in rows))
    return folder / f"case_{next(iter(files))}.csv"


def edit(path, change):
    path.write_text(change(path.read_text()))


@needs_shared_data
def test_the_published_values_of_version_7_7(tmp_path):
    file = SHARED_DATA / "fire" / "cfast77_2room" / "cfast_compartments.csv"
    air = air_at(read(tmp_path, {"file": file, "rooms": {"r1": "cabin"}}), 500)
    expected = {"temperature_c": 57.64, "co_ppm": 89.23, "hcn_ppm": 24.74, "extinction_1_m": 3.458}
    assert {name: air[name] for name in expected} == pytest.approx(expected, rel=2e-4)


@needs_shared_data
def test_the_published_values_of_an_early_version_7(tmp_path):
    file = SHARED_DATA / "fire" / "cfast7_2017_n_s" / "cfast_n.csv"
    air = air_at(read(tmp_path, {"file": file, "rooms": {2: "cabin"}}, end_s=90), 50, height_m=2.5)
    expected = {"temperature_c": 31.39, "co_ppm": 51.79, "extinction_1_m": 0.799 * math.log(10)}
    assert {name: air[name] for name in expected} == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize("form", FORMS)
def test_every_version_gives_the_same_air_and_replays(tmp_path, form):
    fire = read(tmp_path, {"file": write_results(tmp_path, form).name, "rooms": {1: "cabin", 2: "hall"}})
    replay = read(saved(fire, tmp_path / "out"), fire.settings)
    for each in (fire, replay):
        assert {name: air_at(each, 100)[name] for name in EXPECTED} == pytest.approx(EXPECTED, rel=2e-4)
        assert air_at(each, 25)["co_ppm"] == 0
        assert air_at(each, 75)["co_ppm"] == pytest.approx(600)
        assert air_at(each, 100, surface=1, x=5)["o2_pct"] == pytest.approx(20.5)
    assert (replay.files, replay.settings, fire.warnings) == (fire.files, fire.settings, [])


def test_rooms_map_themselves_by_name_and_the_rest_is_reported(tmp_path):
    fire = read(tmp_path, {"file": write_results(tmp_path, names=("hall", "galley"))})
    assert air_at(fire, 100, surface=1, x=5)["co_ppm"] == pytest.approx(800)
    assert not is_covered(fire, 0)
    assert says(fire.warnings, "galley", "no space") and says(fire.warnings, "50 % of the floor")


def test_a_room_may_fill_several_spaces(tmp_path):
    fire = read(tmp_path, {"file": write_results(tmp_path), "rooms": {"cabin": ["cabin", "hall"]}})
    assert air_at(fire, 100, surface=1, x=5) == air_at(fire, 100)


def test_a_fire_with_no_yields_is_pointed_out(tmp_path):
    fire = read(tmp_path, {"file": write_results(tmp_path), "rooms": {"hall": "hall"}})
    assert says(fire.warnings, "no smoke") and says(fire.warnings, "no co_ppm")


def test_a_shaft_is_one_zone(tmp_path):
    history = read_cfast_output(write_results(tmp_path, names=("trunk",), without=("LL", "HGT")))
    assert history.room_names == ("trunk",)
    assert not history.interface_m.any()
    assert history.lower["co_ppm"][-1, 0] == pytest.approx(800)


@pytest.mark.parametrize(
    ("names", "rooms", "message"),
    [
        (("a", "b"), None, "no CFAST room has the name of a space: the rooms are a, b"),
        (("cabin", "hall"), {"cabn": "cabin"}, "line 4: .* no room 'cabn'. Did you mean 'cabin'"),
        (("cabin", "hall"), {3: "cabin"}, "no room '3'"),
        (("cabin", "hall"), {1: "hal"}, "no space 'hal'"),
        (("cabin", "hall"), {1: "hall", 2: "hall"}, "'hall' is given to two rooms"),
        (("cabin", "cabin"), None, "2 CFAST rooms are named 'cabin'"),
    ],
)
def test_a_wrong_mapping_is_refused(tmp_path, names, rooms, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, {"file": write_results(tmp_path, names=names), "rooms": rooms})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:-200], "line 7: this row is cut short"),
        (lambda text: text[:-5], "line 7: the file is cut short"),
        (lambda text: text[: text.index(" 0.0")], "no results"),
        (lambda text: "", "no row of headings"),
        (lambda text: text.replace("8.000000E-02", "NaN"), "line 7: ULCO_1 is 'NaN'"),
        (lambda text: text.replace("8.000000E-02", "********"), r"line 7: ULCO_1 is '\*"),
        (lambda text: text.replace("8.000000E-02", ""), "line 7: ULCO_1 is empty"),
        (lambda text: text.replace("8.000000E-02", "-0.5"), "line 7: ULCO_1 gives co_ppm = -5000"),
        (lambda text: text.replace(",C,", ",K,"), "line 4: ULT_1 is in 'K'"),
        (lambda text: text.replace("2.050000E+01", "0.205"), "ULO2_1 starts at 0.205 mol %"),
        (lambda text: text.replace("LLCO_2", "x"), "LLCO_2 is missing"),
        (lambda text: text.replace("\n 5.000000E+01", "\n 500"), "line 7: the time goes back"),
        (lambda text: text.replace(text.split("\n")[4] + "\n", ""), "start at 50 s with the hazard"),
    ],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, change, message):
    path = write_results(tmp_path)
    edit(path, change)
    with pytest.raises(InputError, match=f"case_compartments.csv.*{message}"):
        read(tmp_path, {"file": path})


def test_the_file_of_gases_must_be_there_and_whole(tmp_path):
    path, species = write_results(tmp_path, "7.2"), tmp_path / "case_s.csv"
    edit(species, lambda text: "".join(text.splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match=r"case_s\.csv, line 6: the file is cut short"):
        read_cfast_output(path)
    species.unlink()
    with pytest.raises(InputError, match=r"case_s\.csv, which is missing"):
        read_cfast_output(path)


def test_fortran_s_three_digit_exponents_are_read(tmp_path):
    path = write_results(tmp_path)
    edit(path, lambda text: text.replace("8.000000E-02", "0.500000-100"))
    assert read_cfast_output(path).upper["co_ppm"][-1, 0] == pytest.approx(0.5e-96, abs=0, rel=1e-9)


def test_results_that_end_early_are_refused_unless_held(tmp_path):
    settings = {"file": write_results(tmp_path)}
    with pytest.raises(InputError, match=r"max_time is 101 s, .* end at 100 s .*case_comp.*after_end: hold"):
        read(tmp_path, settings, end_s=101)
    fire = read(tmp_path, settings, end_s=900, hold=True)
    assert air_at(fire, 900)["co_ppm"] == pytest.approx(800)
    assert says(fire.facts, "end at 100 s", "held")
