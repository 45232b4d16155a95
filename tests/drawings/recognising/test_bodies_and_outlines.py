"""Thick walls are no rooms, and the outlines of rooms are no walls where the walls are drawn too."""

import pytest
from pytest import approx
from sketches import Sketch, areas, says, widths


def hall():
    return Sketch().box("WALLS", 0, 0, 16, 8).lines("EXITS", (16, 3), (16, 4))


def test_a_pier_with_a_thin_limb_is_solid(tmp_path):
    sketch = hall().lines("DOORS", (8, 3), (8, 4)).box("WALLS", 7.9, 4, 8.1, 8)
    sketch.lines("WALLS", (7.9, 0), (7.9, 3), (8.1, 3), (8.1, 1.5), (9.5, 1.5), (9.5, 0))
    layout, report = sketch.load(tmp_path)
    solid = 0.2 * 7 + 1.4 * 1.5
    assert (len(layout.spaces), report.walkable_m2, report.problems) == (2, approx(128 - solid), [])
    assert says(report.floor, f"walls {solid:.1f}")


def test_a_chimney_against_a_double_wall_is_solid_but_a_cupboard_is_a_room(tmp_path):
    sketch = hall().box("WALLS", -0.2, -0.2, 16.2, 8.2).box("WALLS", 2, 0, 3.5, 1.2)
    sketch.lines("WALLS", (9.9, 0), (9.9, 1.3), (11.6, 1.3), (11.6, 0)).box("WALLS", 10, 0, 11.5, 1.2)
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == approx([1.8, 128 - 1.8 - 1.7 * 1.3], abs=0.01)
    assert says(report.problems, "no way out, 1.8 m2")


def test_a_room_does_not_run_on_inside_its_wall(tmp_path):
    sketch = Sketch().box("WALLS", -0.2, -0.2, 10.2, 6.2).lines("EXITS", (10.2, 2), (10.2, 3))
    sketch.lines("WALLS", (3, 0), (0, 0), (0, 6), (10, 6), (10, 0), (6, 0))
    assert areas(sketch.load(tmp_path)[0]) == approx([60 + 3 * 0.2], abs=0.05)


def offices(*, with_door):
    """Outlines to the walls' faces, in one outline for the whole floor. The second office has no front."""
    sketch = Sketch().box("Floor", 0, 0, 8.2, 7).lines("EXITS", (0, 0.5), (0, 1.5))
    sketch.box("Rooms", 0, 2.2, 4, 7).box("Rooms", 4.2, 2.2, 8.2, 7)
    sketch.box("Walls", 0, 2, 1, 2.2).box("Walls", 2, 2, 4.2, 2.2).box("Walls", 4, 2.2, 4.2, 7)
    return sketch.lines("Doors", (1, 2.1), (2, 2.1)) if with_door else sketch


@pytest.mark.parametrize("with_door", [False, True])
def test_an_outlined_room_is_open_where_no_wall_stands(tmp_path, with_door):
    layout, report = offices(with_door=with_door).load(tmp_path)
    assert report.walkable_m2 == approx(8.2 * 7 - 0.2 * (1 + 2.2 + 4.8), abs=0.05)
    assert widths(layout) == approx([1, 4], abs=0.06) and report.problems == []


def test_the_rest_of_an_edge_that_has_a_door_is_wall(tmp_path):
    layout, report = offices(with_door=True).lines("Doors", (5, 2.2), (5.9, 2.2)).load(tmp_path)
    assert widths(layout) == approx([0.9, 1], abs=0.01) and says(report.assumed, "a door but no wall")


def test_outlines_are_the_walls_if_only_the_shell_is_drawn(tmp_path):
    layout, report = hall().box("ROOMS", 0, 0, 6, 8).box("ROOMS", 6, 0, 16, 8).load(tmp_path)
    assert widths(layout) == [] and report.unreachable_m2 == 48
