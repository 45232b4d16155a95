"""The ways in which other simulators are reported to fail."""

import numpy as np
import pytest
import shapely
from support import finish, last_out_s, load, moved, nearest_neighbour_m, outcomes, steps_off_the_floor

import evacsim
from evacsim.verification import imo_setups
from evacsim.verification.measures import crossing_times_s, saturated_flow, steps_of
from evacsim.verification.setup_folder import door, exit_door, people, space

MEASURED = {"profile": "measured"}


def two_halls(width, length=15):
    return {
        "spaces": [
            space("west", -10, -5, 0, 5),
            space("link", 0, 0, length, width),
            space("east", length, -5, length + 10, 5),
        ],
        "doors": [
            door("west_door", 0, 0, 0, width),
            door("east_door", length, 0, length, width),
            exit_door("west_out", -10, -5, -10, 5),
            exit_door("east_out", length + 10, -5, length + 10, 5),
        ],
    }


@pytest.mark.parametrize("nudge", [0, 1e-4, -1e-4, 1e-9])
@pytest.mark.parametrize("speed", [0.3, 1.85, 3.0])
def test_nobody_sticks_at_a_corner_or_a_door_post(tmp_path, nudge, speed):
    """Every start lies exactly in line with a wall, a corner or a post, or just beside that line."""
    outline = [(0, 0), (6, 0), (6, 6), (0, 6), (0, 4), (4, 4 + nudge), (4 + nudge, 2), (0, 2)]
    layout = {
        "spaces": [space("hook", *outline), space("end", -2, 4, 0, 6)],
        "doors": [door("post", 0, 5.5 + nudge, 0, 6), exit_door("out", -1, 4, -0.5, 4)],
    }
    starts = [[1, 1], [4, 1], [5, 2], [5, 4], [4, 5.5], [0.2, 4.2], [3, 1], [5, 3]]
    population = [people("hook", positions=[at], speed=speed, response=60 * i) for i, at in enumerate(starts)]
    table = finish(load(tmp_path, layout, population)).people()
    longest_way_m = 14
    assert (table["evacuated_s"] - table["response_s"] < longest_way_m / speed + 1).all()


def test_a_crowd_rounds_a_bend_at_the_flow_of_a_corridor(tmp_path):
    outline = [(-10, 0), (0, 0), (0, 10), (-2, 10), (-2, 2), (-10, 2)]
    layout = {
        "spaces": [space("hall", -20, -4, -10, 6), space("bend", *outline)],
        "doors": [door("in", -10, 0, -10, 2), exit_door("out", -2, 10, 0, 10)],
    }
    model = finish(load(tmp_path, layout, [people("hall", count=250)], movement=MEASURED))
    # The measured corridor speeds give 1.36 to 1.61 persons/m/s near capacity.
    assert 1.2 < saturated_flow(model.people()["evacuated_s"].to_numpy()) / 2 < 1.8


def test_a_wide_exit_met_from_the_side_is_used_along_its_width(tmp_path):
    layout = {"spaces": [space("room", 0, 0, 10, 30)], "doors": [exit_door("out", 10, 0, 10, 6)]}
    model = finish(load(tmp_path, layout, [people("room", count=800)]))
    assert 1.1 < saturated_flow(model.people()["evacuated_s"].to_numpy()) / 6 < 1.33


@pytest.mark.parametrize("profile", ["imo", "measured"])
def test_no_arch_holds_a_door(tmp_path, profile):
    setup = imo_setups.large_room(2)
    scenario = load(tmp_path, setup.layout, setup.population, movement={"profile": profile})
    table = finish(scenario).people()
    assert (table["outcome"] == "evacuated").all()
    assert all(np.diff(np.sort(times)).max() < 3 for _, times in table.groupby("exit")["evacuated_s"])


