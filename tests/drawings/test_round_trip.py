"""A layout comes back from its own export unchanged, and edits made to the export count."""

import json

import ezdxf
import pytest
import shapely
from support import finish, last_out_s

import evacsim
from evacsim.ship.reading.reader import read_layout

ODD = """
format: 1
name: "Sjøfart: 'one' ^J %%d \\\\P 船"
decks: [{id: "Doors/A", z: 0, name: "a: b"}, {id: "doors_a", z: 3}]
spaces:
  - {id: "0712", deck: "Doors/A", kind: cabin, capacity: 0, tags: ["=x, y", "null"], station: "Dør #1",
     polygon: [[0, 0], [4, 1], [3, 5], [-1, 4]], obstacles: [{rect: [1, 2, 2, 3]}]}
  - {id: "Dør #1", deck: doors_a, kind: assembly, polygon: [[8, 2], [12, 3], [11, 7], [7, 6]]}
doors: [{id: "true", deck: doors_a, kind: exit, line: [[12, 3], [11, 7]], pass_s: 1.5}]
stairs:
  - {id: s, kind: steep, pass_s: 7, hatch: {open_s: 9},
     lower: {deck: "Doors/A", line: [[4, 1], [3.5, 3]]}, upper: {deck: doors_a, line: [[8, 2], [7.5, 4]]}}
"""


def there_and_back(layout, folder, suffix, edit=None):
    drawing = folder / f"ship{suffix}"
    evacsim.export_layout(layout, drawing)
    if edit:
        edit(drawing)
    report = evacsim.import_drawing(drawing, out=folder / "back.yaml", draw=False)
    return read_layout(report.layout), report


def assert_same(before, after):
    for key in ("name", "decks", "waterline", "particulars"):
        assert getattr(before, key) == getattr(after, key)
    assert before.hull is after.hull or before.hull.equals(after.hull)
    for group in ("spaces", "doors", "stairs", "craft"):
        old, new = ({item.id: vars(item) for item in getattr(each, group)} for each in (before, after))
        assert old.keys() == new.keys()
        for name, fields in old.items():
            for key in fields.keys() - {"place", "obstacles"}:
                one, other = fields[key], new[name][key]
                if key in ("polygon", "line", "lines", "parts"):
                    assert shapely.hausdorff_distance(one, other).max() < 0.002, (name, key)
                else:
                    assert one == (pytest.approx(other) if key == "heights" else other), (name, key)
            areas = [shapely.union_all(each.get("obstacles", ())).area for each in (fields, new[name])]
            assert areas[0] == pytest.approx(areas[1], abs=0.01)


@pytest.mark.parametrize(
    ("ship", "suffix"),
    [("small_ferry", ".geojson"), ("frigate", ".dxf"), ("restaurant", ".geojson")],
)
def test_a_bundled_ship_comes_back_the_same(tmp_path, ship, suffix):
    path = evacsim.example_path(f"layouts/{ship}.yaml")
    back, report = there_and_back(path, tmp_path, suffix)
    assert_same(read_layout(path), back)
    assert report.repaired == report.left_out == report.problems == []


@pytest.mark.parametrize("suffix", [".dxf", ".geojson"])
def test_odd_names_and_slanting_walls_come_back_the_same(tmp_path, suffix):
    (tmp_path / "odd.yaml").write_text(ODD, encoding="utf-8")
    back, _ = there_and_back(tmp_path / "odd.yaml", tmp_path, suffix)
    assert_same(read_layout(tmp_path / "odd.yaml"), back)


def small_ship(deck, room, door):
    return {
        "format": 1,
        "name": "Punt",
        "decks": [{"id": deck, "z": 0}],
        "spaces": [{"id": room, "deck": deck, "rect": [0, 0, 6, 3], "zone": room, "tags": [room]}],
        "doors": [{"id": door, "deck": deck, "kind": "exit", "line": [[6, 1], [6, 2]]}],
    }


@pytest.mark.parametrize("suffix", [".dxf", ".geojson"])
@pytest.mark.parametrize(
    "names",
    [("2;fore", "two  blanks", "a\tb"), ("1-3", "12 pax", "12 pax"), ("\\U+00e9", "甲" * 200, "x\\")],
    ids=["blanks", "shared", "long"],
)
def test_ids_come_back_letter_for_letter(tmp_path, suffix, names):
    (layout := tmp_path / "punt.json").write_text(json.dumps(small_ship(*names)))
    assert_same(read_layout(layout), there_and_back(layout, tmp_path, suffix)[0])


def test_an_id_that_could_not_come_back_is_refused(tmp_path):
    ship = small_ship("main", "x" * 200, "out")
    ship["spaces"][0]["door"] = [[0, 1], [0, 2]]
    (layout := tmp_path / "punt.json").write_text(json.dumps(ship))
    with pytest.raises(evacsim.InputError, match="over 200 characters"):
        evacsim.export_layout(layout, tmp_path / "punt.dxf")


def test_the_small_ferry_takes_as_long_to_evacuate(tmp_path):
    path = evacsim.example_path("layouts/small_ferry.yaml")
    there_and_back(path, tmp_path, ".dxf")
    times = []
    for layout in (path, tmp_path / "back.yaml"):
        population = [{"spaces": {"kind": "cabin"}, "response": 0, "speed": 1.0}]
        (tmp_path / "s.json").write_text(
            json.dumps({"format": 1, "layout": str(layout), "population": population})
        )
        times.append(last_out_s(finish(evacsim.load_scenario(tmp_path / "s.json"))))
    assert times[1] == pytest.approx(times[0], rel=0.03)


def test_edits_made_in_cad_count(tmp_path):
    def edit(path):
        document = ezdxf.readfile(path)
        model = document.modelspace()
        for line in model.query("LINE[layer=='main-doors']"):
            if line.dxf.start.x == 26.4:
                line.dxf.end = (26.4, 4.8)
        model.add_lwpolyline(
            [(36, -2), (39, -2), (39, 2), (36, 2)], close=True, dxfattribs={"layer": "main-rooms"}
        )
        model.add_line((36, 0), (36, 1), dxfattribs={"layer": "main-doors"})
        model.add_text("Store", dxfattribs={"layer": "main-labels", "insert": (37, 0)})
        document.layers.get("boat-rooms").off()
        document.save()

    back, report = there_and_back(evacsim.example_path("layouts/small_ferry.yaml"), tmp_path, ".dxf", edit)
    assert next(door for door in back.doors if door.id == "lounge_door").line.length == pytest.approx(2.3)
    store = next(space for space in back.spaces if space.id == "store")
    assert (store.deck.id, store.kind, store.polygon.area) == ("main", "service", 12)
    assert report.problems == []


def test_an_export_does_not_replace_a_drawing_that_may_be_edited(tmp_path):
    layout, drawing = evacsim.example_path("layouts/small_ferry.yaml"), tmp_path / "ship.geojson"
    drawing.write_text("mine")
    with pytest.raises(evacsim.InputError, match="--force"):
        evacsim.export_layout(layout, drawing)
    assert drawing.read_text() == "mine"
    evacsim.export_layout(layout, drawing, force=True)
    assert json.loads(drawing.read_text())["type"] == "FeatureCollection"
    with pytest.raises(evacsim.InputError, match=r"Use \.dxf or \.geojson"):
        evacsim.export_layout(layout, tmp_path / "ship.dwg")
