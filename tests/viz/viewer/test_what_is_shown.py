import numpy as np
import pygame
import pytest
from desk import TWO_EXITS, hall
from pytest import approx
from support import DECK, exit_door, space, write_scenario

import evacsim
from evacsim.simulation.observer import Status
from evacsim.viz.viewer.decks.overlays import OVERLAYS
from evacsim.viz.viewer.replay.shown_run import band_in_background

ROOMS = {
    "spaces": [space("a", 0, 0, 10, 10), space("b", 10, 0, 20, 10)],
    "doors": [{"id": "ab", "deck": DECK, "line": [[10, 4], [10, 5]]}, exit_door("out", 20, 4, 20, 6)],
}
SLEEPER = [{"spaces": ["b"], "positions": [[19, 1]], "response": 500}]


def band_shown(desk, name, x, y):
    """Which of an overlay's colours the pixel is nearest to, from 1, or 0 for the bare floor."""
    colours = [pygame.Color(colour)[:3] for colour in ("#fbf5e6", *OVERLAYS[name].colours)]
    painted = np.array(colours) * 215 / 255 + np.array(colours[0]) * 40 / 255
    return np.abs(painted - desk.colour_at(x, y)[:3]).sum(axis=1).argmin()


def test_a_persons_card_trail_and_route(open_desk, tmp_path):
    desk = open_desk(hall(tmp_path))
    desk.go_to(24)
    desk.click(desk.pixel(6, 2))
    card = desk.screen.inspector.describe_person(desk.review.selection.number)
    assert {"Responds at": "0:20", "Speed now": "1.00 m/s", "Now in": "hall"}.items() <= card.items()
    routes, frame = desk.screen.scene.routes, desk.review.frame
    trail, route = (np.concatenate([xy for _, xy in way(frame, 0)]) for way in (routes.trail, routes.planned))
    assert trail[[0, -1], 0] == approx([10, 6], abs=0.1)
    assert route[[0, -1], 0] == approx([6, 0], abs=0.1)
    desk.key(pygame.K_END)
    assert desk.screen.inspector.describe_person(0)["Left by"] == "near"


def test_a_planned_route_goes_round_an_obstacle_and_through_the_door(open_desk, tmp_path):
    rooms = ROOMS | {
        "spaces": [ROOMS["spaces"][0] | {"obstacles": [{"rect": [4, 0, 5, 8]}]}, ROOMS["spaces"][1]]
    }
    desk = open_desk(
        write_scenario(tmp_path, rooms, [{"spaces": ["a"], "positions": [[1, 4]], "response": 9}])
    )
    route = np.concatenate([points for _, points in desk.screen.scene.routes.planned(desk.review.frame, 0)])
    # Three sides of 5, 1 and hypot(5, 3.5) m to the door, and 10 m beyond it.
    assert np.linalg.norm(np.diff(route, axis=0), axis=1).sum() == approx(22.1, abs=0.4)


def test_a_doors_card_gives_the_flow_that_the_circular_allows(open_desk, tmp_path):
    desk = open_desk(
        write_scenario(tmp_path, ROOMS, [{"spaces": ["a"], "count": 150, "response": 0, "speed": 1.3}])
    )
    desk.click(desk.pixel(10, 4.5))
    assert desk.review.way_at(desk.review.selection.number).name == "ab"
    desk.go_to(60)
    _, flows = desk.screen.inspector.flows_p_s(0)
    assert 1.1 < flows[-1] <= 1.33 + 1 / 30
    desk.key(pygame.K_END)
    assert desk.screen.inspector.describe_place(0)["Passed so far"] == "150"


def test_density_is_heads_over_floor(open_desk, tmp_path):
    grid = [[2.25 + 0.5 * i, 2.3 + 0.65 * j] for i in range(4) for j in range(3)]
    desk = open_desk(write_scenario(tmp_path, ROOMS, [{"spaces": ["a"], "positions": grid, "response": 9}]))
    assert desk.screen.scene.conditions.density_p_m2(desk.review.frame).max() == approx(12 / 4)


