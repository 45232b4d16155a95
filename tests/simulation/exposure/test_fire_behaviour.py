import pytest
from support import finish, load, outcomes

from evacsim.verification.setup_folder import door, exit_door, people, space

# From x = 25, the aft exit is 25 m away through "aft", and the forward one 45 m away.
ROOMS = [space("aft", 0, 0, 10, 2), space("middle", 10, 0, 40, 2), space("forward", 40, 0, 70, 2)]
DOORS = [door("a", 10, 0, 10, 2), door("f", 40, 0, 40, 2)]
EXITS = [exit_door("aft_out", 0, 0, 0, 2), exit_door("forward_out", 70, 0, 70, 2)]
PASSAGE = {"spaces": ROOMS, "doors": DOORS + EXITS}
WALKER = people("middle", positions=[[25, 1]], speed=1)
STATIONS = {
    "spaces": [r | {"kind": "public" if r["id"] == "middle" else "assembly"} for r in ROOMS],
    "doors": DOORS,
}


def burn(folder, rows, population=(WALKER,), layout=PASSAGE, rules=None, **settings):
    table = "time_s,space,temperature_c,extinction_1_m,co_ppm\n" + "\n".join(rows)
    fire = {"file": "fire.csv", "after_end": "hold", "speed_law": "none"} | (rules or {})
    return finish(
        load(folder, layout, list(population), {"fire.csv": table}, hazards={"fire": fire}, **settings)
    )


@pytest.mark.parametrize(
    ("air", "rules", "sets_off_s"),
    [
        ("20,1,0", {}, 110 + 20),  # a tenth of the way up the ramp
        ("70,0,0", {}, 150 + 20),
        ("220,0,0", {}, 120),  # past 60 C before the 20 s are up
        ("20,1,0", {"cues": {"extinction_1_m": 0.5}}, 150 + 20),
        ("20,0,400", {}, 1500),
        ("20,1,0", {"wakes": False}, 1500),
    ],
)
def test_smoke_or_heat_wakes_a_sleeper_before_the_alarm(tmp_path, air, rules, sets_off_s):
    rows, sleeper = ["100,middle,20,0,0", f"200,middle,{air}"], WALKER | {"response": 500, "roused": 20}
    row = burn(tmp_path, rows, [sleeper], rules=rules, procedure={"alarm_at": 1000}).people().iloc[0]
    assert row["evacuated_s"] == pytest.approx(sets_off_s + 25, abs=1)


def test_smoke_next_door_wakes_nobody(tmp_path):
    assert burn(tmp_path, ["0,forward,90,5,0"], [WALKER | {"response": 300}]).people()["response_s"][0] == 300


@pytest.mark.parametrize("air", ["20,2,0", "90,0,0"])
def test_people_walk_up_to_an_untenable_space_before_they_turn(tmp_path, air):
    row = burn(tmp_path, [f"0,aft,{air}"]).people().iloc[0]
    # They see through the door from 2 to 3 m.
    assert (row["exit"], row["fed_heat"]) == ("forward_out", 0)
    assert 45 + 2 * 12 - 0.5 <= row["evacuated_s"] <= 45 + 2 * 13 + 0.5


@pytest.mark.parametrize(
    ("air", "rules"), [("55,0.5,0", {}), ("20,0,5000", {}), ("90,2,0", {"turn_back": False})]
)
def test_nobody_turns_from_tenable_air_or_from_gas_that_cannot_be_sensed(tmp_path, air, rules):
    assert burn(tmp_path, [f"0,aft,{air}"], rules=rules).people()["evacuated_s"][0] == pytest.approx(
        25, abs=0.1
    )


def test_an_own_goal_is_given_up_for_a_safe_exit(tmp_path):
    assert (
        burn(tmp_path, ["0,aft,90,2,0"], [WALKER | {"goal": "aft_out"}]).people()["exit"][0] == "forward_out"
    )


