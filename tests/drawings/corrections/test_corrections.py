"""Corrections in a mapping, on drawings whose areas and widths are known."""

import json

import pytest
from drawings.sketches import Sketch, areas, load, says, two_rooms, widths

import evacsim
from evacsim.files.document import read_document

DIVIDER = [[6, 0], [6, 4]]


def corrected(sketch, folder, *corrections, **mapping):
    return sketch.load(folder, {"corrections": list(corrections)} | mapping)


def thick_rooms():
    """Two rooms of 6 m by 4 m, with 0.2 m of wall between and round them."""
    sketch = Sketch().box("WALLS", -0.2, -0.2, 12.4, 4.2).box("WALLS", 0, 0, 6, 4)
    return sketch.box("WALLS", 6.2, 0, 12.2, 4).lines("EXITS", (12.3, 1), (12.3, 2))


def outlined_rooms():
    sketch = Sketch().box("ROOMS", 0, 0, 6, 4).box("ROOMS", 6, 0, 10, 4)
    return sketch.lines("DOORS", (6, 1), (6, 1.9)).lines("EXITS", (10, 1), (10, 2.2))


def two_decks(folder, *corrections, **mapping):
    """Side by side, 20 m apart. The lower hall is 10 m long, and the upper one starts 4 m beyond it."""
    sketch = Sketch().box("WALLS", 0, 0, 10, 4).lines("EXITS", (0, 1), (0, 2)).box("WALLS", 14, 20, 24, 24)
    decks = [
        {"id": "low", "z": 0, "window": [-1, -1, 30, 10], "origin": [0, 0]},
        {"id": "top", "z": 3, "window": [-1, 19, 30, 30], "origin": [0, 20]},
    ]
    return corrected(sketch, folder, *corrections, decks=decks, **mapping)


def test_a_door_and_an_exit_are_added_on_the_wall_nearby(tmp_path):
    layout, report = corrected(
        two_rooms(),
        tmp_path,
        {"add": "door", "line": [[6.1, 2.5], [6.1, 3.5]]},
        {"add": "exit", "line": [[1, -0.2], [3, -0.2]], "id": "gangway"},
    )
    assert widths(layout) == pytest.approx([0.9, 1])
    assert widths(layout, "exit") == pytest.approx([1.2, 2])
    assert next(door for door in layout.doors if door.id == "gangway").line.bounds == (1, 0, 3, 0)
    assert report.problems == [] and says(report.exits, "gangway", "correction 2")


def test_one_added_over_a_recognised_one_replaces_it(tmp_path):
    layout, _ = corrected(
        two_rooms(),
        tmp_path,
        {"add": "door", "line": [[6, 1.5], [6, 3]]},
        {"add": "exit", "line": [[10, 2], [10, 4]]},
    )
    assert (widths(layout), widths(layout, "exit")) == (pytest.approx([1.5]), pytest.approx([2]))


def test_a_move_is_a_remove_and_an_add_in_either_order(tmp_path):
    layout, report = corrected(
        two_rooms(),
        tmp_path,
        {"add": "door", "line": [[6, 1.9], [6, 2.8]]},
        {"remove": "door", "at": [6, 1.8]},
    )
    assert [door.line.bounds for door in layout.doors if door.kind == "door"] == [(6, 1.9, 6, 2.8)]
    assert report.problems == []


def test_a_removed_exit_is_wall_and_is_no_longer_listed(tmp_path):
    sketch = two_rooms().lines("EXITS", (0, 1), (0, 3))
    layout, report = corrected(sketch, tmp_path, {"remove": "exit", "at": [10.2, 2]})
    assert (widths(layout, "exit"), len(report.exits), report.problems) == (pytest.approx([2]), 1, [])


