"""What the keys and the mouse do, and the help that lists it."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pygame

from evacsim.viz.viewer.colourings import COLOURINGS
from evacsim.viz.viewer.decks.camera import Camera
from evacsim.viz.viewer.review import Review
from evacsim.viz.viewer.screen import Screen

ZOOM_STEP, PAN_STEP_PX, DRAG_FROM_PX = 1.25, 80, 4


class Binding(NamedTuple):
    """Keys and what they do. `actions` are by the character typed, or by pygame's name of the key."""

    keys: str
    meaning: str
    actions: dict[str, Callable[[], object]]


def bindings(review: Review, camera: Camera) -> list[Binding]:
    clock, names = review.playback, list(COLOURINGS)

    def zoom(factor: float) -> None:
        camera.zoom(factor, camera.area.center)

    def next_colouring() -> None:
        review.colouring = names[(names.index(review.colouring) + 1) % len(names)]

    def back_out() -> None:
        if not review.shows_help:
            review.selection, review.closes_on_click = None, False
        review.shows_help = False

    pans = {"left": (1, 0), "right": (-1, 0), "up": (0, 1), "down": (0, -1)}
    overlays = {"d": "density", "w": "water", "v": "visibility", "t": "temperature", "r": "routes"}
    return [
        Binding("Space", "Play or pause", {"space": clock.toggle}),
        Binding(
            ",  .", "One second back, or on", {",": partial(clock.step, -1), ".": partial(clock.step, 1)}
        ),
        Binding(
            "<  >", "One minute back, or on", {"<": partial(clock.step, -60), ">": partial(clock.step, 60)}
        ),
        Binding(
            "[  ]",
            "Slower, or faster",
            {"[": partial(clock.change_speed, False), "]": partial(clock.change_speed, True)},
        ),
        Binding(
            "Home  End",
            "The start, or the end",
            {"home": partial(clock.seek, 0), "end": partial(clock.seek, math.inf)},
        ),
        Binding("M", "The first movement; again, the first passenger's", {"m": clock.skip_to_movement}),
        Binding(
            "Drag, or arrows",
            "Pan",
            {k: partial(camera.pan, (x * PAN_STEP_PX, y * PAN_STEP_PX)) for k, (x, y) in pans.items()},
        ),
        Binding(
            "Wheel, or +  -",
            "Zoom",
            {"+": partial(zoom, ZOOM_STEP), "=": partial(zoom, ZOOM_STEP), "-": partial(zoom, 1 / ZOOM_STEP)},
        ),
        Binding("F", "Fit to the window", {"f": camera.fit}),
        Binding(
            "Page Up, Page Down",
            "One deck: the next above, or below",
            {"page up": partial(camera.shift_deck, -1), "page down": partial(camera.shift_deck, 1)},
        ),
        Binding("A", "All decks", {"a": partial(camera.show, None)}),
        Binding("C", "Colour by state, speed, dose or group", {"c": next_colouring}),
        Binding(
            "D  W  V  T  R",
            "Density, water, visibility, temperature, routes",
            {k: partial(review.toggle_overlay, n) for k, n in overlays.items()},
        ),
        Binding("Click", "Inspect a person, a door or a stair", {}),
        Binding("X", "What if: close or open the chosen door or stair", {"x": review.toggle_selected_way}),
        Binding("I", "What if: let every click close or open", {"i": review.toggle_what_if}),
        Binding("U  S", "Undo a change, or save them as a scenario", {"u": review.undo, "s": review.save}),
        Binding(
            "?  Esc",
            "This help; put away what is open",
            {"?": review.toggle_help, "f1": review.toggle_help, "escape": back_out},
        ),
        Binding("Q", "Quit", {"q": lambda: pygame.event.post(pygame.event.Event(pygame.QUIT))}),
    ]


class Controls:
    """Turns keys and the mouse into the viewer's actions."""

    def __init__(self, review: Review, screen: Screen) -> None:
        self._review, self._screen, self._camera = review, screen, screen.scene.camera
        listed = bindings(review, self._camera)
        self._actions = {key: action for binding in listed for key, action in binding.actions.items()}
        screen.help_rows = [(binding.keys, binding.meaning) for binding in listed]
        self._drag: str | None = None  # scrubbing, pressed or panning
        self._from = (0, 0)

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN:
            typed = getattr(event, "unicode", "").lower()
            if action := self._actions.get(typed) or self._actions.get(pygame.key.name(event.key)):
                action()
        elif event.type == pygame.MOUSEWHEEL and self._camera.area.collidepoint(self._screen.pointer):
            self._camera.zoom(ZOOM_STEP**event.y, self._screen.pointer)
        elif event.type == pygame.MOUSEMOTION:
            self._move(event.pos)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self._press(event.pos)
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            if self._drag == "pressed":
                self._review.select(
                    self._screen.scene.pick(event.pos, people_too=not self._review.closes_on_click)
                )
            self._drag = None

    def _press(self, pixel: tuple[int, int]) -> None:
        screen = self._screen
        screen.pointer = self._from = pixel
        if button := next((b for b in reversed(screen.buttons.values()) if b.rect.collidepoint(pixel)), None):
            button.press()
        elif screen.timeline.inflate(2 * DRAG_FROM_PX, 0).collidepoint(pixel):
            # The span of a live run may change under the pointer, which must not move the clock.
            self._drag, self._span_s = "scrubbing", self._review.span_s
            self._move(pixel)
        elif self._camera.area.collidepoint(pixel):
            self._drag = "pressed"

    def _move(self, pixel: tuple[int, int]) -> None:
        self._screen.pointer, timeline = pixel, self._screen.timeline
        if self._drag == "scrubbing":
            self._review.playback.seek(round(self._span_s * (pixel[0] - timeline.left) / timeline.width))
        elif self._drag == "panning" or (self._drag and math.dist(pixel, self._from) > DRAG_FROM_PX):
            self._camera.pan((pixel[0] - self._from[0], pixel[1] - self._from[1]))
            self._drag, self._from = "panning", pixel
