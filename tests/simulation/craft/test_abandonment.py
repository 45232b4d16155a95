"""Craft times, crews, time limits, threats and losses, against values worked by hand."""

import math

import numpy as np
import pandas as pd
import pytest
from small_ships import LOWERING_S, USUAL_S, boat_deck, craft

import evacsim
from evacsim.verification.setup_folder import DECK, door, people, space

PORT, STARBOARD = craft("port", 0, 5, 10), craft("starboard", 0, -5, 10)
ORDER_S = 1
FULL_S = ORDER_S + 300 + 10 * 4


def scenario(*crafts, population=None, **settings):
    """By default there are as many people as seats, and the order is given at once."""
    layout = {"format": 1} | boat_deck(*crafts)
    layout["spaces"].append(space("cabin", 20, -2, 24, 2))
    layout["doors"].append(door("cabin_door", 20, -0.5, 20, 0.5))
    population = population or [people("station", count=sum(each["capacity"] for each in crafts))]
    return {
        "format": 1,
        "layout": layout,
        "population": population,
        "procedure": {"abandon_at": ORDER_S},
    } | settings


def run(*crafts, runs=1, **settings):
    return evacsim.run(scenario(*crafts, **settings), runs, workers=1)


def crafts_of(*crafts, **settings):
    """Its times count from the order."""
    found = run(*crafts, **settings).craft.set_index("craft")
    return found.assign(**found.filter(like="_s") - ORDER_S)


def table(space_id, column, clean, harmful, at_s):
    frame = pd.DataFrame({"time_s": [0, at_s, at_s + 1], "space": space_id, column: [clean, clean, harmful]})
    return {"table": frame, "after_end": "hold"}


def drawn_times_s(given, runs):
    loaded = evacsim.load_scenario(given)
    return np.array(
        [evacsim.EvacuationModel(loaded, run=n)._drill.fleet._times.calm_s[:, 0] for n in range(runs)]
    )


@pytest.mark.parametrize("kind", USUAL_S)
def test_the_default_times_scatter_about_their_usual_values(kind):
    bare = {key: value for key, value in craft("one", 0, 5, 1, kind=kind).items() if not key.endswith("_s")}
    times_s = drawn_times_s(scenario(bare), 200)[:, [0, 1, 3]]
    # Three standard errors of the widest.
    assert times_s.mean(axis=0) == pytest.approx(USUAL_S[kind], rel=3 * 0.25 / math.sqrt(200))
    assert np.log(times_s).std(axis=0) == pytest.approx([0.25, 0.1, 0.25], rel=0.2)


def test_each_time_takes_a_distribution_and_each_craft_draws_its_own():
    spread = {key: {"uniform": [100, 200]} for key in ("prepare_s", "lower_s", "clear_s")}
    boats = [craft(name, x, 5, 2, board_s={"uniform": [2, 3]}, **spread) for name, x in (("a", 0), ("b", 5))]
    found = run(*boats, runs=6).craft
    assert (found["ready_s"] - ORDER_S).between(100, 200).all() and found["ready_s"].is_unique
    assert (found["cleared_s"] - found["launched_s"]).between(200, 400).all()
    assert (found["last_boarded_s"] - found["ready_s"]).between(4, 7).all()


def test_the_high_side_and_the_low_side_are_slowed_differently():
    found = crafts_of(PORT, STARBOARD, hazards={"attitude": {"heel": 10}})
    drops_m = 10 * math.cos(math.radians(10)) + np.array([5, -5]) * math.sin(math.radians(10))
    away_s = drops_m / (0.4 + 0.02 * drops_m) * [1.5, 1.125] + 60 * np.array([1.125, 1.25])
    assert found["ready_s"].tolist() == pytest.approx([300 * 1.25, 300 * 1.125])
    assert (found["launched_s"] - found["ready_s"]).tolist() == pytest.approx([40 * 1.125, 40 * 1.25])
    assert (found["cleared_s"] - found["launched_s"]).tolist() == pytest.approx(away_s)