@pytest.mark.parametrize("is_drawn", [False, True])
def test_a_door_in_a_gap_between_outlined_rooms_is_removed_for_good(tmp_path, is_drawn):
    sketch = Sketch().box("ROOMS", 0, 0, 6, 4).box("ROOMS", 6, 0, 10, 4).box("WALLS", 0, 0, 10, 4)
    sketch.lines("WALLS", (6, 0), (6, 1)).lines("WALLS", (6, 2), (6, 4)).lines("EXITS", (10, 1), (10, 2))
    sketch.lines("DOORS", *[(6, 1), (6, 2)] * is_drawn)
    assert widths(sketch.load(tmp_path)[0]) == pytest.approx([1], abs=0.1)
    layout, report = corrected(sketch, tmp_path, {"remove": "door", "at": [6, 1.5]})
    assert widths(layout) == [] and not says(report.problems, "correction")


def test_an_added_exit_leaves_a_guessed_one_alone(tmp_path):
    sketch = Sketch().box("WALLS", 0, 0, 10, 4).lines("DOORS", (10, 1), (10, 2.2))
    layout, _ = corrected(sketch, tmp_path, {"add": "exit", "line": [[0, 1], [0, 3]]})
    assert widths(layout, "exit") == pytest.approx([1.2, 2])


@pytest.mark.parametrize(("thing", "exits"), [("exit", [1, 5]), ("wall", [1])])
def test_an_exit_or_a_wall_closes_a_room_that_leaks(tmp_path, thing, exits):
    sketch = Sketch().lines("WALLS", (7, 0), (10, 0), (10, 4), (0, 4), (0, 0), (2, 0))
    layout, _ = corrected(
        sketch.lines("EXITS", (0, 1), (0, 2)), tmp_path, {"add": thing, "line": [[2, 0], [7, 0]]}
    )
    assert (areas(layout), widths(layout, "exit")) == (pytest.approx([40]), pytest.approx(exits))


@pytest.mark.parametrize("draw", [two_rooms, outlined_rooms])
def test_a_wall_divides_a_room_and_takes_a_door(tmp_path, draw):
    layout, report = corrected(
        draw(),
        tmp_path,
        {"add": "wall", "line": [[2, 0.05], [2, 4]]},
        {"add": "door", "line": [[2, 1], [2, 2]]},
    )
    assert (areas(layout), widths(layout)) == (pytest.approx([8, 16, 16]), pytest.approx([0.9, 1]))
    assert report.problems == []


def test_a_wall_that_divides_nothing_stands_in_the_way(tmp_path):
    layout, _ = corrected(outlined_rooms(), tmp_path, {"add": "wall", "line": [[2, 1], [2, 3]]})
    assert areas(layout) == pytest.approx([16, 24 - 2 * 0.05], abs=0.01)


@pytest.mark.parametrize(("draw", "area"), [(two_rooms, 40), (outlined_rooms, 40), (thick_rooms, 48.8)])
@pytest.mark.parametrize("place", [{"at": [6, 3]}, {"line": DIVIDER}])
def test_without_their_wall_two_rooms_are_one(tmp_path, draw, area, place):
    layout, report = corrected(draw(), tmp_path, {"remove": "wall"} | place)
    assert (areas(layout), widths(layout), report.problems) == (pytest.approx([area], abs=0.02), [], [])


def test_only_the_stretch_of_wall_that_is_named_goes(tmp_path):
    layout, _ = corrected(thick_rooms(), tmp_path, {"remove": "wall", "line": [[6.1, 1], [6.1, 3.5]]})
    assert areas(layout) == pytest.approx([48 + 2.5 * 0.2], abs=0.02)


def test_a_wall_is_moved_a_little(tmp_path):
    layout, _ = corrected(
        two_rooms(),
        tmp_path,
        {"remove": "wall", "line": DIVIDER},
        {"add": "wall", "line": [[6.3, 0], [6.3, 4]]},
    )
    assert areas(layout) == pytest.approx([3.7 * 4, 6.3 * 4], abs=0.02)


