"""All that lies under the people. It is redrawn only when the view or the tick has changed."""

import numpy as np
import pygame
from pygame import Surface

from evacsim.hazards.models.smoke.field import SmokeField
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.colourings import FLAME
from evacsim.viz.viewer.decks.arrangement import Arrangement
from evacsim.viz.viewer.decks.camera import Camera
from evacsim.viz.viewer.decks.conditions import Conditions
from evacsim.viz.viewer.decks.craft import CraftSymbols
from evacsim.viz.viewer.decks.crowd import DeckFinder, marker
from evacsim.viz.viewer.decks.figures import Figures
from evacsim.viz.viewer.decks.labels import Labels
from evacsim.viz.viewer.decks.overlays import OverlayPainter
from evacsim.viz.viewer.decks.routes import Routes
from evacsim.viz.viewer.review import Review

# While the view moves, the last picture is only shifted and stretched. It is redrawn after this many frames.
SETTLING_FRAMES = 6


class Backdrop:
    """Draws all that lies under the people, and keeps the picture between frames."""

    def __init__(self, review: Review, camera: Camera, deck_of: DeckFinder) -> None:
        self._review, self._camera, recording = review, camera, review.subject.recording
        ship = recording.scenario.ship
        self.arrangement, self._labels = Arrangement(ship, camera), Labels(ship.layout, camera)
        self.conditions, self.routes = Conditions(recording), Routes(recording, deck_of)
        self._overlays = OverlayPainter(self.arrangement, self.conditions)
        self._craft = CraftSymbols(ship, camera)
        middles = np.array([portal.line.centroid.coords[0] for portal in ship.portals]).reshape(-1, 2)
        decks = deck_of(np.array([max(portal.left, portal.right) for portal in ship.portals], int), middles)
        self._portals = Figures(zip(decks, (portal.line for portal in ship.portals), strict=True))
        self._drawn: object = None
        self._last: object = None
        self._tick: object = None
        self._framing: object = None
        self._still_for = 0

    def draw(self, surface: Surface) -> None:
        camera, review = self._camera, self._review
        self._still_for, self._last = (self._still_for + 1) * (camera.key == self._last), camera.key
        if camera.key != self._drawn:
            if self._framing == camera.framing and self._still_for < SETTLING_FRAMES:
                return self._draw_moved(surface)
            self._draw_ship(surface)
        tick = float(review.frame["time_s"]), frozenset(review.overlays), review.subject.recording.version
        if tick != self._tick:
            self._tick = tick
            self._draw_tick()
        surface.blit(self._picture, camera.area, camera.area)

    def _draw_ship(self, like: Surface) -> None:
        camera = self._camera
        self._drawn, self._framing, self._tick = camera.key, camera.framing, None
        self._origin, self._px_per_m = camera.origins[camera.shown[0]].copy(), camera.px_per_m
        self._floors, self._picture = (Surface(like.get_size(), 0, like) for _ in range(2))
        self._structure = Surface(like.get_size(), pygame.SRCALPHA)
        self.arrangement.draw_floors(self._floors, camera)
        self.arrangement.draw_structure(self._structure, camera)
        self._labels.draw(Canvas(self._structure), camera)

    def _draw_tick(self) -> None:
        camera, picture, frame = self._camera, self._picture, self._review.frame
        picture.blit(self._floors, camera.area, camera.area)
        self._overlays.paint(picture, camera, frame, self._review.overlays)
        picture.blit(self._structure, camera.area, camera.area)
        if "routes" in self._review.overlays:
            self.routes.draw_all(picture, camera, frame)
        if (is_shut := frame["is_shut"]).any():
            self._portals.trace(picture, camera, theme.VERMILION, max(2, 0.25 * camera.px_per_m), is_shut)
        self._craft.draw(Canvas(picture), camera, frame)
        self._draw_flames()

    def _draw_flames(self) -> None:
        """Only a design fire knows where they are."""
        recording, camera = self._review.subject.recording, self._camera
        if isinstance(field := recording.observer.fire_field, SmokeField):
            deck = camera.number_of[recording.scenario.ship.layout.spaces[field.flames.space].deck.id]
            pixel = camera.to_screen(deck, np.array([[field.flames.x, field.flames.y]]))
            if camera.sees(pixel)[0]:
                sign = marker(
                    FLAME.colour, FLAME.shape, max(Canvas(self._picture).px(11), round(camera.px_per_m))
                )
                self._picture.blit(sign, sign.get_rect(center=pixel[0].tolist()))

    def _draw_moved(self, surface: Surface) -> None:
        camera = self._camera
        surface.fill(theme.PAPER, camera.area)
        camera.blit_moved(surface, self._picture, camera.shown[0], self._origin, self._px_per_m)
