"""A viewer that is worked by pygame events alone."""

import numpy as np
import pygame
from support import exit_door, space, write_scenario

from evacsim.viz.viewer.choices import start_review
from evacsim.viz.viewer.decks.backdrop import SETTLING_FRAMES
from evacsim.viz.viewer.replay.shown_run import open_run
from evacsim.viz.viewer.window import Window

TWO_EXITS = {
    "spaces": [space("hall", 0, 0, 40, 4)],
    "doors": [exit_door("near", 0, 1, 0, 3), exit_door("far", 40, 1, 40, 3)],
}
WALKER = [{"spaces": ["hall"], "positions": [[10, 2]], "speed": 1.0, "response": 20}]


def hall(folder, population=WALKER, tables=None, **settings):
    """One person, 10 m from one exit and 30 m from the other, who sets off at 20 s at 1 m/s."""
    return write_scenario(folder, TWO_EXITS, population, tables, **settings)


class Desk:
    def __init__(self, source, run=None, **looks):
        self.review, self.screen = start_review(open_run(source, run), **looks)
        self.recording, self.camera = self.review.subject.recording, self.screen.scene.camera
        self.window = Window(self.review, self.screen, (1280, 720))
        self.wait(0)

    @property
    def time_s(self):
        return self.review.playback.time_s

    def wait(self, real_s):
        """Until the model has caught up."""
        self.window.show_frame(real_s)
        while not self.recording.is_complete and self.time_s < self.review.playback._wanted_s:
            self.window.show_frame(0)

    def send(self, kind, **attributes):
        pygame.event.post(pygame.event.Event(kind, attributes))
        self.wait(0)

    def type(self, text):
        for letter in text:
            self.send(pygame.KEYDOWN, key=ord(letter.lower()), unicode=letter, mod=0)

    def key(self, key):
        self.send(pygame.KEYDOWN, key=key, unicode="", mod=0)

    def drag(self, *pixels):
        pixels = [tuple(np.round(pixel).astype(int).tolist()) for pixel in pixels]
        self.send(pygame.MOUSEBUTTONDOWN, button=1, pos=pixels[0])
        for pixel in pixels[1:]:
            self.send(pygame.MOUSEMOTION, pos=pixel)
        self.send(pygame.MOUSEBUTTONUP, button=1, pos=pixels[-1])

    click = drag

    def press(self, label):
        self.click(self.screen.buttons[label].rect.center)

    def go_to(self, time_s):
        self.review.playback.seek(time_s)
        self.wait(0)

    def pixel(self, x, y, deck=0):
        return self.camera.to_screen(deck, np.array([x, y], float))

    def colour_at(self, x, y, deck=0):
        for _ in range(SETTLING_FRAMES):
            self.wait(0)
        return pygame.display.get_surface().get_at(self.pixel(x, y, deck).astype(int).tolist())
