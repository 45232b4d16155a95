"""A DXF is read as CAD shows it."""

import math

import numpy as np
import pytest
import shapely
from ezdxf.enums import TextEntityAlignment
from pytest import approx
from sketches import Sketch, areas, load, read, says, two_rooms


def hall():
    return Sketch().box("WALLS", 0, 0, 20, 10).lines("EXITS", (20, 4), (20, 5))


def square(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


@pytest.mark.parametrize("is_closed", [True, False])
@pytest.mark.parametrize("kind", ["add_polyline2d", "add_polyline3d"])
def test_the_frame_of_a_smoothed_polyline_is_not_drawn(tmp_path, kind, is_closed):
    sketch = hall()
    line = getattr(sketch.model, kind)([], close=is_closed, dxfattribs={"layer": "FURNITURE"})
    line.dxf.flags |= 4
    line.append_vertices(square(6, 1, 14, 9), dxfattribs={"flags": 16})
    turns = np.linspace(0, 2 * math.pi, 32, endpoint=False)
    line.append_vertices([(10 + 3 * math.cos(t), 5 + 3 * math.sin(t)) for t in turns], {"flags": 8})
    assert areas(sketch.load(tmp_path)[0]) == approx([200 - 16 * 9 * math.sin(math.pi / 16)], abs=0.02)


@pytest.mark.parametrize(
    ("style", "loops", "area_m2"),
    [
        (0, [(square(7, 4, 13, 6), 24)], 200),  # the box round a text
        (0, [(square(0, 0, 20, 10), 1)], 200),  # the outline again
        (0, [(square(2, 2, 8, 8), 16), (square(4, 4, 6, 6), 0)], 168),
        (1, [(square(2, 2, 8, 8), 16), (square(4, 4, 6, 6), 0)], 164),
        (2, [(square(2, 2, 8, 8), 16)], 200),
    ],
)
def test_a_hatch_covers_what_cad_fills(tmp_path, style, loops, area_m2):
    sketch = Sketch()
    hatch = sketch.model.add_hatch(dxfattribs={"layer": "ROOMS"})
    hatch.dxf.hatch_style = style
    for points, flags in [(square(0, 0, 20, 10), 1), *loops]:
        hatch.paths.add_polyline_path(points, flags=flags)
    assert sum(item.geometry.area for item in read(sketch.save(tmp_path)).items) == area_m2


@pytest.mark.parametrize(
    ("frozen", "inner", "is_hidden"), [("0", "0", False), ("FURNITURE", "0", True), ("OLD", "OLD", True)]
)
def test_layer_0_in_a_block_is_frozen_only_with_the_layer_that_it_stands_for(
    tmp_path, frozen, inner, is_hidden
):
    sketch = Sketch()
    for name in ("FURNITURE", "OLD"):
        sketch.document.layers.add(name)
    sketch.document.layers.get(frozen).freeze()
    sketch.document.blocks.new("TABLE").add_lwpolyline(square(0, 0, 2, 2), close=True)
    table = sketch.document.blocks.new("GROUP").add_blockref("TABLE", (0, 0), dxfattribs={"layer": inner})
    table.add_attrib("NO", "7", dxfattribs={"layer": "TEXT"})
    sketch.model.add_blockref("GROUP", (2, 2), dxfattribs={"layer": "FURNITURE"})
    assert [item.is_hidden for item in read(sketch.save(tmp_path)).items] == [is_hidden] * 2


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        (r"\pxqc;80 seats", {"insert": (4, 2), "width": 8}),
        (r"\pxi0,qr;80 seats", {"insert": (1, 2), "width": 8.5}),
        (r"\pxql;80 seats", {"insert": (15, 2), "width": 8, "attachment_point": 9}),
        (r"\pxqc;80 seats", {"insert": (8, -4), "width": 12, "rotation": 90}),
        (r"\pxqc;80 seats", {"insert": (12, 2), "width": 8, "text_direction": (-1, 0, 0)}),
        (r"\P\P\P\P80 seats", {"insert": (7, 4.9)}),
        ("80 seats", {"insert": (5.8, 2)}),
        ("80 seats", {"insert": (8, 2), "width": 30}),
        ("80 seats in a room much too small for all these words", {"insert": (9, 2)}),
    ],
)
def test_a_paragraph_names_the_room_where_it_is_seen(tmp_path, content, keys):
    sketch = two_rooms()
    sketch.model.add_mtext(content, dxfattribs={"layer": "TEXT", "char_height": 0.3} | keys)
    layout, _ = sketch.load(tmp_path)
    assert {space.polygon.area: space.capacity for space in layout.spaces} == {24: None, 16: 80}


@pytest.mark.parametrize(
    ("at", "align", "turn"),
    [((5.8, 2), "LEFT", 0), ((10.2, 2), "RIGHT", 0), ((8, -0.2), "LEFT", 90), ((6.2, 2), "CENTER", 0)],
)
def test_a_line_of_text_names_the_room_that_holds_most_of_it(tmp_path, at, align, turn):
    sketch = two_rooms()
    text = sketch.model.add_text("80 seats", height=0.3, rotation=turn, dxfattribs={"layer": "TEXT"})
    text.set_placement(at, align=TextEntityAlignment[align])
    layout, _ = sketch.load(tmp_path)
    assert {space.polygon.area: space.capacity for space in layout.spaces} == {24: None, 16: 80}


