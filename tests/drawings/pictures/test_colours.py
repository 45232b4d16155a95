"""Colours that a mapping gives a meaning."""

import pytest
from painting import OUTLINE, Page, area, floor_m2, hall, load, load_files, walls
from pytest import approx
from shapely import LineString, box
from sketches import says, widths
from support import SHARED_DATA, needs_shared_data

from evacsim.drawings.items import with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.tracing import read_picture
from evacsim.files.errors import InputError


def deck(**options):
    """60 m2 of magenta, with a door to a white store of 16.8 m2."""
    page = (
        Page(0.05, (18, 14), 4, **options).fill(box(-0.2, -0.2, 13.2, 6.2)).fill(box(0, 0, 10, 6), "magenta")
    )
    return page.fill(box(10.2, 0, 13, 6) | box(10, 2, 10.2, 3), "white")


@pytest.mark.parametrize(("floor", "expected"), [("magenta", 60), (["magenta", "white"], 77)])
@pytest.mark.parametrize("name", ["plan.png", "plan.jpg"])
def test_the_floor_has_its_colours_and_the_sea_is_none(tmp_path, floor, expected, name):
    page = deck(smooth=2).fill(box(4, -0.2, 5.2, 0), "magenta")
    layout, report = load(page, tmp_path, {"colours": {"floor": floor}}, name)
    assert area(layout) == approx(expected + 0.24, rel=0.01)
    assert widths(layout, "exit") == approx([1.2], abs=0.06)
    assert not report.problems


@pytest.mark.parametrize("mark", [box(4, -0.2, 5.2, 0), box(4, -0.6, 5.2, 0.4), box(4, 0, 5.2, 0.3)])
def test_only_a_marked_gap_is_an_exit(tmp_path, mark):
    page = hall(box(1, 6, 2, 7)).fill(mark, (20, 220, 30))
    layout, report = load(page, tmp_path, {"colours": {"exits": "green"}})
    assert widths(layout, "exit") == approx([1.2], abs=0.03)
    assert says(report.assumed, "gaps in the outer wall, taken as wall")


def test_a_door_drawn_in_a_colour_over_its_wall(tmp_path):
    page = hall(box(1, -1, 2, 0)).fill(box(5, 0, 5.2, 6)).fill(box(5, 1, 5.2, 4), "orange")
    assert widths(load(page, tmp_path, {"colours": {"doors": "orange"}})[0]) == approx([3], abs=0.03)


def test_lines_in_other_colours_than_the_walls_are_no_walls(tmp_path):
    page = Page(0.05).stroke(LineString([(-1, 2), (17, 2)]), pixels=2).fill(walls(), "#a03020")
    layout, _ = load(page, tmp_path, {"colours": {"walls": "#a03020"}})
    assert area(layout) == approx(floor_m2(), rel=0.01)


def test_black_lines_on_a_painted_floor_with_other_walls(tmp_path):
    page = (
        Page(0.05)
        .fill(OUTLINE, "yellow")
        .stroke(LineString([(0, 2), (16, 2)]), pixels=2)
        .fill(walls(), "blue")
    )
    layout, _ = load(page, tmp_path, {"colours": {"walls": "blue", "floor": "yellow"}})
    assert (len(layout.spaces), area(layout)) == approx((6, floor_m2()), rel=0.01)


def test_a_coloured_sea_and_a_pool_are_outside(tmp_path):
    page = (
        Page(0.05, paper="lightblue")
        .fill(OUTLINE, "white")
        .fill(walls())
        .fill(box(1, 6.5, 3, 8), "lightblue")
    )
    layout, _ = load(page, tmp_path, {"colours": {"outside": "lightblue"}})
    assert area(layout) == approx(floor_m2() - 3, rel=0.01)
    assert widths(layout, "exit") == approx([1, 1.2], abs=0.03)


def test_kinds_and_a_station_painted_on_part_of_a_room(tmp_path):
    page = Page(0.05).fill(box(0, 0, 5, 3.5), "pink").fill(box(0, 6.5, 3, 9), "yellow").fill(walls())
    layout, report = load(page, tmp_path, {"colours": {"kinds": {"cabin": "pink", "assembly": "yellow"}}})
    by_kind = {space.kind: space.polygon.area for space in layout.spaces}
    assert (by_kind["cabin"], by_kind["assembly"]) == approx((4.8 * 3.3, 2.9 * 2.4), abs=0.2)
    assert widths(layout)[-2:] == approx([2.4, 2.9], abs=0.03)
    assert not report.problems


def test_decks_with_stairs_and_boats(tmp_path):
    lower = deck().fill(box(0, 4.8, 1, 6), "red")
    upper = deck().fill(box(1, -2.5, 5, -0.2), (0, 250, 0)).fill(box(5, -2.5, 9, -0.2), (0, 249, 0))
    upper.fill(box(2, -0.2, 3.5, 0), (0, 250, 0)).fill(box(6, -0.2, 8, 0), (0, 249, 0))
    paths = [tmp_path / "lower.png", tmp_path / "upper.png"]
    for page, path in zip((lower, upper), paths, strict=True):
        page.image.save(path)
    mapping = {
        "colours": {"floor": "magenta", "stairs_up": "red", "craft": "green"},
        "decks": [{"id": "a", "z": 0}, {"id": "b", "z": 3}],
        "spaces": [{"deck": "b", "kind": "assembly"}],
        "craft": [{"capacity": 50}],
    }
    layout, report = load_files(paths, tmp_path, mapping, scale=0.05)
    assert sorted(craft.line.length for craft in layout.craft) == approx([1.5, 2], abs=0.03)
    assert len(layout.stairs) == 1
    assert not report.problems


def test_a_colour_with_no_meaning_and_one_with_no_mark_are_problems(tmp_path):
    page = deck().fill(box(2, 2, 4, 4), "#00a0a0")
    _, report = load(page, tmp_path, {"colours": {"floor": "magenta", "stairs_up": "red"}})
    assert says(report.problems, "#00a0a0")
    assert says(report.problems, "no picture", "`stairs_up`")


@pytest.mark.parametrize(
    ("colours", "message"),
    [({"floor": "magneta"}, "magenta"), ({"floor": "red", "exits": "#f00"}, "both floor and exits")],
)
def test_refusals(tmp_path, colours, message):
    with pytest.raises(InputError, match=message):
        load(deck(), tmp_path, {"colours": colours})


@needs_shared_data
@pytest.mark.parametrize(
    ("number", "floor", "expected_m2", "boats"),
    [
        (2, "magenta", 5334, 0),
        (3, ["magenta", "white"], 7156, 0),
        (4, "magenta", 4243, 26),
        (5, None, 4735, 0),
    ],
)
def test_decks_of_a_cruise_ship_that_others_painted(number, floor, expected_m2, boats):
    colours = floor and {"floor": floor, "stairs_up": "red", "stairs_down": "blue", "craft": "green"}
    mapping = MappingSpec.model_validate({"format": 1, "scale": 0.161, "colours": colours})
    path = SHARED_DATA / "plans" / "cruise_decks" / f"ship_deck_0{number}.png"
    items = read_picture(path, mapping, Notes()).items
    assert sum(item.geometry.area for item in with_role(items, "rooms")) * 0.161**2 == approx(
        expected_m2, rel=0.01
    )
    assert len(with_role(items, "craft")) == boats
    assert not with_role(items, "exits")
