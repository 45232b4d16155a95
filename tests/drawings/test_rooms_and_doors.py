"""Rooms and doors from the many ways of drawing them. Areas are worked out from the sketches."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely
from ezdxf.math import Matrix44
from pytest import approx
from sketches import Sketch, areas, says, two_rooms, widths


def turn(sketch, degrees):
    for entity in sketch.model:
        entity.transform(Matrix44.z_rotate(math.radians(degrees)) @ Matrix44.translate(300, -70, 0))
    return sketch


@pytest.mark.parametrize("seed", range(6))
def test_loose_lines_with_gaps_and_overshoots_make_every_room(tmp_path, seed):
    rng, sketch = random.Random(seed), Sketch()

    def slip():
        return rng.uniform(-0.03, 0.03)

    for x in range(0, 13, 3):
        for y in (0, 4):
            sketch.lines("A-WALL", (x, y + slip()), (x, y + 4 + slip()))
    for y in (0, 4, 8):
        for x in range(0, 12, 3):
            sketch.lines("A-WALL", (x + slip(), y), (x + 3 + slip(), y))
    layout, report = turn(sketch, 17 * seed).load(tmp_path)
    assert areas(layout) == approx([12] * 8, abs=0.03)
    assert says(report.repaired, "gaps")
    assert not any(space.obstacles for space in layout.spaces)


def double_walled(jambs):
    """Two rooms of 5 by 4 m, parted by a wall 0.2 m thick that has a gap from y = 1 to 1.9."""
    sketch = Sketch().box("A-WALL", -0.2, -0.2, 10.4, 4.2).lines("EXIT", (10.3, 1), (10.3, 2))
    sketch.lines("A-WALL", (5, 1), (5, 0), (0, 0), (0, 4), (5, 4), (5, 1.9))
    sketch.lines("A-WALL", (5.2, 1), (5.2, 0), (10.2, 0), (10.2, 4), (5.2, 4), (5.2, 1.9))
    for y in (1, 1.9) if jambs else ():
        sketch.lines("A-WALL", (5, y), (5.2, y))
    return sketch


@pytest.mark.parametrize("degrees", [0, 33])
@pytest.mark.parametrize("jambs", [True, False])
@pytest.mark.parametrize("door_x", [None, 5, 5.1, 5.2])
def test_a_gap_in_a_double_wall_is_a_door_and_the_wall_is_no_room(tmp_path, door_x, jambs, degrees):
    sketch = double_walled(jambs)
    if door_x:
        sketch.lines("A-DOOR", (door_x, 1), (door_x, 1.9))
    layout, report = turn(sketch, degrees).load(tmp_path)
    assert len(layout.spaces) == 2
    assert report.walkable_m2 == approx(40 + 0.2 * 0.9, abs=0.02)
    assert widths(layout) + widths(layout, "exit") == approx([0.9, 1], abs=0.005)
    assert report.problems == []


@pytest.mark.parametrize("degrees", [0, 61])
def test_a_door_bridges_the_wall_between_two_outlines(tmp_path, degrees):
    sketch = Sketch().box("ROOMS", 0, 0, 5, 4).box("ROOMS", 5.3, 0, 8.3, 4).box("DOORS", 5, 1, 5.3, 2)
    layout, report = turn(sketch.lines("EXITS", (0, 1), (0, 2)), degrees).load(tmp_path)
    assert areas(layout) == approx([12, 20.3], abs=0.01)
    assert says(report.repaired, "thickness")
    assert report.problems == []


def test_hatched_and_wide_walls_are_solid(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 10, 4)
    hatch = sketch.model.add_hatch(dxfattribs={"layer": "WALLS"})
    hatch.paths.add_polyline_path([(2, 0), (3, 0), (3, 4), (2, 4)])
    sketch.model.add_lwpolyline([(7, 0), (7, 4)], dxfattribs={"layer": "WALLS", "const_width": 0.2})
    assert areas(sketch.load(tmp_path)[0]) == approx([8, 11.6, 15.6])


@pytest.mark.parametrize("has_gap", [True, False])
@pytest.mark.parametrize("style", ["arc", "bulge", "exploded", "mirrored", "ocs", "stretched"])
def test_a_door_symbol_gives_its_opening_and_not_its_leaf(tmp_path, style, has_gap):
    """The door is in a corner, so that its open leaf lies along the other wall."""
    sketch = Sketch().box("WALLS", 0, 0, 4, 8).lines("EXITS", (1, 8), (2, 8))
    sketch.lines("WALLS", (0.95 if has_gap else 0, 4), (4, 4))
    block = sketch.document.blocks.new("D900")
    if style == "bulge":
        block.add_lwpolyline([(0, 0, 0), (0, 0.9, -math.tan(math.pi / 8)), (0.9, 0, 0)], format="xyb")
    else:
        block.add_lwpolyline([(0, 0), (0.04, 0), (0.04, 0.9), (0, 0.9)], close=True)
        block.add_arc((0, 0), 0.9, 0, 90)
    placing = {
        "mirrored": {"insert": (0.95, 4), "xscale": -1},
        "ocs": {"insert": (-0.95, 4), "extrusion": (0, 0, -1)},
        "stretched": {"yscale": -0.8},
    }
    insert = sketch.model.add_blockref("D900", (0.05, 4), dxfattribs={"layer": "DOORS"})
    insert.update_dxf_attribs(placing.get(style, {}))
    if style == "exploded":
        for part in insert.explode():
            part.dxf.layer = "DOORS"
    layout, report = sketch.load(tmp_path)
    (door,) = (door for door in layout.doors if door.kind == "door")
    assert door.line.bounds == approx((0.05, 4, 0.95, 4))
    assert areas(layout) == approx([16, 16])
    assert report.problems == []


def test_curves_are_followed(tmp_path):
    sketch, on = Sketch(), {"layer": "ROOMS"}
    sketch.model.add_circle((0, 0), 2, dxfattribs=on)
    sketch.model.add_ellipse((8, 0), (4, 0), 0.5, dxfattribs=on)
    sketch.model.add_lwpolyline(
        [(0, 6, 0), (6, 6, 1), (6, 12, 0), (0, 12, 0)], "xyb", close=True, dxfattribs=on
    )
    sketch.model.add_open_spline([(14, 0), (17, 20), (20, 0)], degree=2, dxfattribs=on)
    sketch.lines("ROOMS", (14, 0), (20, 0))
    parabola = 2 / 3 * 6 * 10
    expected = [4 * math.pi, 8 * math.pi, parabola, 36 + 4.5 * math.pi]
    assert areas(sketch.load(tmp_path)[0]) == approx(expected, rel=0.003)


def test_a_door_in_a_curved_wall_fits(tmp_path):
    sketch = Sketch().box("WALLS", -5, -5, 5, 5).lines("EXITS", (5, 0), (5, 1))
    sketch.model.add_circle((0, 0), 2, dxfattribs={"layer": "WALLS"})
    layout, report = sketch.lines("DOORS", (1.9, -0.6), (1.9, 0.6)).load(tmp_path)
    assert widths(layout) == approx([1.2], abs=0.01)
    assert report.walkable_m2 == approx(100, abs=0.05)
    assert report.problems == []


def test_screens_and_pillars_stand_in_the_way(tmp_path):
    sketch = (
        two_rooms().lines("WALLS", (3, 0), (3, 3)).box("WALLS", 7, 2, 8, 3).box("COLUMNS", 1, 1, 1.05, 1.05)
    )
    layout, report = sketch.load(tmp_path)
    floor = shapely.union_all([space.polygon for space in layout.spaces])
    assert not shapely.intersects_xy(floor, [3, 7.5, 1.02], [2, 2.5, 1.02]).any()
    assert len(layout.spaces) == 2
    assert report.problems == []


def test_a_room_that_does_not_close_is_a_problem(tmp_path):
    layout, report = two_rooms().lines("WALLS", (0, 4), (0, 9), (6, 9)).text("Lounge", 3, 6).load(tmp_path)
    assert areas(layout) == [16, 24]
    assert says(report.problems, "enclose no room")
    assert says(report.problems, "names of rooms", "(3.0, 6.0)")


def test_a_door_to_nowhere_is_an_exit_only_if_there_is_no_other_way_out(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 10, 4).lines("DOORS", (0, 1), (0, 2))
    layout, report = sketch.load(tmp_path)
    assert widths(layout, "exit") == [1]
    assert says(report.assumed, "taken as exits")
    layout, report = sketch.lines("EXITS", (10, 1), (10, 3)).load(tmp_path)
    assert widths(layout, "exit") == [2]
    assert says(report.problems, "taken as wall")
    assert widths(sketch.load(tmp_path, {"outer_doors": "exit"})[0], "exit") == [1, 2]


def test_unusable_doors_are_problems(tmp_path):
    sketch = two_rooms().lines("DOORS", (2, 2), (3, 2)).lines("DOORS", (6, 3), (6, 3.3))
    layout, report = sketch.lines("DOORS", (6, 1), (6, 1.9)).load(tmp_path)
    assert widths(layout) == approx([0.9])
    assert says(report.problems, "not between two rooms")
    assert says(report.problems, "narrower")
    assert says(report.repaired, "drawn twice")


def test_overlapping_outlines_are_counted_once(tmp_path):
    sketch = Sketch().box("ROOMS", 0, 0, 6, 4).box("ROOMS", 5, 0, 9, 4).box("ROOMS", 5, 0, 9, 4)
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == [16, 20]
    assert says(report.repaired, "overlaps")


def test_jupedsim_layers_need_no_mapping(tmp_path):
    sketch = Sketch().box("jupedsim-walkable_area", 0, 0, 20, 2).box("jupedsim-obstacles", 5, 0.5, 6, 1)
    sketch.box("jupedsim-exits", 17, 0, 20, 2).box("jupedsim-distribution", 1, 0.5, 3, 1.5)
    layout, report = sketch.box("jupedsim-obstacles", 1000, 0, 1001, 1).load(tmp_path)
    assert areas(layout) == [39.5]
    assert [door.line.bounds for door in layout.doors] == [(20, 0, 20, 2)]
    assert says(report.left_out, "jupedsim-distribution")
    assert says(report.left_out, "strays", "jupedsim-obstacles")
    assert report.problems == []


def test_an_exit_area_amid_the_floor_can_be_reached_from_both_sides(tmp_path):
    layout, report = Sketch().box("walkablearea", 0, 0, 10, 10).box("jps-exits", 4, 5, 6, 5.5).load(tmp_path)
    assert widths(layout, "exit") == [2, 2]
    assert report.problems == []


def test_texts_and_rules_give_names_kinds_and_capacities(tmp_path):
    sketch = two_rooms().text(r"{\fArial|b1;Café: #1}\P24.0 m2\P1,200 seats", 3, 2).text("0712", 8, 2)
    sketch.box("MVZ", -1, -1, 6, 5).text("aft", 0, 4.5, "MVZ")
    rules = [
        {"capacity": 2},
        {"named": "07*", "kind": "cabin", "tags": "crew"},
        {"named": "Pool", "omit": True},
    ]
    layout, report = sketch.load(tmp_path, {"spaces": rules, "zones": {"fore": [6, 10]}})
    assert [(s.id, s.kind, s.zone, s.capacity, s.tags) for s in layout.spaces] == [
        ("café_1", "public", "aft", 1200, ()),
        ("0712", "cabin", "fore", 2, ("crew",)),
    ]
    assert report.problems == ["rule 3 under `spaces` in the mapping matches nothing"]


def test_outlines_that_were_left_open_are_closed(tmp_path):
    sketch = Sketch()
    sketch.model.add_lwpolyline([(0, 0), (9, 0), (9, 5), (0, 5)], dxfattribs={"layer": "walkablearea"})
    sketch.model.add_lwpolyline(
        [(2, 2), (4, 2), (4, 4), (2, 4), (2, 2.03)], dxfattribs={"layer": "obstacles"}
    )
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == [41]
    assert says(report.repaired, "left open, closed: 2")


def test_a_station_marked_out_on_a_deck_is_open_where_no_wall_stands(tmp_path):
    layout, report = Sketch().box("WALLS", 0, 0, 12, 6).box("MUSTER_STATIONS", 8, 0, 12, 3).load(tmp_path)
    assert [(space.kind, space.polygon.area) for space in layout.spaces] == [("assembly", 12), ("public", 60)]
    assert widths(layout) == [3, 4]
    assert report.problems == []


@pytest.mark.parametrize("degrees", [0, 23])
def test_a_row_of_cabins_in_double_walls_whose_corners_miss_by_a_hair(tmp_path, degrees):
    rng, sketch = random.Random(1), Sketch(1000, 4).box("A-WALL", -0.2, -0.8, 15.1, 5.2)
    floors = [shapely.box(0, -0.6, 14.9, 0.6)]
    for x in np.arange(6) * 2.5:
        floors += [shapely.box(x, 0.7, x + 2.4, 5), shapely.box(x + 0.1, 0.6, x + 0.9, 0.7)]
    corners = shapely.get_coordinates(shapely.union_all(floors, grid_size=1e-6))
    for start, end in pairwise(corners):
        along = (end - start) / np.hypot(*(end - start))
        sketch.lines("A-WALL", *(point + along * rng.uniform(-0.004, 0.004) for point in (start, end)))
    layout, report = turn(sketch, degrees).load(tmp_path)
    assert widths(layout) == approx([0.8] * 6, abs=0.01)
    assert report.walkable_m2 == approx(shapely.area(floors).sum(), abs=0.05)
