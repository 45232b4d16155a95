"""Conditions painted over the floors. A colour never crosses a wall, however near the view."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import pygame
from pygame import Surface

from evacsim.simulation.observer import Frame
from evacsim.viz.viewer.colourings import Key
from evacsim.viz.viewer.decks.arrangement import Arrangement
from evacsim.viz.viewer.decks.camera import Camera
from evacsim.viz.viewer.decks.conditions import Conditions

# The overlays are worked out for one pixel in this many, each way.
COARSENESS = 2
OPACITY = 215
NO_DATA = Key("No data", "#e3cdb0", "swatch")


class Overlay(NamedTuple):
    """A condition in colours. Each starts at its level, and the levels run from the mildest to the worst."""

    title: str
    measure: Callable[[Conditions, Frame], np.ndarray]
    levels: tuple[float, ...]
    colours: tuple[str, ...]

    @property
    def keys(self) -> list[Key]:
        sign = ">" if self.levels[0] < self.levels[1] else "<"
        return [Key(f"{sign} {n:g}", ink, "swatch") for n, ink in zip(self.levels, self.colours, strict=True)]


# Each runs from light to dark, so it reads without hue. Later ones are painted over earlier ones.
OVERLAYS = {
    "water": Overlay(
        "Water depth, m",
        Conditions.depth_m,
        (0.01, 0.3, 0.7, 1.2, 1.8),
        ("#bfe6f2", "#86cbe6", "#4aa3d4", "#2670b5", "#123f86"),
    ),
    "visibility": Overlay(
        "Visibility, m",
        Conditions.visibility_m,
        (30, 10, 5, 2),
        ("#d3d0cb", "#a6a19a", "#77716a", "#48433e"),
    ),
    "temperature": Overlay(
        "Temperature, °C",
        Conditions.temperature_c,
        (40, 60, 100, 200),
        ("#fee08b", "#fdae61", "#e8603c", "#9e1a2c"),
    ),
    "density": Overlay(
        "Density, p/m²",
        Conditions.density_p_m2,
        (1, 2, 3, 4),
        ("#f6dcec", "#e7a9cf", "#cf63a7", "#8c1a6e"),
    ),
}


def _packed(colour: str) -> int:
    red, green, blue, _ = pygame.Color(colour)
    return OPACITY << 24 | red << 16 | green << 8 | blue


class OverlayPainter:
    """Paints overlays on the floors."""

    def __init__(self, arrangement: Arrangement, conditions: Conditions) -> None:
        self._arrangement, self._conditions = arrangement, conditions
        self._view: object = None

    def paint(self, surface: Surface, camera: Camera, frame: Frame, names: Iterable[str]) -> None:
        # The last entry is for pixels that show no floor.
        inks = np.zeros(self._conditions.count + 1, np.uint32)
        for overlay in (each for name, each in OVERLAYS.items() if name in names):
            values = overlay.measure(self._conditions, frame)
            sign = np.sign(overlay.levels[1] - overlay.levels[0])
            band = np.searchsorted(sign * np.array(overlay.levels), sign * np.nan_to_num(values))
            own = np.array([0, *map(_packed, overlay.colours)], np.uint32)[band]
            own[np.isnan(values) & (inks[:-1] == 0)] = _packed(NO_DATA.colour)
            np.copyto(inks[:-1], own, where=own > 0)
        if not inks.any():
            return
        if camera.key != self._view:
            self._view, self._tiles = camera.key, self._tiles_in_view(camera)
        coarse = pygame.image.frombuffer(inks[self._tiles].tobytes(), self._tiles.shape[::-1], "BGRA")
        surface.blit(pygame.transform.scale_by(coarse, COARSENESS), camera.area)

    def _tiles_in_view(self, camera: Camera) -> np.ndarray:
        """Indexed [row, column] of the coarse pixels."""
        floors, area = self._arrangement.floors, camera.area
        numbers = Surface((area.width // COARSENESS + 1, area.height // COARSENESS + 1), 0, 32)
        for index, pixels in floors.in_view(camera):
            coarse = [((x - area.left) / COARSENESS, (y - area.top) / COARSENESS) for x, y in pixels]
            pygame.draw.polygon(numbers, index + 1, coarse)
        floor = (pygame.surfarray.array2d(numbers).T & 0xFFFFFF) - 1
        row, column = np.nonzero(floor >= 0)
        floor, tiles = floor[row, column], np.full(floor.shape, -1, np.intp)
        origins = (camera.origins - area.topleft)[floors.decks]
        x = ((column + 0.5) * COARSENESS - origins[:, 0][floor]) / camera.px_per_m
        y = (origins[:, 1][floor] - (row + 0.5) * COARSENESS) / camera.px_per_m
        tiles[row, column] = self._conditions.tiles_at(self._arrangement.surfaces[floor], x, y)
        return tiles
