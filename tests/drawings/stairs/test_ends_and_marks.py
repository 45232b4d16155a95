"""Stairs that are given by their two ends, or by a patch."""

import json
import math

import pytest
import shapely
from pytest import approx
from shapely import LineString, box
from sketches import load, says

import evacsim
from evacsim.ship.route_checks import check_routes
from evacsim.ship.ship import Ship


def imported(folder, stairs, decks=2):
    """Halls of 12 x 6 m, 3 m above each other, with an exit on the lowest."""
    shapes = [(box(0, 0, 12, 6), "rooms", n, {}) for n in range(decks)]
    shapes += [(LineString([(0, 1), (0, 3)]), "exits", 0, {})]
    shapes += [(shape, "stairs", deck, values) for shape, deck, values in stairs]
    features = [
        {
            "type": "Feature",
            "properties": {"layer": layer, "deck": f"d{deck}"} | values,
            "geometry": shapely.geometry.mapping(shape),
        }
        for shape, layer, deck, values in shapes
    ]
    (folder / "plan.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    mapping = {"units": "m", "decks": [{"id": f"d{n}", "z": 3 * n} for n in range(decks)]}
    return load(folder / "plan.geojson", folder, mapping)


def ends(foot, head, **values):
    return [
        (LineString(foot), 0, {"id": "s", "end": "lower"} | values),
        (LineString(head), 1, {"id": "s", "end": "upper"}),
    ]


def is_sound(layout):
    findings = check_routes(Ship(layout))
    return not findings.errors and not findings.warnings


@pytest.mark.parametrize("x", [12, 11.9, 7])
def test_ends_over_each_other_get_a_length_that_is_called_a_guess(tmp_path, x):
    layout, report = imported(tmp_path, ends([(x, 2), (x, 3)], [(x, 2), (x, 3)]))
    assert layout.stairs[0].length_m == approx(3 / math.sin(math.radians(35)) + 1, abs=0.01)
    assert says(report.assumed, "length is guessed")
    assert is_sound(layout)


def test_ends_that_face_each_other_amid_the_floor_make_a_straight_flight(tmp_path):
    layout, _ = imported(tmp_path, ends([(4, 2), (4, 3)], [(8, 2), (8, 3)]))
    assert layout.stairs[0].length_m is None
    assert [space.polygon.area for space in layout.spaces] == approx([72 - 4] * 2)
    assert is_sound(layout)


def test_a_length_that_cannot_reach_is_a_problem(tmp_path):
    layout, report = imported(tmp_path, ends([(12, 2), (12, 3)], [(3, 6), (4, 6)], length=4))
    assert says(report.problems, "`length` is less")
    assert is_sound(layout)


@pytest.mark.parametrize("suffix", ["dxf", "geojson"])
def test_a_given_length_survives_an_export(tmp_path, suffix):
    layout, _ = imported(tmp_path, ends([(12, 2), (12, 3)], [(12, 2), (12, 3)], length=6.5))
    evacsim.export_layout(tmp_path / "ship.yaml", out=tmp_path / f"again.{suffix}")
    (tmp_path / "again").mkdir()
    (stair,) = load(tmp_path / f"again.{suffix}", tmp_path / "again")[0].stairs
    assert (stair.length_m, stair.lines) == (6.5, layout.stairs[0].lines)


@pytest.mark.parametrize("patch", [box(11.2, 2, 12, 3.1), box(6, 2, 6.8, 3.1), box(11.2, 4.9, 12, 6)])
def test_marks_over_each_other_lead_from_deck_to_deck(tmp_path, patch):
    layout, report = imported(tmp_path, [(patch, n, {"leads": "down"}) for n in (1, 2, 3)], decks=4)
    assert [(stair.lower.id, stair.upper.id) for stair in layout.stairs] == [
        ("d0", "d1"),
        ("d1", "d2"),
        ("d2", "d3"),
    ]
    assert [line.length for stair in layout.stairs for line in stair.lines[::2]] == approx([1.1] * 6)
    assert says(report.assumed, "widths are guessed")
    assert is_sound(layout)


def test_marks_that_lead_to_each_other_are_one_stair(tmp_path):
    patch = box(6, 2, 7, 3)
    layout, report = imported(
        tmp_path, [(patch, deck, {"leads": way}) for deck, way in ((0, "up"), (1, "down"), (1, "up"))]
    )
    assert len(layout.stairs) == 1
    assert says(report.problems, "no deck to lead to")
