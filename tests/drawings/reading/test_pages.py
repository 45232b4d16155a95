"""What ink on a page means, and the page's scale."""

import math

import pytest
import shapely
from printing import PENS, boxes, pdf, printed, svg
from pytest import approx
from sketches import areas, load, read, says, widths

import evacsim
from evacsim.drawings.notes import Notes

WALL = '<line x1="10" x2="110" y1="50" y2="50" stroke="black" stroke-width="4"/>'


@pytest.mark.parametrize(
    ("name", "settings"),
    [("a.pdf", {}), ("a.pdf", {"pdf.fonttype": 42}), ("a.svg", {"svg.fonttype": "none"})],
)
def test_a_printed_plan_gives_its_rooms_doors_and_names(tmp_path, name, settings):
    layout, report = load(printed(tmp_path / name, **settings), tmp_path, PENS, scale="1:100")
    assert areas(layout) == approx([16, 24], abs=0.02)
    assert widths(layout) + widths(layout, "exit") == approx([0.9, 1.2], abs=0.005)
    assert {space.id: space.capacity for space in layout.spaces} == {"lounge": 80, "galley": None}
    # Seen from above, the door is nearer the lower wall.
    door = next(door for door in layout.doors if door.kind == "door")
    assert door.line.bounds[1] - layout.spaces[0].polygon.bounds[1] == approx(1, abs=0.005)
    assert not says(report.problems, "guess")


def test_letters_drawn_as_outlines_are_no_walls(tmp_path):
    drawing = read(printed(tmp_path / "a.svg", "EXIT HALL"), notes := Notes())
    assert len(drawing.items) == 6
    assert says(notes.lines("left_out"), "letters")


@pytest.mark.parametrize(
    "options", [{"scale": "1/100"}, {"scale": 100 * 0.0254 / 72}, {"length": 10}], ids=str
)
def test_ways_to_give_the_scale(tmp_path, options):
    layout, _ = load(printed(tmp_path / "a.pdf", "Scale 1:50"), tmp_path, PENS, **options)
    assert areas(layout) == approx([16, 24], abs=0.02)


def test_a_scale_that_is_likely_a_slip_is_not_taken_in_silence(tmp_path):
    path = printed(tmp_path / "a.pdf", "Scale 1:100")
    assert says(load(path, tmp_path, PENS, scale="1:120")[1].problems, "though it says 'Scale 1:100'")
    with pytest.raises(evacsim.InputError, match="write 1:100"):
        load(path, tmp_path, PENS, scale=100)


@pytest.mark.parametrize(
    ("texts", "ratio"),
    [
        (["SCALE 1/100", "Sheet 1/25", "Ramp 1:20", "11:45"], 100),
        (["M 1 : 1 000", "Detail 1:5"], 1000),
        (["""1/8" = 1'-0\""""], 96),
        (["1:100 @ A1"], 200),  # on A3
        (["1:100", "1:50"], None),
        (["No scale"], None),
    ],
)
def test_a_scale_written_on_the_page_is_a_guess(tmp_path, texts, ratio):
    content = "".join(f"BT /F 9 Tf 20 {20 * row + 20} Td ({text}) Tj ET " for row, text in enumerate(texts))
    path = pdf(tmp_path, content + "5 5 m 90 5 l S", page="/MediaBox [0 0 1191 842]")
    assert read(path, notes := Notes()).metres_per_unit == (ratio and approx(ratio * 0.0254 / 72))
    assert says(notes.lines("problems"), "a guess") == bool(ratio)


@pytest.mark.parametrize(
    ("paint", "expected"),
    [
        ('<rect x="40" y="48" width="9" height="4" fill="white"/>', [(10, 40), (49, 110)]),
        ('<path d="M40 50h9" stroke="#fff" stroke-width="5"/>', [(10, 40), (49, 110)]),
        ('<path d="M40 50h9" stroke="#fff" stroke-width="1"/>', [(10, 110)]),
        ('<rect x="40" y="48" width="9" height="4" fill="white" opacity="0.3"/>', [(10, 110)]),
        ('<rect x="10" y="50" width="99" height="40" fill="white"/>', [(10, 110)]),
        (
            '<rect x="40" y="45" width="16" height="9" fill="white"/>'
            '<text x="42" y="52" font-size="6">Bar</text>',
            [(10, 110)],
        ),
    ],
)
def test_white_paint_makes_a_gap_where_it_hides_a_wall(tmp_path, paint, expected):
    assert [(box[0], box[2]) for box in boxes(read(svg(tmp_path, WALL + paint)))] == expected


@pytest.mark.parametrize(
    ("content", "area"),
    [
        ('<rect width="400" height="300"/><rect x="5" y="5" width="390" height="290" fill="#fff"/>', 6900),
        ('<path d="M0 0h90v90h-90zM9 9h10v10h-10z"/>', 8100),
        ('<path d="M0 0h90v90h-90zM9 9h10v10h-10z" fill-rule="evenodd"/>', 8000),
        ('<path d="M0 0h90v90h-90zM9 9v10h10v-10z"/>', 8000),
        ('<path d="M0 0h90v4z" stroke="black"/><path d="M0 0v4h90z" stroke="black"/>', 360),
        ('<rect width="90" height="90" fill="#ffeecc"/>', 0),
        ('<rect width="400" height="300" fill="#212830"/><path d="M9 9h90" stroke="white"/>', 0),
    ],
)
def test_only_dark_paint_is_solid(tmp_path, content, area):
    (item,) = read(svg(tmp_path, content)).items
    assert item.geometry.area == approx(area, rel=0.002)


def test_a_row_of_seats_is_no_word_and_a_labelled_corridor_no_label(tmp_path):
    seats = "".join(f'<path d="M{x} 100h10v10h-2v-8h-6v8h-2z"/>' for x in range(20, 80, 12))
    corridor = '<rect width="300" height="20"/><rect x="2" y="5" width="296" height="10" fill="white"/>'
    items = read(svg(tmp_path, seats + corridor + '<text x="99" y="13" font-size="8">Corridor</text>')).items
    assert [item.geometry.area for item in items] == approx([52] * 5 + [3040, 0], rel=0.005)


def test_a_white_line_on_white_paper_is_hidden_but_not_forgotten(tmp_path):
    drawing = read(svg(tmp_path, WALL + '<path d="M9 9h90" stroke="white" fill="none"/>'))
    assert [(item.layer, item.is_hidden) for item in drawing.items[1:]] == [("#ffffff 1.00mm", True)]


def test_only_a_stroke_wider_than_any_pen_has_a_thickness(tmp_path):
    drawing = read(svg(tmp_path, WALL + WALL.replace('"4"', '"0.7"')))
    assert [item.size for item in drawing.items] == [4, 0]


def test_a_swing_and_a_dashed_line_that_are_plotted_in_pieces(tmp_path):
    points = [
        f"{100 + 25 * math.cos(n * math.pi / 16):.2f} {100 + 25 * math.sin(n * math.pi / 16):.2f}"
        for n in range(9)
    ]
    swing = "".join(f"{points[n]} m {points[n + 1]} l S " for n in range(8))
    dashes = "".join(f"{x} 20 m {x + 8} 20 l S " for x in range(10, 100, 10))
    cabins = "".join(f"{x} 50 m {x + 40} 50 l S " for x in range(10, 300, 50))
    items = read(pdf(tmp_path, swing + dashes + cabins)).items
    assert shapely.get_coordinates(items[0].arcs).ravel() == approx([125, 100, 100, 100, 100, 125], abs=0.05)
    assert [item.geometry.length for item in items if item.is_dashed] == [88]
    assert len(items) == 8
