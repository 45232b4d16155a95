"""A layout's text is built once, and nothing shows that but the time saved."""

import gc
import os
import weakref

import pytest

import evacsim
from evacsim.files.errors import InputError
from evacsim.ship.route_checks import check_routes
from evacsim.ship.ship import KEPT_SHIPS, load_ship

# Line 6 has no way out, and the stair on line 8 is too steep.
PLAN = """format: 1
decks: [{id: low, z: 0}, {id: top, z: 3}]
spaces:
  - {id: hall, deck: low, rect: [0, 0, LENGTH, 4], capacity: 3}
  - {id: loft, deck: top, rect: [-5, 0, -1, 4]}
  - {id: vault, deck: low, rect: [20, 0, 24, 4]}
stairs:
  - {id: steps, lower: {deck: low, line: [[0, 1], [0, 2]]}, upper: {deck: top, line: [[-1, 1], [-1, 2]]}}
doors: [{id: out, deck: low, kind: exit, line: [[1, 0], [2, 0]]}]
"""


def write(path, length=5):
    path.write_text(PLAN.replace("LENGTH", str(length)))
    return path


def test_the_same_text_in_another_file_has_that_files_name_and_places(tmp_path):
    paths = [write(tmp_path / name) for name in ("first.yaml", "second.yaml")]
    ships = [load_ship(path) for path in paths]
    assert ships[0].graph is ships[1].graph
    for ship, path in zip(ships, paths, strict=True):
        assert ship.layout.name == path.stem
        findings = check_routes(ship)
        places = [str(problem.place) for problem in findings.errors + findings.warnings]
        assert places == [f"{path}, line 6", f"{path}, line 8"]
        parts = [*ship.surfaces, *ship.portals, *(plan.surface for plan in ship.floorplans)]
        parts += [surface.stair for surface in ship.surfaces if surface.stair]
        assert {part.place.file for part in parts} == {path}


def test_an_edit_is_seen_though_the_size_and_the_date_are_the_same(tmp_path):
    path = write(tmp_path / "plan.yaml")
    stamp = path.stat().st_mtime_ns
    assert load_ship(path).surfaces[0].polygon.area == 20
    os.utime(write(path, 7), ns=(stamp, stamp))
    assert load_ship(path).surfaces[0].polygon.area == 28
    path.unlink()
    with pytest.raises(InputError, match=r"plan\.yaml"):
        load_ship(path)


def test_changing_findings_does_not_change_the_next(tmp_path):
    ship = load_ship(write(tmp_path / "plan.yaml"))
    check_routes(ship).errors.clear()
    check_routes(ship).faulty_spaces.clear()
    assert (len(check_routes(ship).errors), check_routes(ship).faulty_spaces) == (1, {2})


def load_scenario(folder, extra=""):
    text = f"format: 1\nlayout: plan.yaml\npopulation: [{{spaces: hall{extra}}}]\n"
    (folder / "scenario.yaml").write_text(text)
    return evacsim.load_scenario(folder / "scenario.yaml")


def test_scenarios_share_a_terrain_unless_their_errands_differ(tmp_path):
    write(tmp_path / "plan.yaml")
    plain, fewer, searching = (
        load_scenario(tmp_path, extra) for extra in ("", ", count: 2", ", duty: {search: loft}")
    )
    assert plain.terrain is fewer.terrain
    assert len(plain.terrain.spots) == 0 < len(searching.terrain.spots)


def test_older_ships_are_let_go_with_all_that_was_remembered_of_them(tmp_path):
    write(tmp_path / "plan.yaml", 9)
    scenario = load_scenario(tmp_path)
    watched = [weakref.ref(each) for each in (scenario.ship, scenario.places)]
    del scenario
    for length in range(KEPT_SHIPS):
        load_ship(write(tmp_path / "plan.yaml", 10 + length))
    gc.collect()
    assert [each() for each in watched] == [None, None]
