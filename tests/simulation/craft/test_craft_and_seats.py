import numpy as np
import pytest
from small_ships import LOWERING_S, boat_deck, craft, table_of
from support import load

import evacsim
from evacsim.verification.setup_folder import DECK, people, space

ORDER = {"procedure": {"abandon_at": 100}}
BOTH_SIDES = boat_deck(craft("port", 0, 5, 30), craft("starboard", 0, -5, 30))
TWENTY = [people("saloon", count=20)]


@pytest.mark.parametrize(
    ("kind", "first_s", "last_s"),
    [
        ("lifeboat", *[300 + 20 * 4 + LOWERING_S + 60] * 2),
        ("liferaft", *[300 + 20 * 7 + LOWERING_S + 60] * 2),
        ("chute", 120 + 26 + 30, 120 + 20 * 26 + 30),
        ("slide", 120 + 8 + 30, 120 + 20 * 8 + 30),
    ],
)
def test_the_timings_of_each_kind(tmp_path, kind, first_s, last_s):
    times_s = table_of(tmp_path, boat_deck(craft("one", 0, 5, 20, kind=kind)), TWENTY, **ORDER)["evacuated_s"]
    assert [times_s.min(), times_s.max()] == pytest.approx([100 + first_s, 100 + last_s])


def test_a_part_full_boat_leaves_when_nobody_more_is_coming(tmp_path):
    times_s = table_of(tmp_path, boat_deck(craft("boat", 0, 5, 150)), TWENTY, **ORDER)["evacuated_s"]
    # The boats are reviewed every 5 s.
    assert -1e-9 <= times_s.max() - (100 + 300 + 20 * 4 + LOWERING_S + 60) <= 5


def test_people_go_to_a_craft_in_parties(tmp_path):
    scenario = load(tmp_path, boat_deck(craft("boat", 0, 5, 60)), [people("saloon", count=60)], **ORDER)
    model, called = evacsim.EvacuationModel(scenario), []
    while model.running:
        model.step()
        if model.elapsed_s >= 100:
            called.append(sum(person.state in ("walking", "left") for person in model.agents))
    assert sorted(set(called)) == [0, 10, 20, 30, 40, 50, 60]


def test_2298_people_take_83_minutes_through_12_chutes(tmp_path):
    timings = {"kind": "chute", "prepare_s": 0, "clear_s": 0}
    chutes = [craft(f"chute_{x}_{y}", x, y, 400, **timings) for x in range(7, 90, 15) for y in (-10, 10)]
    layout = {"spaces": [space("deck", 0, -10, 90, 10, kind="assembly")], "craft": chutes}
    table = table_of(tmp_path, layout, [people("deck", count=2298)], max_time=6000, **ORDER)
    assert table["outcome"].eq("evacuated").all()
    assert table["evacuated_s"].max() - 100 == pytest.approx(2298 / 12 * 26, rel=0.01)


@pytest.mark.parametrize(
    ("heel", "rules", "used"),
    [
        (20, {}, {"port", "starboard"}),
        (21, {}, {"starboard"}),
        (-21, {}, {"port"}),
        (12, {"heel_limit": 10}, {"starboard"}),
        (21, {"heel_limit": 25}, {"port", "starboard"}),
    ],
)
def test_beyond_the_heel_limit_the_high_side_is_lost(tmp_path, heel, rules, used):
    rules = rules | {"slowdown": 0}  # Or the quicker side would take everyone.
    table = table_of(tmp_path, BOTH_SIDES, TWENTY, hazards={"attitude": {"heel": heel}}, craft=rules)
    assert table["outcome"].eq("evacuated").all()
    assert set(table["exit"]) == used


@pytest.mark.parametrize(("trim", "used"), [(10, {"aft", "fore"}), (11, {"fore"}), (-11, {"aft"})])
def test_beyond_the_trim_limit_the_high_end_is_lost(tmp_path, trim, used):
    layout = boat_deck(craft("aft", -8, 5, 30), craft("fore", 8, 5, 30))
    table = table_of(tmp_path, layout, TWENTY, hazards={"attitude": {"trim": trim}})
    assert table["outcome"].eq("evacuated").all()
    assert set(table["exit"]) == used