def test_a_station_is_marked_out_and_a_boat_takes_an_exits_place(tmp_path):
    layout, report = corrected(
        two_rooms(),
        tmp_path,
        {"add": "station", "rect": [2, -1, 4, 5], "capacity": 20, "id": "a"},
        {"add": "craft", "line": [[10, 1], [10, 3]], "kind": "liferaft", "capacity": 25},
        spaces=[{"deck": "main", "kind": "corridor"}],
    )
    station = next(space for space in layout.spaces if space.kind == "assembly")
    assert (station.id, station.capacity, station.polygon.area) == ("a", 20, pytest.approx(8))
    assert (areas(layout), widths(layout)) == (pytest.approx([8, 8, 8, 16]), pytest.approx([0.9, 4, 4]))
    assert [(each.kind, each.capacity) for each in layout.craft] == [("liferaft", 25)]
    assert (widths(layout, "exit"), report.problems) == ([], [])


def test_a_station_amid_the_floor_is_open_all_round(tmp_path):
    layout, report = corrected(two_rooms(), tmp_path, {"add": "station", "rect": [1, 1, 4, 3]})
    assert (areas(layout), widths(layout)) == (pytest.approx([6, 16, 18]), pytest.approx([0.9, 2, 2, 3, 3]))
    assert report.problems == []


def test_a_point_outranks_what_is_written_in_the_room_and_rules_for_all(tmp_path):
    rules = [{"at": [1, 1], "kind": "service", "zone": "z2", "capacity": 3}, {"kind": "cabin"}]
    layout, _ = corrected(two_rooms().text("Lounge 40 pax", 3, 2), tmp_path, spaces=rules)
    found = {round(space.polygon.area): (space.kind, space.zone, space.capacity) for space in layout.spaces}
    assert found[24] == ("service", "z2", 3)
    assert found[16][0] == "cabin" and found[16][2] != 3


def test_a_point_picks_one_craft_and_another_is_removed(tmp_path):
    sketch = two_rooms().lines("BOATS", (0, 4), (1, 4)).lines("BOATS", (2, 4), (3, 4))
    layout, _ = corrected(
        sketch.lines("BOATS", (4, 4), (5, 4)),
        tmp_path,
        {"remove": "craft", "at": [0.5, 4]},
        craft=[{"at": [4.5, 5], "capacity": 7}, {"capacity": 50}],
    )
    assert {each.line.bounds[0]: each.capacity for each in layout.craft} == {2: 50, 4: 7}


def test_positions_are_the_drawings_own_whatever_its_scale_and_heading(tmp_path):
    added = {"add": "exit", "line": [[1000, 0], [3000, 0]]}
    layout, _ = corrected(two_rooms(scale=1000, header=4), tmp_path, added, bow_deg=90, scale=0.002)
    assert widths(layout, "exit") == pytest.approx([2.4, 4])


def test_a_drawing_in_degrees_is_corrected_in_degrees(tmp_path):
    # At the equator 1e-5 degrees of longitude are 1.113 m.
    ring = [[30, 0], [30.0001, 0], [30.0001, 0.00004], [30, 0.00004], [30, 0]]
    room = {
        "type": "Feature",
        "properties": {"layer": "rooms"},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    (path := tmp_path / "plan.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": [room]})
    )
    layout, _ = load(
        path, tmp_path, {"corrections": [{"add": "exit", "line": [[30.00002, 0], [30.00003, 0]]}]}
    )
    assert widths(layout, "exit") == pytest.approx([1.113], abs=0.002)


def test_a_wall_that_is_added_does_not_change_what_the_layers_are_taken_for(tmp_path):
    sketch = Sketch().box("A1", 0, 0, 6, 8).lines("EXITS", (0, 1), (0, 2))
    layout, _ = corrected(sketch, tmp_path, {"add": "wall", "line": [[2, 0], [2, 8]]})
    assert areas(layout) == pytest.approx([16, 32])


def test_a_stair_joins_two_lines_and_the_deck_follows_from_the_place(tmp_path):
    stair = {"add": "stair", "line": [[14, 21], [14, 22]], "to": {"deck": "low", "line": [[10, 1], [10, 2]]}}
    layout, report = two_decks(tmp_path, stair)
    assert [(each.lower.id, each.upper.id) for each in layout.stairs] == [("low", "top")]
    assert not says(report.problems, "correction") and not evacsim.check(report.layout).errors


