"""A word in a layer's name is a hint, and the shapes on it decide."""

import pytest
from pytest import approx
from sketches import Sketch, areas, says, two_rooms, widths

from evacsim.drawings.vocabulary import roles_of


def hall():
    return Sketch().box("WALLS", 0, 0, 20, 10).lines("EXITS", (20, 4), (20, 5))


@pytest.mark.parametrize(
    "layer",
    [
        "Escape route bulkheads",
        "MVZ-BULKHEADS",
        "Ceiling-high partitions",
        "Walls with text",
        "Stair tower bulkheads",
        "Fire door bulkheads",
        "Lifeboat station walls",
        "BACKGROUND",
        "MVZ",
        "Schotten",
        "内墙",
        "P-0417",
    ],
)
def test_a_bulkhead_is_kept_whatever_its_layer_is_called(tmp_path, layer):
    layout, _ = hall().lines(layer, (8, 0), (8, 4)).lines(layer, (8, 5), (8, 10)).load(tmp_path)
    assert (areas(layout), widths(layout)) == (approx([80, 120]), approx([1]))


@pytest.mark.parametrize(
    ("layer", "shape"),
    [
        ("Escape routes", [(2, 2), (9, 2), (9, 8)]),
        ("Wall grid", [(8, -3), (8, 13)]),
        ("Wall tags", [(3, 3), (4, 3), (4, 3.5), (3, 3.5), (3, 3)]),
        ("Exit signs", [(5, 0), (5.3, 0)]),
        ("WIND AREA", [(0, 0), (0.1, 0)]),
    ],
)
def test_other_lines_are_no_walls_though_their_name_has_such_a_word(tmp_path, layer, shape):
    layout, _ = hall().lines(layer, *shape).load(tmp_path)
    assert (areas(layout), widths(layout, "exit")) == (approx([200]), approx([1]))


def test_doors_are_kept_on_a_layer_that_also_says_route(tmp_path):
    sketch = hall().lines("WALLS", (8, 0), (8, 10)).lines("Escape route doors", (8, 4), (8, 5))
    assert widths(sketch.load(tmp_path)[0]) == approx([1])


def test_a_scrap_on_a_layer_for_areas_is_not_the_whole_ship(tmp_path):
    sketch = Sketch().box("WIND AREA", 4, 4, 6, 5).box("deck 4", 0, 0, 60, 12)
    for x in range(10, 60, 10):
        sketch.lines("deck 4", (x, 0), (x, 12))
    layout, report = sketch.load(tmp_path)
    assert report.walkable_m2 == approx(720, abs=2.1) and len(layout.spaces) >= 6
    assert says(report.problems, "'deck 4'", "shapes alone") and says(report.problems, "no doors")


def test_a_footing_is_no_wall(tmp_path):
    sketch = Sketch().lines("WALLS", (1, 0), (0, 0), (0, 6), (10, 6), (10, 0), (7, 0))
    sketch.lines("WALLS", (2, 0), (6, 0)).lines("WALLS", (5, 0), (5, 3)).lines("WALLS", (5, 4), (5, 6))
    sketch.lines("DOORS", (1, 0), (2, 0)).lines("DOORS", (6, 0), (7, 0)).lines("DOORS", (5, 3), (5, 4))
    layout, report = sketch.box("STEM-WALL", 0.2, 0.2, 9.8, 5.8).load(tmp_path)
    assert (areas(layout), widths(layout, "exit")) == (approx([30, 30]), approx([1, 1]))
    assert says(report.problems, "STEM-WALL", "footing")


def test_outlines_on_layers_named_for_their_rooms(tmp_path):
    sketch = two_rooms().box("R 2.01", 0, 0, 6, 4).box("Sauna", 6, 0, 10, 4)
    layout, _ = sketch.load(tmp_path)
    assert {space.id: space.polygon.area for space in layout.spaces} == {"r_2_01": 24, "sauna": 16}


@pytest.mark.parametrize(
    ("layer", "role"),
    [("Türen", "doors"), ("Двери", "doors"), ("ドア", "doors"), ("벽체", "walls"), ("Ściany", "walls")],
)
def test_words_of_other_languages(layer, role):
    assert roles_of(layer) == (role,)


def test_the_name_of_an_attached_drawing_is_no_hint():
    assert roles_of("grid plan$0$A-WALL") == roles_of("title|A-WALL") == ("walls",)
