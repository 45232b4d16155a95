import shutil

import numpy as np
import pytest

import evacsim
from evacsim.analyses.batch.plan import read_plan


@pytest.fixture
def plan(tmp_path):
    evacsim.init(tmp_path, example="small_ferry")

    def read(text):
        (tmp_path / "batch.yaml").write_text(f"format: 1\nscenarios: small_ferry.yaml\n{text}\n")
        return read_plan([tmp_path / "batch.yaml"])

    return read


def test_paths_reach_into_lists_shorthands_and_defaults(plan):
    (variant,) = plan(
        """grid:
          layout.craft.boat.capacity: [50]
          layout.spaces.cabin_<n>.capacity: [2]
          population.*.lifejacket: [0.5]
          population.1.response.uniform.1: [40]
          population.1.group.crew_female: [3]
          procedure.search_time.uniform.0: [7]
          craft.failure_probability.boat_p: [0.25]
          hazards.attitude: [{trim: 2}]
          hazards.attitude.roll: [3]
          capsize: [null]"""
    ).variants
    scenario = variant.load()
    spec = scenario._spec
    assert [craft.capacity for craft in scenario.ship.layout.craft] == [50, 50] and scenario.persons == 30
    assert [entry.lifejacket for entry in spec.population] == [0.5, 0.5]
    assert spec.population[1].response.uniform == (30, 40) and spec.procedure.search_time.uniform == (7, 15)
    assert spec.population[1].group["crew_female"] == 3 and len(spec.population[1].group) == 2
    assert spec.craft.failure_probability == {"boat_p": 0.25} and scenario.capsize is None
    assert spec.hazards.attitude.model_dump(exclude_unset=True) == {"trim": 2, "roll": 3}


def test_widths_move_the_ends_of_lines(plan):
    (variant,) = plan(
        """grid:
          layout.doors.lounge_door.width: [2]
          layout.spaces.cabin_*.door.width_from_end: [1]
          layout.towers.stair.width_from_start: [1.6]"""
    ).variants
    layout = variant.load().ship.layout
    doors = {door.id: list(door.line.coords) for door in layout.doors}
    assert doors["lounge_door"] == [(26.4, 2.25), (26.4, 4.25)]
    assert doors["cabin_1_s_door"] == [(2.8, -0.6), (3.8, -0.6)]
    assert layout.stairs[0].lines[0].length == pytest.approx(1.6)


def test_an_id_is_found_in_blocks_and_may_have_dots(plan, tmp_path):
    ends = "lower: {line: [[0, 0], [3, 4]]}, upper: {line: [[9, 0], [9, 1]]}"
    (tmp_path / "other.yaml").write_text(f"blocks: [{{}}, {{blocks: [{{stairs: [{{id: s.1, {ends}}}]}}]}}]")
    (variant,) = plan("grid: {layout.stairs.s.1.width: [10], layout: [other.yaml]}").variants
    (stair,) = variant.drafts()["layout"].data["blocks"][1]["blocks"][0]["stairs"]
    assert np.array(stair["lower"]["line"], float).tolist() == [[-1.5, -2], [4.5, 6]]
    assert np.array(stair["upper"]["line"], float).tolist() == [[9, -4.5], [9, 5.5]]


def test_paths_move_together(plan):
    variants = plan("grid:\n  seed, runs: [[1, 2], 3]\n  max_time: [8, 9]").variants
    assert ["".join(each.values.values()) for each in variants] == ["128", "129", "338", "339"]


