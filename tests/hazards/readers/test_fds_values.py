import csv
import math
import pickle
import shutil
from functools import partial

import numpy as np
import pytest
from fds_writer import Mesh, Plane, write_case
from fire_ships import TWO_DECKS, TWO_ROOMS, air_at, field_of, is_covered, read_source, saved, says
from support import SHARED_DATA, moved, needs_shared_data

from evacsim.hazards.readers.fds.source import FdsSpec, read_fds
from evacsim.verification.setup_folder import DECK, space

pytest.importorskip("fdsreader")
read = partial(read_source, read_fds, FdsSpec)
REAL = SHARED_DATA / "fire"
HALL = {"spaces": [space("hall", 0, 0, 20, 10)]}


def read_case(folder, planes, meshes=None, settings=None, **options):
    write_case(folder / "fds", planes, meshes)
    return read(folder, {"file": "fds/case.smv"} | (settings or {}), **options)


def slope(t, x, y):
    return 30 + t + 10 * x + y


def right_values():
    with (REAL / "fds_point_values.csv").open() as stream:
        return [row | {key: float(row[key]) for key in (*"xyzt", "value")} for row in csv.DictReader(stream)]


@needs_shared_data
@pytest.mark.parametrize("case", ["fds_room_fire_8mesh", "fds_2mesh_node"])
def test_real_cases_give_the_published_values(tmp_path, case):
    fire = read(tmp_path, {"file": REAL / case}, HALL)
    names = {"TEMPERATURE": "temperature_c", "SOOT EXTINCTION COEFFICIENT": "extinction_1_m"}
    rows = [row for row in right_values() if row["case"] == case and row["quantity"] in names]
    found = [air_at(fire, row["t"], 0, row["x"], row["y"])[names[row["quantity"]]] for row in rows]
    assert found == pytest.approx([row["value"] for row in rows], rel=1e-4)
    assert says(fire.facts, f"at {rows[0]['z']} m above the deck")
    assert says(fire.warnings, "no gas", "no toxic dose")


@needs_shared_data
def test_a_real_case_with_visibility_alone(tmp_path):
    folder = shutil.copytree(REAL / "fds_room_fire_8mesh", tmp_path / "fds", copy_function=shutil.copyfile)
    smv = folder / "model.smv"
    smv.write_text(smv.read_text().replace("SOOT EXTINCTION COEFFICIENT", "PRESSURE"))
    fire = read(tmp_path, {"file": smv}, HALL)
    rows = [row for row in right_values() if row["quantity"] == "SOOT VISIBILITY"]
    found = [air_at(fire, row["t"], 0, row["x"], row["y"])["extinction_1_m"] for row in rows]
    assert [3 / max(k, 0.1) for k in found] == pytest.approx([row["value"] for row in rows], rel=1e-4)


@pytest.mark.parametrize(
    ("quantity", "unit", "value", "name", "expected"),
    [
        ("CARBON MONOXIDE VOLUME FRACTION", "mol/mol", 5e-4, "co_ppm", 500),
        ("CARBON MONOXIDE MASS FRACTION", "kg/kg", 5e-4, "co_ppm", 500 * 28.97 / 28.01),
        ("CARBON DIOXIDE MASS FRACTION", "kg/kg", 0.03, "co2_pct", 3 * 28.97 / 44.01),
        ("OXYGEN MASS FRACTION", "kg/kg", 0.2314, "o2_pct", 20.95),
        ("HYDROGEN CHLORIDE VOLUME FRACTION", "mol/mol", 1e-4, "hcl_ppm", 100),
        ("HYDROGEN CYANIDE VOLUME FRACTION", "mol/mol", -1e-9, "hcn_ppm", 0),
        ("SOOT EXTINCTION COEFFICIENT", "1/m", 0.7, "extinction_1_m", 0.7),
        ("SOOT OPTICAL DENSITY", "1/m", 0.7, "extinction_1_m", 0.7 * math.log(10)),
        ("SOOT VISIBILITY", "m", 1.5, "extinction_1_m", 2),
        ("SOOT DENSITY", "kg/m3", 1e-4, "extinction_1_m", 0.87),
        # Inside a black enclosure at 200 C the integrated intensity is 4 sigma T^4.
        ("INTEGRATED INTENSITY", "kW/m2", 11.368, "heat_flux_kw_m2", 5.6704e-11 * (473.15**4 - 293.15**4)),
    ],
)
def test_quantities_are_converted(tmp_path, quantity, unit, value, name, expected):
    fire = read_case(tmp_path, [Plane(quantity, unit, value)])
    assert air_at(fire, 50) == pytest.approx({name: expected}, rel=1e-4)


