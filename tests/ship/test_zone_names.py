import numpy as np
import pytest

import evacsim
from evacsim.api.arguments import as_ship
from evacsim.ship.divisions import divisions_of
from evacsim.ship.route_checks import check_routes
from evacsim.ship.spelling import folded


def room(name, zone, aft, fore, deck="low", y=(-5, 5), **more):
    return {"id": name, "deck": deck, "zone": zone, "rect": [aft, y[0], fore, y[1]], "capacity": 3} | more


def layout_of(spaces, **more):
    decks = [{"id": name, "z": 3 * n} for n, name in enumerate(["low", "mid", "top"])]
    return {"format": 1, "type": "passenger", "decks": decks, "spaces": spaces} | more


def count(spaces):
    return len(divisions_of(as_ship(layout_of(spaces)).layout))


def warnings_of(spaces, **more):
    return " ".join(map(str, check_routes(as_ship(layout_of(spaces, **more))).warnings))


@pytest.mark.parametrize("name", ["FZ2", "fz 2", " fz-02", "Fz_002", "f.z.2", "fz\u00a02", "fz\u20132"])
def test_spellings_of_one_zone(name):
    assert folded(name) == folded("fz2")


@pytest.mark.parametrize(("a", "b"), [("fz1", "fz10"), ("fz1_1", "fz11"), ("fz0", "fz"), ("fz2", "fz2a")])
def test_different_zones(a, b):
    assert folded(a) != folded(b)


@pytest.mark.parametrize("seed", range(8))
def test_only_a_division_along_the_ship_adds_a_zone(seed):
    stream, zones = np.random.default_rng(seed), 2 + seed % 4
    edges = np.cumsum([0, *stream.integers(25, 48, zones)])
    # The bulkheads step by up to 4 m between decks.
    decks = {"low": edges, "mid": edges + stream.integers(-4, 5, zones + 1)}

    def ship(name):
        spaces = [
            room(f"{deck}{n}{side}", name(deck, n, side), own[n], own[n + 1], deck, y)
            for deck, own in decks.items()
            for n in range(zones)
            for side, y in (("p", (0, 5)), ("s", (-5, 0)))
        ]
        stream.shuffle(spaces)
        return spaces

    plain, x = ship(lambda deck, n, side: f"z{n}"), stream.integers(edges[-1])
    assert count(plain) == zones and warnings_of(plain) == ""
    assert count(ship(lambda deck, n, side: f"{deck} z{n}")) == zones
    assert count(ship(lambda deck, n, side: f"z{n}{side}")) == zones
    assert count(ship(lambda deck, n, side: deck + side)) == 1
    for stray in (
        room("store", "other", x, x + 3, "top", (0, 3)),
        room("peak", "other", -12, -8),
        room("sun_deck", "other", 0, edges[-1], "top"),
    ):
        assert count([*plain, stray]) == zones and "'other'" in warnings_of([*plain, stray])
    assert warnings_of([*plain, stray], type=None) == ""


@pytest.mark.parametrize(("tag", "words"), [("Crew", "counts as 'crew'"), ("pasenger", "does not count as")])
def test_a_misspelt_tag_is_named(tag, words):
    assert words in warnings_of([room("a", "z", 0, 5, tags=[tag])])


@pytest.fixture
def scenario():
    spaces = [
        room("a", "fz1", 0, 5, door=[[5, 0], [5, 1]], tags=["Crew"]),
        room("b", "FZ-1", 5, 10, door=[[10, 0], [10, 1]]),
        room("c", "fz2", 10, 20, kind="assembly", capacity=20),
    ]
    return {"format": 1, "layout": layout_of(spaces), "population": [{"spaces": {"zone": "FZ-1"}}]}


def test_any_spelling_names_the_whole_zone(scenario):
    assert "count as one" in " ".join(evacsim.check(scenario["layout"]).warnings)
    assert evacsim.load_scenario(scenario).persons == 6
    assert evacsim.load_scenario(scenario | {"population": [{"spaces": {"tags": "Crew"}}]}).persons == 3
    detours = [{"spaces": ["c"], "through": "FZ-1"}]
    assert evacsim.load_scenario(scenario | {"procedure": {"detours": detours}}).detours[0].zone == "fz1"


def test_a_scenario_that_names_both_spellings_counts_nobody_twice(scenario):
    scenario["population"].append({"spaces": {"zone": "fz1"}})
    scenario["events"] = [
        {"at": 0, "close": ["fz1", "FZ-1"]},
        {"at": 10, "open": {"zone": "FZ-1"}},
        {"at": 20, "open": "fz1"},
    ]
    loaded = evacsim.load_scenario(scenario)
    assert loaded.persons == 6
    assert [(event.at_s, event.way.name) for event in loaded.events if not event.closes] == [(20, "fz1")]