def three_decks(folder, *corrections):
    """Each is a hall of 10 m by 4 m."""
    sketch = Sketch().box("WALLS", 0, 0, 10, 4)
    files = [sketch.save(folder, f"{name}.dxf") for name in "abc"]
    decks = [{"id": name, "z": 3 * level, "file": f"{name}.dxf"} for level, name in enumerate("abc")]
    way_out = {"add": "exit", "deck": "a", "line": [[0, 1], [0, 2]]}
    return load(files, folder, {"decks": decks, "corrections": [way_out, *corrections]})


def test_a_stair_amid_the_floor_joins_each_deck_to_the_next(tmp_path):
    layout, report = three_decks(tmp_path, {"add": "stair", "deck": "*", "rect": [4, 1.4, 6, 2.6]})
    assert sorted((each.lower.id, each.upper.id) for each in layout.stairs) == [("a", "b"), ("b", "c")]
    assert report.problems == []


def test_only_a_stair_with_two_ends_passes_a_deck(tmp_path):
    line = [[10, 1], [10, 2]]
    layout, report = three_decks(
        tmp_path,
        {"add": "stair", "deck": ["a", "c"], "rect": [4, 1, 6, 2]},
        {
            "add": "stair",
            "deck": "a",
            "line": line,
            "to": {"deck": "c", "line": line},
            "length": 12,
            "id": "s",
        },
    )
    assert [(each.id, each.lower.id, each.upper.id) for each in layout.stairs] == [("s", "a", "c")]
    assert "length: 12" in report.layout.read_text()
    assert says(report.problems, "correction 2", "passes deck 'b'")


@pytest.mark.parametrize(
    ("correction", "stairs"),
    [
        ({"remove": "stair", "at": [18_500, 4_000]}, ["tower_1"]),
        ({"remove": "stair", "at": [21_000, -3_000]}, ["stair_1"]),
        (
            {"add": "stair", "line": [[18_500, 3_300], [18_500, 4_500]], "id": "own"}
            | {"to": {"deck": "upper", "line": [[22_500, 18_300], [22_500, 19_500]]}},
            ["own", "tower_1"],
        ),
    ],
)
def test_a_recognised_stair_or_tower_is_removed_or_replaced(tmp_path, correction, stairs):
    drawing = evacsim.example_path("layouts/drawings/coaster.dxf")
    mapping = read_document(drawing.with_suffix(".mapping.yaml")).data | {"corrections": [correction]}
    layout, report = load(drawing, tmp_path, mapping)
    assert [each.id[:7] for each in layout.stairs] == stairs
    assert report.problems == []


@pytest.mark.parametrize(
    ("correction", "words"),
    [
        ({"remove": "door", "at": [3, 2]}, ("no door here", "(3.0, 2.0) on main")),
        ({"remove": "craft", "at": [10, 2]}, ("no craft here", "(10.0, 2.0)")),
        ({"remove": "stair", "at": [3, 2]}, ("no stair here", "(3.0, 2.0)")),
        ({"remove": "wall", "at": [3, 2]}, ("no wall", "(3.0, 2.0)")),
        ({"remove": "wall", "line": [[0, 0], [10, 0]]}, ("floor on both sides", "(5.0, 0.0)")),
        ({"add": "door", "line": [[3, 1], [3, 2]]}, ("on no wall", "(3.0, 1.5)")),
        ({"add": "door", "line": [[0, 1], [0, 2]]}, ("one side only", "(0.0, 1.5)")),
        ({"add": "door", "line": [[6, 3], [6, 3.2]]}, ("0.20 m wide", "(6.0, 3.1)")),
        ({"add": "exit", "line": [[3, 1], [3, 2]]}, ("on no wall", "(3.0, 1.5)")),
        ({"add": "exit", "line": [[6, 1], [6, 2]]}, ("both sides", "(6.0, 1.5)")),
        ({"add": "craft", "line": [[30, 1], [30, 2]]}, ("on no wall", "(30.0, 1.5)")),
        ({"add": "wall", "line": [[30, 1], [30, 2]]}, ("no floor", "(30.0, 1.5)")),
        ({"add": "station", "rect": [30, 0, 32, 2]}, ("no floor", "(31.0, 1.0)")),
        ({"add": "stair", "rect": [1, 1, 3, 3]}, ("different heights", "(2.0, 2.0)")),
        ({"add": "exit", "deck": "d9", "line": [[0, 1], [0, 2]]}, ("no deck 'd9'", "(0, 1.5)")),
        ({"checked": "doors askew", "at": [3, 2]}, ("no doubt here", "(3.0, 2.0)")),
    ],
)
def test_one_that_does_not_fit_is_reported_and_changes_nothing(tmp_path, correction, words):
    layout, report = corrected(two_rooms(), tmp_path, correction)
    assert len(report.problems) == 1 and says(report.problems, "correction 1", *words)
    assert (areas(layout), widths(layout), widths(layout, "exit")) == tuple(
        map(pytest.approx, ([16, 24], [0.9], [1.2]))
    )


