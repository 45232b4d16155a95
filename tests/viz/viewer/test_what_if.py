import pygame
from desk import hall
from pytest import approx

import evacsim
from evacsim.simulation.observer import Status


def last_out(desk):
    desk.key(pygame.K_END)
    return tuple(desk.recording.model.people().loc[0, ["exit", "evacuated_s"]])


def test_closing_the_near_exit_turns_a_walker_round(open_desk, tmp_path):
    desk = open_desk(hall(tmp_path))
    desk.go_to(24)
    desk.click(desk.pixel(0, 2))
    desk.press("What if it closes now?")
    assert desk.screen.inspector.describe_place(0)["State"] == "Closed"
    assert desk.screen.scene.routes.planned(desk.review.frame, 0)[-1][1][-1, 0] == approx(40, abs=0.1)
    assert last_out(desk) == ("far", approx(24 + 34, abs=0.5))
    desk.press("Undo")
    assert last_out(desk) == ("near", approx(30, abs=0.5))


def test_a_change_after_scrubbing_back_keeps_the_past_and_rewrites_the_rest(open_desk, tmp_path):
    desk = open_desk(hall(tmp_path))
    assert last_out(desk)[0] == "near"
    desk.go_to(22)
    desk.type("i")
    desk.click(desk.pixel(0, 2))
    desk.go_to(26)
    assert [float(desk.recording.frame_at(t)["x"][0]) for t in (21, 22, 26)] == approx([9, 8, 12], abs=0.3)
    desk.click(desk.pixel(0, 2))
    assert last_out(desk) == ("near", approx(26 + 12, abs=0.6))


def test_a_change_that_the_scenarios_events_contradict_is_refused(open_desk, tmp_path):
    desk = open_desk(hall(tmp_path, events=[{"at": 1, "close": "near"}, {"at": 10, "open": "near"}]))
    desk.go_to(5)
    desk.click(desk.pixel(0, 2))
    desk.type("x")
    assert "is not closed then" in desk.review.notice
    assert desk.recording.changes == []


def test_saved_changes_give_the_same_run_in_batch(open_desk):
    desk = open_desk(evacsim.example_path("scenarios/small_ferry.yaml"), run=1)
    desk.go_to(450)
    desk.type("i")
    desk.click(desk.pixel(23.4, 0.8, deck=1))
    assert desk.recording.changes[0].close.stair == ["stair_main_up"]
    desk.go_to(520)
    assert desk.screen.panel.counts()[Status.TRAPPED] > 0
    desk.click(desk.pixel(23.4, 0.8, deck=1))
    desk.key(pygame.K_END)
    desk.type("ss")
    assert [path.parent.name for path in desk.review.saved] == ["what_if_1", "what_if_2"]
    batch, watched = evacsim.run(desk.review.saved[0], 2, workers=1).people, desk.recording.model.people()
    assert batch[batch["run"] == 1]["assembled_s"].tolist() == watched["assembled_s"].tolist()
    assert batch[batch["run"] == 1]["evacuated_s"].tolist() == watched["evacuated_s"].tolist()
