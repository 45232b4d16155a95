"""The window, and the loop that keeps it alive."""

import pygame

from evacsim.files.errors import Place
from evacsim.viz.viewer.controls import Controls
from evacsim.viz.viewer.review import Review
from evacsim.viz.viewer.screen import Screen

FRAMES_A_SECOND = 60
SMALLEST_SIZE = (960, 540)
# The real time that the model may take in one frame: when playing, and when there is a way to catch up.
BUDGET_S, HURRIED_BUDGET_S = 0.015, 0.08
LONGEST_FRAME_S = 0.25


def require_display() -> None:
    try:
        pygame.display.init()
        has_display = pygame.display.get_driver() not in ("dummy", "offscreen")
    except pygame.error:
        has_display = False
    if not has_display:
        raise Place("view").error(
            "there is no display to open a window on",
            "Add `--snapshot picture.png --at SECONDS` or `--record film.gif`, or connect with `ssh -X`.",
        )


class Window:
    def __init__(self, review: Review, screen: Screen, size: tuple[int, int] | None = None) -> None:
        self._review, self._screen, self._controls = review, screen, Controls(review, screen)
        pygame.display.init()
        desktop = pygame.display.get_desktop_sizes()[0]
        pygame.display.set_caption(f"evacsim: {review.subject.recording.scenario.name}".replace("\0", ""))
        pygame.display.set_mode(size or [int(0.9 * side) for side in desktop], pygame.RESIZABLE)
        pygame.key.set_repeat(400, 60)
        self.is_open = True

    def show_frame(self, real_s: float) -> None:
        for event in pygame.event.get():
            self.is_open &= event.type != pygame.QUIT
            self._controls.handle(event)
        self._review.update(real_s, HURRIED_BUDGET_S if self._review.playback.is_behind else BUDGET_S)
        window = pygame.display.get_surface()
        # A window that is too small shows a corner of the picture.
        size = tuple(map(max, SMALLEST_SIZE, window.get_size()))
        surface = window if size == window.get_size() else pygame.Surface(size)
        self._screen.draw(surface)
        if surface is not window:
            window.blit(surface, (0, 0))
        pygame.display.flip()

    def run(self) -> None:
        """Until it is closed."""
        clock = pygame.time.Clock()
        try:
            while self.is_open:
                self.show_frame(min(clock.tick(FRAMES_A_SECOND) / 1000, LONGEST_FRAME_S))
        finally:
            pygame.display.quit()
