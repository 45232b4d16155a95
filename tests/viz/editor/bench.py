"""An editor that is worked by pygame events alone."""

import time

import numpy as np
import pygame

import evacsim
from evacsim.ship.reading.reader import read_layout
from evacsim.viz.editor.model.session import Session
from evacsim.viz.editor.window import EditorWindow
from evacsim.viz.viewer.decks.backdrop import SETTLING_FRAMES


class Bench:
    """Points are in the drawing's own coordinates."""

    def __init__(self, drawings, mapping, size=(1152, 648)):
        self.drawings = drawings if isinstance(drawings, list) else [drawings]
        self.session = Session(self.drawings, mapping)
        self.window = EditorWindow(self.session, "test", size)
        self.settle()

    def settle(self):
        """Until the import has caught up."""
        self.window.show_frame(0)
        while self.session.is_busy:
            time.sleep(0.02)
            self.session.update()
        self.window.show_frame(0)

    def post(self, kind, **attributes):
        pygame.event.post(pygame.event.Event(kind, attributes))

    def type(self, text):
        for letter in text:
            self.post(pygame.KEYDOWN, key=ord(letter.lower()), unicode=letter, mod=0)
        self.settle()

    def key(self, key, mod=0):
        self.post(pygame.KEYDOWN, key=key, unicode="", mod=mod)
        self.settle()

    def pixel(self, point):
        on_ship = self.session.page.sheet.placement.to_ship(np.array(point, float))
        return tuple(round(value) for value in self.session.camera.pixel(on_ship))

    def stroke(self, *pixels):
        self.post(pygame.MOUSEBUTTONDOWN, button=1, pos=pixels[0])
        self.post(pygame.MOUSEMOTION, pos=pixels[-1])
        if len(pixels) > 1:
            self.window.show_frame(0)
        self.post(pygame.MOUSEBUTTONUP, button=1, pos=pixels[-1])
        self.settle()

    def click(self, *points):
        for point in points:
            self.stroke(self.pixel(point))

    def drag(self, start, end):
        self.stroke(self.pixel(start), self.pixel(end))

    def press(self, label):
        self.stroke(self.window.controls.buttons[label].rect.center)

    def picture(self):
        for _ in range(SETTLING_FRAMES + 1):
            self.window.show_frame(0)
        return pygame.display.get_surface()

    def imported(self):
        """What the saved mapping gives outside the editor."""
        self.type("s")
        mapping = self.session.draft.path
        report = evacsim.import_drawing(
            self.drawings, out=mapping.parent / "ship.yaml", mapping=mapping, draw=False
        )
        return read_layout(report.layout), report
