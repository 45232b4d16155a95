import numpy as np
import pytest
import small_ships
from small_ships import LOWERING_S
from support import finish, last_out_s, load, outcomes

import evacsim
from evacsim.simulation.inputs.allotment import allot
from evacsim.verification.setup_folder import door, exit_door, people, space

HIGH_DECK = [{"id": "lower", "z": 10}]


def craft(name, x, capacity, **keys):
    return small_ships.craft(name, x, 10, capacity, **keys)


def ship(*crafts, doors=()):
    spaces = [space("saloon", -10, 0, 0, 10), space("station", 0, 0, 20, 10, kind="assembly")]
    return {
        "decks": HIGH_DECK,
        "spaces": spaces,
        "doors": [door("in", 0, 4, 0, 6), *doors],
        "craft": list(crafts),
    }


def test_a_full_boat_is_prepared_boarded_lowered_and_cleared(tmp_path):
    layout = ship(craft("boat", 9, capacity=50))
    model = finish(load(tmp_path, layout, [people("saloon", count=50)], procedure={"abandon_at": 100}))
    assert model.people()["evacuated_s"].tolist() == pytest.approx(
        [100 + 300 + 50 * 4 + LOWERING_S + 60] * 50
    )


def test_a_chute_takes_one_person_every_26_seconds(tmp_path):
    layout = ship(craft("chute", 9, kind="chute", capacity=99, prepare_s=0, clear_s=0))
    model = finish(load(tmp_path, layout, [people("saloon", count=40)], procedure={"abandon_at": 100}))
    assert np.sort(model.people()["evacuated_s"]) == pytest.approx(100 + 26 * np.arange(1, 41))


def test_a_part_full_boat_waits_for_a_straggler_with_no_other_seat(tmp_path):
    population = [people("saloon", count=20), people("saloon", count=1, response=1100)]
    results = evacsim.run(
        load(tmp_path, ship(craft("boat", 9, capacity=50)), population, craft={"wait_s": 900})
    )
    table = results.people
    assert results.warnings == ["In 1 of 1 runs, a boat with people in it waited over 10 minutes for others."]
    assert table["evacuated_s"].nunique() == 1
    assert 1100 + LOWERING_S + 60 < table["evacuated_s"][20] < 1150 + LOWERING_S + 60


def test_a_part_full_boat_leaves_if_the_straggler_has_another_seat(tmp_path):
    layout = ship(craft("near", 2, capacity=50), craft("far", 17, capacity=50))
    population = [people("saloon", count=20), people("saloon", count=1, response=1000)]
    table = finish(load(tmp_path, layout, population, craft={"wait_s": 900})).people()
    assert table["evacuated_s"][20] > 1000
    assert (table["evacuated_s"] < 700).any()
    assert table["outcome"].eq("evacuated").all()


def test_those_with_no_seat_stay_assembled_and_are_reported(tmp_path):
    results = evacsim.run(load(tmp_path, ship(craft("boat", 9, capacity=30)), [people("saloon", count=50)]))
    assert results.runs[["evacuated", "assembled"]].values.tolist() == [[30, 20]]
    assert any("20 people stay at a station" in warning for warning in results.warnings)


@pytest.mark.parametrize("max_time", [200, 450, 620])
def test_waiting_for_a_boat_or_sitting_in_one_is_unfinished(tmp_path, max_time):
    layout, population = ship(craft("boat", 9, capacity=50)), [people("saloon", count=50)]
    results = evacsim.run(
        load(tmp_path, layout, population, procedure={"abandon_at": 100}, max_time=max_time)
    )
    assert results.runs["unfinished"][0] == 50
    assert results.summary["evacuation_time_s"] is None
    assert results.summary["assembly_time_s"]["mean"] < 60
    assert "unfinished" in results.warnings[0]


def test_each_kind_of_goal(tmp_path):
    layout = ship(craft("boat", 9, capacity=50), doors=[exit_door("gangway", 20, 0, 20, 2)])
    population = [
        people("saloon", count=1, **goal) for goal in ({}, {"goal": "station"}, {"goal": "gangway"})
    ]
    table = finish(load(tmp_path, layout, population)).people()
    assert table["outcome"].tolist() == ["evacuated", "assembled", "evacuated"]
    assert table["exit"].fillna("").tolist() == ["boat", "", "gangway"]
    assert table["assembled_s"].notna().tolist() == [True, True, False]


def test_with_no_craft_people_muster_and_then_leave_by_an_exit(tmp_path):
    layout = ship(doors=[exit_door("gangway", 20, 0, 20, 2)])
    model = finish(load(tmp_path, layout, [people("saloon", count=30)], procedure={"abandon_at": 200}))
    assert model.assembly_time_s < 60
    assert 200 < model.people()["evacuated_s"].min() < last_out_s(model) < 260


def test_with_no_station_people_go_to_the_craft(tmp_path):
    layout = {
        "decks": HIGH_DECK,
        "spaces": [space("deck", 0, 0, 20, 10)],
        "craft": [craft("boat", 9, capacity=50)],
    }
    assert outcomes(finish(load(tmp_path, layout, [people("deck", count=30)]))) == {"evacuated": 30}


def test_a_full_station_sends_people_on_to_the_next(tmp_path):
    layout = {
        "spaces": [
            space("near", -10, 0, 0, 10, kind="assembly", capacity=20),
            space("saloon", 0, 0, 10, 10),
            space("passage", 10, 4, 40, 6),
            space("far", 40, 0, 50, 10, kind="assembly"),
        ],
        "doors": [door(f"at_{x}", x, 4, x, 6) for x in (0, 10, 40)],
    }
    model = finish(load(tmp_path, layout, [people("saloon", count=50)]))
    assert len(model.agents.select(lambda person: person.space == "near")) == 20
    assert len(model.agents.select(lambda person: person.space == "far")) == 30


def test_allotment_moves_those_with_the_least_detour():
    lengths_m = np.array([[10, 90], [10, np.inf], [10, 20], [10, 50]])
    assert allot(lengths_m, np.array([2, 5]), np.array([9, 9])).tolist() == [0, 0, 1, 1]


def test_allotment_beyond_capacity_uses_the_standing_room():
    stations = allot(np.tile([10.0, 50.0], (10, 1)), np.array([2, 2]), np.array([3, 9]))
    assert np.bincount(stations).tolist() == [3, 7]


@pytest.mark.parametrize(
    ("attitude", "count"), [({"heel": 15, "trim": 10}, 0), ({"trim": -11}, 1), ({"heel": 21}, 2)]
)
def test_an_attitude_beyond_the_trials_or_the_davits_is_warned_of(tmp_path, attitude, count):
    layout, population = ship(craft("boat", 9, capacity=50)), [people("saloon", count=1)]
    assert len(load(tmp_path, layout, population, hazards={"attitude": attitude}).warnings) == count
