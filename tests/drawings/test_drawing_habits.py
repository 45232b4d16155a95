"""The many ways of drawing one thing give one layout, or else a problem in the report."""

import json
import math

import pytest
from pytest import approx
from sketches import Sketch, areas, load, says, two_rooms, widths

import evacsim

SWING = [(6 + 0.9 * math.cos(k * math.pi / 12), 1 + 0.9 * math.sin(k * math.pi / 12)) for k in range(7)]


def without_door(*, gap):
    sketch = Sketch().box("WALLS", 0, 0, 10, 4).lines("EXITS", (10, 1), (10, 2.2))
    return sketch.lines("WALLS", (6, 0), (6, 1)).lines("WALLS", (6, 1.9 if gap else 1), (6, 4))


def swing(sketch, layer, degrees):
    sketch.model.add_arc((6, 1), 0.9, 0, degrees, dxfattribs={"layer": layer})
    return sketch.lines(layer, (6, 1), (6.9, 1))


SYMBOLS = {
    "triangle": lambda sketch: sketch.lines("DOORS", (6, 1), (6.9, 1), (6, 1.9)),
    "swing in pieces": lambda sketch: sketch.lines("DOORS", (6, 1), *SWING),
    "bare leaf": lambda sketch: sketch.lines("DOORS", (6, 1), (6.54, 1.72)),
    "sliding": lambda sketch: sketch.box("DOORS", 5.96, 1, 6, 1.5).box("DOORS", 6, 1.4, 6.04, 1.9),
    "double acting": lambda sketch: swing(sketch, "DOORS", 180),
}


@pytest.mark.parametrize("gap", [False, True])
@pytest.mark.parametrize("symbol", SYMBOLS)
def test_a_door_symbol_is_one_door(tmp_path, symbol, gap):
    layout, report = SYMBOLS[symbol](without_door(gap=gap)).load(tmp_path)
    assert (areas(layout), widths(layout), report.problems) == (approx([16, 24]), approx([0.9]), [])


def test_two_bare_leaves_are_one_door(tmp_path):
    sketch = (
        Sketch().box("WALLS", 0, 0, 10, 4).lines("WALLS", (6, 0), (6, 1)).lines("WALLS", (6, 2.6), (6, 4))
    )
    sketch.lines("DOORS", (6, 1), (6.48, 1.64)).lines("DOORS", (6, 2.6), (6.48, 1.96))
    assert widths(sketch.load(tmp_path)[0]) == approx([1.6])


def test_a_door_askew_is_a_problem(tmp_path):
    _, report = without_door(gap=False).lines("DOORS", (6, 0.8), (6.8, 0)).load(tmp_path)
    assert says(report.problems, "doors askew")


def test_a_swing_on_the_wall_layer_is_a_door_but_a_round_shaft_is_not(tmp_path):
    layout, _ = swing(without_door(gap=True), "WALLS", 90).load(tmp_path)
    assert (areas(layout), widths(layout)) == (approx([16, 24]), approx([0.9]))
    sketch = two_rooms()
    sketch.model.add_arc((0, 0), 1, 0, 90, dxfattribs={"layer": "WALLS"})
    layout, _ = sketch.load(tmp_path)
    assert (areas(layout), widths(layout)) == (approx([16, 24 - math.pi / 4], abs=0.01), approx([0.9]))


def test_the_hull_is_a_wall_only_where_bulkheads_end_at_it(tmp_path):
    sketch = Sketch().box("HULL", 0, 0, 10, 4).lines("WATERTIGHT_BULKHEADS", (6, 0), (6, 4))
    layout, report = sketch.lines("DOORS", (6, 1), (6, 1.9)).load(tmp_path)
    assert areas(layout) == approx([16, 24]) and says(report.assumed, "hull")
    assert says(report.assumed, "the plan is 10 m long")
    assert areas(two_rooms().box("HULL", -3, -0.2, 14, 4.2).load(tmp_path)[0]) == approx([16, 24])


