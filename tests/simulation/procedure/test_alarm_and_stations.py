import numpy as np
import pytest
from small_ships import SLACK_S, boat_deck, cabin, craft, hallway, table_of, walker

from evacsim.verification.setup_folder import people

CHUTE = boat_deck(craft("chute", 0, 5, 99, kind="chute", prepare_s=60, board_s=5, clear_s=0))


def test_the_response_counts_from_the_alarm(tmp_path):
    table = table_of(tmp_path, hallway(), [walker("corridor", 10, 1, response=7)], procedure={"alarm_at": 50})
    assert table["response_s"][0] == 57
    assert table["assembled_s"][0] == pytest.approx(57 + 30, abs=0.2)


@pytest.mark.parametrize(
    ("procedure", "order_s"),
    [
        ({"abandon_at": 40}, 40),
        ({"abandon_share": 0.5}, 105),
        ({"abandon_share": 0.75}, 205),
        ({}, 305),
        ({"abandon_share": 0, "alarm_at": 30}, 30),
        ({"abandon_at": 40, "head_count": 90}, 130),
        ({"abandon_share": 0.5, "head_count": 90}, 195),
    ],
)
def test_the_order_to_abandon_ship(tmp_path, procedure, order_s):
    """Four people assemble at 5, 105, 205 and 305 s."""
    population = [walker("saloon", -15, 0.45 * n - 0.7, response=100 * n) for n in range(4)]
    table = table_of(tmp_path, CHUTE, population, procedure=procedure)
    assert table["evacuated_s"].min() == pytest.approx(order_s + 60 + 5, abs=1.01)
    assert table["outcome"].eq("evacuated").all()


def test_a_muster_alone_leaves_everyone_assembled(tmp_path):
    table = table_of(tmp_path, CHUTE, [people("saloon", count=9)], procedure={"abandon": False})
    assert table["outcome"].eq("assembled").all()
    assert not table["no_seat"].any()


@pytest.mark.parametrize(("allot", "station"), [("nearest", "aft"), ("zone", "fore"), ("cabin", "fore")])
def test_a_station_in_ones_own_zone_comes_before_a_nearer_one(tmp_path, allot, station):
    layout = hallway(cabin("c", 2, zone="two"), aft={"zone": "one"}, fore={"zone": "two"})
    table = table_of(tmp_path, layout, [people("c")], procedure={"allot": allot})
    assert table["station"].tolist() == [station] * 4


@pytest.mark.parametrize(("allot", "station"), [("zone", "aft"), ("cabin", "fore")])
def test_someone_away_from_their_cabin_musters_by_it_only_if_asked(tmp_path, allot, station):
    layout = hallway(cabin("c", 35), aft={})
    table = table_of(tmp_path, layout, [walker("corridor", 5, 1)], procedure={"allot": allot})
    assert table["station"][0] == station
    assert table["assembled_s"][0] == pytest.approx({"aft": 5, "fore": 35}[station], abs=SLACK_S)


@pytest.mark.parametrize("allot", ["nearest", "zone", "cabin"])
def test_a_station_takes_no_more_than_its_capacity(tmp_path, allot):
    cabins = [cabin(f"c{x}", x, zone="one") for x in (2, 6, 10)]
    layout = hallway(*cabins, aft={"zone": "one", "capacity": 8}, fore={"zone": "two"})
    table = table_of(tmp_path, layout, [people(["c2", "c6", "c10"])], procedure={"allot": allot})
    assert table["station"].tolist() == ["aft"] * 8 + ["fore"] * 4


def test_the_layout_or_the_scenario_may_name_the_station(tmp_path):
    layout = hallway(cabin("listed", 2, station="fore"), cabin("plain", 6), aft={})
    population = [people("listed", count=1), people("plain", count=1)]
    population += [people("listed", count=1, station="aft"), people("plain", count=1, station="fore")]
    assert table_of(tmp_path, layout, population)["station"].tolist() == ["fore", "aft", "aft", "fore"]


def test_a_lifejacket_is_fetched_from_the_cabin_first(tmp_path):
    population = [walker("corridor", 30, 1, lifejacket=1)]
    table = table_of(tmp_path, hallway(cabin("c", 10)), population, procedure={"lifejacket_time": 40})
    to_the_door_m, from_the_door_m, in_and_out_m = np.hypot(18, 1), 28, 2 * 1.5
    expected_s = to_the_door_m + in_and_out_m + 40 + from_the_door_m
    assert table["assembled_s"][0] == pytest.approx(expected_s, abs=SLACK_S)


def test_a_lifejacket_in_ones_own_cabin_costs_only_the_donning(tmp_path):
    layout, settings = hallway(cabin("c", 10)), {"procedure": {"lifejacket_time": 40}}
    without, with_one = (
        table_of(tmp_path, layout, [walker("c", 11.5, 4, lifejacket=share)], **settings)["assembled_s"][0]
        for share in (0, 1)
    )
    assert with_one - without == pytest.approx(40, abs=1.1)
