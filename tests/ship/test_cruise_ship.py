"""The cruise ship is as docs/layouts.md describes it. Building and running it is for benchmarks/scale.py."""

from collections import Counter

import pytest
import shapely

import evacsim
from evacsim.ship.reading.reader import read_layout


@pytest.fixture(scope="module")
def layout():
    return read_layout(evacsim.example_path("layouts/cruise_ship.yaml"))


def test_its_size(layout):
    assert (layout.hull.bounds, len(layout.decks)) == ((0, -23, 360, 23), 16)
    assert shapely.covers(layout.hull.buffer(1e-6), [space.polygon for space in layout.spaces]).all()


def test_everyone_has_a_berth_and_room_at_a_station(layout):
    berths = Counter()
    for cabin in (space for space in layout.spaces if space.kind == "cabin"):
        berths[cabin.tags] += cabin.capacity
    assert berths == {("passenger",): 7680, ("crew",): layout.particulars.crew}
    assert berths.total() == layout.particulars.max_persons == 10_000
    stations = [space for space in layout.spaces if space.kind == "assembly"]
    assert sum(station.capacity for station in stations) >= 10_000
    assert all(station.polygon.area >= 0.35 * station.capacity for station in stations)


@pytest.mark.parametrize("side", [1, -1])
def test_each_side_has_its_share_of_boats_and_rafts(layout, side):
    craft = [each for each in layout.craft if each.line.centroid.y * side > 0]
    assert sum(each.capacity for each in craft if each.kind == "lifeboat") >= 0.375 * 10_000
    assert sum(each.capacity for each in craft) >= 0.625 * 10_000


def test_its_eight_zones_are_within_48_m_and_1600_m2_a_deck(layout):
    floors = {}
    for space in (space for space in layout.spaces if space.kind != "open"):
        floors.setdefault((space.zone, space.deck.id), []).append(space.polygon)
    assert {zone for zone, _ in floors} == {f"mvz{number}" for number in range(1, 9)}
    for polygons in floors.values():
        aft, _, forward, _ = shapely.total_bounds(polygons)
        assert forward - aft <= 48
        # Each space is drawn out to the centreline, to take in the casings between them.
        x0, y0, x1, y1 = shapely.bounds(polygons).T
        assert shapely.union_all(shapely.box(x0, y0.clip(max=0), x1, y1.clip(min=0))).area <= 1600 + 1e-6