def test_the_frame_of_a_tag_is_no_door(tmp_path):
    layout, report = two_rooms().box("A-DOOR-IDEN", 5.8, 2.5, 6.2, 3.2).load(tmp_path)
    assert widths(layout) == approx([0.9]) and says(report.left_out, "A-DOOR-IDEN")


def test_a_cabin_block_named_for_its_door_keeps_its_walls(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 6, 4)
    block = sketch.document.blocks.new("Cabin door left")
    block.add_lwpolyline([(0, 0), (4, 0), (4, 4), (0, 4)], close=True, dxfattribs={"layer": "WALLS"})
    block.add_line((0, 1), (0, 1.9), dxfattribs={"layer": "DOORS"})
    sketch.model.add_blockref(block.name, (6, 0))
    layout, _ = sketch.load(tmp_path)
    assert (areas(layout), widths(layout)) == (approx([16, 24]), approx([0.9]))


def test_an_exit_between_rooms_is_no_way_off_the_ship(tmp_path):
    layout, report = without_door(gap=False).lines("FIRE_EXITS", (6, 1), (6, 1.9)).load(tmp_path)
    assert (widths(layout), widths(layout, "exit")) == (approx([0.9]), approx([1.2]))
    assert says(report.problems, "exits between two rooms")


@pytest.mark.parametrize("layer", ["A-17", "PARTITIONS"])
def test_a_layer_that_may_hold_walls_is_a_problem_until_it_is_mapped(tmp_path, layer):
    sketch = two_rooms().lines(layer, (3, 0), (3, 4))
    sketch.document.layers.add("PARTITIONS").off()
    assert says(sketch.load(tmp_path)[1].problems, layer)
    assert sketch.load(tmp_path, {"layers": {"ignore": layer}})[1].problems == []


def test_a_block_on_a_layer_that_is_off_shows_its_other_layers(tmp_path):
    sketch = two_rooms()
    sketch.document.blocks.new("part").add_line((3, 0), (3, 4), dxfattribs={"layer": "WALLS"})
    insert = sketch.model.add_blockref("part", (0, 0), dxfattribs={"layer": "INSERTS"})
    insert.new_extension_dict().add_dictionary("ACAD_FILTER")
    layer = sketch.document.layers.add("INSERTS")
    layer.off()
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == approx([12, 12, 16]) and says(report.problems, "clipped")
    layer.freeze()
    assert areas(sketch.load(tmp_path)[0]) == approx([16, 24])


def test_an_old_polyline_has_its_width(tmp_path):
    sketch = Sketch()
    style = {"layer": "WALLS", "default_start_width": 0.2, "default_end_width": 0.2}
    sketch.model.add_polyline2d([(0, 0), (10, 0), (10, 4), (0, 4)], close=True, dxfattribs=style)
    assert areas(sketch.load(tmp_path)[0]) == approx([9.8 * 3.8])


def test_numbered_layers_are_decks_or_a_problem(tmp_path):
    sketch = Sketch().box("05_WALLS", 0, 0, 10, 4).box("06_WALLS", 0, 0, 8, 4)
    assert says(sketch.load(tmp_path)[1].problems, "05_WALLS", "one deck")
    layout, _ = sketch.text("Bar", 1, 1, "05_TEXT").text("Shop", 1, 1, "06_TEXT").load(tmp_path)
    assert {space.id: space.deck.id for space in layout.spaces} == {"bar": "d5", "shop": "d6"}


def test_fire_classes_are_not_decks(tmp_path):
    sketch = Sketch().box("WALL-A0", 0, 0, 10, 4).box("WALL-A15", 1, 0, 10, 4)
    sketch.lines("DOOR-A0", (0, 1), (0, 2)).lines("DOOR-A15", (1, 1), (1, 2))
    assert areas(sketch.load(tmp_path)[0]) == approx([4, 36])


