"""An SVG is read as a browser shows it."""

import pytest
from printing import boxes, labels, svg
from pytest import approx
from sketches import areas, load, read, says, widths

import evacsim
from evacsim.drawings.notes import Notes

LINE = '<path d="M10 20h30" stroke="black" stroke-width="0.5"/>'


@pytest.mark.parametrize(
    ("content", "box"),
    [
        (
            f'<g transform="translate(100,50) rotate(90)"><g transform="scale(2)">{LINE}</g></g>',
            (60, 70, 60, 130),
        ),
        (
            f'<use xlink:href="#a" x="5" transform="scale(2)"/><defs><g id="a">{LINE}</g></defs>',
            (30, 40, 90, 40),
        ),
        (
            f'<symbol id="a" viewBox="0 0 50 50">{LINE}</symbol><use href="#a" width="200" height="100"/>',
            (70, 40, 130, 40),
        ),
        (f'<svg x="100" width="50" height="50" viewBox="0 0 100 100">{LINE}</svg>', (105, 10, 120, 10)),
        (
            f'<clipPath id="c"><rect width="25" height="99"/></clipPath><g clip-path="url(#c)">{LINE}</g>',
            (10, 20, 25, 20),
        ),
        (
            f'<marker>{LINE}</marker><mask>{LINE}</mask><rect x="10%" width="1in" height="50%"/>',
            (40, 0, 136, 150),
        ),
        ('<circle cx="50" cy="50" r="20" stroke-width="none"/>', (30, 30, 70, 70)),
        ('<ellipse cx="50" cy="50" rx="20" ry="5"/>', (30, 45, 70, 55)),
        ('<rect x="5" y="5" width="40" height="20" rx="4"/>', (5, 5, 45, 25)),
        ('<polygon points="1,1 9,1 9-0"/>', (1, 0, 9, 1)),
        ('<path d="m10 50q10-20 20 0t20 0" fill="none" stroke="red"/>', (10, 40, 50, 60)),
        ('<line x1="300" x2="900" y1="5" y2="5" stroke="red"/>', (300, 5, 400, 5)),
        (f'{LINE}<g style="display:none">{LINE}</g><g visibility="hidden">{LINE}</g>', (10, 20, 40, 20)),
        (f'{LINE}<g opacity="0">{LINE}</g><line x2="9" y2="9"/>', (10, 20, 40, 20)),
    ],
)
def test_shapes_are_where_they_are_seen(tmp_path, content, box):
    assert boxes(read(svg(tmp_path, content))) == [approx(box, abs=0.11)]


@pytest.mark.parametrize(
    ("root", "paper_m"),
    [
        ('width="200mm" height="100mm" viewBox="0 0 20000 10000"', 1e-5),
        ('width="20cm" height="20cm" viewBox="0 0 100 50"', 0.002),
        ('height="72pt" viewBox="0 0 100 50"', 0.0254 / 50),
        ('width="100%" height="100%" viewBox="0 0 100 50"', 0.0254 / 96),
        ('width="300" height="200"', 0.0254 / 96),
        ("", 0.0254 / 96),
    ],
)
def test_the_unit_is_that_of_the_view_box(tmp_path, root, paper_m):
    drawing = read(svg(tmp_path, LINE, root))
    assert (boxes(drawing), drawing.paper_m, drawing.is_y_down) == ([(10, 20, 40, 20)], approx(paper_m), True)


def test_styles_cascade(tmp_path):
    content = """<g class="st1"><line x2="9"/><line id="line2" x2="8" stroke="red"/>
        <line x2="7" style="stroke:currentColor;stroke-dasharray:2 1" color="rgb(0,128,0)"/></g>
        <style>#line2 {stroke: #00f} .st1 > line {stroke: black; stroke-width: .25} /* last */</style>"""
    found = [(item.layer, item.is_dashed) for item in read(svg(tmp_path, content)).items]
    assert found == [("#000000 0.25mm", False), ("#0000ff 0.25mm", False), ("#008000 0.25mm dashed", True)]