@pytest.mark.parametrize(
    ("settings", "ready_s", "away_s"),
    [
        ({}, 300, LOWERING_S + 60),
        ({"hazards": {"attitude": {"roll": 10}}}, 375, 1.5 * LOWERING_S + 60),
        ({"craft": {"sea": 3}}, 330, 1.25 * LOWERING_S + 120),
        ({"capsize": {"model": "band", "s": 0.9, "sea": 3}}, 330, 1.25 * LOWERING_S + 120),
        ({"craft": {"sea": 3, "slowdown": 2}}, 360, 1.5 * LOWERING_S + 180),
        ({"craft": {"sea": 3, "slowdown": 0}}, 300, LOWERING_S + 60),
    ],
)
def test_roll_and_sea_lengthen_the_times(settings, ready_s, away_s):
    (boat,) = crafts_of(PORT, **settings).itertuples()
    assert (boat.ready_s, boat.cleared_s - boat.launched_s) == pytest.approx((ready_s, away_s))


def test_a_heel_that_comes_halfway_slows_only_the_rest_of_the_work():
    motion = pd.DataFrame({"time_s": [0, 150, 150.01], "heel_deg": [0, 0, 20]})
    found = crafts_of(PORT, hazards={"attitude": {"table": motion, "after_end": "hold"}})
    assert found["ready_s"]["port"] == pytest.approx(149 + 151 * 1.5, abs=1)


def test_the_sea_of_each_run_follows_the_climate():
    loaded = evacsim.load_scenario(scenario(craft("one", 0, 5, 1), craft={"sea": "solas"}))
    heights_m = np.array([evacsim.EvacuationModel(loaded, run=n)._drawn["wave_height_m"] for n in range(400)])
    for height_m in (0, 1, 2):
        assert (heights_m <= height_m).mean() == pytest.approx(
            math.exp(-math.exp(0.16 - 1.2 * height_m)), abs=0.07
        )


CREWED = [craft(name, x, 5, seats, crew=2) for name, x, seats in (("small", 0, 4), ("a", 4, 6), ("b", 8, 6))]


@pytest.mark.parametrize(("hands", "ready_s"), [(2, [900, 300, 600]), (5, [600, 300, 300]), (6, [300] * 3)])
def test_crew_prepare_the_craft_one_after_another_the_largest_first(hands, ready_s):
    assert crafts_of(*CREWED, craft={"crew": hands})["ready_s"].tolist() == pytest.approx(ready_s)
    assert crafts_of(*CREWED[::-1], craft={"crew": hands})["ready_s"].tolist() == pytest.approx(ready_s[::-1])


def test_the_crew_aboard_start_when_they_come_and_stay_until_they_have_done():
    population = [people("station", count=14), people("cabin", count=2, group="imo_crew", response=200)]
    results = run(*CREWED, population=population)
    there_s = results.people["assembled_s"].max()
    assert results.craft["ready_s"].tolist() == pytest.approx(there_s + np.array([900, 300, 600]), abs=1)
    assert results.people["exit"].tail(2).eq("small").all() and results.runs["evacuated"][0] == 16


def test_without_crew_the_craft_are_refused_or_given_up():
    with pytest.raises(evacsim.InputError, match="needs 2 crew, and there are 0"):
        run(*CREWED)
    population = [people("station", count=5), people("cabin", count=2, group="imo_crew")]
    results = run(*CREWED, population=population, events=[{"at": 0, "close": {"door": "cabin_door"}}])
    assert results.runs.loc[0, ["craft_lost", "no_seat", "trapped"]].tolist() == [3, 5, 2]
    assert any("too few crew" in text for text in results.warnings)