@pytest.mark.parametrize("tag", ["capacity", "SEATS"])
def test_a_constant_attribute_belongs_to_every_insert(tmp_path, tag):
    sketch = hall()
    block = sketch.document.blocks.new("TAG")
    block.add_attdef(tag, text="48").is_const = True
    block.add_attdef("zone", text="unfilled")
    sketch.model.add_blockref("TAG", (5, 5), dxfattribs={"layer": "TEXT"})
    space = sketch.load(tmp_path)[0].spaces[0]
    assert (space.capacity, space.zone) == (48, None)


@pytest.mark.parametrize("kind", ["add_text", "add_mtext"])
def test_letters_outside_the_code_page_of_a_binary_file(tmp_path, kind):
    sketch = two_rooms(version="R2000").lines("Стены", (3, 0), (3, 4))
    getattr(sketch.model, kind)("Каюта 1", dxfattribs={"insert": (1, 2)})
    layout, _ = load(sketch.save(tmp_path, fmt="bin"), tmp_path, {"layers": {"walls": "Стены"}})
    assert "каюта_1" in [space.id for space in layout.spaces]
    assert areas(layout) == [12, 12, 16]


def test_heights_come_from_elevations_coordinates_and_inserts(tmp_path):
    sketch = Sketch()
    sketch.model.add_line((0, 0, 3), (1, 0, 3))
    sketch.model.add_lwpolyline(square(0, 0, 1, 1), dxfattribs={"elevation": -4, "extrusion": (0, 0, -1)})
    sketch.model.add_3dface([(0, 0, 5), (4, 0, 5), (4, 0, 7), (0, 0, 7)])
    sketch.model.add_text("Bar", dxfattribs={"insert": (0, 0, 6)})
    sketch.document.blocks.new("B").add_circle((0, 0, 1), 1)
    sketch.model.add_blockref("B", (0, 0, 5), dxfattribs={"zscale": 2})
    items = read(sketch.save(tmp_path)).items
    assert [item.z for item in items] == approx([3, 4, 5, 6, 7])
    assert items[2].geometry.equals(shapely.LineString([(0, 0), (4, 0)]))


def test_dashes_come_from_the_entity_its_layer_or_its_block(tmp_path):
    sketch = Sketch()
    sketch.document.linetypes.add("STRICH", [0.3, 0.2, -0.1])
    sketch.document.layers.add("ABOVE", linetype="STRICH")
    for keys in (
        {},
        {"linetype": "STRICH"},
        {"layer": "ABOVE"},
        {"layer": "ABOVE", "linetype": "Continuous"},
    ):
        sketch.model.add_line((0, 0), (1, 0), dxfattribs=keys)
    block = sketch.document.blocks.new("B")
    for linetype in ("BYBLOCK", "BYLAYER"):
        block.add_line((0, 0), (1, 0), dxfattribs={"linetype": linetype})
    sketch.model.add_blockref("B", (0, 0), dxfattribs={"linetype": "STRICH"})
    dashes = [item.is_dashed for item in read(sketch.save(tmp_path)).items]
    assert dashes == [False, True, True, False, True, False]


@pytest.mark.parametrize("ending", [b"\r", b"  \r\n"])
def test_other_line_endings_under_another_suffix(tmp_path, ending):
    (tmp_path / "plan.txt").write_bytes(ending.join(two_rooms().save(tmp_path).read_bytes().splitlines()))
    assert areas(load(tmp_path / "plan.txt", tmp_path)[0]) == [16, 24]


def test_a_mesh_that_may_be_a_wall_is_a_problem(tmp_path):
    sketch = two_rooms()
    sketch.model.add_polyface({"layer": "WALLS"}).append_face([(3, 0, 0), (3, 4, 0), (3, 4, 2), (3, 0, 2)])
    assert says(sketch.load(tmp_path)[1].problems, "not read", "'WALLS'")


def quarter(pieces, x_radius=0.9):
    return [
        (2 + x_radius * math.cos(t), 1 + 0.9 * math.sin(t)) for t in np.linspace(0, math.pi / 2, pieces + 1)
    ]


@pytest.mark.parametrize(
    ("kind", "points", "is_arc"),
    [
        ("add_lwpolyline", quarter(4), True),
        ("add_lwpolyline", [(2, 1), *quarter(12), (2, 1)], True),
        ("add_lwpolyline", [(2.9, -3), *quarter(12), (-3, 1.9)], True),
        ("add_spline", quarter(8), True),
        ("add_lwpolyline", quarter(2), False),
        ("add_lwpolyline", quarter(12, x_radius=2), False),
        ("add_lwpolyline", [(x, 0) for x in range(6)], False),
    ],
)
def test_a_curve_that_is_round_is_an_arc(tmp_path, kind, points, is_arc):
    sketch = Sketch()
    getattr(sketch.model, kind)(points)
    found = shapely.get_coordinates(read(sketch.save(tmp_path)).items[0].arcs).ravel().tolist()
    assert found == approx([2.9, 1, 2, 1, 2, 1.9] if is_arc else [], abs=0.01)
