"""What is drawn besides walls is either seen through, or named as a problem."""

import numpy as np
import painting
import pytest
import shapely
from painting import DOORS, EXITS, EXITS_M, ROOMS, Page, area, floor_m2, hall, house, load, walls
from PIL import Image
from pytest import approx
from shapely import LineString, Polygon, box
from sketches import says, widths

STEP_M = 0.05
GAP = box(-1, 2, 0.1, 3.2)  # in the wall of a hall


def assert_is_the_house(layout):
    assert (len(layout.spaces), len(widths(layout))) == (ROOMS, len(DOORS))
    assert widths(layout, "exit") == approx(EXITS_M, abs=2 * STEP_M)
    assert area(layout) == approx(floor_m2(), rel=0.02)


def test_a_deck_is_not_lost_beside_a_shut_one(tmp_path):
    shut = shapely.transform(walls(0.05, DOORS), lambda points: points + np.array([0, 13]))
    page = Page(STEP_M, (20, 26)).fill(walls(0.05)).fill(shut)
    layout, _ = load(page, tmp_path)
    assert area(layout) == approx(2 * floor_m2(0.05), rel=0.02)
    assert len(widths(layout, "exit")) == len(EXITS)


def test_the_edge_of_a_deep_tint_shuts_no_door(tmp_path):
    layout, report = load(Page(STEP_M).fill(box(0, 0, 16, 3.5), "blue").fill(walls()), tmp_path)
    assert_is_the_house(layout)
    assert says(report.problems, "#0000ff", "`colours`")