@pytest.mark.parametrize(("gap", "is_used"), [(0.6, True), (0.46, True), (0.4, False)])
def test_routes_take_exactly_the_gaps_that_bodies_pass(tmp_path, gap, is_used):
    walls = [{"rect": [5, 0, 5.5, 2]}, {"rect": [5, 2 + gap, 5.5, 18]}]
    layout = {
        "spaces": [space("room", 0, 0, 10, 20, obstacles=walls)],
        "doors": [exit_door("out", 10, 1, 10, 3)],
    }
    starts = [[x, y] for x in (1, 2, 3, 4) for y in (1, 2, 3, 4)]
    model = finish(load(tmp_path, layout, [people("room", positions=starts)]), record=True)
    assert outcomes(model) == {"evacuated": 16}
    assert (model.trajectories()["y"].max() < 10) == is_used


@pytest.mark.parametrize("group", ["imo_passengers", "imo_crew"])
def test_a_crowd_gets_through_a_half_metre_door(tmp_path, group):
    model = finish(
        load(tmp_path, two_halls(0.5, 1), [people("west", count=60, group=group, goal="east_out")])
    )
    assert last_out_s(model) < 60 / (1.1 * 0.5) + 45


@pytest.mark.parametrize("run", range(3))
def test_crew_pass_a_stream_in_a_narrow_corridor(tmp_path, run):
    population = [
        people("east", count=4, group="imo_crew", goal="west_out", response=25),
        people("west", count=150, group="imo_passengers", goal="east_out"),
    ]
    scenario = load(tmp_path, two_halls(0.9), population)
    model = finish(scenario, run=run, record=True)
    passed_s = crossing_times_s(steps_of(model), 0)
    assert outcomes(model) == {"evacuated": 154}
    assert passed_s[:4].max() < np.sort(passed_s[4:])[-15], "the crew waited for the stream to end"
    assert steps_off_the_floor(scenario, model) == 0


@pytest.mark.parametrize("run", range(3))
def test_crew_pass_a_stream_on_a_stair(tmp_path, run):
    population = [
        people("above", count=4, group="imo_crew", goal="down", response=30),
        people("below", count=120, group="imo_passengers", goal="up"),
    ]
    model = finish(load(tmp_path, imo_setups.stair_crowd("up", 0.9).layout, population), run=run, record=True)
    passed_s = crossing_times_s(steps_of(model), 0)
    assert outcomes(model) == {"evacuated": 124}
    assert passed_s[:4].max() < np.sort(passed_s[4:])[-15], "the crew waited for the stream to end"


@pytest.mark.parametrize("profile", ["imo", "measured"])
@pytest.mark.parametrize("run", range(3))
def test_two_full_crowds_cross_in_a_narrow_corridor(tmp_path, profile, run):
    population = [
        people(a, count=150, group="imo_passengers", goal=f"{b}_out")
        for a, b in (("west", "east"), ("east", "west"))
    ]
    model = finish(load(tmp_path, two_halls(1.2), population, movement={"profile": profile}), run=run)
    one_way_s = 300 / (1.33 * 1.2)
    assert one_way_s < last_out_s(model) < 3 * one_way_s


@pytest.mark.parametrize(
    "shape", [(0, 0, 10, 7), (0, 0, 25, 2.8), ((0, 0), (10, 0), (10, 11.5), (6, 11.5), (6, 4), (0, 4))]
)
def test_a_station_fills_to_capacity_without_blocking_its_door(tmp_path, shape):
    layout = {
        "spaces": [space("hall", -15, -5, 0, 10), space("station", *shape, kind="assembly", capacity=200)],
        "doors": [door("in", 0, 1, 0, 2.2)],
    }
    model = finish(load(tmp_path, layout, [people("hall", count=200, group="imo_passengers")]))
    assert outcomes(model) == {"assembled": 200}
    assert model.assembly_time_s < 200 / (1.1 * 1.2) + 10
    assert {person.state for person in model.agents} == {"standing"}
    assert nearest_neighbour_m([(person.x, person.y) for person in model.agents]).min() > 0.35


def test_those_who_have_not_responded_wall_nobody_in(tmp_path):
    layout = {"spaces": [space("corridor", 0, 0, 10, 0.9)], "doors": [exit_door("out", 10, 0, 10, 0.9)]}
    sleepers = [[x, y] for x in (5, 5.4, 9.7) for y in (0.25, 0.65)]
    population = [
        people("corridor", positions=[[1, 0.45]], speed=1),
        people("corridor", positions=sleepers, response=900),
    ]
    table = finish(load(tmp_path, layout, population)).people()
    assert 9 < table["evacuated_s"][0] < 40