def test_water_is_painted_at_its_depth_and_only_in_its_room(open_desk, tmp_path):
    table = {"water.csv": "time_s,space,depth_m\n0,a,0\n100,a,1.0\n"}
    hazards = {"flood": {"file": "water.csv", "after_end": "hold"}}
    desk = open_desk(write_scenario(tmp_path, ROOMS, SLEEPER, table, hazards=hazards))
    assert band_shown(desk, "water", 3, 8) == 0
    desk.go_to(50)
    assert [band_shown(desk, "water", x, 8) for x in (3, 9.7, 10.3)] == [2, 2, 0]
    desk.go_to(100)
    assert band_shown(desk, "water", 3, 8) == 3
    desk.type("w")
    assert band_shown(desk, "water", 3, 8) == 0


def test_smoke_and_heat_are_painted_at_their_levels(open_desk, tmp_path):
    table = {"fire.csv": "time_s,space,extinction_1_m,temperature_c\n0,a,0,20\n100,a,1,150\n"}
    hazards = {"fire": {"file": "fire.csv", "after_end": "hold"}}
    desk = open_desk(
        write_scenario(tmp_path, ROOMS, SLEEPER, table, hazards=hazards), overlays=["visibility"]
    )
    desk.go_to(100)
    assert band_shown(desk, "visibility", 3, 8) == 3  # 3 / 1 m
    desk.type("t")
    assert band_shown(desk, "temperature", 3, 8) == 3


@pytest.mark.parametrize("heel", [15, -15])
def test_the_section_puts_the_low_side_down(open_desk, tmp_path, heel):
    section = open_desk(hall(tmp_path, hazards={"attitude": {"heel": heel}})).screen.panel._section
    port, starboard = section.to_picture(np.array([(-2.0, 0), (2.0, 0)]), heel)
    right, down = starboard - port
    assert np.degrees(np.arctan2(down, right)) == approx(heel)


def test_the_chance_of_capsize_follows_the_clock(open_desk, tmp_path):
    table = {"ttc.csv": "time_s\n5\n15\n25\n1000\n"}
    desk = open_desk(hall(tmp_path, tables=table, capsize={"model": "samples", "file": "ttc.csv"}))
    desk.go_to(16)
    assert desk.screen.panel.chance_of_capsize() == approx(0.5)


def test_people_who_have_not_finished_are_shown_as_such(open_desk, tmp_path):
    desk = open_desk(hall(tmp_path, max_time=22.5))
    desk.key(pygame.K_END)
    assert (desk.time_s, desk.screen.panel.counts()[Status.UNFINISHED]) == (22.5, 1)
    desk.go_to(22.4)
    assert desk.screen.scene.positions().points[0, 0] == approx(7.6, abs=0.1)


def test_odd_names_are_drawn(open_desk, tmp_path):
    layout = TWO_EXITS | {"decks": [{"id": DECK, "z": 0, "name": "甲板 🚢\u200b" * 20}]}
    desk = open_desk(write_scenario(tmp_path, layout, [{"spaces": ["hall"], "count": 1}], name="\u200b"))
    assert desk.screen.panel.counts().sum() == 1


def test_watching_does_not_change_a_run(open_desk):
    path = evacsim.example_path("scenarios/restaurant_fire.yaml")
    desk = open_desk(path, run=2)
    desk.key(pygame.K_END)
    model = evacsim.EvacuationModel(desk.recording.scenario, run=2)
    model.run_model()
    assert desk.recording.model.people().equals(model.people())


def test_a_live_run_gets_its_band_from_a_second_process(open_desk, tmp_path):
    desk = open_desk(hall(tmp_path))
    with band_in_background(desk.recording.scenario) as coming:
        desk.review.subject.coming_band = coming
        coming.result(timeout=120)
    desk.wait(0)
    assert desk.review.subject.band["p95"][[28, 30]].tolist() == [0, 1]
