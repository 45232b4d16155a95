import numpy as np
import pytest
from small_ships import SLACK_S, boat_deck, cabin, craft, hallway, table_of, two_passages, walker
from support import finish, load

import evacsim
from evacsim.verification.setup_folder import people

CABINS = [cabin(f"c{x}", x) for x in (4, 14, 24)]


def test_crew_are_dealt_out_to_their_stations(tmp_path):
    population = [people("c4", duty={"station": ["fore", "aft"]})]
    table = table_of(tmp_path, hallway(*CABINS, aft={}), population)
    assert table["station"].tolist() == ["fore", "aft"] * 2


@pytest.mark.parametrize("stays", [False, True])
def test_a_walk_from_the_station_to_the_farthest_cabin(tmp_path, stays):
    duty = [{"station": "fore"}, "farthest_cabin", *["stay"] * stays]
    model = finish(load(tmp_path, hallway(*CABINS), [walker("corridor", 30, 1, duty=duty)]))
    assert model.people()["outcome"][0] == "assembled"
    assert next(iter(model.agents)).space == ("c4" if stays else "fore")
    # To the station, 34 m back to the cabin, and a step or two into each.
    arrived_s = model.elapsed_s if stays else model.people()["assembled_s"][0]
    assert 0 < arrived_s - (10 + 34 + (0 if stays else 34)) < 10


def searched(folder, **procedure):
    sleepers = [walker(f"c{x}", x + 1.5, 4.5, response=600, roused=20) for x in (4, 14, 24)]
    steward = walker("corridor", 1, 1, duty={"search": {"kind": "cabin"}})
    return finish(load(folder, hallway(*CABINS), [*sleepers, steward], procedure=procedure))


def test_a_search_rouses_one_cabin_after_another(tmp_path):
    model = searched(tmp_path, search_time=30)
    table = model.people()
    sets_off_s = table["response_s"][:3].to_numpy()
    assert sets_off_s[0] == pytest.approx(np.hypot(4, 1) + 20, abs=SLACK_S)
    # The doors are 10 m apart, and the steward steps in and out.
    assert np.diff(sets_off_s) == pytest.approx([30 + 10 + 2] * 2, abs=SLACK_S)
    assert table["has_duty"].tolist() == [False, False, False, True]
    assert model.assembly_time_s == table["assembled_s"][:3].max()


def test_without_crew_help_the_same_people_sleep_on(tmp_path):
    helped, alone = (searched(tmp_path, crew_help=helps).people() for helps in (True, False))
    assert alone["response_s"].tolist() == [600, 600, 600, 0]
    assert alone["assembled_s"][3] == pytest.approx(39, abs=0.2)
    assert not alone["has_duty"].any()
    assert helped[["group", "start_space"]].equals(alone[["group", "start_space"]])


def test_rousing_never_delays_anyone(tmp_path):
    population = [
        walker("c4", 5.5, 4.5, response=10, roused=200),
        walker("corridor", 4, 1, duty={"search": "c4"}),
    ]
    assert table_of(tmp_path, hallway(*CABINS), population)["response_s"][0] == 10


def test_a_post_turns_people_away_from_a_closure_and_is_left_last(tmp_path):
    population = [walker("hall", 1, 1, response=10), walker("hall", 5, 20, duty={"post": "hall"})]
    events = [{"at": 0, "close": "near_out", "announced": False}]
    table = table_of(tmp_path, two_passages(), population, events=events)
    assert table["assembled_s"][0] == pytest.approx(10 + 48.7, abs=SLACK_S)
    assert table["assembled_s"][1] == pytest.approx(10 + 48.7 + np.hypot(5, 8.2) + 20, abs=2 * SLACK_S)


def test_a_post_is_left_at_the_order_to_abandon_ship(tmp_path):
    population = [walker("saloon", -18, 4, response=400), walker("saloon", -15, 0, duty={"post": "saloon"})]
    population[0]["roused"] = 400
    table = table_of(tmp_path, boat_deck(craft("boat", 0, 5, 9)), population, procedure={"abandon_at": 100})
    assert table["assembled_s"][1] == pytest.approx(100 + 5, abs=SLACK_S)
    assert table["outcome"].eq("evacuated").all()


def last_out_of_a_narrow_door_s(folder, *crew, **settings):
    layout = two_passages()
    layout["doors"][0]["line"] = [[10, 0.7], [10, 1.3]]
    positions = [[1 + n % 10 * 0.8, 1 + n // 10] for n in range(100)]
    crowd = people("hall", positions=positions, speed=1, response=20, roused=20)
    return table_of(folder, layout, [crowd, *crew], **settings)["assembled_s"][:100].max(skipna=False)


def test_a_post_spreads_a_queue_over_the_doors(tmp_path):
    one_door_s = 20 + 99 / (1.3 * 0.6) + 20
    assert last_out_of_a_narrow_door_s(tmp_path) > one_door_s
    assert (
        last_out_of_a_narrow_door_s(tmp_path, walker("hall", 1, 29, duty={"post": "hall"})) < one_door_s - 20
    )


def test_a_post_that_has_been_given_up_directs_nobody(tmp_path):
    events = [{"at": 5, "close": {"space": "hall"}}]
    steward = walker("hall", 1, 29, duty={"post": "hall"})
    assert last_out_of_a_narrow_door_s(tmp_path, steward, events=events) > 20 + 99 / (1.3 * 0.6) + 20


def test_the_stored_inputs_keep_the_whole_procedure(tmp_path):
    layout = hallway(*CABINS) | {"craft": [craft("boat", 42, 6, 20), craft("spare", 45, 6, 20)]}
    population = [
        people(["c4", "c14"], families=0.9, lifejacket=0.5, response="imo_night"),
        people(
            "corridor", count=2, duty=[{"search": {"kind": "cabin"}}, "farthest_cabin", {"post": "corridor"}]
        ),
    ]
    settings = {
        "procedure": {"alarm_at": 9, "allot": "cabin", "head_count": 30, "search_time": 4},
        "events": [{"at": 20, "close": "fore_door", "announced": False}, {"at": 200, "open": "fore_door"}],
        "craft": {"lost": "spare", "failure_probability": 0.01},
    }
    first = evacsim.run(load(tmp_path, layout, population, **settings), out=tmp_path / "out")
    assert evacsim.run(tmp_path / "out" / "inputs" / "scenario.yaml").people.equals(first.people)


def test_the_crew_of_the_ferry_drill_get_the_passengers_up_sooner():
    table = finish(evacsim.load_scenario(evacsim.example_path("scenarios/ferry_drill.yaml"))).people()
    assert table["outcome"].value_counts().to_dict() == {"evacuated": 2692}
    assert table["station"].value_counts().max() <= 360
    # Left alone, nobody stirs at night for 400 s.
    assert table["response_s"][:2502].median() < 400


def test_a_sleeper_who_was_shut_in_at_the_start_is_roused_like_any_other(tmp_path):
    sleeper = walker("c4", 5.5, 4.5, response=600, roused=20, lifejacket=1)
    steward = walker("corridor", 1, 1, response=50, duty={"search": "c4"})
    events = [{"at": 0, "close": "c4_door"}, {"at": 10, "open": "c4_door"}]
    table = table_of(tmp_path, hallway(*CABINS), [sleeper, steward], events=events)
    assert table["response_s"][0] == pytest.approx(50 + np.hypot(4, 1) + 20, abs=SLACK_S)
