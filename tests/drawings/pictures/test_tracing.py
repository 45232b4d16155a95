"""Dark is wall, and a gap is a door."""

import numpy as np
import painting
import pytest
import shapely
from painting import DOOR_M, DOORS, EXITS, EXITS_M, Page, area, floor_m2, hall, house, load, walls
from PIL import Image, ImageOps
from pytest import approx
from shapely import LineString, Point, box
from sketches import says, widths

STEP = {"step_m": 0.04}


def assert_is_the_house(layout, wall_m=0.2, less_m2=0.0, within_m=0.05):
    assert len(layout.spaces) == painting.ROOMS
    assert area(layout) == approx(floor_m2(wall_m) - less_m2, rel=0.01)
    assert widths(layout) == approx([DOOR_M] * len(DOORS), abs=within_m)
    assert widths(layout, "exit") == approx(EXITS_M, abs=within_m)


@pytest.mark.parametrize(("step_m", "wall_m"), [(0.02, 0.2), (0.1, 0.2), (0.04, 0.04), (0.05, 0.6)])
def test_rooms_doors_and_exits_have_their_sizes(tmp_path, step_m, wall_m):
    layout, report = load(house(wall_m, step_m=step_m), tmp_path)
    assert_is_the_house(layout, wall_m)
    assert not report.problems


def test_the_top_of_the_picture_is_to_port(tmp_path):
    layout, _ = load(hall(box(1, -1, 2, 0)), tmp_path)
    assert layout.doors[0].line.centroid.y > layout.spaces[0].polygon.centroid.y + 2.9


@pytest.mark.parametrize("angle_deg", [2, 17, 45])
def test_a_slanting_wall_is_one_edge(tmp_path, angle_deg):
    shell = box(1, 2, 9, 6).exterior.buffer(0.1, join_style="mitre") - box(4, 1, 5, 3)
    page = Page(0.05, (14, 13)).fill(shapely.affinity.rotate(shell, angle_deg))
    (space,) = load(page, tmp_path)[0].spaces
    sides = np.hypot(*np.diff(space.polygon.exterior.coords, axis=0).T)
    assert sorted(sides[sides > 3.5]) == approx([3.8, 3.8, 3.9, 7.8], abs=0.06)
    assert len(sides) <= 8


@pytest.mark.parametrize("spoil", [painting.scanned, ImageOps.invert])
def test_a_poor_scan_and_a_negative_give_the_same_plan(tmp_path, spoil):
    image = spoil(house(smooth=2, **STEP).swings().image)
    layout, _ = load(image, tmp_path, name="plan.jpg", saving={"quality": 60}, scale=0.04)
    assert_is_the_house(layout, within_m=0.08)


@pytest.mark.parametrize("options", [{}, {"arcs": False}, {"arcs": False, "open_deg": 40}, {"open_deg": 60}])
def test_leaves_and_swings_neither_shut_nor_narrow_a_door(tmp_path, options):
    assert_is_the_house(load(house(step_m=0.025).swings(**options), tmp_path)[0], within_m=0.07)


def test_a_swing_opens_a_wall_that_is_drawn_through_it(tmp_path):
    layout, report = load(Page(0.025).fill(walls(openings=EXITS)).swings(DOORS), tmp_path)
    assert_is_the_house(layout, within_m=0.08)
    assert says(report.assumed, "lines across a doorway", ": 5")


def test_a_double_door_is_one_door(tmp_path):
    leaves = [((4, -0.1), (4.8, -0.1), (0, 1)), ((5.6, -0.1), (4.8, -0.1), (0, 1))]
    layout, _ = load(hall(box(4, -1, 5.6, 0), step_m=0.025).swings(leaves), tmp_path)
    assert widths(layout, "exit") == approx([1.6], abs=0.06)
    assert len(layout.spaces) == 1


def test_a_round_corner_is_no_swing(tmp_path):
    outline = box(1, 1, 9, 5).buffer(1).exterior - box(4, -1, 5, 0.5)
    page = Page(0.025, (14, 10)).stroke(outline).fill(Point(1, 1).buffer(0.15))
    layout, _ = load(page, tmp_path)
    assert widths(layout, "exit") == approx([1.0], abs=0.06)


def test_hollow_walls_are_no_rooms(tmp_path):
    layout, _ = load(Page(0.02).stroke(walls().boundary).swings(), tmp_path)
    assert_is_the_house(layout, wall_m=0.224, within_m=0.06)


def test_a_sheet_with_frame_lettering_windows_and_furniture(tmp_path):
    page = house(step_m=0.025, smooth=2).text("OFFICE 101", 1, 1).text("Dining room", 1, 7, 0.6)
    page.stroke(box(7, 1, 8.6, 1.8).exterior).fill(box(13, 1.5, 13.4, 1.9))  # a desk and a column
    page.fill(box(2, -0.2, 3.2, 0.2), "white").stroke(box(2, -0.08, 3.2, 0.08).exterior)
    page.stroke(box(-1.7, -1.7, 17.7, 10.7).exterior).stroke(box(13, 9.5, 17.7, 10.7).exterior)
    layout, report = load(page.text("Deck 4", 13.3, 9.8), tmp_path)
    assert_is_the_house(layout, less_m2=1.63 * 0.83 + 0.16)
    assert sum(len(space.polygon.interiors) for space in layout.spaces) == 2
    assert says(report.assumed, "frame") and not report.problems


def test_a_corridor_that_is_open_at_both_ends_is_floor(tmp_path):
    ends = [((x, 3.6), (x, 5.4)) for x in (0, 16)]
    layout, _ = load(Page(**STEP).fill(walls(openings=DOORS + ends)), tmp_path)
    assert len(layout.spaces) == painting.ROOMS
    assert widths(layout, "exit") == approx([1.8, 1.8], abs=0.05)