def test_the_corners_of_a_slanting_tint_are_floor(tmp_path):
    page = Page(STEP_M, (14, 10)).fill(box(0, 0, 10, 6), "#9090c0")
    page.stroke(LineString([(0, 0.9), (0, 6), (10, 6), (10, 0), (0, 0)]), pixels=2)
    image = page.image.rotate(40, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
    layout, _ = load(image, tmp_path, scale=STEP_M)
    assert widths(layout, "exit") == approx([0.9 - 2 * STEP_M], abs=2 * STEP_M)


def test_black_lines_between_paint_and_paper_are_whole(tmp_path):
    ring = box(0, 0, 12, 9).exterior.buffer(0.08, join_style="mitre")
    page = Page(0.16, (16, 13)).fill(box(0, 0, 12, 9), "magenta").fill(ring)
    layout, _ = load(page, tmp_path)
    assert area(layout) == approx(11.84 * 8.84, rel=0.02)
    assert not layout.doors


@pytest.mark.parametrize(
    "filling",
    [box(0, 0, 5, 3.5), shapely.union_all([box(x, 0, x + 0.05, 3.5) for x in np.arange(0, 5, 0.3)])],
    ids=["dark", "hatched"],
)
def test_a_room_that_is_traced_as_solid_is_a_problem(tmp_path, filling):
    _, report = load(house(step_m=STEP_M).fill(filling, "#444444"), tmp_path)
    assert says(report.problems, "taken as solid")


@pytest.mark.parametrize("skew_deg", [0, 1.5])
def test_a_dashed_centre_line_parts_nothing(tmp_path, skew_deg):
    page = house(step_m=STEP_M, smooth=2)
    for x in np.arange(-1.5, 16.5, 1.5):
        page.stroke(LineString([(x, 4.5), (x + 1, 4.5)]))
        page.stroke(LineString([(x + 1.2, 4.5), (x + 1.3, 4.5)]))
    image = page.image.rotate(skew_deg, Image.Resampling.BICUBIC, fillcolor="white")
    layout, report = load(image, tmp_path, scale=STEP_M)
    assert_is_the_house(layout)
    assert says(report.problems, "dashed lines")


def test_a_solid_centre_line_is_a_problem(tmp_path):
    _, report = load(house(step_m=STEP_M).stroke(LineString([(-1, 4.5), (17, 4.5)])), tmp_path)
    assert says(report.problems, "centre line")
    assert says(report.problems, "narrow exits")


@pytest.mark.parametrize(("mapping", "exits"), [(None, 1), ({"outer_doors": "exit"}, 2)])
def test_a_pale_window_is_no_exit(tmp_path, mapping, exits):
    page = hall(GAP, box(4, -1, 5.5, 0.1)).stroke(LineString([(4, -0.1), (5.5, -0.1)]), "#dddddd")
    layout, report = load(page, tmp_path, mapping)
    assert len(widths(layout, "exit")) == exits
    assert says(report.problems, "windows") == (mapping is None)


def test_an_exit_without_a_swing_among_doors_with_one_is_a_problem(tmp_path):
    _, report = load(house().swings(DOORS + EXITS[:1]), tmp_path)
    assert says(report.problems, "no swing", ": 1,")


def test_a_plan_that_the_picture_cuts_off_is_a_problem(tmp_path):
    image = house(step_m=STEP_M).image.crop((0, 0, 230, 260))
    assert says(load(image, tmp_path, scale=STEP_M)[1].problems, "run off the picture")


def test_the_dark_round_a_skewed_sheet_is_no_wall(tmp_path):
    image = house(step_m=STEP_M).image.rotate(2, Image.Resampling.BICUBIC, expand=True, fillcolor="black")
    assert_is_the_house(load(image, tmp_path, scale=STEP_M)[0])


def test_a_hull_round_a_deckhouse_is_no_frame(tmp_path):
    hull = Polygon([(-2, -2), (20, -2), (24, 4), (20, 10), (-2, 10)])
    layout, _ = load(hall(GAP, size_m=(28, 15), margin_m=3).stroke(hull.exterior), tmp_path)
    assert area(layout) == approx(hull.area - (10.4 * 6.4 - 60), rel=0.02)
    assert not widths(layout, "exit")


def test_a_frame_that_has_no_papers_shape_is_a_problem(tmp_path):
    page = hall(GAP, size_m=(32, 13), margin_m=3).stroke(box(-2, -2, 28, 9).exterior)
    assert says(load(page, tmp_path)[1].problems, "frame")


def test_a_title_makes_no_rooms_and_no_exits(tmp_path):
    layout, report = load(house(step_m=STEP_M, size_m=(22, 15), margin_m=4).text("DECK", 2, -3, 2), tmp_path)
    assert_is_the_house(layout)
    assert says(report.problems, "large letters")


def test_floor_between_dimension_lines_is_a_problem(tmp_path):
    page = hall(GAP).stroke(LineString([(0, -0.1), (-1.5, -0.1), (-1.5, 6.1), (0, 6.1)]))
    assert says(load(page, tmp_path)[1].problems, "dimension lines")


def test_no_door_slants_across_a_corridor_between_facing_doors(tmp_path):
    """Each doorway is a little narrower at its room's face, so its door stands there."""
    page = hall(box(-1, 2.5, 0.1, 3.5), step_m=0.025)
    for y, face in ((2, 1.9), (4, 4.1)):
        gap = box(4, y - 1, 4.95, y + 1).difference(box(4.9, face - 0.05, 5, face + 0.05))
        page.fill(box(0, y - 0.1, 10, y + 0.1).difference(gap))
    layout, _ = load(page, tmp_path)
    assert (len(layout.spaces), len(widths(layout))) == (3, 2)


def test_a_seam_of_paper_between_two_paints_shuts_no_door(tmp_path):
    page = Page(STEP_M).fill(painting.OUTLINE, "magenta").fill(box(0, 3.5, 16, 3.55), "white").fill(walls())
    assert_is_the_house(load(page, tmp_path, {"colours": {"walls": "black", "floor": "magenta"}})[0])


def test_a_fringe_that_is_far_from_a_stairs_colour_is_no_stair(tmp_path):
    page = Page(STEP_M).fill(painting.OUTLINE, "magenta").fill(box(1, 0, 3, 0.2), "#4010a0").fill(walls())
    _, report = load(page, tmp_path, {"colours": {"floor": "magenta", "stairs_down": "blue"}})
    assert says(report.problems, "no picture has a usable mark")


def test_a_hairline_that_is_too_pale_for_the_walls_colour_is_a_problem(tmp_path):
    page = hall(GAP).stroke(LineString([(5, 0), (5, 5)]), "#999999")
    assert says(load(page, tmp_path, {"colours": {"walls": "black"}})[1].problems, "pale lines")


def test_doors_onto_an_unpainted_corridor_are_no_silent_exits(tmp_path):
    page = Page(STEP_M).fill(painting.OUTLINE.difference(box(-1, 3.5, 17, 5.5)), "magenta").fill(walls())
    _, report = load(page, tmp_path, {"colours": {"floor": "magenta"}})
    assert says(report.problems, "amid the plan")
