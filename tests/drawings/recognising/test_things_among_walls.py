"""Lines that are drawn among the walls, or round them, and are no walls."""

import math

import numpy as np
import pytest
from pytest import approx
from sketches import Sketch, areas, says, widths


def swing(sketch, layer, x, y, turn_deg=0, width=0.9):
    """Hinged at x, y, and shut in the direction `turn_deg`."""
    sketch.model.add_arc(
        sketch.at((x, y)), width * sketch.scale, turn_deg, turn_deg + 90, dxfattribs={"layer": layer}
    )
    turn = math.radians(turn_deg)
    return sketch.lines(layer, (x, y), (x - width * math.sin(turn), y + width * math.cos(turn)))


def shell(layer="WALLS", window=False, **options):
    """Rooms of 48 and 24 m2, with gaps of 0.9 m for a door and an exit, and one of 1.2 m for a window."""
    sketch = Sketch(**options).lines(layer, (8, 0), (8, 2)).lines(layer, (8, 2.9), (8, 6))
    sketch.lines(layer, (2.9, 0), (12, 0), (12, 6), (5.2, 6)).lines(layer, (4, 6), (0, 6), (0, 0), (2, 0))
    return sketch if window else sketch.lines(layer, (4, 6), (5.2, 6))


def house(walls="WALLS", doors="DOORS", **options):
    return swing(swing(shell(walls, **options), doors, 2, 0), doors, 8, 2, 90)


def dashed(sketch, layer, *points):
    if "DASHED" not in sketch.document.linetypes:
        sketch.document.linetypes.add("DASHED", [0.3, 0.2, -0.1])
    sketch.model.add_lwpolyline(points, dxfattribs={"layer": layer, "linetype": "DASHED"})
    return sketch


def assert_is_the_house(layout):
    assert areas(layout) == approx([24, 48], abs=0.2)
    assert (widths(layout), widths(layout, "exit")) == (approx([0.9], abs=0.01), approx([0.9], abs=0.01))


def test_a_dashed_roof_and_lintel_are_overhead(tmp_path):
    sketch = dashed(swing(shell("0"), "0", 2, 0), "0", (-1, -1), (13, -1), (13, 7), (6, 9), (-1, 7), (-1, -1))
    layout, report = dashed(sketch, "0", (8, 2), (8, 2.9)).load(tmp_path)
    assert_is_the_house(layout)
    assert report.problems == []


def test_a_long_dashed_line_is_a_wall_on_their_layer_and_a_doubt_on_another(tmp_path):
    assert len(dashed(house(), "WALLS", (10, 0), (10, 6)).load(tmp_path)[0].spaces) == 3
    layout, report = dashed(house(), "L7", (10, 0), (10, 6)).load(tmp_path)
    assert_is_the_house(layout)
    assert says(report.problems, "dashed", "(10.0, 3.0)")


@pytest.mark.parametrize("layer", ["CEILING", "L7"])
def test_a_grid_that_ends_on_the_walls_makes_no_rooms(tmp_path, layer):
    sketch = house()
    for at in (1.5, 3.5, 4.5):
        sketch.lines(layer, (0, at), (8, at)).lines(layer, (at + 2.2, 0), (at + 2.2, 6))
    assert_is_the_house(sketch.load(tmp_path)[0])


def test_a_wide_hatch_is_a_floor_finish_unless_its_layer_is_for_walls(tmp_path):
    for layer, floor_m2, word in (("0", 72, "floor"), ("WALLS", 63, "solid")):
        sketch = house(layer, layer)
        hatch = sketch.model.add_hatch(dxfattribs={"layer": layer})
        hatch.paths.add_polyline_path([(2, 2), (5, 2), (5, 5), (2, 5)])
        _, report = sketch.load(tmp_path)
        assert report.walkable_m2 == approx(floor_m2, abs=0.2)
        assert says(report.problems, "hatched", word)


def test_the_frame_round_a_door_number_is_no_door(tmp_path):
    sketch = house().text("7", 2.45, -0.5, "DOORS")
    sketch.model.add_circle((2.45, -0.5), 0.3, dxfattribs={"layer": "DOORS"})
    layout, report = sketch.load(tmp_path)
    assert_is_the_house(layout)
    assert report.problems == []


def test_swings_in_loose_pieces_and_triangles_are_doors(tmp_path):
    turns = np.radians(np.linspace(0, 90, 7))
    sketch = shell("0").lines("0", *zip(2 + 0.9 * np.cos(turns), 0.9 * np.sin(turns), strict=True), (2, 0))
    layout, report = sketch.lines("0", (8, 2), (8.9, 2), (8, 2.9)).load(tmp_path)
    assert_is_the_house(layout)
    assert report.problems == []


def test_a_window_shuts_its_gap_even_on_a_nameless_or_a_hidden_layer(tmp_path):
    assert_is_the_house(shell(window=True).lines("X-17", (4, 6), (5.2, 6)).load(tmp_path)[0])
    assert_is_the_house(shell(window=True).box("X-17", 3.9, 6.05, 5.3, 6.2).load(tmp_path)[0])
    sketch = shell(window=True).lines("WINDOWS", (4, 6), (5.2, 6))
    sketch.document.layers.add("WINDOWS").freeze()
    assert_is_the_house(sketch.load(tmp_path)[0])


def test_a_casement_is_no_exit(tmp_path):
    sketch = swing(house("0", "0", window=True), "0", 4, 6, width=1.2)
    for y in (5.9, 6, 6.1):
        sketch.lines("0", (4, y), (5.2, y))
    layout, report = sketch.load(tmp_path)
    assert widths(layout, "exit") == approx([0.9], abs=0.01)
    assert says(report.problems, "may be windows")


