"""The bars round the drawing: choices above, the transport and the timeline below."""

from collections.abc import Callable, Iterable
from functools import partial

import pygame
from pygame import Rect

from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.colourings import COLOURINGS
from evacsim.viz.viewer.decks.camera import Camera
from evacsim.viz.viewer.panels.chart import minute_marks
from evacsim.viz.viewer.playback import SPEEDS
from evacsim.viz.viewer.review import Review

Choice = tuple[str, Callable[[], object], bool]
OVERLAY_NAMES = ("density", "water", "visibility", "temperature", "routes")


def _draw_choices(canvas: Canvas, x: int, y: int, title: str, choices: Iterable[Choice]) -> int:
    if title:
        x = canvas.text(title, 14, theme.FAINT_TEXT, midleft=(x, y)).right + canvas.px(8)
    for label, press, is_on in choices:
        x = canvas.button(label, press, is_on=is_on, midleft=(x, y)).right + canvas.px(4)
    return x + canvas.px(18)


def draw_toolbar(canvas: Canvas, rect: Rect, review: Review, camera: Camera) -> None:
    canvas.surface.fill(theme.PANEL, rect)
    views: list[Choice] = [
        ("All", partial(camera.show, None), camera.deck is None),
        ("▲", partial(camera.shift_deck, -1), False),
        ("▼", partial(camera.shift_deck, 1), False),
        ("Fit", camera.fit, False),
    ]
    colourings = [
        (n.title(), partial(setattr, review, "colouring", n), review.colouring == n) for n in COLOURINGS
    ]
    overlays = [(n.title(), partial(review.toggle_overlay, n), n in review.overlays) for n in OVERLAY_NAMES]
    x = rect.left + canvas.px(16)
    for title, choices in (("Decks", views), ("Colour", colourings), ("Overlays", overlays)):
        x = _draw_choices(canvas, x, rect.centery, title, choices)
    canvas.button("? Help", review.toggle_help, midright=(rect.right - canvas.px(12), rect.centery))


def draw_transport(canvas: Canvas, rect: Rect, review: Review) -> Rect:
    """Returns the timeline, whose width stands for the review's span."""
    canvas.surface.fill(theme.PANEL, rect)
    playback, x, y = review.playback, rect.left + canvas.px(16), rect.bottom - canvas.px(25)
    x = canvas.button(
        "Pause" if playback.is_playing else "Play", playback.toggle, width=80, midleft=(x, y)
    ).right
    moves: list[Choice] = [
        ("Start", partial(playback.seek, 0), False),
        ("-1 s", partial(playback.step, -1), False),
        ("+1 s", partial(playback.step, 1), False),
        ("First movement", playback.skip_to_movement, False),
    ]
    x = _draw_choices(canvas, x + canvas.px(4), y, "", moves)
    speeds = [(f"{speed}x", partial(playback.set_speed, speed), playback.speed == speed) for speed in SPEEDS]
    x = _draw_choices(canvas, x, y, "Speed", speeds)
    changes: list[Choice] = [("Click to close", review.toggle_what_if, review.closes_on_click)]
    if review.subject.recording.changes:
        changes += [("Undo", review.undo, False), ("Save", review.save, False)]
    _draw_choices(canvas, x, y, "What if", changes)
    timeline = Rect(rect.left + canvas.px(24), rect.top, rect.width - canvas.px(48), canvas.px(42))
    _draw_timeline(canvas, timeline, review)
    return timeline


def _draw_timeline(canvas: Canvas, rect: Rect, review: Review) -> None:
    recording, span_s, y = review.subject.recording, review.span_s, rect.top + canvas.px(15)

    def x_of(time_s: float) -> float:
        return rect.left + rect.width * min(1, time_s / span_s)

    for until_s, colour in (
        (span_s, theme.RAISED),
        (recording.recorded_s, theme.RULE),
        (review.playback.time_s, theme.SKY),
    ):
        canvas.surface.fill(colour, (rect.left, y - canvas.px(4), x_of(until_s) - rect.left, canvas.px(8)))
    for mark in minute_marks(0.98 * span_s, 16)[1:]:
        canvas.text(f"{mark:g} min", 12, theme.FAINT_TEXT, midtop=(x_of(60 * mark), y + canvas.px(8)))
    for event in recording.scenario.events:
        if event.at_s <= span_s:
            canvas.surface.fill(
                theme.ORANGE, (x_of(event.at_s) - 1, y - canvas.px(9), canvas.px(3), canvas.px(18))
            )
    pygame.draw.circle(canvas.surface, theme.WHITE, (x_of(review.playback.time_s), y), canvas.px(9))
