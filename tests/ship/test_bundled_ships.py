"""The bundled ships are as docs/layouts.md describes them."""

import pytest
import shapely
from support import ROOT

from evacsim.ship.route_checks import check_routes
from evacsim.ship.ship import load_ship

LAYOUTS = ROOT / "layouts"


@pytest.fixture(scope="module")
def ferry():
    return load_ship(LAYOUTS / "ferry.yaml")


@pytest.fixture(scope="module")
def small_ferry():
    return load_ship(LAYOUTS / "small_ferry.yaml")


def capacity(ship, kind, *tags):
    return sum(space.capacity for space in ship.layout.spaces if (space.kind, space.tags) == (kind, tags))


@pytest.mark.parametrize("name", ["ferry", "small_ferry"])
def test_routes_are_sound_and_spaces_lie_within_the_hull(request, name):
    ship = request.getfixturevalue(name)
    findings = check_routes(ship)
    assert findings.errors == findings.warnings == []
    assert shapely.covers(
        ship.layout.hull.buffer(1e-6), [space.polygon for space in ship.layout.spaces]
    ).all()


def test_ferry_capacities(ferry):
    assert capacity(ferry, "cabin", "passenger") == 2502
    assert capacity(ferry, "cabin", "crew") == 190
    assert capacity(ferry, "public") == 2520
    assert capacity(ferry, "service") == 80
    assert [ferry.station_capacity(surface) for surface in ferry.standing_places] == [360] * 8


def test_ferry_has_half_its_craft_seats_on_each_side(ferry):
    for side in (15, -15):
        seats = sum(craft.capacity for craft in ferry.layout.craft if craft.line.centroid.y == side)
        assert seats == 5 * 150 + 4 * 160


def test_ferry_has_four_zones_under_48_m(ferry):
    zones = {space.zone for space in ferry.layout.spaces if space.kind != "open"}
    assert zones == {"mvz1", "mvz2", "mvz3", "mvz4"}
    for zone in zones:
        aft, _, forward, _ = shapely.total_bounds([s.polygon for s in ferry.layout.spaces if s.zone == zone])
        assert forward - aft < 48


@pytest.mark.parametrize(("from_deck", "kind"), [("d5", "public"), ("d6", "cabin")])
def test_ferry_stairs_to_the_boat_deck_give_10_mm_to_each_passenger(ferry, from_deck, kind):
    spaces = ferry.layout.spaces
    for zone in ("mvz1", "mvz2", "mvz3", "mvz4"):
        people = sum(s.capacity for s in spaces if (s.zone, s.kind) == (zone, kind) and "crew" not in s.tags)
        feet = [portal for portal in ferry.portals if portal.kind == "foot"]
        landings = [spaces[min(foot.left, foot.right)] for foot in feet]
        widths = [
            foot.line.length
            for foot, landing in zip(feet, landings, strict=True)
            if (landing.zone, landing.deck.id) == (zone, from_deck)
        ]
        assert sum(widths) >= 0.010 * people > 0


def test_ferry_has_no_gaps_too_narrow_to_pass(ferry):
    assert [plan.surface.id for plan in ferry.floorplans if len(plan.closed_gaps)] == []


def test_small_ferry_capacities(small_ferry):
    assert capacity(small_ferry, "cabin") == capacity(small_ferry, "public") == 60
    assert (
        capacity(small_ferry, "assembly") == sum(craft.capacity for craft in small_ferry.layout.craft) == 80
    )
