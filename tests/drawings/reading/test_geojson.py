"""Ids, levels and reference systems in GeoJSON."""

import json
import math

import pytest
import shapely
from pytest import approx
from sketches import areas, load, read, says
from support import SHARED_DATA, needs_shared_data

import evacsim

HALL = shapely.box(0, 0, 20, 10)
EXIT = shapely.LineString([(20, 4), (20, 5)])


def feature(shape, members=None, **properties):
    geometry = shapely.geometry.mapping(shape)
    return {"type": "Feature", "properties": properties, "geometry": geometry} | (members or {})


def saved(folder, *features, **members):
    (folder / "a.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features} | members)
    )
    return folder / "a.geojson"


@pytest.mark.parametrize(
    ("given", "properties", "name"),
    [("C101", {}, "C101"), (101, {}, "101"), (7, {"name": "Bar"}, "bar"), ("x", {"id": "C2"}, "C2")],
)
def test_a_features_own_id_names_its_space(tmp_path, given, properties, name):
    path = saved(
        tmp_path, feature(HALL, {"id": given}, **properties), feature(EXIT, {"id": "E1"}, layer="exits")
    )
    layout, _ = load(path, tmp_path)
    assert (layout.spaces[0].id, layout.doors[0].id) == (name, "E1")


@pytest.mark.parametrize(
    "key", ["level_id", "levelId", "Floor No", "storey", "ordinal", "DECK_NAME", "vaning"]
)
def test_levels_under_any_name_are_decks(tmp_path, key):
    floors = [feature(HALL, **{key: level}) for level in (1, 0)]
    layout, report = load(saved(tmp_path, *floors, feature(EXIT, layer="exits", **{key: 0})), tmp_path)
    assert (list(layout.decks), areas(layout)) == (["0", "1"], [200, 200])
    assert says(report.problems, "taken for the level") == (key == "vaning")


def test_named_levels_stand_at_their_elevations_or_in_the_order_of_their_ordinals(tmp_path):
    levels = {"Attic": 6.5, "Cellar": -3, "Ground": 0}
    layout, _ = load(
        saved(tmp_path, *(feature(HALL, level=n, elevation=z) for n, z in levels.items())), tmp_path
    )
    assert {name: deck.z for name, deck in layout.decks.items()} == levels
    layout, _ = load(
        saved(tmp_path, *(feature(HALL, level=n, ordinal=z) for n, z in levels.items())), tmp_path
    )
    assert list(layout.decks) == ["Cellar", "Ground", "Attic"]


def test_imdf(tmp_path):
    def imdf(kind, shape, number, **properties):
        return feature(shape, {"id": f"{number:032x}", "feature_type": kind}, **properties)

    low, high = f"{2:032x}", f"{1:032x}"
    path = saved(
        tmp_path,
        imdf("venue", HALL.buffer(30), 9),
        imdf("level", HALL, 1, ordinal=1, name={"en": "First"}),
        imdf("level", HALL, 2, ordinal=-1, name={"en": "Basement"}),
        imdf("unit", HALL, 3, level_id=low, category="walkway", name={"de": "Halle"}),
        imdf("unit", HALL, 4, level_id=high, category="room", name=None),
        imdf("unit", shapely.box(2, 2, 4, 4), 5, level_id=high, category="column"),
        imdf("opening", EXIT, 6, level_id=low, category="emergencyexit"),
    )
    layout, _ = load(path, tmp_path)
    assert (list(layout.decks), areas(layout)) == (["-1", "1"], [196, 200])
    assert (layout.spaces[0].id, layout.spaces[0].kind, layout.doors[0].kind) == ("halle", "corridor", "exit")


def test_openstreetmap(tmp_path):
    rooms = [{"level": "-1-1"}, {"level": "2", "repeat_on": "3;4"}, {"level": "null", "name": "null"}]
    path = saved(
        tmp_path, *(feature(HALL, indoor="room", layer="1", type="multipolygon", **r) for r in rooms)
    )
    found = [(item.layer, item.deck, item.text) for item in read(path).items]
    assert found == [("room", deck, "") for deck in ("-1", "0", "1", "2", "3", "4", "0")]


def test_a_floor_without_a_level_is_never_placed_in_silence(tmp_path):
    floors = [feature(HALL, level=level) for level in (0, 1)]
    _, report = load(saved(tmp_path, *floors, feature(shapely.box(20, 0, 25, 10))), tmp_path)
    assert says(report.problems, "no level")


@pytest.mark.parametrize("deck", ["5;aft", "1-3", "null", "1.0"])
def test_a_deck_whose_id_looks_like_something_else_survives_an_export(tmp_path, deck):
    ship = {"format": 1, "decks": [{"id": deck, "z": 0}]}
    ship["spaces"] = [{"id": "none", "deck": deck, "kind": "public", "rect": [0, 0, 5, 5]}]
    ship["doors"] = [{"id": "out", "deck": deck, "kind": "exit", "line": [[0, 2], [0, 3]]}]
    (tmp_path / "first.json").write_text(json.dumps(ship))
    evacsim.export_layout(tmp_path / "first.json", tmp_path / "a.geojson")
    layout, _ = load(tmp_path / "a.geojson", tmp_path)
    assert [*layout.decks, layout.spaces[0].id, layout.doors[0].id] == [deck, "none", "out"]


@pytest.mark.parametrize("units", ["m", "mm"])
def test_a_stated_reference_system_outranks_the_units_given(tmp_path, units):
    """At 60 degrees Web Mercator doubles lengths, and WGS84 has 1.00252 and 1.00084 times its radius."""
    north = 6_378_137 * math.asinh(math.tan(math.radians(60)))
    shape = shapely.box(1e6, north, 1e6 + 40, north + 20)
    for system, area_m2 in (("EPSG:3857", 200 * 1.00252 * 1.00084), ("EPSG:32632", 800)):
        path = saved(tmp_path, feature(shape), crs={"properties": {"name": system}})
        layout, report = load(path, tmp_path, units=units)
        assert areas(layout) == approx([area_m2], abs=0.05)
        assert says(report.assumed, f"{units} is not used") or says(report.used, "whatever units")


@needs_shared_data
def test_a_real_indoor_map():
    items = read(SHARED_DATA / "plans/as_drawn/demo-map.geojson").items
    floors = [item for item in items if item.geometry.area]
    assert sorted(item.deck for item in floors if item.layer == "corridor") == ["0", "1", "2"]
    assert sum(item.layer == "unit" for item in floors) == 164
    assert not any(item.text for item in items)
