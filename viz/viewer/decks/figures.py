"""Shapes on the decks, ready to be drawn from any point of view."""

from collections.abc import Iterable, Iterator

import numpy as np
import pygame
import shapely
from pygame import Surface

from evacsim.viz.viewer.viewport import Viewport

Pixels = list[list[float]]


class Figures:
    """Lines, or the outlines of polygons, each with its deck. They are drawn in the order given."""

    def __init__(self, placed: Iterable[tuple[int, shapely.Geometry]]) -> None:
        placed = list(placed)
        self.decks = np.array([deck for deck, _ in placed], int)
        self.shapes = np.array([shape for _, shape in placed], object)
        lines = [shape.exterior if shape.geom_type == "Polygon" else shape for shape in self.shapes]
        self._points, owner = shapely.get_coordinates(np.array(lines, object), return_index=True)
        self._point_decks, self._starts = self.decks[owner], np.searchsorted(owner, np.arange(len(lines) + 1))
        self._bounds = shapely.bounds(self.shapes).reshape(-1, 2, 2)

    def in_view(self, camera: Viewport, among: np.ndarray | bool = True) -> Iterator[tuple[int, Pixels]]:
        (left, bottom), (right, top) = (
            camera.to_screen(self.decks, self._bounds[:, end]).T for end in (0, 1)
        )
        area = camera.area
        is_seen = (left <= area.right) & (right >= area.left) & (top <= area.bottom) & (bottom >= area.top)
        pixels = camera.to_screen(self._point_decks, self._points)
        for index in np.flatnonzero(is_seen & among).tolist():
            yield index, pixels[self._starts[index] : self._starts[index + 1]].tolist()

    def fill(self, surface: Surface, camera: Viewport, colours: str | list[str]) -> None:
        for index, pixels in self.in_view(camera):
            pygame.draw.polygon(surface, colours if isinstance(colours, str) else colours[index], pixels)

    def trace(
        self,
        surface: Surface,
        camera: Viewport,
        colour: str,
        width_px: float = 1,
        among: np.ndarray | bool = True,
    ) -> None:
        ink, width = pygame.Color(colour), max(1, round(width_px))
        for _, pixels in self.in_view(camera, among):
            pygame.draw.lines(surface, ink, False, pixels, width)

    def distances_px(self, camera: Viewport, pixel: tuple[int, int]) -> np.ndarray:
        points = shapely.points(np.nan_to_num(camera.to_deck(self.decks, np.array(pixel)), nan=1e12))
        return shapely.distance(self.shapes, points) * camera.px_per_m
