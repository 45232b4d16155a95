"""The unit that a drawing is really in, and the scale of a page."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from shapely import LineString, Point
from sketches import Sketch, areas, says, two_rooms

import evacsim
from evacsim.drawings.items import Drawing, Item
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.sheets import split_into_decks

POINT_M = 0.0254 / 72


def hall(**options):
    """40 by 10 m, in four rooms. Its size alone fits millimetres, centimetres and inches alike."""
    sketch = Sketch(**options).box("WALLS", 0, 0, 40, 10)
    for x in (10, 20, 30):
        sketch.lines("WALLS", (x, 0), (x, 10))
    return sketch


def with_swings(sketch, layer):
    for x in (10, 20, 30):
        sketch.model.add_arc(sketch.at((x, 2)), 0.9 * sketch.scale, 0, 90, dxfattribs={"layer": layer})
        sketch.lines(layer, (x, 2), (x + 0.9, 2))
    return sketch


def length_m(layout):
    return np.ptp([x for space in layout.spaces for x in space.polygon.bounds[::2]])


@pytest.mark.parametrize(("scale", "header"), [(10, 14), (1 / 0.9144, 10), (1 / 0.3048, 21), (0.001, 7)])
def test_the_rarer_units_of_a_header(tmp_path, scale, header):
    layout, report = two_rooms(scale=scale, header=header).load(tmp_path)
    assert areas(layout) == approx([16, 24])
    assert not says(report.problems, "is read in")


def test_metres_beyond_the_usual_length_are_taken_and_doubted(tmp_path):
    layout, report = Sketch().box("WALLS", 0, 0, 600, 300).load(tmp_path)
    assert areas(layout) == [180_000]
    assert says(report.problems, "600 m long", "ft makes it 182.9 m")


@pytest.mark.parametrize(("scale", "header"), [(100, 4), (1 / 0.0254, 4), (1 / 0.3048, 6), (10, 6), (1, 2)])
def test_swings_on_a_wall_layer_overrule_the_header(tmp_path, scale, header):
    layout, report = with_swings(hall(scale=scale, header=header), "WALLS").load(tmp_path)
    assert length_m(layout) == approx(40)
    assert says(report.assumed, "though its header says", "door 0.90 m")


@pytest.mark.parametrize("label", ["100,0 m²", "1076 SF"])
def test_area_labels_overrule_the_header(tmp_path, label):
    sketch = hall(scale=100, header=4)
    for x in (3, 15, 26):
        sketch.text(label, x, 4)
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == approx([100] * 4)
    assert says(report.assumed, "read in cm, though")


def test_treads_and_wall_thickness_speak_against_the_header(tmp_path):
    sketch = hall(scale=100, header=4)
    for step in range(10):
        sketch.lines("STAIRS", (2 + step / 4, 1), (2 + step / 4, 2.2))
    assert length_m(sketch.load(tmp_path)[0]) == approx(40)


def test_doors_that_fit_no_unit_are_a_problem(tmp_path):
    _, report = with_swings(hall(scale=5, header=6), "DOORS").load(tmp_path)
    assert says(report.problems, "is read in", "--scale")


@pytest.mark.parametrize("given", [{"units": "mm"}, {"scale": 0.05}])
def test_the_users_scale_holds_but_absurd_doors_are_a_problem(tmp_path, given):
    layout, report = with_swings(hall(scale=100), "DOORS").load(tmp_path, **given)
    assert length_m(layout) == approx(4 if "units" in given else 200, abs=0.1)
    assert says(report.problems, "as you say", "door")


def page(ratio, *texts, doors=True, **known):
    """30 by 10 m, with every line in straight pieces on no layer."""
    lines = [[(0, 0), (30, 0), (30, 10), (0, 10), (0, 0)], [(10, 0), (10, 10)], [(20, 0), (20, 10)]]
    swing = [(0.9 * np.cos(angle), 0.9 * np.sin(angle)) for angle in np.linspace(0, np.pi / 2, 9)]
    lines += [np.add([(0, 0), *swing], (x, 2)) for x in (10, 20) if doors]
    items = [Item(LineString(np.array(line) / ratio / POINT_M), "", role="unknown") for line in lines]
    items += [Item(Point(0, -20), "", text, role="labels") for text in texts]
    drawing, notes = Drawing(Path("plan.pdf"), items, is_page=True, paper_m=POINT_M, **known), Notes()
    (sheet,) = split_into_decks([drawing], MappingSpec(format=1), None, notes)
    return sheet.placement.scale / POINT_M, notes.lines("problems")


@pytest.mark.parametrize(
    ("ratio", "texts"), [(100, []), (200, []), (96, ["Scale 1:96"]), (100, ["Scale 1:50"])]
)
def test_the_scale_of_a_page_is_estimated_from_its_doors(ratio, texts):
    found, problems = page(ratio, *texts)
    assert found == approx(ratio)
    assert says(problems, f"1:{ratio}", "Confirm")


def test_the_doors_of_a_shrunken_page_belie_the_scale_that_it_states():
    _, problems = page(200, metres_per_unit=100 * POINT_M)
    assert says(problems, "door 0.45 m wide", "likelier about 1:189")  # 200 * 0.85 / 0.9


def test_a_page_without_doors_needs_a_scale():
    with pytest.raises(evacsim.InputError, match=r"--scale.*--length.*says 1:100"):
        page(100, "1:100", doors=False)