ABSENCES = {
    "asleep": {},
    "locked in": {"events": [{"at": 0, "close": {"door": "cabin_door"}}]},
    "locked in later": {"events": [{"at": 50, "close": {"door": "cabin_door"}, "announced": False}]},
    "gassed": {"hazards": {"fire": table("cabin", "co_ppm", 0, 50_000, 1)}},
    "drowned": {"hazards": {"flood": table("cabin", "depth_m", 0, 2.3, 1) | {"wakes": False}}},
}


@pytest.mark.parametrize("absence", ABSENCES)
def test_neither_the_bridge_nor_a_boat_knows_why_someone_is_missing(absence):
    population = [people("station", count=6), people("cabin", count=3, response=5000)]
    procedure = {"alarm_at": 20, "abandon_within": 400}
    (boat,) = crafts_of(
        PORT, population=population, procedure=procedure, max_time=1300, **ABSENCES[absence]
    ).itertuples()
    assert boat.ready_s == pytest.approx(20 + 400 + 300 - ORDER_S)
    # A seventh could have boarded 4 s after the sixth. The boats are reviewed every 5 s.
    assert 0 <= boat.launched_s - (boat.last_boarded_s + 4 + 300) <= 5


def test_a_boat_does_not_wait_for_ever_for_someone_it_has_called():
    class Held(evacsim.EvacuationModel):
        def step(self):
            next(iter(self.agents)).speed_factor = 0
            super().step()

    population = [people("station", positions=[[15, 0]]), people("station", count=5)]
    results = evacsim.run(scenario(PORT, population=population, max_time=1200), 1, workers=1, model=Held)
    assert results.runs["evacuated"][0] == 5
    assert 0 <= results.craft["launched_s"][0] - (ORDER_S + 300 + 6 * 4 + 600) <= 5


WAITING = {
    "population": [people("station", count=6), people("cabin", count=1, response=5000)],
    "max_time": 900,
}


@pytest.mark.parametrize(
    "hazards",
    [
        {"fire": table("station", "temperature_c", 20, 200, 400)},
        {"fire": table("station", "heat_flux_kw_m2", 0, 5, 400)},
        {"flood": table("station", "depth_m", 0, 0.5, 400)},
        {"attitude": {"table": pd.DataFrame({"time_s": [0, 400, 401, 900], "draught_m": [0, 0, 9.9, 9.9]})}},
    ],
)
def test_a_boat_leaves_at_once_when_fire_or_water_threatens_it(hazards):
    results = run(PORT, hazards=hazards, **WAITING)
    assert (results.craft["launched_s"][0], results.runs["evacuated"][0]) == (401, 6)
    assert any("threatened a boat" in text for text in results.warnings)


def test_those_in_a_boat_breathe_the_air_there_as_those_beside_it_do():
    gas = {"fire": table("station", "co_ppm", 0, 20_000, 400)}
    seated, standing = (
        run(PORT, hazards=gas, **WAITING),
        run(PORT, hazards=gas, **WAITING | {"procedure": {"abandon": False}}),
    )
    assert (
        seated.people["outcome"].head(6).eq("incapacitated").all()
        and seated.people["evacuated_s"].isna().all()
    )
    lasts_s = 60 / (2.764e-5 * 20_000**1.036)  # by Purser's law
    for results in (seated, standing):
        assert results.people["incapacitated_s"].head(6).tolist() == pytest.approx(
            [400.5 + lasts_s] * 6, abs=1
        )


def test_a_boat_that_has_left_takes_no_dose():
    results = run(PORT, hazards={"fire": table("station", "co_ppm", 0, 20_000, FULL_S + 6)})
    assert results.people["fed_gas"].eq(0).all() and results.runs["evacuated"][0] == 10


