import numpy as np
import pygame
import pytest
from desk import hall
from pytest import approx

import evacsim
from evacsim.viz.viewer import theme

SMALL_FERRY = evacsim.example_path("scenarios/small_ferry.yaml")


@pytest.fixture
def desk(open_desk, tmp_path):
    return open_desk(hall(tmp_path))


def test_space_plays_and_pauses_at_the_chosen_speed(desk):
    desk.type(" ")
    desk.wait(0.5)
    assert desk.time_s == 5
    desk.type("[")
    desk.wait(1)
    assert desk.time_s == 10
    desk.press("Pause")
    desk.wait(1)
    assert desk.time_s == 10


def test_the_speed_goes_from_1_to_100(desk):
    desk.type("[" * 9)
    assert desk.review.playback.speed == 1
    desk.type("]" * 9)
    assert desk.review.playback.speed == 100
    desk.press("20x")
    assert desk.review.playback.speed == 20


def test_steps_go_both_ways_and_stop_at_the_ends(desk):
    desk.type("...,")
    assert desk.time_s == 2
    desk.type("<")
    assert desk.time_s == 0
    desk.key(pygame.K_END)
    end_s = desk.time_s
    assert end_s == approx(30, abs=1)
    desk.type(".,")
    assert desk.time_s == end_s - 1


def test_playing_stops_at_the_end_and_then_starts_over(desk):
    desk.press("Play")
    desk.wait(100)
    assert not desk.review.playback.is_playing
    desk.press("Play")
    desk.wait(0.1)
    assert desk.time_s == 1


def test_skipping_finds_the_first_movement_and_then_the_first_passenger(open_desk, tmp_path):
    crew = {"spaces": ["hall"], "positions": [[5, 2]], "response": 7.5, "group": "imo_crew"}
    passenger = {"spaces": ["hall"], "positions": [[10, 2]], "response": 300.5}
    desk = open_desk(hall(tmp_path, [crew, passenger]))
    desk.press("First movement")
    assert desk.time_s == 7
    desk.type("m")
    assert desk.time_s == 300


def test_scrubbing_back_shows_the_same_picture_again(open_desk):
    desk = open_desk(SMALL_FERRY)
    desk.key(pygame.K_END)
    line, span_s = desk.screen.timeline, desk.review.span_s
    half, late = (line.centerx, line.centery), (line.left + 0.9 * line.width, line.centery)
    desk.click(half)
    assert desk.time_s == approx(span_s / 2, abs=2)
    first = pygame.image.tobytes(pygame.display.get_surface(), "RGB")
    desk.drag(half, late)
    assert desk.time_s == approx(0.9 * span_s, abs=2)
    assert pygame.image.tobytes(pygame.display.get_surface(), "RGB") != first
    desk.drag(late, half)
    assert pygame.image.tobytes(pygame.display.get_surface(), "RGB") == first


def test_a_person_is_drawn_where_they_are_between_ticks(desk):
    assert desk.colour_at(10, 2) == pygame.Color(theme.GREY)
    desk.go_to(24.5)
    assert desk.screen.scene.positions().points[0] == approx([5.5, 2], abs=0.1)
    assert desk.colour_at(5.5, 2) == pygame.Color(theme.BLUE)
    assert desk.colour_at(10, 2) == pygame.Color(theme.FLOORS["public"])


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(desk):
    spot, scale = desk.pixel(10, 2).round(), desk.camera.px_per_m
    desk.send(pygame.MOUSEMOTION, pos=tuple(spot))
    desk.send(pygame.MOUSEWHEEL, x=0, y=3)
    assert desk.camera.px_per_m > 1.5 * scale
    assert desk.pixel(10, 2) == approx(spot, abs=1)
    desk.drag(spot, spot + np.array([30, 0]), spot + np.array([100, -40]))
    assert desk.pixel(10, 2) == approx(spot + np.array([100, -40]), abs=1)
    assert desk.review.selection is None
    # The picture follows at once, before it is redrawn.
    inside, outside = (
        pygame.display.get_surface().get_at(desk.pixel(12, y).astype(int).tolist()) for y in (3.7, 4.3)
    )
    assert (inside, outside) == (pygame.Color(theme.FLOORS["public"]), pygame.Color(theme.PAPER))
    desk.type("f")
    assert desk.camera.px_per_m == scale


@pytest.mark.parametrize("size", [(2000, 600), (960, 1200), (50, 20)])
def test_the_ship_fits_a_resized_window(desk, size):
    pygame.display.set_mode(size, pygame.RESIZABLE)
    desk.send(pygame.VIDEORESIZE, size=size, w=size[0], h=size[1])
    assert desk.camera.sees(np.array([desk.pixel(0, 0), desk.pixel(40, 4)])).all()
    assert 40 * desk.camera.px_per_m > 0.7 * size[0]


def test_one_deck_or_all(open_desk):
    desk = open_desk(SMALL_FERRY)
    assert desk.pixel(20, 0, deck=0)[1] < desk.pixel(20, 0, deck=1)[1]
    assert desk.pixel(20, 4)[1] < desk.pixel(20, -4)[1]  # port is up
    desk.key(pygame.K_PAGEDOWN)
    assert desk.colour_at(13, 2) == pygame.Color(theme.FLOORS["assembly"])
    desk.press("▼")
    assert desk.camera.decks[desk.camera.deck].id == "main"
    assert desk.colour_at(20, 4, deck=1) == pygame.Color(theme.FLOORS["corridor"])
    desk.type("a")
    assert desk.camera.shown == [0, 1]


def test_help_opens_and_a_click_only_puts_it_away(desk):
    desk.send(pygame.KEYDOWN, key=pygame.K_SLASH, unicode="?", mod=pygame.KMOD_SHIFT)
    assert desk.colour_at(20, 3.9) == pygame.Color(theme.PANEL)
    desk.press("Play")
    assert not (desk.review.shows_help or desk.review.playback.is_playing)


def test_every_colouring_and_overlay_is_reached_by_key_and_by_button(desk):
    desk.type("ccdwvtr")
    assert (desk.review.colouring, len(desk.review.overlays)) == ("dose", 5)
    for label in ("Group", "Density", "Water", "Visibility", "Temperature", "Routes"):
        desk.press(label)
    assert (desk.review.colouring, desk.review.overlays) == ("group", set())


def test_q_closes_the_window(desk):
    desk.type("q")
    desk.wait(0)
    assert not desk.window.is_open


def test_no_order_of_events_breaks_it(open_desk):
    desk, random = open_desk(SMALL_FERRY), np.random.default_rng(8)
    keys = [pygame.K_END, pygame.K_HOME, pygame.K_PAGEDOWN, pygame.K_PAGEUP, pygame.K_LEFT, pygame.K_ESCAPE]
    for _ in range(60):
        desk.type(random.choice(list(" ,.<>[]m+-facdwvtrxiu?")))
        desk.key(int(random.choice(keys)))
        desk.click(random.uniform((0, 0), (1280, 720)))
        desk.wait(0.3)
        assert desk.screen.panel.counts().sum() == 66
