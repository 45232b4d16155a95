import math

import numpy as np
import pytest

TOWER = "towers: [{id: t, decks: [top, low, mid], line: [[0, 4], [0, 1]], length: 6%s}]"


def test_a_tower_has_a_landing_on_each_deck_and_stairs_between(layout_of):
    layout = layout_of(TOWER % ", zone: aft")
    assert [(s.id, s.kind, s.zone) for s in layout.spaces] == [
        (f"t_{deck}", "stair", "aft") for deck in ("low", "mid", "top")
    ]
    assert [(s.id, s.lower.id, s.upper.id) for s in layout.stairs] == [
        ("t_low_up", "low", "mid"),
        ("t_mid_up", "mid", "top"),
    ]


def test_landings_are_as_deep_as_a_flight_is_wide(layout_of):
    layout = layout_of(TOWER % "")
    assert layout.spaces[0].polygon.bounds == (0, 1, 1.5, 4)
    parts = [part.bounds for part in layout.stairs[0].parts]
    assert parts == [(1.5, 2.5, 4.5, 4), (4.5, 1, 6, 4), (1.5, 1, 4.5, 2.5)]
    assert layout.stairs[0].heights == (0, 1.5, 1.5, 3)


def test_a_mirrored_tower_points_the_same_way(layout_of):
    landings = {space.id: space.polygon.bounds for space in layout_of(TOWER % ", mirror: true").spaces}
    assert landings["t_s_low"] == (0, -4, 1.5, -1)


def test_a_negative_length_builds_to_the_right(layout_of):
    layout = layout_of("towers: [{id: t, decks: [low, mid], line: [[0, 4], [0, 1]], length: -6, landing: 2}]")
    assert layout.spaces[0].polygon.bounds == (-2, 1, 0, 4)


@pytest.mark.parametrize(("upper", "flights"), [("mid", 2), ("top", 4)])
def test_a_high_storey_gets_more_flights_of_the_same_slope(ship_of, upper, flights):
    ship = ship_of(f"towers: [{{id: t, decks: [low, {upper}], line: [[0, 4], [0, 1]], length: 6}}]")
    slopes = [math.hypot(*surface.slope) for surface in ship.surfaces if any(surface.slope)]
    assert slopes == pytest.approx([1.5 / 3] * flights)


@pytest.mark.parametrize(("upper", "flights"), [("mid", 2), ("top", 4)])
def test_the_way_down_a_tower_is_as_long_as_its_flights_and_turns(ship_of, upper, flights):
    ship = ship_of(f"""
        towers: [{{id: t, decks: [low, {upper}], line: [[0, 4], [0, 1]], length: 6}}]
        doors: [{{id: out, deck: low, kind: exit, line: [[0, 1], [0, 4]]}}]
    """)
    distance = ship.distances_to_goals(ship.space_index[f"t_{upper}"], np.array([[0.5, 2]]))[0, 0]
    shortest = 1 + flights * math.hypot(3, 1.5) + 1.5
    # Each flight adds two crossings of 0.5 m, and a turn of less than the tower's width.
    assert shortest < distance < shortest + flights * (2 * 0.5 + 1.5)
