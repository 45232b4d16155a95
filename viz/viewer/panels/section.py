"""A cross-section of the ship as it lies in the sea, seen from astern."""

import math

import numpy as np
import pygame
from pygame import Rect, Surface

from evacsim.ship.layout import Layout
from evacsim.viz.plots.plan_shapes import extent
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas

USUAL_DECK_HEIGHT_M = 2.6
SEA = (40, 120, 190, 170)
_FINER = 2


class Section:
    """The ship's cross-section from astern: a box with rounded bilges, as a layout has no hull lines."""

    def __init__(self, layout: Layout) -> None:
        self._decks_z = sorted(deck.z for deck in layout.decks.values())
        half = np.ptp(extent(layout)[:, 1]) / 2
        keel_z, top_z = (
            min(0, self._decks_z[0] - 1, layout.waterline - 1),
            self._decks_z[-1] + USUAL_DECK_HEIGHT_M,
        )
        bilge = min(half / 3, self._decks_z[0] - keel_z)
        turns = np.linspace(0, math.pi / 2, 6)
        side = np.column_stack([half - bilge + bilge * np.sin(turns), keel_z + bilge - bilge * np.cos(turns)])
        side = np.vstack([side, (half, top_z)])
        self._half_m, self._hull = half, np.vstack([side, side[::-1] * (-1, 1)])
        self._middle_z, self._reach_m = (keel_z + top_z) / 2, math.hypot(half, (top_z - keel_z) / 2)

    def to_picture(self, points: np.ndarray, heel_deg: float) -> np.ndarray:
        """From metres to starboard and z, to metres right of and below the middle of the picture."""
        cosine, sine = math.cos(math.radians(heel_deg)), math.sin(math.radians(heel_deg))
        return (points - (0, self._middle_z)) @ np.array([[cosine, sine], [sine, -cosine]])

    def draw(self, canvas: Canvas, rect: Rect, heel_deg: float, draught_m: float) -> None:
        size = np.array(rect.size) * _FINER
        picture, scale = Surface(size.tolist(), 0, 32), 0.48 * size.min() / self._reach_m
        picture.fill(theme.RAISED)

        def pixels(points: np.ndarray | list[tuple[float, float]]) -> list[list[float]]:
            return (size / 2 + scale * self.to_picture(np.array(points), heel_deg)).tolist()

        pygame.draw.polygon(picture, theme.PAPER, pixels(self._hull))
        for z in self._decks_z:
            pygame.draw.lines(picture, theme.INK, False, pixels([(-self._half_m, z), (self._half_m, z)]), 2)
        sea = Surface(size.tolist(), pygame.SRCALPHA)
        sea.fill(SEA)
        picture.blit(sea, (0, np.clip(pixels([(0, draught_m)])[0][1], 0, size[1])))
        canvas.surface.blit(pygame.transform.smoothscale(picture, rect.size), rect)
        canvas.text("P", 13, theme.FAINT_TEXT, topleft=(rect.left + canvas.px(6), rect.top + canvas.px(4)))
        canvas.text("S", 13, theme.FAINT_TEXT, topright=(rect.right - canvas.px(6), rect.top + canvas.px(4)))