def test_a_boat_lost_while_boarding_gives_up_its_people_to_free_seats(tmp_path):
    """Boarding starts at 400 s, and the heel passes 20 degrees at 430 s."""
    tables = {"motion.csv": "time_s,heel_deg\n0,0\n420,0\n431,22\n"}
    hazards = {"attitude": {"file": "motion.csv", "after_end": "hold"}}
    results = evacsim.run(
        load(
            tmp_path,
            BOTH_SIDES,
            [people("saloon", count=30)],
            tables,
            hazards=hazards,
            craft={"slowdown": 0},
            **ORDER,
        )
    )
    crafts = results.craft.set_index("craft")
    assert crafts["lost_s"]["port"] == pytest.approx(430)
    assert crafts["persons"].to_dict() == {"port": 0, "starboard": 30}
    drop_m = 10 * np.cos(np.radians(22)) - 5 * np.sin(np.radians(22))
    assert results.people["evacuated_s"].min() >= 400 + 30 * 4 + drop_m / (0.4 + 0.02 * drop_m) + 60 - 1e-6


def test_a_boat_that_has_left_is_not_lost(tmp_path):
    layout, rules = boat_deck(craft("boat", 0, 5, 20)), {"lost": {"boat": 400 + 20 * 4 + 1}}
    assert table_of(tmp_path, layout, TWENTY, craft=rules, **ORDER)["outcome"].eq("evacuated").all()


def test_those_who_are_down_a_chute_stay_saved_when_it_is_lost(tmp_path):
    layout, rules = boat_deck(craft("chute", 0, 5, 20, kind="chute")), {"lost": {"chute": 220 + 5.5 * 26}}
    table = table_of(tmp_path, layout, TWENTY, craft=rules, **ORDER)
    assert table["outcome"].value_counts().to_dict() == {"assembled": 15, "evacuated": 5}
    assert table["no_seat"].sum() == 15


@pytest.mark.parametrize("rules", [{"lost": "port"}, {"failure_probability": {"port": 1}}])
def test_whoever_a_lost_boat_leaves_without_a_seat_is_reported(tmp_path, rules):
    results = evacsim.run(load(tmp_path, BOTH_SIDES, [people("saloon", count=50)], craft=rules))
    figures = results.runs[["evacuated", "assembled", "no_seat", "craft_lost"]]
    assert figures.values.tolist() == [[30, 20, 20, 1]]
    assert any("20 people stay at a station, with no seat" in warning for warning in results.warnings)


def test_craft_fail_as_often_as_is_stated_and_each_by_itself(tmp_path):
    layout = boat_deck(craft("a", 0, 5, 9), craft("b", 4, 5, 9), craft("c", 8, 5, 9, kind="chute"))
    rules = {"failure_probability": {"all": 0.3, "chute": 0.1}}
    losses = load(tmp_path, layout, TWENTY, craft=rules).craft_losses
    fails = np.array([losses.draw_failures(1, run) for run in range(2000)])
    # Three standard errors.
    assert fails.mean(axis=0) == pytest.approx([0.3, 0.3, 0.1], abs=0.031)
    assert fails[:, :2].all(axis=1).mean() == pytest.approx(0.09, abs=0.02)


def test_people_cross_to_the_free_seats_of_another_station(tmp_path):
    layout = boat_deck(craft("own", -18, 5, 8), craft("other", 15, 5, 30))
    layout["spaces"][0] = space("saloon", -20, -5, -10, 5, deck=DECK, kind="assembly")
    table = table_of(tmp_path, layout, TWENTY)
    assert table["station"].eq("saloon").all()
    assert table["exit"].value_counts().to_dict() == {"other": 12, "own": 8}