def test_decks_that_may_be_misplaced_are_a_problem(tmp_path):
    sketch = two_rooms().lines("WALLS", (3, 0), (3, 4))
    sketch.model[-1].translate(0, 0, 2.8)
    assert says(sketch.load(tmp_path)[1].problems, "several heights")
    decks = [{"id": "a", "z": 0, "window": [-1, -1, 11, 5]}, {"id": "b", "z": 3, "window": [19, -1, 31, 5]}]
    _, report = two_rooms().box("WALLS", 20, 0, 30, 4).load(tmp_path, {"decks": decks})
    assert says(report.problems, "no `origin`")


def test_only_a_stair_that_turns_is_given_a_length(tmp_path):
    sketch = Sketch().box("D1-WALLS", 0, 0, 12, 7).box("D2-WALLS", 0, 0, 12, 7)
    (straight,) = sketch.box("STAIRS", 4, 2, 8, 3.2).load(tmp_path)[0].stairs
    (angled,) = sketch.box("STAIRS", 6.8, 3.2, 8, 5).load(tmp_path)[0].stairs
    assert straight.length_m is None
    # Its middle line runs 3.4 m, turns, and runs 2.4 m more, while it rises 2.8 m.
    assert angled.length_m == approx(math.hypot(3.4 + 2.4, 2.8), rel=0.07)


def test_a_boarding_line_stops_at_a_screen_and_lies_between_no_rooms(tmp_path):
    sketch = two_rooms().lines("WALLS", (1.2, 4), (1.2, 3)).box("LIFEBOATS", 0.5, 4.5, 5.5, 6)
    layout, report = sketch.lines("LIFEBOATS", (6, 2.2), (6, 3.2)).load(tmp_path)
    assert [craft.line.length for craft in layout.craft] == approx([5.5 - 1.225])
    assert says(report.problems, "craft between two rooms")


def test_a_dxf_that_is_cut_short_is_refused_as_such(tmp_path):
    path = two_rooms().save(tmp_path)
    text = path.read_text()
    path.write_text(text[: text.index("EXITS", text.index("\nENTITIES"))])
    with pytest.raises(evacsim.InputError, match="cut short"):
        load(path, tmp_path)


def load_wkt(folder, prefix, west, south, east, north):
    ring = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    (folder / "plan.wkt").write_text(f"{prefix}POLYGON(({', '.join(f'{x} {y}' for x, y in ring)}))")
    return load(folder / "plan.wkt", folder)


def test_reference_systems(tmp_path):
    # On the equator, a degree of WGS84 is 111,319.5 m of longitude and 110,574.3 m of latitude.
    layout, _ = load_wkt(tmp_path, "SRID=4326;", 179.9999, 0, -179.9999, 0.0001)
    assert areas(layout) == approx([22.2639 * 11.05743], rel=1e-3)
    # Web Mercator doubles lengths at 60 degrees north.
    north = 6_378_137 * math.asinh(math.tan(math.radians(60)))
    assert areas(load_wkt(tmp_path, "SRID=3857;", 0, north, 20, north + 12)[0]) == approx([60], rel=0.005)
    assert says(load_wkt(tmp_path, "SRID=2263;", 0, 0, 30, 20)[1].problems, "2263")
    assert not says(load_wkt(tmp_path, "SRID=32633;", 0, 0, 30, 20)[1].problems, "32633")


def test_geojson_with_measures_several_levels_and_a_door_as_a_point(tmp_path):
    ring = [[x, y, 3, None] for x, y in [(0, 0), (10, 0), (10, 4), (0, 4), (0, 0)]]
    features = [
        {"properties": {"level": "1;2"}, "geometry": {"type": "Polygon", "coordinates": [ring]}},
        {"properties": {"level": 1.0, "type": "door"}, "geometry": {"type": "Point", "coordinates": [0, 2]}},
    ]
    (tmp_path / "plan.geojson").write_text(json.dumps({"features": features}))
    layout, report = load(tmp_path / "plan.geojson", tmp_path)
    assert (list(layout.decks), areas(layout)) == (["1", "2"], [40, 40])
    assert says(report.problems, "doors that are only points")
