"""All floor inside the outline is kept, and only a door in that outline is an exit."""

import pytest
from pytest import approx
from sketches import Sketch, areas, says, widths


def cabins(count, layer="WALLS"):
    """Of 3 by 4 m, each with a door at y = 2."""
    sketch = Sketch()
    for x in range(0, 3 * count, 3):
        sketch.box(layer, x, 2, x + 3, 6).lines("DOORS", (x + 1, 2), (x + 1.9, 2))
    return sketch


@pytest.mark.parametrize(
    "walls",
    [
        [[(0, 2), (0, 0), (12, 0)]],
        [[(0, 0), (12, 0)]],
        [[(0, 2), (0, 0), (4, 0)], [(7, 0), (12, 0), (12, 2)]],
        [[(0, 2), (0, 0), (3, 0)], [(9, 0), (12, 0), (12, 2)]],
    ],
    ids=["one end open", "both ends open", "3 m of its side", "6 m of its side"],
)
def test_a_corridor_with_a_gap_is_floor_and_its_doors_are_no_exits(tmp_path, walls):
    sketch = cabins(4)
    for points in walls:
        sketch.lines("WALLS", *points)
    layout, report = sketch.load(tmp_path)
    assert (areas(layout), widths(layout)) == (approx([12] * 4 + [24], abs=0.05), approx([0.9] * 4))
    assert widths(layout, "exit") == [] and says(report.problems, "gaps in the outer wall")


def test_a_corridor_that_has_no_outline_between_rooms_that_have(tmp_path):
    sketch = cabins(5, "ROOMS").box("ROOMS", 0, -4, 15, 0).lines("DOORS", (1, 0), (2, 0))
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == approx([12] * 5 + [30, 60], abs=0.05) and widths(layout, "exit") == []
    assert says(report.problems, "no outline")


def test_a_door_into_a_room_that_is_half_drawn_is_no_exit(tmp_path):
    layout, report = cabins(2).lines("WALLS", (0, 2), (0, -1)).lines("WALLS", (6, 2), (6, -1)).load(tmp_path)
    assert widths(layout, "exit") == [] and says(report.problems, "lost room")


def test_a_door_in_a_recess_is_an_exit(tmp_path):
    sketch = Sketch().lines("WALLS", (0, 0), (4, 0), (4, 2), (6, 2), (6, 0), (10, 0), (10, 6), (0, 6), (0, 0))
    layout, report = sketch.lines("DOORS", (4.5, 2), (5.5, 2)).load(tmp_path)
    assert (areas(layout), widths(layout, "exit"), report.problems) == ([56], [1], [])
    assert says(report.exits, "1.00 m wide", "in the outer wall", "(5.0, 2.0)")


def house():
    """With a swing in the front, and a gap of 1.5 m in the back."""
    sketch = (
        Sketch()
        .lines("A-WALL", (3, 0), (0, 0), (0, 5), (2, 5))
        .lines("A-WALL", (3.9, 0), (8, 0), (8, 5), (3.5, 5))
    )
    sketch.model.add_arc((3, 0), 0.9, 0, 90, dxfattribs={"layer": "A-OPENING"})
    return sketch.lines("A-OPENING", (3, 0), (3, 0.9))


def block_window(sketch):
    sketch.document.blocks.new("Fenster 150").add_line((0, 0), (1.5, 0))
    sketch.model.add_blockref("Fenster 150", (2, 5), dxfattribs={"layer": "DOORS"})


WINDOWS = {
    "three lines": lambda s: [s.lines("A-OPENING", (2, y), (3.5, y)) for y in (4.94, 5, 5.06)],
    "box and line": lambda s: s.box("DOORS-WINDOWS", 2, 4.9, 3.5, 5.1).lines(
        "DOORS-WINDOWS", (2, 5), (3.5, 5)
    ),
    "one line": lambda s: s.lines("A-OPENING", (2, 5), (3.5, 5)),
    "own layer": lambda s: s.box("Ventanas", 2, 4.85, 3.5, 5.15),
    "block": block_window,
    "not drawn": lambda s: None,
}


@pytest.mark.parametrize("window", WINDOWS)
def test_a_window_is_no_exit(tmp_path, window):
    WINDOWS[window](sketch := house())
    layout, report = sketch.load(tmp_path)
    assert (areas(layout), widths(layout, "exit")) == (approx([40], abs=0.1), approx([0.9]))
    assert says(report.exits, "swing")


def test_a_sliding_door_with_its_jambs_and_sill_is_one_exit(tmp_path):
    sketch = house().box("A-OPENING", 2, 4.95, 2.8, 4.98).box("A-OPENING", 2.4, 5.01, 3.2, 5.04)
    sketch.lines("A-OPENING", (2, 4.92), (2, 5.08), (3.5, 5.08), (3.5, 4.92))
    layout, report = sketch.load(tmp_path)
    assert widths(layout, "exit") == approx([0.9, 1.5], abs=0.01)
    assert len(report.problems) == 1 and says(report.problems, "sliding panels", "windows")


def test_a_door_whose_frame_holds_it_off_the_wall(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 8, 4).lines("WALLS", (4, 0), (4, 1)).lines("WALLS", (4, 2.1), (4, 4))
    sketch.model.add_arc((4.12, 1.1), 0.9, 0, 90, dxfattribs={"layer": "DOORS"})
    layout, _ = sketch.lines("DOORS", (4.12, 1.1), (5.02, 1.1)).load(tmp_path)
    assert (areas(layout), widths(layout)) == (approx([16, 16], abs=0.01), approx([0.9]))


def test_a_door_into_a_lift_or_a_yard_inside_is_no_exit(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 8, 4).lines("WALLS", (6, 0), (6, 4)).lines("DOORS", (6, 1), (6, 2))
    layout, report = sketch.lines("X", (6, 0), (8, 4)).lines("X", (6, 4), (8, 0)).load(tmp_path)
    assert (areas(layout), layout.doors) == ([24], [])
    assert says(report.floor, "32.0 m2 inside", "spaces 24.0", "voids 8.0")


def test_a_porch_is_a_doubt(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 10, 8).box("WALLS", 0.2, 0.2, 9.8, 7.8)
    sketch.lines("WALLS", (2, 0), (2, -2), (5, -2), (5, 0)).lines("DOORS", (3, 0.1), (4, 0.1))
    assert says(sketch.load(tmp_path)[1].problems, "porches", "(3.5, -1.0)")


def test_an_outer_door_on_an_upper_deck_is_a_doubt(tmp_path):
    sketch = Sketch().box("D1-WALLS", 0, 0, 8, 4).box("D2-WALLS", 0, 0, 8, 4)
    _, report = sketch.lines("D1-DOORS", (0, 1), (0, 2)).lines("D2-DOORS", (8, 1), (8, 2)).load(tmp_path)
    assert says(report.problems, "balcony: 1,", "on d2")
