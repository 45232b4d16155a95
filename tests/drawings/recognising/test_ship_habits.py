"""Boats, open decks and piers as general arrangements show them."""

import json

import pytest
import shapely
from pytest import approx
from sketches import Sketch, areas, load, says, two_rooms, widths

BOAT = [(1, 4.4), (5, 4.4), (6, 5.4), (5, 6.4), (1, 6.4), (0, 5.4)]
HULL = [(-3, -3), (12, -3), (15, 0.5), (12, 4), (-3, 4)]


def shape(sketch, layer, points):
    sketch.model.add_lwpolyline(points, close=True, dxfattribs={"layer": layer})
    return sketch


@pytest.mark.parametrize("layer", ["LIFEBOATS", "0"])
def test_a_labelled_boat_has_its_seats_and_is_boarded_by_its_door(tmp_path, layer):
    sketch = Sketch().box("WALLS", 0, 0, 10, 4).lines("DOORS", (2, 4), (3.2, 4)).text("Muster A", 5, 2)
    layout, report = shape(sketch, layer, BOAT).text("LIFEBOAT 1 36 PERS.", 3, 5.4).load(tmp_path)
    assert [(c.id, c.capacity, c.line.bounds) for c in layout.craft] == [("lifeboat_1", 36, (2, 4, 3.2, 4))]
    assert (areas(layout), report.problems) == ([40], [])


def test_an_open_deck_is_floor_if_it_has_a_boat_and_a_doubt_if_not(tmp_path):
    sketch = shape(Sketch().box("WALLS", 0, -1, 10, 2).lines("DOORS", (2, 2), (3, 2)), "HULL", HULL)
    assert says(sketch.load(tmp_path)[1].problems, "inside the hull")
    layout, _ = shape(sketch, "LIFEBOATS", BOAT).load(tmp_path)
    assert (areas(layout), len(layout.craft)) == (approx([30, 115.5 - 30], abs=0.1), 1)


def test_piers_on_single_line_walls_are_solid(tmp_path):
    sketch = two_rooms().box("WALLS", 0, 0, 1.2, 1.2).box("WALLS", 5.5, 2.5, 6.5, 4)
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == approx([16 - 0.75, 24 - 1.44 - 0.75])
    assert says(report.problems, "taken as piers", ": 3") and report.unreachable_m2 == 0
    door = {"add": "door", "line": [[0.2, 1.2], [1.0, 1.2]]}
    assert areas(sketch.load(tmp_path, {"corrections": [door]})[0])[0] == approx(1.44)


def test_panes_side_by_side_are_no_sliding_door(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 10, 4).lines("OPENINGS", (4, 0), (4, 0.9), (4.9, 0))
    sketch.model.add_arc((7, 0), 0.9, 0, 90, dxfattribs={"layer": "OPENINGS"})
    sketch.box("OPENINGS", 4, 3.95, 4.8, 4.05).box("OPENINGS", 4.8, 3.95, 5.6, 4.05)
    layout, _ = sketch.lines("OPENINGS", (4, 4), (5.6, 4)).load(tmp_path)
    assert widths(layout, "exit") == approx([0.9, 0.9])


def test_a_plan_that_is_too_long_does_not_shrink_in_silence(tmp_path):
    _, report = Sketch().box("WALLS", 0, 0, 1300, 80).lines("EXITS", (0, 10), (0, 13)).load(tmp_path)
    assert says(report.problems, "in m it would be 1,300 m")


def test_one_layer_with_the_number_of_a_deck_does_not_stop_the_search_for_decks(tmp_path):
    sketch = Sketch()
    for number, y in ((4, 0), (5, 12)):
        sketch.box("L11", 0, y, 20, y + 6).text(f"DECK {number}", 8, y - 1.5, "L5")
    decks = [{"id": "d4", "z": 8}, {"id": "d5", "z": 11}]
    assert areas(sketch.load(tmp_path, {"layers": {"walls": "L11"}, "decks": decks})[0]) == [120, 120]


@pytest.mark.parametrize("values", [(5.2, 8.0), ("lower", "upper")])
def test_any_property_that_parts_stacked_floors_is_their_level(tmp_path, values):
    floor = shapely.geometry.mapping(shapely.box(0, 0, 20, 10))
    features = [{"type": "Feature", "properties": {"plan": value}, "geometry": floor} for value in values]
    (tmp_path / "plan.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    layout, report = load(tmp_path / "plan.geojson", tmp_path)
    assert len(layout.decks) == 2 and says(report.problems, "'plan' is taken for the level")


def test_an_edge_with_thousands_of_fine_teeth_is_divided(tmp_path):
    teeth = [(30 - step / 60, 10 + 0.05 * (step % 2)) for step in range(1801)]
    (tmp_path / "plan.wkt").write_text(shapely.Polygon([(0, 0), (30, 0), *teeth]).wkt)
    assert load(tmp_path / "plan.wkt", tmp_path)[1].walkable_m2 == approx(30 * 10.025, rel=0.002)
