"""Formats, units, and what is left out."""

import json
import math

import pytest
from pytest import approx
from sketches import Sketch, areas, load, says, two_rooms
from support import SHARED_DATA, needs_shared_data

import evacsim


@needs_shared_data
@pytest.mark.parametrize(
    ("name", "area_m2", "spaces"),
    [("bateau.dxf", 543.8, 6), ("ISO-Office.dxf", 204.9, 1), ("turns.dxf", 120.0, 1), ("BUW.wkt", 1377.6, 1)],
)
def test_real_plans(tmp_path, name, area_m2, spaces):
    layout, report = load(SHARED_DATA / "plans" / name, tmp_path)
    assert (report.walkable_m2, len(layout.spaces)) == (approx(area_m2, abs=0.06), spaces)
    assert (
        bool(evacsim.check(report.layout).errors) == says(report.problems, "no exits") == (name == "BUW.wkt")
    )


@pytest.mark.parametrize(
    ("scale", "header"),
    [
        (1000, 4),
        (1000, 6),
        (1000, 0),
        (1000, 1),
        (1, 4),
        (1, 2),
        (100, 4),
        (100, 6),
        (1 / 0.0254, 1),
        (1 / 0.3048, 2),
    ],
)
def test_the_size_and_the_doors_outvote_the_header(tmp_path, scale, header):
    sketch = two_rooms(scale=scale, header=header).lines("WALLS", (5000, 5000), (5003, 5000))
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == approx([16, 24])
    assert says(report.left_out, "strays")


def test_a_doubtful_unit_is_a_problem_and_the_user_decides(tmp_path):
    sketch = Sketch(100, header=0).box("WALLS", 0, 0, 40, 10)
    _, report = sketch.load(tmp_path)
    assert says(report.problems, "read in mm", "cm makes it 40 m")
    assert areas(sketch.load(tmp_path, {"units": "in"}, units="cm")[0]) == [400]
    with pytest.raises(evacsim.InputError, match="over the limit"):
        sketch.load(tmp_path, units="m")
    with pytest.raises(evacsim.InputError, match="Give --units"):
        Sketch(100, header=0).box("WALLS", 0, 0, 10, 8).load(tmp_path)


def test_wide_openings_do_not_turn_metres_into_feet(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 40, 12).lines("WALLS", (20, 0), (20, 12))
    assert areas(sketch.lines("DOORS", (20, 1), (20, 11)).load(tmp_path)[0]) == [240, 240]


def test_nested_blocks_and_arrays_take_the_layer_of_their_insert(tmp_path):
    sketch = Sketch()
    cabin = sketch.document.blocks.new("UNIT", base_point=(1, 1))
    cabin.add_lwpolyline([(1, 1), (2.5, 1), (2.5, 3), (1, 3)], close=True)
    sketch.document.blocks.new("ROW").add_blockref("UNIT", (0, 0)).grid(size=(1, 3), spacing=(0, 1.5))
    row = sketch.model.add_blockref("ROW", (10, 0), dxfattribs={"layer": "Cabins", "rotation": 90})
    row.set_scale(2).add_attrib("NO", "A1", (8, 1)).dxf.layer = "TEXT"
    row.add_attrib("CAPACITY", "3", (8, 1.5))
    layout, _ = sketch.load(tmp_path)
    assert [space.polygon.bounds for space in layout.spaces] == [(6, y, 10, y + 3) for y in (0, 3, 6)]
    assert [(s.id, s.kind, s.capacity) for s in layout.spaces[:2]] == [
        ("a1", "cabin", 3),
        ("main_cabin_1", "cabin", None),
    ]


@pytest.mark.parametrize("form", ["bin", "asc"])
def test_binary_dxf_and_old_code_pages(tmp_path, form):
    sketch = two_rooms(version="R2000").text("Каюта 5", 3, 2)
    sketch.document.encoding = "cp1251"
    layout, _ = load(sketch.save(tmp_path, fmt=form), tmp_path)
    assert (layout.spaces[0].id, areas(layout)) == ("каюта_5", [16, 24])


def test_nothing_is_dropped_in_silence(tmp_path):
    sketch = two_rooms().lines("OLD-WALLS", (3, 0), (3, 4)).lines("CABLES", (0, 1), (9, 1))
    sketch.document.layers.add("OLD-WALLS").freeze()
    sketch.document.paperspace().add_line((0, 0), (1, 1))
    sketch.model.add_xline((0, 0), (1, 0))
    sketch.document.add_xref_def("other.dxf", "OTHER")
    sketch.model.add_blockref("OTHER", (0, 0))
    layout, report = sketch.load(tmp_path)
    assert areas(layout) == [16, 24]
    for words in (("OLD-WALLS", "frozen"), ("CABLES", "not known"), ("paper space",), ("XLINE",)):
        assert says(report.left_out, *words)
    assert says(report.problems, "external reference 'OTHER'")
    layout, report = sketch.load(tmp_path, {"layers": {"walls": "old-*", "doors": "Dorrs"}})
    assert areas(layout) == [12, 12, 16]
    assert says(report.problems, "'Dorrs'", "holds nothing")


def test_wkt_with_holes_collections_and_several_lines(tmp_path):
    text = "SRID=0;GEOMETRYCOLLECTION (POLYGON Z ((0 0 1, 9 0 1, 9 4 1, 0 4 1, 0 0 1),\n"
    text += "(1 1 1, 2 1 1, 2 2 1, 1 1 1)))"
    (tmp_path / "a.wkt").write_text(
        f"{text}\nmultipolygon (((9 0, 12 0, 12 4, 9 4, 9 0)))\n", encoding="utf-16"
    )
    layout, report = load(tmp_path / "a.wkt", tmp_path)
    assert areas(layout) == [12, 35.5]
    assert says(report.problems, "no exits")


def geojson(folder, ring, **members):
    feature = {
        "properties": {"Name": "Saloon"},
        "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]},
    }
    (folder / "a.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": [feature]} | members)
    )
    return load(folder / "a.geojson", folder)[0].spaces[0]


def test_longitude_and_latitude_are_projected(tmp_path):
    """At 60 degrees on WGS84, a degree is 55,800 m of longitude and 111,412 m of latitude."""
    ring = [[5, 59.9999], [5.002, 59.9999], [5.002, 60.0001], [5, 60.0001]]
    x0, y0, x1, y1 = geojson(tmp_path, ring).polygon.bounds
    assert (x1 - x0, y1 - y0) == approx((111.600, 22.282), abs=0.003)
    radius_m = 6_378_137
    mercator = [
        [radius_m * math.radians(x), radius_m * math.asinh(math.tan(math.radians(y)))] for x, y in ring
    ]
    space = geojson(tmp_path, mercator, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}})
    assert space.polygon.area == approx(111.600 * 22.282, rel=2e-4)


def test_small_coordinates_in_metres_are_not_degrees(tmp_path):
    space = geojson(tmp_path, [[5, 50], [9, 50], [9, 53], [5, 53]], crs={"properties": {"name": "CRS84"}})
    assert (space.id, space.polygon.area) == ("saloon", 12)


def test_an_accent_saved_apart_from_its_letter_is_the_same_name(tmp_path):
    sketch = two_rooms().text("Cafe\u0301", 3, 2)
    space = sketch.load(tmp_path, {"spaces": [{"named": "Caf\xe9", "capacity": 9}]})[0].spaces[0]
    assert (space.id, space.capacity) == ("caf\xe9", 9)