def test_a_point_in_no_space_is_reported_though_the_rule_matches_elsewhere(tmp_path):
    _, report = corrected(two_rooms(), tmp_path, spaces=[{"at": [[1, 1], [20, 2]], "kind": "cabin"}])
    assert says(report.problems, "rule 1", "in no space", "(20.0, 2.0)")


def test_decks_over_each_other_need_their_id(tmp_path):
    files = [two_rooms().save(tmp_path, name) for name in ("a.dxf", "b.dxf")]
    layout, report = load(files, tmp_path, {"corrections": [{"remove": "door", "at": [6, 1.5]}]})
    assert len(widths(layout)) == 2 and says(report.problems, "correction 1", "give its `deck`")


def test_a_doubt_is_checked_place_by_place(tmp_path):
    sketch = two_rooms().lines("DOORS", (2, 1), (2, 2)).lines("DOORS", (4, 1), (4, 2))
    doubt = sketch.load(tmp_path)[1].problems[0].split(":")[0]
    _, report = corrected(sketch, tmp_path, {"checked": doubt[:20], "at": [2, 1.5]})
    assert says(report.problems, doubt, ": 1, at (4.0, 1.5)")
    assert says(report.assumed, "checked", doubt, ": 1, at (2.0, 1.5)")


def test_a_room_with_no_way_out_cannot_be_checked_off(tmp_path):
    shut = {"remove": "door", "at": [6, 1.5]}
    faults = corrected(two_rooms(), tmp_path, shut)[1].problems
    checks = [{"checked": fault[:12]} | place for fault in faults for place in ({}, {"at": [3, 2]})]
    assert faults and set(faults) < set(corrected(two_rooms(), tmp_path, shut, *checks)[1].problems)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("{add: dor, line: [[0, 0], [0, 1]]}", "Did you mean 'door'"),
        ("{add: door, at: [0, 0]}", "takes no at"),
        ("{remove: door}", "exactly one of: at"),
        ("{add: wall, line: [[1, 1], [1, 1]]}", "no length"),
        ("{add: stair, line: [[0, 0], [0, 1]]}", "where it leads `to`"),
    ],
)
def test_a_malformed_one_is_refused_with_its_line(tmp_path, entry, words):
    (mapping := tmp_path / "map.yaml").write_text(f"format: 1\ncorrections:\n  - {entry}\n")
    with pytest.raises(evacsim.InputError, match=f"line 3: .*{words}"):
        evacsim.import_drawing(two_rooms().save(tmp_path), out=tmp_path / "ship.yaml", mapping=mapping)


def test_a_station_takes_in_a_strip_at_the_wall_that_nobody_could_pass(tmp_path):
    layout, report = corrected(two_rooms(), tmp_path, {"add": "station", "rect": [1, 0.2, 4, 2]})
    station = next(space for space in layout.spaces if space.kind == "assembly")
    assert (station.polygon.area, report.problems) == (pytest.approx(3 * 2), [])
