"""Bad input is refused with a message, and nothing of the user's is lost."""

import pytest
from sketches import Sketch, areas, load, says, two_rooms

import evacsim


def test_unknown_layers_are_listed_and_a_starter_is_written(tmp_path, command):
    sketch = Sketch().box("K-17 [a] #2", 0, 0, 9, 4).lines("K-18", (0, 0), (1, 1), (2, 0))
    status, _, errors = command("import", sketch.save(tmp_path), "--out", tmp_path / "ship.yaml")
    assert status == 2
    assert '"K-18": 2 entities' in errors
    assert not (tmp_path / "ship.yaml").exists()
    starter = tmp_path / "ship.mapping.yaml"
    edited = starter.read_text().replace("  walls:\n", '  walls: "K-17 [a]*"\n').replace('- "K-17', '- "x')
    starter.write_text(edited)
    with pytest.raises(evacsim.InputError, match=r"such as .*ship\.mapping\.yaml"):
        sketch.load(tmp_path)
    assert starter.read_text() == edited
    report = evacsim.import_drawing(
        tmp_path / "plan.dxf", out=tmp_path / "ship.yaml", mapping=starter, draw=False
    )
    assert report.walkable_m2 == 36


def test_a_drawing_on_the_default_layer_is_walls(tmp_path):
    layout, report = Sketch().box("0", 0, 0, 9, 4).load(tmp_path)
    assert areas(layout) == [36]
    assert says(report.used, "'0' as walls (not in a mapping)")


def test_an_edited_layout_is_replaced_only_by_force(tmp_path):
    Sketch().box("WALLS", 0, 0, 9, 4).load(tmp_path)
    _, report = two_rooms().load(tmp_path)
    edited = report.layout.read_text().replace("public", "cabin")
    report.layout.write_text(edited)
    with pytest.raises(evacsim.InputError, match="--force"):
        two_rooms().load(tmp_path)
    assert report.layout.read_text() == edited
    assert two_rooms().load(tmp_path, force=True)[0].spaces[0].kind == "public"
    with pytest.raises(evacsim.InputError, match="also an input"):
        evacsim.import_drawing(tmp_path / "plan.dxf", out=tmp_path / "plan.dxf", force=True)


@pytest.mark.parametrize(
    ("levels", "copies", "is_cyclic", "message"),
    [(2, 1, True, "contains itself"), (25, 10, False, "expands to more"), (1500, 1, False, "nested")],
)
def test_blocks_that_never_end_are_refused(tmp_path, levels, copies, is_cyclic, message):
    sketch = two_rooms()
    blocks = [sketch.document.blocks.new(f"B{level}") for level in range(levels)]
    for level, block in enumerate(blocks[: None if is_cyclic else -1]):
        for _ in range(copies):
            block.add_blockref(f"B{(level + 1) % levels}", (0, 0))
    sketch.model.add_blockref("B0", (0, 0))
    with pytest.raises(evacsim.InputError, match=message):
        sketch.load(tmp_path)


def test_a_vast_array_is_refused(tmp_path):
    sketch = two_rooms()
    sketch.document.blocks.new("B").add_circle((0, 0), 1)
    sketch.model.add_blockref("B", (0, 0)).grid(size=(400, 400), spacing=(1, 1))
    with pytest.raises(evacsim.InputError, match="expands to more"):
        sketch.load(tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.dxf", b"AC1032\0\0\0", "DWG"),
        ("a.pdf", b"%PDF-1.7", "PDF"),
        ("a.ifc", b"ISO-10303-21;", "type of drawing"),
        ("a.dxf", b"", "no lines|cannot be read"),
        ("a.dxf", b"hello\nworld\n", "cannot be read"),
        ("a.dxf", b"AutoCAD Binary DXF\r\n\x1a\0\0", "cannot be read"),
        ("a.wkt", b"\nPOLYGON ((0 0, 5 0, 5", "line 2: the WKT cannot be read"),
        ("a.wkt", b"POLYGON ((0 0, 5 0, 5 inf, 0 0))", "finite"),
        ("a.wkt", b"CIRCULARSTRING (0 0, 5 5, 10 0)", "straight edges"),
        ("a.wkt", b"GEOMETRYCOLLECTION (" * 5000, "nested"),
        ("a.wkt", b"LINESTRING (0 0, 9 0)", "enclose no room"),
        ("a.geojson", b'{\n"type": }', "line 2: not valid JSON"),
        ("a.geojson", b"[" * 100_000, "nested"),
        ("a.geojson", b'{"features": [{"geometry": {"type": "Polygon", "coordinates": [3]}}]}', "feature 1"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_cannot_be_used_is_explained(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(evacsim.InputError, match=message):
        load(tmp_path / name, tmp_path)


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ({"layers": {"wals": "A"}}, "Did you mean 'walls'"),
        ({"units": "metres"}, "not known"),
        ({"decks": [{"id": "a", "z": 0}, {"id": "a", "z": 3}]}, "listed twice"),
        ({"decks": [{"id": "a", "z": 0, "window": [50, 50, 60, 60]}]}, "no deck has any walls"),
    ],
)
def test_a_bad_mapping_is_explained(tmp_path, mapping, message):
    with pytest.raises(evacsim.InputError, match=message):
        two_rooms().load(tmp_path, mapping)


@pytest.mark.parametrize(
    ("whole", "damaged"),
    [("  2\nB\n 10\n6.0\n", "  2\nB\n  3\n6.0\n"), ("100\nAcDbAttribute\n  2\ntag\n", "")],
    ids=["no position", "attribute with no tag"],
)
def test_a_damaged_array_of_blocks_is_reported(tmp_path, whole, damaged):
    sketch = two_rooms()
    sketch.document.blocks.new("B").add_circle((0, 0), 0.2)
    insert = sketch.model.add_blockref("B", (6, 2), dxfattribs={"layer": "FURNITURE"})
    insert.grid((2, 2), (1, 1)).add_attrib("tag", "text")
    path = sketch.save(tmp_path)
    assert whole in path.read_text()
    path.write_text(path.read_text().replace(whole, damaged))
    assert says(load(path, tmp_path)[1].problems, "damaged entities on layer 'FURNITURE'")


def test_a_hull_too_large_for_a_layout_is_left_out(tmp_path):
    layout, report = two_rooms().box("HULL", 0, 0, 1e9, 4).load(tmp_path)
    assert layout.hull is None
    assert says(report.problems, "'HULL' too large")
