"""The viewer's window."""

import pygame

from evacsim.viz.viewer.controls import Controls
from evacsim.viz.viewer.display import Display
from evacsim.viz.viewer.review import Review
from evacsim.viz.viewer.screen import Screen

# The real time that the model may take in one frame: when playing, and when there is a way to catch up.
BUDGET_S, HURRIED_BUDGET_S = 0.015, 0.08


class Window(Display):
    """The viewer's window, which advances the run and draws it."""

    def __init__(self, review: Review, screen: Screen, size: tuple[int, int] | None = None) -> None:
        self._review, self._screen, self._controls = review, screen, Controls(review, screen)
        super().__init__(review.subject.recording.scenario.name, size)

    def handle(self, event: pygame.event.Event) -> None:
        self._controls.handle(event)

    def draw(self, surface: pygame.Surface, real_s: float) -> None:
        self._review.update(real_s, HURRIED_BUDGET_S if self._review.playback.is_behind else BUDGET_S)
        self._screen.draw(surface)