def test_the_nearest_name_with_a_meaning_is_the_layer(tmp_path):
    content = f"""<g id="axes_1"><g inkscape:groupmode="layer" inkscape:label="Walls" id="layer1">
        <g id="g12">{LINE}</g><g id="aft">{LINE}</g><line class="st0 door" x2="5" stroke="red"/></g>
        <g id="Rooms"><rect id="exit_hall" x="50" width="9" height="9"/></g>
        <g id="A-17">{LINE}</g>{LINE}</g>"""
    found = [(item.layer, item.text) for item in read(svg(tmp_path, content)).items]
    layers = ["Walls", "Walls", "door", "Rooms", "A-17", "#000000 0.50mm"]
    assert found == [(layer, "exit_hall" * (layer == "Rooms")) for layer in layers]


@pytest.mark.parametrize("paint", ["", 'stroke="black"'])
def test_a_plan_in_metres_with_little_or_no_styling(tmp_path, paint):
    content = f"""<g fill="none" {paint}><g id="walls"><rect width="20" height="10"/></g>
        <g id="exits"><line x1="20" x2="20" y1="4" y2="5"/></g></g>"""
    layout, _ = load(svg(tmp_path, content, 'viewBox="-1 -1 22 12"'), tmp_path, scale=1)
    assert (areas(layout), widths(layout, "exit")) == ([200], [1])


def test_groups_may_be_decks(tmp_path):
    content = "".join(f'<g id="Deck_{number}"><g class="walls">{LINE}</g></g>' for number in (4, 5))
    assert [item.deck for item in read(svg(tmp_path, content)).items] == ["d4", "d5"]


def test_texts_and_their_spans(tmp_path):
    content = """<text transform="translate(100 50)" font-size="5" text-anchor="middle">Crew
        <tspan font-weight="bold">mess</tspan> room<tspan x="0" dy="2em">12 seats</tspan></text>"""
    drawing = read(svg(tmp_path, LINE + content))
    assert labels(drawing) == {"Crew mess room": (100, 50), "12 seats": (100, 60)}
    assert drawing.items[-1].size == approx(3.6)


def test_illustrators_entities_are_read_and_a_picture_is_a_problem(tmp_path):
    head = '<?xml version="1.0"?><!DOCTYPE svg [<!ENTITY st0 "stroke:#000">]>'
    path = svg(tmp_path, '<line x2="9" style="&st0;"/><image href="scan.png"/>', head=head)
    assert boxes(read(path, notes := Notes())) == [(0, 0, 9, 0)]
    assert says(notes.lines("problems"), "pictures")


def test_an_east_asian_encoding(tmp_path):
    path = svg(
        tmp_path, f'{LINE}<text x="9" y="9">食堂</text>', head='<?xml version="1.0" encoding="Shift_JIS"?>'
    )
    path.write_bytes(path.read_text(encoding="utf-8").encode("shift_jis"))
    assert list(labels(read(path))) == ["食堂"]


CLONES = "".join(f'<g id="a{n}">' + f'<use href="#a{n + 1}"/>' * 10 + "</g>" for n in range(9))


@pytest.mark.parametrize(
    ("head", "content", "message"),
    [
        ('<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>', "<text>&b;</text>", "could expand"),
        ('<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>', "<text>&a;</text>", "another file"),
        ("", '<use href="other.svg#a"/>', "line 2: it refers to another file"),
        ("", CLONES, "expands to more"),
        ("", '<g id="a"><use href="#a"/></g>', "contains itself"),
        ("", "<g>" * 500 + "</g>" * 500, "nested"),
        ("", "<g>", "cut short"),
        ("", "", "no lines"),
        ("", '<rect width="5,5" height="5"/>', "line 2: the <rect> cannot be read: '5,5'"),
        ("", '<path d="M0 0 L NaN 5"/>', "line 2: the <path>"),
        ("", '<path d="M0 0 L 5"/>', "line 2: the <path>"),
        ("", f'<g transform="turn(5)">{LINE}</g>', "not a transform"),
    ],
    ids=lambda value: value[:20],
)
def test_an_svg_that_cannot_be_used_is_explained(tmp_path, head, content, message):
    with pytest.raises(evacsim.InputError, match=message):
        read(svg(tmp_path, content, head=head))
