"""What is on a sheet beside the plan, and what only looks like it."""

import pytest
from arrangements import Arrangement, extents
from pytest import approx
from sketches import Sketch, areas, says, two_rooms, widths


def house(**options):
    """24 and 16 m2, with an outer door and no layer of exits."""
    sheet = (
        Arrangement(**options).path("WALLS", [(0, 1), (0, 0), (10, 0), (10, 4), (0, 4), (0, 1.9)]).door(0, 1)
    )
    return sheet.path("WALLS", [(6, 0), (6, 1)]).path("WALLS", [(6, 1.9), (6, 4)]).door(6, 1)


@pytest.mark.parametrize("one_layer", [False, True])
def test_a_frame_with_a_title_block_is_no_room(tmp_path, one_layer):
    layout, report = house(one_layer=one_layer).frame(-8, -10, 30, 14).load(tmp_path)
    assert (areas(layout), widths(layout, "exit")) == (approx([16, 24]), approx([0.9]))
    assert says(report.left_out, "frames of a sheet", "at (11.0, 2.0)")
    assert report.problems == []


def test_a_bare_rectangle_is_left_out_as_a_problem_and_a_window_keeps_it(tmp_path):
    sketch = two_rooms().box("WALLS", -5, -5, 15, 9)
    layout, report = sketch.load(tmp_path)
    assert (areas(layout), widths(layout, "exit")) == (approx([16, 24]), approx([1.2]))
    assert says(report.problems, "left out as the sheet's frame")
    layout, _ = sketch.load(tmp_path, {"decks": [{"id": "a", "z": 0, "window": [-6, -6, 16, 10]}]})
    assert sum(areas(layout)) == approx(280)


def test_a_gap_is_a_way_out_into_a_frame_too(tmp_path):
    sheet = Arrangement().path("WALLS", [(0, 1), (0, 0), (10, 0), (10, 4), (0, 4), (0, 2)])
    layout, report = sheet.rectangle("WALLS", -4, -4, 20, 9).load(tmp_path)
    assert areas(layout) == [40]
    assert says(report.problems, "left out as the sheet's frame")


def test_each_deck_may_have_a_frame_of_its_own(tmp_path):
    sheet = Arrangement()
    for level in (0, 1):
        x = 100 * level
        sheet.deck(level, (x, 0)).frame(x - 10, -20, x + 80, 20).write(f"DECK {level + 1}", x + 20, -9, 1)
    assert extents(sheet.load(tmp_path)[0]).tolist() == [[0, -6, 60, 6], [6, -6, 48, 6]]


AROUND = [(-5, 1), (-5, -5), (15, -5), (15, 9), (-5, 9)]
HALLS = {
    "a door": lambda sheet: sheet.path("WALLS", [*AROUND, (-5, 1)]).door(-5, 1),
    "a gap": lambda sheet: sheet.path("WALLS", [*AROUND, (-5, 2)]),
    "a name": lambda sheet: sheet.path("WALLS", [*AROUND, (-5, 1)]).write("School yard", 3, 7),
    "an exit amid it": lambda sheet: sheet.path("WALLS", [*AROUND, (-5, 1)]).box("EXITS", 13, 6, 14, 8),
    "two faces": lambda sheet: (
        sheet.rectangle("WALLS", -5.2, -5.2, 15.2, 9.2).path("WALLS", [*AROUND, (-5, 1)]).door(-5, 1)
    ),
}


@pytest.mark.parametrize("sign", HALLS)
def test_a_hall_or_a_yard_round_an_island_of_rooms_is_floor(tmp_path, sign):
    layout, _ = HALLS[sign](house()).load(tmp_path)
    assert sum(areas(layout)) == approx(280, abs=0.5)


def test_a_closed_room_with_pillars_is_no_frame(tmp_path):
    layout, report = Sketch().box("WALLS", 0, 0, 14.14, 10).box("WALLS", 3, 3, 5, 5).load(tmp_path)
    assert max(areas(layout)) == approx(137.4)
    assert not says(report.problems, "frame")


@pytest.mark.parametrize("one_layer", [False, True])
def test_legends_scale_bars_arrows_and_details_are_left_out(tmp_path, one_layer):
    sheet = Arrangement(one_layer=one_layer).deck(0, stairs=False).door(0, -4)
    sheet.table(70, 0, ["Door", "Wall", "Fire hose", "LEGEND"]).door(80, 0.3)
    sheet.rectangle("WALLS", 0, -14, 10, -13.5).write("0", 0, -13.3).write("10 m", 9, -13.3)
    for x in (2, 4, 6, 8):
        sheet.path("WALLS", [(x, -14), (x, -13.5)])
    sheet.path("WALLS", [(20, -16), (23, -16), (21.5, -12), (20, -16)]).write("N", 21.3, -11.7)
    sheet.rectangle("WALLS", 40, -22, 48, -14).write("SECTION A-A", 40, -24, 0.8)
    sheet.rectangle("WALLS", 70, -22, 78, -14).door(70, -20).write("DETAIL B", 70, -24, 0.8)
    layout, report = sheet.load(tmp_path)
    assert extents(layout).tolist() == [[0, -6, 60, 6]]
    for what in ("legends", "scale bars", "north arrows", "a section"):
        assert says(report.left_out, what)
    assert says(report.problems, "a view with doors is left out as a detail")


def test_the_mark_of_a_section_does_not_take_the_plan_away(tmp_path):
    layout, _ = two_rooms().text("SECTION A-A", 5, -1).load(tmp_path)
    assert areas(layout) == approx([16, 24])


def test_a_strip_of_numbers_along_the_hull_is_a_table(tmp_path):
    sheet = Arrangement(one_layer=True).deck(0, stairs=False).rectangle("WALLS", 0, 6.5, 50, 8)
    for x in range(0, 50, 5):
        sheet.path("WALLS", [(x, 6.5), (x, 8)]).write(str(x), x + 2, 7)
    layout, report = sheet.load(tmp_path)
    assert extents(layout).tolist() == [[0, -6, 60, 6]]
    assert says(report.left_out, "tables")


@pytest.mark.parametrize(("text", "y"), [("SUN DECK", 6), ("DECK 9", -7)])
def test_an_open_deck_round_a_deckhouse_is_floor(tmp_path, text, y):
    layout, _ = house().rectangle("WALLS", -5, -5, 15, 9).write(text, 3, y).load(tmp_path)
    assert sum(areas(layout)) == approx(280, abs=0.5)


def test_a_deck_under_a_deckhouse_is_no_frame(tmp_path):
    sketch = (
        Sketch().box("D1-WALLS", 0, 0, 30, 10).box("D2-WALLS", 5, 2, 15, 8).lines("D2-EXITS", (5, 3), (5, 4))
    )
    assert areas(sketch.load(tmp_path)[0]) == [60, 300]