@pytest.mark.parametrize(("rule", "outcome"), [("push_on", "evacuated"), ("stay", "trapped")])
def test_with_no_way_round(tmp_path, rule, outcome):
    layout = PASSAGE | {"doors": [*DOORS, EXITS[0]]}
    model = burn(tmp_path, ["0,aft,90,2,0"], layout=layout, rules={"no_way_round": rule}, max_time=100)
    assert outcomes(model) == {outcome: 1}


def test_between_heat_and_smoke_people_take_the_smoke(tmp_path):
    row = burn(tmp_path, ["0,aft,300,2,0", "0,forward,20,2,0"]).people().iloc[0]
    assert (row["exit"], row["fed_heat"]) == ("forward_out", 0)


@pytest.mark.parametrize(
    ("group", "crew_help", "is_warned"),
    [("crew_male", True, True), ("crew_male", False, False), ("male_30_50", True, False)],
)
def test_only_crew_pass_on_what_they_have_seen(tmp_path, group, crew_help, is_warned):
    scout = people("middle", positions=[[15, 0.4]], speed=1, group=group)
    follower = WALKER | {"positions": [[25, 1.6]], "response": 10}
    model = burn(tmp_path, ["0,aft,90,2,0"], [scout, follower], procedure={"crew_help": crew_help})
    detour_s = model.people()["evacuated_s"][1] - (10 + 45)
    assert detour_s < 3 if is_warned else detour_s > 23


def test_a_lifejacket_beyond_the_fire_is_given_up(tmp_path):
    layout = STATIONS | {"spaces": [ROOMS[0] | {"kind": "cabin", "capacity": 1}, *STATIONS["spaces"][1:]]}
    row = burn(tmp_path, ["0,aft,90,2,0"], [WALKER | {"lifejacket": 1}], layout, max_time=99).people().iloc[0]
    assert (row["fed_heat"], row["assembled_s"]) == (0, pytest.approx(15 + 2 * 12.5, abs=1.5))


@pytest.mark.parametrize(
    ("burning", "rules", "station"),
    [(["aft"], {}, "forward"), (["aft"], {"move_stations": False}, "aft"), (["aft", "forward"], {}, "aft")],
)
def test_a_threatened_station_is_moved_if_another_is_safe(tmp_path, burning, rules, station):
    rows = [row for name in burning for row in (f"100,{name},20,0,0", f"101,{name},20,2,0")]
    early, late = WALKER | {"positions": [[20, 1]]}, WALKER | {"positions": [[24, 1]], "response": 150}
    model = burn(tmp_path, rows, [early, late], STATIONS, rules, max_time=300)
    assert model.people()["station"].tolist()[0] == station
    assert any("threatened" in warning for warning in model.warnings) == (station == "forward")
    if station == "forward":
        # The move is announced, so the latecomer goes straight there.
        assert model.people()["assembled_s"][1] == pytest.approx(150 + 16, abs=0.5)


def test_a_smoky_station_is_taken_back_when_the_last_one_gets_hot(tmp_path):
    rows = ["0,aft,20,2,0", "100,forward,20,0,0", "200,forward,220,0,0"]
    model = burn(tmp_path, rows, layout=STATIONS, max_time=600)
    assert model.people().loc[0, ["station", "outcome"]].tolist() == ["aft", "assembled"]
    assert "fire left no assembly station tenable" in model.warnings


BOAT = {"id": "boat", "deck": "lower", "line": [[70, 0], [70, 2]], "capacity": 9}
ONE_STATION = {"spaces": [STATIONS["spaces"][0], *ROOMS[1:]], "doors": DOORS, "craft": [BOAT]}


def test_people_leave_the_only_station_for_the_craft_when_it_gets_hot(tmp_path):
    rows = ["100,aft,20,0,0", "200,aft,320,0,0"]
    assert outcomes(burn(tmp_path, rows, layout=ONE_STATION, procedure={"abandon_at": 900})) == {
        "evacuated": 1
    }


def test_people_who_will_not_pass_the_smoke_to_their_craft_are_trapped(tmp_path):
    model = burn(
        tmp_path, ["0,forward,20,2,0"], layout=ONE_STATION, rules={"no_way_round": "stay"}, max_time=900
    )
    assert outcomes(model) == {"trapped": 1}