def test_a_wide_opening_loses_no_floor_and_is_a_problem(tmp_path):
    layout, report = load(hall(box(3, -1, 7, 0)), tmp_path)
    assert area(layout) == approx(60, abs=0.9)
    assert widths(layout, "exit") == approx([4])
    assert says(report.problems, "wider than `opening_m`", "(7.0, -1.")


def test_a_yard_between_two_wings_is_outside(tmp_path):
    floor = box(0, 0, 14, 9) - box(4, 4, 10, 9)
    page = Page(0.05).fill(floor.buffer(0.2, join_style="mitre") - floor - box(6, 3.9, 7, 5))
    layout, _ = load(page, tmp_path)
    assert area(layout) == approx(floor.area, abs=0.3)
    assert widths(layout, "exit") == approx([1])


def test_a_crack_is_no_exit(tmp_path):
    assert widths(load(hall(box(1, -1, 2, 0), box(5, -1, 5.3, 0)), tmp_path)[0], "exit") == approx([1])


def test_a_picture_cropped_to_its_walls(tmp_path):
    image = hall(box(1, -1, 2, 0)).image
    layout, _ = load(image.crop(ImageOps.invert(image).getbbox()), tmp_path, scale=0.05)
    assert (area(layout), *widths(layout, "exit")) == approx((60, 1), abs=0.21)


def test_a_light_floor_in_a_black_surround_is_no_negative(tmp_path):
    page = Page(0.05, paper="black").fill(box(0, 0, 10, 6) | box(-2.1, 2, 0, 3.2), "white")
    layout, _ = load(page, tmp_path)
    assert area(layout) == approx(60 + 1.2 * 2, abs=2.5)
    assert widths(layout, "exit") == approx([1.2])


def test_a_tinted_floor_is_no_wall(tmp_path):
    page = Page(**STEP).fill(painting.OUTLINE, "magenta").fill(walls())
    assert_is_the_house(load(page, tmp_path)[0])


def test_a_room_with_no_door_is_named_and_a_correction_opens_it(tmp_path):
    page = Page(0.05).fill(walls(openings=DOORS[1:] + EXITS))
    layout, report = load(page, tmp_path)
    assert area(layout) == approx(floor_m2() - 4.8 * 3.3 - 0.18, rel=0.01)
    assert says(report.problems, "no door leads to", "16 m2", "(4.5, -3.")
    layout, report = load(page, tmp_path, {"corrections": [{"add": "door", "line": [[60, 110], [78, 110]]}]})
    assert_is_the_house(layout)
    assert not report.problems


def test_a_plan_whose_doors_are_not_drawn_keeps_its_rooms(tmp_path):
    layout, report = load(Page(0.05).fill(walls(openings=EXITS)), tmp_path)
    assert len(layout.spaces) == painting.ROOMS
    assert says(report.problems, "most of the floor has no door")


def test_treads_are_a_problem(tmp_path):
    page = hall(box(1, -1, 2, 0), step_m=0.025)
    for x in np.arange(4, 6.5, 0.28):
        page.stroke(box(x, 2, x + 0.28, 3.2).exterior)
    assert says(load(page, tmp_path)[1].problems, "treads")


def test_dimension_lines_beside_the_plan_are_no_walls(tmp_path):
    page = house(step_m=0.025).stroke(LineString([(-0.3, 0), (-1, 0), (-1, 9), (-0.3, 9)]))
    assert_is_the_house(load(page, tmp_path)[0])


def test_two_decks_in_one_picture(tmp_path):
    sheet = Image.new("RGB", (800, 260), "white")
    for left in (0, 400):
        sheet.paste(house(step_m=0.05).image, (left, 0))
    decks = [
        {"id": f"d{n}", "z": 3 * n, "window": [400 * n, 0, 400 * n + 400, 260], "origin": [400 * n, 0]}
        for n in (0, 1)
    ]
    layout, _ = load(sheet, tmp_path, {"decks": decks}, scale=0.05)
    for deck in layout.decks.values():
        assert sum(s.polygon.area for s in layout.spaces if s.deck is deck) == approx(floor_m2(), rel=0.01)


def test_a_correction_opens_a_shut_room_on_its_own_deck_only(tmp_path):
    image = Page(0.05).fill(walls(openings=painting.DOORS[1:] + EXITS)).image
    paths = [tmp_path / f"deck{number}.png" for number in (1, 2)]
    for path in paths:
        image.save(path)
    decks = [{"id": f"d{number}", "z": 3 * number, "file": f"deck{number}.png"} for number in (1, 2)]
    door = {"add": "door", "deck": "d2", "line": [[60, 110], [78, 110]]}
    layout, report = painting.load_files(paths, tmp_path, {"decks": decks, "corrections": [door]}, scale=0.05)
    assert [sum(space.deck.id == deck for space in layout.spaces) for deck in ("d1", "d2")] == [5, 6]
    assert says(report.problems, "no door leads to", "16 m2", "on d1")
    assert says(report.floor, "d1", "omitted 15.")


def test_marks_of_stairs_do_not_move_a_deck(tmp_path):
    paths = [tmp_path / f"deck{number}.png" for number in (1, 2)]
    house(step_m=0.05).fill(box(2, 1, 2.5, 2.5), "red").image.save(paths[0])
    house(step_m=0.05).fill(box(2.8, 1, 3.3, 2.5), "blue").image.save(paths[1])
    colours = {"stairs_up": "red", "stairs_down": "blue"}
    layout, report = painting.load_files(paths, tmp_path, {"colours": colours}, scale=0.05)
    assert len(layout.stairs) == 1
    assert not says(report.assumed + report.problems, "is moved")