def test_a_hypercube_fills_each_stratum_once_with_whole_numbers_where_needed(plan):
    def points(seed):
        ranges = "{hazards.attitude.heel: [-10, 10], layout.craft.0.capacity: [31, 40]}"
        variants = plan(f"hypercube: {{cases: 10, seed: {seed}, ranges: {ranges}}}").variants
        return [list(each.values.values()) for each in variants]

    heels, seats = zip(*points(1), strict=True)
    assert sorted(float(heel) // 2 for heel in heels) == list(range(-5, 5))
    assert sorted(map(int, seats)) == list(range(31, 41))
    assert points(1) == points(1) != points(2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("grid: {hazards.attitude.heal: [1]}", "Did you mean 'heel'"),
        ("grid: {layuot.crew: [1]}", "Did you mean 'layout'"),
        ("grid: {layout.craft.boat_p.capacity: [1]}", "Did you mean 'boat'"),
        ("grid: {layout.doors.lounge_door.widht: [1]}", "Did you mean 'width'"),
        ("grid: {layout.spaces.lounge.door.width: [1]}", "no line"),
        ("grid: {population.0.group.mail_30_50: [1]}", "Did you mean 'male_30_50'"),
        ("grid: {population.2.count: [1]}", "from 0 to 1"),
        ("grid: {events.0.at: [1]}", "no list"),
        ("grid: {seed.x: [1]}", "single value"),
        ("grid: {layout.craft.0.capacity: [1], layout.craft.boat.capacity: [2]}", "same value"),
        ("grid: {'seed, runs': [[1, 2, 3]]}", "3 values for 2 paths"),
        ("grid: {seed: [1], 'runs, seed': [1]}", "twice"),
        ("grid: {frequency: [0,5, 1,5]}", "one number or two"),
        ("grid: {'=1+1': [1]}", "cannot be swept"),
        (f"grid: {{seed: {list(range(40))}, runs: {list(range(40))}}}", "1,600 cases"),
        ("hypercube: {cases: 5, ranges: {population.1.count: [1.5, 4]}}", "whole numbers"),
        ("hypercube: {cases: 5, ranges: {max_time: [4, 4]}}", "empty"),
    ],
)
def test_a_bad_sweep_is_refused_at_once(plan, text, message):
    with pytest.raises(evacsim.InputError, match=f"batch.yaml, line 3: .*{message}"):
        plan(text)


def test_check_traces_each_fault_to_the_users_own_line(plan, tmp_path):
    plan(
        "grid:\n  layout.doors.lounge_door.width:\n  - 1\n  - 30\n  - wide\n  hazards.attitude.heel: [0, 900]"
    )
    places = {
        (error.place.file.name, error.place.line) for error in evacsim.check(tmp_path / "batch.yaml").errors
    }
    assert {("batch.yaml", 7), ("batch.yaml", 8)} <= places and len(places) > 2
    file = tmp_path / "small_ferry.yaml"
    file.write_text(text := file.read_text().replace("count: 6", "count: many"))
    plan("grid: {seed: [1, 2]}")
    (error,) = evacsim.check(tmp_path / "batch.yaml").errors
    assert error.place.file == file and "many" in text.split("\n")[error.place.line - 1]


def test_files_are_relative_to_the_file_that_names_them(plan, tmp_path):
    (tmp_path / "sweeps").mkdir()
    (tmp_path / "sweeps" / "ttc.csv").write_text("time_s\n100\n")
    plan("grid: {capsize: [{model: samples, file: ttc.csv}]}")
    file = shutil.move(tmp_path / "batch.yaml", tmp_path / "sweeps" / "batch.yaml")
    file.write_text(file.read_text().replace("small_ferry", "../small_ferry"))
    assert read_plan([file]).variants[0].load().capsize.cdf([99, 100]).tolist() == [0, 1]


@pytest.mark.parametrize("name", ["small_ferry.yaml", "layouts/small_ferry.yaml"])
def test_a_file_mended_midway_is_not_run_without_its_swept_value(plan, tmp_path, name):
    aside = (tmp_path / name).rename(tmp_path / "aside")
    (variant,) = plan("grid: {layout.crew: [5]}").variants
    aside.rename(tmp_path / name)
    with pytest.raises(evacsim.InputError, match="as the batch began"):
        variant.load()
