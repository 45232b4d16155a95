import json
import shutil

import hall
import pytest
import shapely

import evacsim


@pytest.fixture
def base():
    return evacsim.load_scenario(hall.scenario())


def hashes(scenario):
    return evacsim.run(scenario, runs=1, workers=1).summary["input_hashes"]


def test_a_sweep_is_a_comprehension_that_shares_the_ship(base, nothing_written):
    sweep = [base.replace({"population.0.speed": speed}) for speed in (0.5, 1, 2)]
    assert [hall.out_s(each) for each in (*sweep, base)] == pytest.approx([20, 10, 5, 10], abs=0.3)
    assert all(
        each.ship is base.ship and each.book is base.book and each.terrain is base.terrain for each in sweep
    )


def test_a_copy_is_hashed_as_if_it_had_been_written_so(base):
    changed = base.replace({"procedure.alarm_at": 30})
    assert hashes(changed) == hashes(hall.scenario(procedure={"alarm_at": 30})) != hashes(base)
    assert hashes(base.replace({})) == hashes(base)


def test_changes_follow_each_other_and_none_removes(base):
    heeled = base.replace({"hazards.attitude.table": hall.heel(20)})
    level = heeled.replace({"hazards.attitude": {"table": hall.heel(0)}})
    later = heeled.replace({"procedure.alarm_at": 30})
    assert (
        hall.out_s(later) == pytest.approx(hall.out_s(heeled) + 30, abs=0.3)
        and later.hazards is heeled.hazards
    )
    assert hall.out_s(heeled) > 11
    assert hall.out_s(level) == hall.out_s(heeled.replace({"hazards": None})) == hall.out_s(base)
    assert hashes(later).keys() == hashes(heeled).keys()


def test_the_layout_can_change_too(base):
    short = base.replace(
        {"layout.spaces.hall.rect": shapely.box(-4, 0, 30, 2), "layout.doors.aft.line": [[-4, 0], [-4, 2]]}
    )
    narrow = short.replace({"layout.doors.aft.width": 1})
    assert [hall.out_s(each) for each in (short, narrow, base)] == pytest.approx([4, 4, 10], abs=0.3)
    holed = short.replace(
        {"layout.spaces.hall.polygon": shapely.box(-4, 0, 30, 2) - shapely.box(9, 0.5, 10, 1)}
    )
    whole = holed.replace({"layout.spaces.hall.polygon": [(-4, 0), (30, 0), (30, 2), (-4, 2)]})
    assert [evacsim.spaces(each)["area_m2"][0] for each in (holed, whole)] == [67.5, 68]
    assert narrow.ship.layout.doors[0].line.length == 1
    assert hall.out_s(short.replace({"layout": hall.layout()})) == hall.out_s(base)
    assert len({hashes(each)["layout"] for each in (short, narrow, base)}) == 3


def test_a_copy_owes_nothing_to_what_has_become_of_the_files(tmp_path, monkeypatch):
    (folder := tmp_path / "project").mkdir()
    (folder / "ship.json").write_text(json.dumps(hall.layout()))
    (folder / "s.json").write_text(
        json.dumps(hall.scenario(layout="ship.json", hazards={"attitude": {"file": "h.csv"}}))
    )
    hall.heel(20).to_csv(folder / "h.csv", index=False)
    monkeypatch.chdir(folder)
    scenario = evacsim.load_scenario("s.json")
    monkeypatch.chdir(tmp_path)
    shutil.rmtree(folder)
    copy = scenario.replace({"max_time": 200, "layout.doors.fore.width": 1})
    assert hall.out_s(copy) == hall.out_s(scenario) > 11
    hall.heel(0).to_csv("h.csv", index=False)
    assert hall.out_s(copy.replace({"hazards.attitude.file": "h.csv"})) == pytest.approx(10, abs=0.3)


def test_a_copy_keeps_a_law_that_was_a_function(nothing_written):
    scenario = evacsim.load_scenario(hall.scenario(), inclination_law=lambda along, across, walk: 0.5)
    assert hall.out_s(scenario.replace({"seed": 2})) == pytest.approx(20, abs=0.5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"procedure.headcount": 1}, ["changes.procedure.headcount", "Did you mean 'head_count'"]),
        ({"procedure.head_count": -1}, ["changes.procedure.head_count", "-1"]),
        ({"population.3.count": 1}, ["population.3.count", "no item"]),
        ({"population.0.goal": "bow"}, ["changes.population.0.goal", "bow"]),
        ({"layout.doors.aft.width": 0}, ["changes.layout.doors.aft.width"]),
        ({"layout.doors.aft.width": 9}, ["changes.layout.doors.aft.width"]),
        ({"hazards.attitude.table": hall.heel(400)}, ["changes.hazards.attitude.table, row 0"]),
        ([("seed", 2)], ["changes", "list"]),
    ],
)
def test_a_bad_change_is_named(base, changes, words):
    with pytest.raises(evacsim.InputError) as refused:
        base.replace(changes)
    assert all(word in str(refused.value) for word in words), refused.value


def test_a_longer_run_is_held_against_the_tables_again(base):
    with pytest.raises(evacsim.InputError, match="max_time is 900"):
        base.replace({"hazards.attitude.table": hall.heel(5)}).replace({"max_time": 900})