def test_a_sign_makes_a_bare_gap_an_exit_and_is_a_doubt_at_a_shut_wall(tmp_path):
    assert_is_the_house(house(window=True).load(tmp_path)[0])
    layout, report = house(window=True).text("EXIT", 4.6, 6.5).load(tmp_path)
    assert widths(layout, "exit") == approx([0.9, 1.2], abs=0.01)
    assert says(report.exits, "1.20 m", "sign")
    assert says(house().text("EXIT", 4.6, 6.5).load(tmp_path)[1].problems, "signs for an exit")


@pytest.mark.parametrize(
    "lines",
    [[(1, 0), (1, -1.5), (4, -1.5), (4, 0)], [(-0.6, -0.6), (12.6, -0.6), (12.7, 6.6), (-0.6, 6.6)] * 2],
)
def test_a_step_or_a_fender_does_not_take_the_only_exit(tmp_path, lines):
    layout, report = house().lines("WALLS", *lines[:5]).load(tmp_path)
    assert_is_the_house(layout)
    assert says(report.problems, "taken as the outside")


@pytest.mark.parametrize("layer", ["HULL", "L7"])
def test_the_open_deck_round_a_house_is_floor(tmp_path, layer):
    edge = [(-6, -2), (14, -2), (20, 3), (14, 8), (-6, 8), (-6, -2)]
    sketch = house().text("Muster station", -3, 3)
    sketch.model.add_lwpolyline(edge, dxfattribs={"layer": layer})
    layout, _ = sketch.load(tmp_path)
    assert areas(layout) == approx([24, 48, 230 - 72], abs=0.2)
    assert widths(layout, "exit") == []


@pytest.mark.parametrize("layer", ["WATERTIGHT", "STAIR ENCLOSURE"])
def test_a_word_for_doors_or_stairs_does_not_lose_a_bulkhead(tmp_path, layer):
    sketch = Sketch().lines("WALLS", (2.9, 0), (12, 0), (12, 6), (0, 6), (0, 0), (2, 0))
    sketch.lines(layer, (8, 0), (8, 2)).lines(layer, (8, 2.9), (8, 6))
    assert_is_the_house(swing(swing(sketch, "DOORS", 2, 0), "DOORS", 8, 2, 90).load(tmp_path)[0])


def test_gaps_beside_outlines_of_rooms_are_doors_and_exits(tmp_path):
    layout, _ = shell().box("ROOMS", 0, 0, 8, 6).box("ROOMS", 8, 0, 12, 6).load(tmp_path)
    assert_is_the_house(layout)


@pytest.mark.parametrize(("scale", "header"), [(100, 1), (10, 6), (1000, 5)])
def test_gaps_alone_overrule_a_header_and_say_so(tmp_path, scale, header):
    layout, report = shell(scale=scale, header=header).load(tmp_path)
    assert_is_the_house(layout)
    assert says(report.problems, "though its header says", "a gap in a wall 0.90 m")


def test_numbered_layers_that_hold_walls_and_doors_are_one_deck(tmp_path):
    assert_is_the_house(house("L01", "L02").load(tmp_path)[0])


@pytest.mark.parametrize(
    ("names", "ids"), [(("OG_", "EG_"), "ground first"), (("B-DECK ", "A-DECK "), "a b")]
)
def test_layers_named_for_storeys_are_decks(tmp_path, names, ids):
    sketch = Sketch()
    for name in names:
        sketch.box(f"{name}WALLS", 0, 0, 12, 6)
    assert list(sketch.load(tmp_path)[0].decks) == ids.split()


def flights(layer, *sides):
    sketch = Sketch().box("D1-WALLS", 0, 0, 12, 7).box("D2-WALLS", 0, 0, 12, 7)
    for deck, word, x in (("D1-", "UP", 3.6), ("D2-", "DN", 7.7)):
        for y in sides:
            sketch.text(word, x, y + 0.6, deck + "TEXT")
            for tread in np.arange(13) * 0.27 + 4:
                sketch.lines(deck + layer, (tread, y), (tread, y + 1.2))
    return sketch


def test_labelled_treads_are_a_stair_on_a_layer_of_furniture(tmp_path):
    assert len(flights("FURNITURE", 2).load(tmp_path)[0].stairs) == 1


def test_flights_side_by_side_that_both_lead_up_are_two_stairs(tmp_path):
    sketch = flights("STAIRS", 2, 3.4)
    for deck in ("D1-", "D2-"):
        sketch.lines(deck + "WALLS", (10, 0), (10, 7))
    assert [stair.length_m for stair in sketch.load(tmp_path)[0].stairs] == [None, None]


def test_a_ticked_dimension_whose_witness_lines_touch_the_wall_is_no_room(tmp_path):
    sketch = house("0", "0").lines("0", (-0.3, 8), (12.3, 8)).text("8000", 4, 8.3).text("4000", 10, 8.3)
    for x in (0, 8, 12):
        sketch.lines("0", (x, 6), (x, 8.3)).lines("0", (x - 0.15, 7.85), (x + 0.15, 8.15))
    assert_is_the_house(sketch.load(tmp_path)[0])


def test_outlines_in_loose_pieces_do_not_shut_the_gaps_in_the_walls(tmp_path):
    sketch = shell().lines("ROOMS", (0, 0), (8, 0), (8, 6), (0, 6), (0, 0))
    assert_is_the_house(sketch.lines("ROOMS", (8, 0), (12, 0), (12, 6), (8, 6), (8, 0)).load(tmp_path)[0])
