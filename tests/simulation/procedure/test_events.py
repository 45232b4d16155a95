import numpy as np
import pytest
from small_ships import SLACK_S, cabin, hallway, table_of, two_passages, walker
from support import finish, load

from evacsim.verification.setup_folder import DECK, door, space

ONE_WALKER = [walker("hall", 1, 1)]
NEAR_S, FAR_S = 29, 48.7
# From the mouth of the near passage, across the hall and along the far one.
ROUND_S = 26.5 + 20


def assembled_s(folder, *events, population=ONE_WALKER, **settings):
    return table_of(folder, two_passages(), population, events=list(events), **settings)["assembled_s"]


@pytest.mark.parametrize("way", ["near_out", {"door": "near_in"}, {"space": "near"}, {"zone": "near_zone"}])
def test_an_announced_closure_is_avoided_from_the_start(tmp_path, way):
    assert assembled_s(tmp_path, {"at": 0, "close": way})[0] == pytest.approx(FAR_S, abs=1)


def test_people_turn_round_when_a_closure_is_announced(tmp_path):
    time_s = assembled_s(tmp_path, {"at": 19, "close": "near_out"})[0]
    assert time_s == pytest.approx(19 + 10 + ROUND_S, abs=SLACK_S)


def test_an_unannounced_closure_is_found_from_two_metres_off(tmp_path):
    time_s = assembled_s(tmp_path, {"at": 0, "close": "near_out", "announced": False})[0]
    assert time_s == pytest.approx(27 + 18 + ROUND_S, abs=SLACK_S)


def test_what_was_announced_is_not_forgotten(tmp_path):
    events = {"at": 0, "close": "near_out"}, {"at": 1, "close": "near_out", "announced": False}
    assert assembled_s(tmp_path, *events)[0] == pytest.approx(FAR_S, abs=1)


@pytest.mark.parametrize("event", [{"at": 15, "close": "near_in"}, {"at": 15, "close": {"space": "near"}}])
def test_a_closure_behind_someone_does_not_hold_them(tmp_path, event):
    assert assembled_s(tmp_path, event)[0] == pytest.approx(NEAR_S, abs=0.2)


def test_a_way_that_reopens_is_taken_again(tmp_path):
    events = {"at": 0, "close": "near_in"}, {"at": 50, "open": "near_in"}
    times_s = assembled_s(tmp_path, *events, population=[*ONE_WALKER, walker("hall", 2, 1, response=60)])
    assert times_s.tolist() == pytest.approx([FAR_S, 60 + 28], abs=1)


@pytest.mark.parametrize("announced", [True, False])
def test_people_with_no_way_left_are_trapped_until_one_opens(tmp_path, announced):
    population, shut = [walker("corridor", 10, 1)], {"at": 0, "close": "fore_door", "announced": announced}
    assert table_of(tmp_path, hallway(), population, events=[shut])["outcome"][0] == "trapped"
    table = table_of(tmp_path, hallway(), population, events=[shut, {"at": 100, "open": "fore_door"}])
    assert table["assembled_s"][0] == pytest.approx(100 + (30 if announced else 2), abs=1.1)


def test_a_sleeper_who_was_shut_in_sleeps_on_when_the_door_opens(tmp_path):
    events = [{"at": 0, "close": "fore_door"}, {"at": 50, "open": "fore_door"}]
    table = table_of(tmp_path, hallway(), [walker("corridor", 10, 1, response=200)], events=events)
    assert table["assembled_s"][0] == pytest.approx(230, abs=0.2)


@pytest.mark.parametrize("closed_s", [0, 1])
def test_the_assembly_time_waits_for_those_who_were_shut_in_for_a_while(tmp_path, closed_s):
    events = [{"at": closed_s, "close": "c_door"}, {"at": 200, "open": "c_door"}]
    population = [walker("corridor", 30, 1), walker("c", 11.5, 4, response=5)]
    model = finish(load(tmp_path, hallway(cabin("c", 10)), population, events=events))
    assert model.assembly_time_s == pytest.approx(200 + 2 + 28.5, abs=1)


def test_a_closed_stair_sends_people_to_the_other(tmp_path):
    def stair(name, y):
        ends = {"lower": (DECK, 10), "upper": ("upper", 14)}
        return {"id": name} | {
            end: {"deck": deck, "line": [[x, y], [x, y + 2]]} for end, (deck, x) in ends.items()
        }

    layout = {
        "decks": [{"id": DECK, "z": 0}, {"id": "upper", "z": 3}],
        "spaces": [space("hall", 0, 0, 10, 30), space("top", 14, 0, 24, 30, deck="upper", kind="assembly")],
        "stairs": [stair("near", 0), stair("far", 28)],
    }
    table = table_of(tmp_path, layout, ONE_WALKER, events=[{"at": 0, "close": {"stair": "near"}}])
    assert table["assembled_s"][0] == pytest.approx(28.7 + 5, abs=1)


@pytest.mark.parametrize("way", [{"space": "c"}, {"door": "c_door"}])
def test_a_lifejacket_out_of_reach_is_gone_without(tmp_path, way):
    population, events = [walker("corridor", 30, 1, lifejacket=1)], [{"at": 0, "close": way}]
    table = table_of(tmp_path, hallway(cabin("c", 10)), population, events=events)
    assert table["assembled_s"][0] == pytest.approx(10, abs=1.1)


def test_a_detour_takes_its_share_of_people_through_a_zone(tmp_path):
    population = [walker("hall", 1, 1 + n / 2, response=100 * n) for n in range(4)]
    detours = [{"spaces": "hall", "share": 0.5, "through": "far_zone"}]
    walks_s = assembled_s(tmp_path, population=population, procedure={"detours": detours}) - 100 * np.arange(
        4
    )
    assert sorted(walks_s) == pytest.approx([NEAR_S, NEAR_S, FAR_S, FAR_S], abs=SLACK_S)


def test_a_detour_through_a_closed_zone_is_given_up(tmp_path):
    procedure = {"detours": [{"spaces": "hall", "through": "far_zone"}]}
    time_s = assembled_s(tmp_path, {"at": 0, "close": "far_zone"}, procedure=procedure)[0]
    assert time_s == pytest.approx(NEAR_S, abs=1.1)


def test_an_exit_that_closes_sends_people_to_the_other(tmp_path):
    exits = [door(name, x, 0, x, 2, kind="exit") for name, x in (("aft", 0), ("fore", 40))]
    layout = {"spaces": [space("corridor", 0, 0, 40, 2)], "doors": exits}
    table = table_of(tmp_path, layout, [walker("corridor", 10, 1)], events=[{"at": 4, "close": "aft"}])
    assert table["evacuated_s"][0] == pytest.approx(4 + 34, abs=0.3)
