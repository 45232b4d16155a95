"""A window on the desktop, and the loop that keeps it alive."""

import pygame

from evacsim.files.errors import Place

FRAMES_A_SECOND = 60
SMALLEST_SIZE = (960, 540)
LONGEST_FRAME_S = 0.25


def require_display(command: str, remedy: str) -> None:
    try:
        pygame.display.init()
        has_display = pygame.display.get_driver() not in ("dummy", "offscreen")
    except pygame.error:
        has_display = False
    if not has_display:
        raise Place(command).error("there is no display to open a window on", remedy)


class Display:
    """A pygame window and its loop. A subclass handles the events and draws the frames."""

    def __init__(self, title: str, size: tuple[int, int] | None = None) -> None:
        pygame.display.init()
        desktop = pygame.display.get_desktop_sizes()[0]
        pygame.display.set_caption(f"evacsim: {title}".replace("\0", ""))
        pygame.display.set_mode(size or [int(0.9 * side) for side in desktop], pygame.RESIZABLE)
        pygame.key.set_repeat(400, 60)
        self.is_open = True

    def handle(self, event: pygame.event.Event) -> None:
        raise NotImplementedError

    def draw(self, surface: pygame.Surface, real_s: float) -> None:
        raise NotImplementedError

    def show_frame(self, real_s: float) -> None:
        for event in pygame.event.get():
            self.is_open &= event.type != pygame.QUIT
            self.handle(event)
        window = pygame.display.get_surface()
        # A window that is too small shows a corner of the picture.
        size = tuple(map(max, SMALLEST_SIZE, window.get_size()))
        surface = window if size == window.get_size() else pygame.Surface(size)
        self.draw(surface, real_s)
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