def test_slices_of_no_use_are_listed_and_never_opened(tmp_path):
    others = [Plane("EXTINCTION", " ", 1), Plane("DENSITY", "kg/m3", 1.2), Plane(box=(0, 8, 1, 1, 0, 3))]
    write_case(tmp_path / "fds", [Plane(), *others], numbered=False)
    (tmp_path / "fds" / "case_1_2.sf").unlink()
    fire = read(tmp_path, {"file": "fds"})
    assert air_at(fire, 50) == {"temperature_c": 50}
    assert says(fire.facts, "not used: DENSITY, EXTINCTION, TEMPERATURE (not a level plane)")


@pytest.mark.parametrize(
    ("cell_centred", "x", "y", "taken_at"),
    [
        (False, 1.2, 1.3, (1.0, 1.5)),
        (False, 3.9, 0.1, (4.0, 0.0)),
        (False, 8.0, 4.0, (8.0, 4.0)),
        (True, 1.01, 1.49, (1.25, 1.25)),
        (True, 3.99, 0.0, (3.75, 0.25)),
        (True, 4.01, 3.99, (4.125, 3.875)),
    ],
)
def test_the_nearest_value_of_the_right_mesh_is_taken(tmp_path, cell_centred, x, y, taken_at):
    meshes = [Mesh((0, 4, 0, 4, 0, 3)), Mesh((4, 8, 0, 4, 0, 3), 0.25)]
    fire = read_case(tmp_path, [Plane(value=slope, cell_centred=cell_centred)], meshes)
    assert air_at(fire, 44, int(x > 4), x, y)["temperature_c"] == pytest.approx(slope(44, *taken_at))
    assert says(fire.facts, "over 100 % of the floor")


def test_the_first_of_two_overlapping_meshes_counts(tmp_path):
    fire = read_case(tmp_path, [Plane(value=slope)], [Mesh((0, 2, 0, 2, 0, 3), 0.25), Mesh(cell_m=1)])
    assert air_at(fire, 0, 0, 1.25, 1.25)["temperature_c"] == slope(0, 1.25, 1.25)
    assert air_at(fire, 0, 0, 3.25, 1.25)["temperature_c"] == slope(0, 3, 1)


def test_each_height_and_quantity_has_its_own_nearest_slice(tmp_path):
    planes = [Plane(value=100 * z, z=z) for z in (2.5, 0.5, 2.0, 1.0)]
    planes.append(Plane("CARBON MONOXIDE VOLUME FRACTION", "mol/mol", 1e-4, z=0.5))
    fire = read_case(tmp_path, planes, heights=(1.8, 0.8, 1.5))
    assert [air_at(fire, 0, height_m=m)["temperature_c"] for m in (1.8, 0.8, 1.5)] == [200, 100, 200]
    assert says(fire.warnings, "co_ppm is 0.5 m above", "understated")
    assert not says(fire.warnings, "temperature_c is")


def test_smoke_measured_directly_beats_visibility(tmp_path):
    planes = [Plane("SOOT VISIBILITY", "m", 1), Plane("SOOT EXTINCTION COEFFICIENT", "1/m", 8, z=1.5)]
    assert air_at(read_case(tmp_path, planes), 0) == {"extinction_1_m": 8}


def test_each_deck_and_each_half_of_a_stair_has_its_own_slice(tmp_path):
    planes, meshes = [Plane(value=50, z=2), Plane(value=90, z=4.5)], [Mesh((0, 12, 0, 4, 0, 6))]
    fire = read_case(tmp_path, planes, meshes, {"offset": [0, 0, 10]}, layout=TWO_DECKS)
    places = [(0, 1), (2, 5.5), (2, 6.5), (1, 9)]
    assert [air_at(fire, 0, surface, x, 2)["temperature_c"] for surface, x in places] == [50, 50, 90, 90]
    assert says(fire.facts, f"'{DECK}'", "at 2 m") and says(fire.facts, "'upper'", "at 1.5 m")


@pytest.mark.parametrize(("z", "affected"), [(2.5, [True, False, True]), (3.5, [False, True, True])])
def test_a_slice_never_serves_the_deck_above_or_below(tmp_path, z, affected):
    meshes = [Mesh((0, 12, 0, 4, 0, 6))]
    fire = read_case(tmp_path, [Plane(z=z)], meshes, {"offset": [0, 0, 10]}, layout=TWO_DECKS)
    assert field_of(fire).affected.tolist() == affected
    assert says(fire.warnings, "cover 50 % of the floor")
    assert says(fire.facts, f"'{'upper' if affected[0] else DECK}': no slice")