def test_a_crush_presses_nobody_into_a_wall_or_onto_another(tmp_path):
    setup = imo_setups.small_room("crush", count=160)
    frames = finish(load(tmp_path, setup.layout, setup.population), record=True).trajectories()
    walls = shapely.LineString([(8, 3), (8, 5), (0, 5), (0, 0), (8, 0), (8, 2)])
    assert shapely.distance(walls, shapely.points(frames[["x", "y"]])).min() > 0.18 - 1e-9
    assert min(nearest_neighbour_m(own[["x", "y"]]).min() for _, own in frames.groupby("frame")) > 0.2


@pytest.mark.parametrize("other", ["behind a wall", "behind a screen", "on another deck"])
def test_nobody_is_felt_through_a_wall_or_a_deck(tmp_path, other):
    layout = {
        "decks": [{"id": "lower", "z": 0}, {"id": "upper", "z": 2.5}],
        "spaces": [space("mine", 0, 0, 21, 0.5)],
        "doors": [exit_door("out", 21, 0, 21, 0.5)],
    }
    where, y = "theirs", 0.7
    if other == "behind a wall":
        layout["spaces"].append(space("theirs", 0, 0.5, 21, 1))
        layout["doors"].append(door("between", 0, 0.5, 0.5, 0.5))
    elif other == "behind a screen":
        layout["spaces"] = [space("mine", 0, 0, 21, 1.1, obstacles=[{"rect": [0.6, 0.5, 21, 0.51]}])]
        where = "mine"
    else:
        layout["spaces"].append(space("theirs", 0, 0, 21, 0.5, deck="upper"))
        layout["doors"].append(exit_door("up", 21, 0, 21, 0.5, deck="upper"))
        y = 0.25
    y -= 0.15 * (other != "on another deck")
    crowd = people(where, positions=[[x / 2, y] for x in range(4, 40)], response=500)
    table = finish(load(tmp_path, layout, [people("mine", positions=[[1, 0.25]], speed=1), crowd])).people()
    assert table["evacuated_s"][0] == pytest.approx(20, abs=0.01)


@pytest.mark.parametrize("degrees", [0, 33])
@pytest.mark.parametrize("size", [(8, 5), (2, 30), (1.2, 20), (3, 3), (30, 20)])
def test_placement_reaches_four_people_a_square_metre(tmp_path, size, degrees):
    layout = moved({"spaces": [space("room", 0, 0, *size)], "doors": [exit_door("out", 0, 0, 1, 0)]}, degrees)
    count = int(4 * size[0] * size[1])
    scenario = load(
        tmp_path, layout, [people("room", count=count // 2), people("room", count=count - count // 2)]
    )
    points = np.array([(person.x, person.y) for person in evacsim.EvacuationModel(scenario).agents])
    assert len(points) == count
    assert nearest_neighbour_m(points).min() > 0.399
    assert shapely.contains_xy(scenario.ship.layout.spaces[0].polygon.buffer(-0.18), *points.T).all()


def test_a_closet_too_small_to_stand_in_leaves_its_share_to_the_hall(tmp_path):
    closet = {"id": "closet", "kind": "public", "polygon": [[0, 0], [1.9, 0], [1.5, -0.6]]}
    hall = space("hall", 0, 0, 10, 10) | {"kind": "public"}
    doors = [door("hatch", 0, 0, 1.9, 0), exit_door("out", 0, 4, 0, 6)]
    layout = {"spaces": [hall, closet | {"deck": hall["deck"]}], "doors": doors}
    model = finish(load(tmp_path, layout, [{"spaces": {"kind": "public"}, "count": 30, "response": 0}]))
    assert model.people()["start_space"].value_counts().loc[lambda n: n > 0].to_dict() == {"hall": 30}


def test_a_crowd_that_cannot_fit_is_refused(tmp_path):
    setup = imo_setups.small_room("crush", count=400)
    with pytest.raises(
        evacsim.InputError, match=r"scenario.yaml, line \d+: 400 people do not fit into 'room'"
    ):
        load(tmp_path, setup.layout, setup.population)