@pytest.mark.parametrize(
    ("waterline", "heel", "rules", "is_lost"),
    [
        (0, 30, {}, False),
        (0, 31, {}, True),
        (0, 31, {"heel_limit": 40}, False),
        (0, 16, {"low_side_limit": 15}, True),
        (9, 11, {}, False),  # The deck's edge goes under at atan(1 / 5), or 11.3 degrees.
        (9, 12, {}, True),
        (10, 12, {}, False),  # A deck at the waterline tells nothing of where the sea is.
    ],
)
def test_the_low_side_has_limits_too(waterline, heel, rules, is_lost):
    given = scenario(craft("low", 0, -5, 1), craft=rules, hazards={"attitude": {"heel": heel}}, max_time=20)
    given["layout"]["waterline"] = waterline
    results = evacsim.run(given, 1, workers=1)
    assert (
        results.runs["craft_lost"][0]
        == is_lost
        == any("then lost" in text and "high" not in text for text in results.warnings)
    )


def test_the_heels_at_which_craft_are_lost():
    given = scenario(PORT, STARBOARD)
    assert evacsim.load_scenario(given).craft_losses.heels_of_loss_deg() == [-30, -20, 20, 30]
    given["layout"]["waterline"] = 9
    edge = math.degrees(math.atan(1 / 5))
    assert evacsim.load_scenario(given).craft_losses.heels_of_loss_deg() == pytest.approx(
        [-20, -edge, edge, 20]
    )


def test_losses_in_launching_take_whole_boats_and_those_at_sea_single_people():
    quick = {"prepare_s": 0, "board_s": 0.5, "clear_s": 0}
    crafts = craft("boat", 0, 5, 10, **quick), craft("slide", 5, 5, 10, kind="slide", **quick)
    rules = {"sea": 2, "loss_in_launching": {"lifeboat": {0: 0, 4: 0.5}}, "loss_at_sea": {"slide": 0.4}}
    results = run(*crafts, runs=60, craft=rules)
    lost = results.people.groupby(["exit", "run"])["cause"].count()
    assert set(lost["boat"]) == {0, 10} and lost["slide"].nunique() > 2
    by_cause = results.summary["fatalities_by_cause"]
    # Three standard errors.
    assert by_cause["launching"] == pytest.approx(2.5, abs=30 * math.sqrt(0.25 * 0.75 / 60))
    assert by_cause["sea"] == pytest.approx(4, abs=30 * math.sqrt(0.4 * 0.6 / 600))
    assert results.expected_fatalities + results.n_evac["mean"].iloc[-1] == pytest.approx(20)


def test_a_failed_launch_that_no_run_has_shown_is_within_the_intervals():
    given = scenario(craft("boat", 0, 5, 10, prepare_s=0), craft={"loss_in_launching": 0.01, "sea": "solas"})
    results = evacsim.run(given, 3, workers=1)
    assert results.expected_fatalities == 0 and results.summary["expected_fatalities_ci95"][1] > 0.01 * 10
    assert "failed launch" in results.warnings[0] and "loss in launching is counted" in str(results)
    study = {"format": 1, "runs": 3, "hazards": [{"name": "a", "frequency": 1, "scenarios": [given]}]}
    assert evacsim.assess_risk(study, workers=1).hazards["pll_high"][0] > 0.01 * 10
    assert "assumed to survive" in str(run(PORT))


def test_a_craft_with_drawn_times_and_crew_survives_an_export(tmp_path):
    boat = craft("boat", 0, 5, 10, crew=2, prepare_s={"normal": [200, 30]}, lower_s=12, deck=DECK)
    layout = scenario(boat)["layout"]
    for name in ("plan.dxf", "plan.geojson"):
        evacsim.export_layout(layout, tmp_path / name)
        evacsim.import_drawing(tmp_path / name, out=tmp_path / f"{name}.yaml", draw=False)
        before, after = (evacsim.check(each).layout.craft[0] for each in (layout, tmp_path / f"{name}.yaml"))
        assert (after.crew, after.prepare_s, after.board_s, after.lower_s) == (
            2,
            before.prepare_s,
            before.board_s,
            before.lower_s,
        )
