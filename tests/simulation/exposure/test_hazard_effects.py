import math

import pytest
from support import CORRIDOR, finish, last_out_s, load, outcomes

import evacsim
from evacsim.verification import imo_setups
from evacsim.verification.setup_folder import door, exit_door, people, space

WALKER = people("corridor", positions=[[0, 1]], speed=1)
SLEEPER = WALKER | {"response": 900}
# From the middle room, the aft exit is 11 m away and the forward one 29 m.
THREE_ROOMS = {
    "spaces": [space("aft", 0, 0, 10, 2), space("middle", 10, 0, 20, 2), space("forward", 20, 0, 40, 2)],
    "doors": [
        door("a", 10, 0, 10, 2),
        door("f", 20, 0, 20, 2),
        exit_door("aft_out", 0, 0, 0, 2),
        exit_door("forward_out", 40, 0, 40, 2),
    ],
}
IN_THE_MIDDLE = people("middle", positions=[[11, 1]], speed=1)


def run_with(folder, hazard, table, layout=CORRIDOR, population=(WALKER,), rules=None, **settings):
    hazards = {hazard: {"file": "table.csv", "after_end": "hold"} | (rules or {})}
    return finish(load(folder, layout, list(population), {"table.csv": table}, hazards=hazards, **settings))


def station_aft(**fittings):
    aft, *others = THREE_ROOMS["spaces"]
    return {"spaces": [aft | {"kind": "assembly"}, *others], "doors": THREE_ROOMS["doors"][:2]} | fittings


def water(*rows):
    return "time_s,space,depth_m\n" + "\n".join(rows)


@pytest.mark.parametrize(
    ("attitude", "time_s"),
    [({}, 40), ({"heel": 20}, 72.5), ({"heel": -20}, 72.5), ({"trim": 10}, 40 / 0.8075)],
)
def test_forty_metres_on_an_inclined_deck(tmp_path, attitude, time_s):
    model = finish(load(tmp_path, CORRIDOR, [WALKER], hazards={"attitude": attitude}))
    assert last_out_s(model) == pytest.approx(time_s, abs=0.05)


def test_heel_and_trim_add_up_to_the_steepest_slope(tmp_path):
    angle = math.degrees(math.acos(math.sqrt(math.cos(math.radians(20)))))
    model = finish(load(tmp_path, CORRIDOR, [WALKER], hazards={"attitude": {"heel": angle, "trim": angle}}))
    assert last_out_s(model) == pytest.approx(72.5, abs=0.05)


def test_a_growing_heel_is_followed(tmp_path):
    """With heel = t / 2, the distance walked is (e t - 70 (exp(t / 70) - 1)) / (e - 1)."""
    time_s = last_out_s(run_with(tmp_path, "attitude", "time_s,heel_deg\n0,0\n100,50"))
    assert (math.e * time_s - 70 * math.expm1(time_s / 70)) / (math.e - 1) == pytest.approx(40, abs=0.05)


def test_nobody_walks_at_35_degrees(tmp_path):
    model = finish(load(tmp_path, CORRIDOR, [WALKER], hazards={"attitude": {"heel": 35}}, max_time=100))
    assert outcomes(model) == {"unfinished": 1}


def test_water_slows_by_postacchini(tmp_path):
    assert last_out_s(run_with(tmp_path, "flood", water("0,corridor,0.5"))) == pytest.approx(
        40 * 1.34 / 0.787, rel=1e-3
    )


def test_smoke_slows_once_and_only_where_it_is(tmp_path):
    model = run_with(
        tmp_path,
        "fire",
        "time_s,space,extinction_1_m\n0,middle,6.193",
        THREE_ROOMS,
        [IN_THE_MIDDLE | {"goal": "forward_out"}],
    )
    assert last_out_s(model) == pytest.approx(9 / 0.5 + 20, abs=0.55)


def test_dose_follows_a_rising_level_and_stops_on_leaving(tmp_path):
    table = run_with(tmp_path, "fire", "time_s,space,hcl_ppm\n0,corridor,0\n100,corridor,11400").people()
    assert table["fed_gas"][0] == pytest.approx(114 * 40**2 / 2 / 60 / 114_000, rel=1e-3)
    assert table["fed_heat"][0] == 0


def test_someone_overcome_before_responding_never_walks(tmp_path):
    tables = {"fire.csv": "time_s,space,temperature_c,co_ppm\n0,corridor,150,100"}
    hazards = {"fire": {"file": "fire.csv", "after_end": "hold", "wakes": False}}
    model = finish(load(tmp_path, CORRIDOR, [SLEEPER], tables, hazards=hazards))
    row, (person,) = model.people().iloc[0], model.agents
    assert row["outcome"] == "incapacitated"
    assert row["incapacitated_s"] == pytest.approx(60 * 4.1e8 * 150**-3.61)
    assert (row["fed_heat"], person.x) == (1, 0)
    assert row["fed_gas"] == pytest.approx(2.7641667e-5 * 100**1.036 * row["incapacitated_s"] / 60)


def test_people_at_a_station_go_on_being_dosed(tmp_path):
    layout = {"spaces": [space("station", 0, 0, 5, 5, kind="assembly")]}
    model = run_with(
        tmp_path, "fire", "time_s,space,hcl_ppm\n0,station,11400", layout, [people("station", count=2)]
    )
    assert model.people()["incapacitated_s"].tolist() == pytest.approx([600, 600])


