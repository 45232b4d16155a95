"""An import says what became of the floor, and never passes a layout that `check` refuses."""

import math
import random

import pytest
import shapely
from pytest import approx
from sketches import Sketch, areas, load, says, two_rooms

from evacsim.projects.inspection import inspect


def ring_of_rooms():
    """Round a yard of 6 by 4 m."""
    sketch = Sketch().box("ROOMS", 0, 0, 12, 3).box("ROOMS", 0, 7, 12, 10).lines("EXITS", (1, 0), (2, 0))
    sketch.box("ROOMS", 0, 3, 3, 7).box("ROOMS", 9, 3, 12, 7)
    return (
        sketch.lines("DOORS", (1, 3), (2, 3)).lines("DOORS", (1, 7), (2, 7)).lines("DOORS", (10, 3), (11, 3))
    )


def test_floor_that_is_in_no_space_is_a_problem_until_it_is_a_void(tmp_path):
    _, report = ring_of_rooms().load(tmp_path)
    assert (report.outline_m2, report.walkable_m2, report.lost_m2) == approx((120, 96, 24))
    assert says(report.problems, "in no space", "(6.0, 5.0)")
    _, report = ring_of_rooms().box("VOID", 3, 3, 9, 7).load(tmp_path)
    assert (report.lost_m2, report.problems) == (0, [])


def test_a_space_with_no_way_out_is_placed_and_can_be_omitted(tmp_path):
    sketch = (
        two_rooms()
        .lines("WALLS", (2, 0), (2, 4))
        .lines("WALLS", (0, 2), (2, 2))
        .lines("DOORS", (0.5, 2), (1.5, 2))
    )
    _, report = sketch.load(tmp_path)
    assert report.unreachable_m2 == 8 and len(report.problems) == 1
    assert says(report.problems, "no way out", "(1.0, 1.0)", "(1.0, 3.0)")
    layout, report = sketch.load(tmp_path, {"unreachable": "omit"})
    assert (areas(layout), report.problems, inspect(report.layout).errors) == ([16, 16], [], [])
    assert says(report.floor, "omitted 8.0")


def test_a_nook_behind_furniture_is_left_out(tmp_path):
    _, report = two_rooms().box("FURNITURE", 1.2, 0, 1.8, 3.8).load(tmp_path, {"unreachable": "omit"})
    assert report.walkable_m2 == approx(40 - 0.6 * 3.8 - 1.2 * 4, abs=0.15)
    assert inspect(report.layout).errors == []


def test_a_door_behind_a_wardrobe_is_a_problem(tmp_path):
    _, report = two_rooms().box("FURNITURE", 5.3, 0.5, 5.9, 2.5).load(tmp_path)
    assert says(report.problems, "block", "(6.0, 1.4)") or says(report.problems, "block", "(6.0, 1.5)")


def test_a_space_with_too_many_corners_is_divided(tmp_path):
    seats = [shapely.box(x, y, x + 0.5, y + 0.5) for x in range(2, 62, 2) for y in range(2, 26, 2)]
    hall = shapely.box(0, 0, 63, 27).difference(shapely.union_all(seats))
    (tmp_path / "hall.wkt").write_text(hall.wkt)
    layout, report = load(tmp_path / "hall.wkt", tmp_path)
    assert report.walkable_m2 == approx(63 * 27 - 360 * 0.25) and len(layout.spaces) > 1
    assert sum(door.line.length for door in layout.doors) >= 27


@pytest.mark.parametrize("seed", range(12))
def test_careless_outlines_never_overlap_and_a_refusal_is_never_hidden(tmp_path, seed):
    rng, sketch = random.Random(seed), Sketch()
    turn = rng.uniform(0, math.pi)

    def at(x, y, slip=0.0):
        x, y = x + rng.uniform(-slip, slip), y + rng.uniform(-slip, slip)
        return x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)

    for x in range(0, 12, 4):
        for y in (0, 3):
            corners = [at(x + dx, y + dy, 0.08) for dx, dy in ((0, 0), (4, 0), (4, 3), (0, 3))]
            sketch.model.add_lwpolyline(corners, close=True, dxfattribs={"layer": "ROOMS"})
            sketch.lines("DOORS", at(x, y + 1, 0.03), at(x, y + 2, 0.03))
    layout, report = sketch.load(tmp_path)
    assert report.walkable_m2 == approx(72, rel=0.04) and len(layout.doors) == 6
    assert inspect(report.layout).errors == []


def test_a_plan_whose_only_openings_are_a_few_gaps_is_said_to_have_no_doors(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 24, 4).lines("WALLS", (4, 0), (4, 1)).lines("WALLS", (4, 2), (4, 4))
    for x in range(8, 24, 4):
        sketch.lines("WALLS", (x, 0), (x, 4))
    assert says(sketch.load(tmp_path)[1].problems, "has no doors", "but for a few gaps")


def test_a_room_with_no_door_is_placed_even_if_the_plan_has_no_exit(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 12, 4).lines("WALLS", (4, 0), (4, 4)).lines("WALLS", (8, 0), (8, 4))
    assert says(sketch.lines("DOORS", (4, 1), (4, 2)).load(tmp_path)[1].problems, "no door: 1", "(10.0, 2.0)")


def test_craft_are_a_way_out_where_there_is_no_station(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 12, 4).lines("WALLS", (4, 0), (4, 4))
    _, report = sketch.lines("LIFEBOATS", (7, 4), (9, 4)).load(tmp_path, {"craft": [{"capacity": 20}]})
    assert report.unreachable_m2 == 16
    assert says(report.assumed, "muster in the spaces that have craft")