@pytest.mark.parametrize("degrees", [90, 30, -135])
def test_a_case_is_turned_and_then_moved(tmp_path, degrees):
    settings = {"offset": [100, -7, 0], "rotation": degrees}
    layout = moved(TWO_ROOMS, degrees, (100, -7))
    fire = read_case(tmp_path, [Plane(value=slope)], settings=settings, layout=layout)
    ((x, y),) = moved({"line": [(6.5, 1.0)]}, degrees, (100, -7))["line"]
    assert air_at(fire, 0, 1, x, y)["temperature_c"] == slope(0, 6.5, 1)
    assert says(fire.facts, "over 100 % of the floor")


def test_what_no_slice_covers_is_reported(tmp_path):
    smoke = Plane("SOOT EXTINCTION COEFFICIENT", "1/m", 1, cell_centred=True, box=(1, 3, 0, 4, 2, 2))
    fire = read_case(tmp_path, [Plane(), smoke], [Mesh((0, 6, 0, 4, 0, 3))])
    assert is_covered(fire, 1, 5.9) and not is_covered(fire, 1, 6.1)
    assert air_at(fire, 0, 1, 6.1) == {"temperature_c": 20, "extinction_1_m": 0}
    assert [air_at(fire, 0, 0, x)["extinction_1_m"] for x in (0.9, 1.1, 2.9, 3.1)] == [0, 1, 1, 0]
    assert says(fire.warnings, "cover 75 %") and says(fire.warnings, "extinction_1_m over only 25 %")


@pytest.mark.parametrize("cell_centred", [True, False])
def test_someone_inside_a_wall_of_the_case_breathes_the_air_of_their_own_space(tmp_path, cell_centred):
    plane = Plane(value=lambda t, x, y: np.select([x <= 4, x < 5], [30, 20], 300), cell_centred=cell_centred)
    fire = read_case(tmp_path, [plane], [Mesh(walls=[(4, 5, 0, 4, 0, 3)])])
    assert air_at(fire, 0, 1, 4.3)["temperature_c"] == 300
    assert air_at(fire, 0, 0, 3.7)["temperature_c"] == 30


def test_the_inside_of_a_large_obstruction_is_not_covered(tmp_path):
    fire = read_case(tmp_path, [Plane(cell_centred=True)], [Mesh(walls=[(4, 8, 0, 4, 0, 3)])])
    assert not is_covered(fire, 1, 6)
    assert says(fire.warnings, "cover 50 %")


def test_frames_written_again_after_a_restart_replace_the_old(tmp_path):
    values = iter([20, 500, 500, 40, 60])
    write_case(tmp_path / "fds", [Plane(value=lambda *_: next(values))], times_s=(0, 50, 70, 50, 100))
    assert air_at(read(tmp_path, {"file": "fds"}), 75) == {"temperature_c": 50}


def test_the_saved_slices_replay_without_the_case(tmp_path):
    planes = [Plane(value=slope), Plane(z=0.5), Plane("SOOT VISIBILITY", "m", 4, cell_centred=True)]
    settings = {"offset": [0.3, 0, 0], "rotation": 5, "visibility_factor": 8}
    fire = read_case(tmp_path, planes, [Mesh(walls=[(3.5, 4, 0, 4, 0, 3)])], settings)
    assert read(tmp_path, {"file": "fds"} | settings).files == fire.files
    shutil.rmtree(tmp_path / "fds")
    replay = read(saved(fire, tmp_path / "out"), fire.settings)
    x, y = np.random.default_rng(1).uniform(0, (8, 4), (500, 2)).T
    fields = field_of(fire), pickle.loads(pickle.dumps(field_of(replay)))
    np.testing.assert_equal(*(field.air(42, (x > 4).astype(int), x, y, 1.8) for field in fields))
    assert air_at(replay, 0, 0, 2, 2)["extinction_1_m"] == 2
    assert (replay.files, replay.facts, replay.warnings) == (fire.files, fire.facts, fire.warnings)


def test_solids_that_cannot_be_recognised_are_warned_of(tmp_path):
    assert not says(read_case(tmp_path, [Plane()]).warnings, "&GEOM")
    with (tmp_path / "fds" / "case.smv").open("a") as stream:
        stream.write("GEOM 1\n case.ge\n")
    assert says(read(tmp_path, {"file": "fds/case.smv"}).warnings, "&GEOM")