@pytest.mark.parametrize(("announced", "time_s"), [(True, 25), (False, 25 + 2 * 3)])
def test_deep_water_turns_people_to_another_exit(tmp_path, announced, time_s):
    """Unless it is announced, they find out 2 m from the door."""
    walker, rules = IN_THE_MIDDLE | {"positions": [[14.9, 1]]}, {"announced": announced}
    row = run_with(tmp_path, "flood", water("0,aft,1.3"), THREE_ROOMS, [walker], rules).people().iloc[0]
    assert (row["exit"], row["evacuated_s"]) == ("forward_out", pytest.approx(time_s + 0.1, abs=0.05))


def test_with_no_route_left_people_are_trapped(tmp_path):
    model = run_with(
        tmp_path, "flood", water("0,aft,2", "0,forward,2"), THREE_ROOMS, [IN_THE_MIDDLE], max_time=60
    )
    assert outcomes(model) == {"trapped": 1}


def test_someone_asleep_when_their_only_station_floods_takes_a_boat_directly(tmp_path):
    layout = station_aft(craft=[{"id": "boat", "deck": "lower", "line": [[40, 0], [40, 2]], "capacity": 1}])
    sleepers = people("middle", count=2, response=50)
    assert outcomes(run_with(tmp_path, "flood", water("0,aft,2"), layout, [sleepers])) == {
        "evacuated": 1,
        "trapped": 1,
    }


def test_a_route_that_reopens_is_used(tmp_path):
    table = water("0,forward,2", "0,aft,2", "99.5,aft,2", "99.9,aft,0")
    model = run_with(tmp_path, "flood", table, THREE_ROOMS, [IN_THE_MIDDLE], {"announced": True})
    assert last_out_s(model) == pytest.approx(111, abs=0.05)


def test_someone_who_has_found_both_ways_flooded_goes_back_to_the_one_that_reopens(tmp_path):
    table = water("0,forward,2", "0,aft,2", "99.5,aft,2", "99.9,aft,0")
    model = run_with(tmp_path, "flood", table, THREE_ROOMS, [IN_THE_MIDDLE])
    assert last_out_s(model) == pytest.approx(100 + 18, abs=1)


def test_water_over_the_head_incapacitates(tmp_path):
    table = water("0,corridor,0", "200,corridor,2")
    model = run_with(tmp_path, "flood", table, population=[SLEEPER], rules={"wakes": False})
    assert model.people()["incapacitated_s"][0] == pytest.approx(170 + 30, abs=0.5)


def test_a_stair_leads_up_out_of_the_water(tmp_path):
    """The walk is 1 m on the flat and 1.4 m of stair in water, at a little over half speed or more."""
    setup = imo_setups.stair_walk("up")
    dry_s = last_out_s(finish(load(tmp_path, setup.layout, setup.population)))
    wet_s = last_out_s(run_with(tmp_path, "flood", water("0,below,0.7"), setup.layout, setup.population))
    assert 1 < wet_s - dry_s < 1 + 1.4 + 0.5


def test_a_flooding_station_is_left_for_another(tmp_path):
    layout = THREE_ROOMS | {"doors": THREE_ROOMS["doors"][:2]}
    layout["spaces"] = [
        room | {"kind": "public" if room["id"] == "middle" else "assembly"} for room in layout["spaces"]
    ]
    table = water("0,aft,0", "100,aft,0", "110,aft,1.3")
    model = run_with(tmp_path, "flood", table, layout, [IN_THE_MIDDLE], max_time=400)
    assert [(person.space, person.state) for person in model.agents] == [("forward", "standing")]


def test_people_at_a_station_with_its_way_off_flooded_are_trapped(tmp_path):
    layout = station_aft(doors=[*THREE_ROOMS["doors"][:2], THREE_ROOMS["doors"][3]])
    model = run_with(tmp_path, "flood", water("0,forward,2"), layout, [IN_THE_MIDDLE], max_time=60)
    assert outcomes(model) == {"trapped": 1}


@pytest.mark.parametrize(("max_time", "time_s"), [(220, None), (300, pytest.approx(229, abs=0.05))])
def test_the_assembly_time_waits_for_those_turned_away_from_a_station(tmp_path, max_time, time_s):
    layout = station_aft(doors=[*THREE_ROOMS["doors"][:2], THREE_ROOMS["doors"][3]])
    population = [people("aft", count=1), IN_THE_MIDDLE | {"response": 200}]
    table = water("0,aft,0", "5,aft,0", "6,aft,1.3", "7,aft,0")
    model = run_with(
        tmp_path, "flood", table, layout, population, max_time=max_time, procedure={"abandon_at": 999}
    )
    assert model.assembly_time_s == time_s


def test_a_station_overfilled_by_people_from_a_flooded_one_is_warned_of(tmp_path):
    layout = station_aft()
    layout["spaces"][2] = layout["spaces"][2] | {"kind": "assembly"}
    population = [people("forward", count=80)]
    hazards = {"flood": {"file": "water.csv", "after_end": "hold"}}
    scenario = load(
        tmp_path, layout, population, {"water.csv": water("0,forward,1.3")}, hazards=hazards, max_time=30
    )
    assert any("than can stand in it" in warning for warning in evacsim.run(scenario).warnings)
