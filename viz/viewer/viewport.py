"""A view of decks that can be panned and zoomed."""

import numpy as np
import pygame
from pygame import Rect, Surface

CLOSEST_PX_PER_M, FARTHEST_ZOOM = 150.0, 0.5


class Viewport:
    """Pans and zooms decks on the screen. A subclass says how to `fit`.

    A deck's point (x, y) lies at `origins[deck] + px_per_m * (x, -y)`.
    """

    area: Rect
    origins: np.ndarray
    px_per_m: float
    _fitted_px_per_m: float
    _is_fitted: bool

    def fit(self) -> None:
        raise NotImplementedError

    def resize(self, area: Rect) -> None:
        if area != self.area:
            shift, self.area = np.subtract(area.center, self.area.center), area
            self.origins += shift
            if self._is_fitted:
                self.fit()

    def pan(self, by_px: tuple[float, float]) -> None:
        self.origins += by_px
        self._is_fitted = False

    def zoom(self, factor: float, about_px: tuple[float, float]) -> None:
        closest = max(CLOSEST_PX_PER_M, self._fitted_px_per_m)
        scale = float(np.clip(self.px_per_m * factor, FARTHEST_ZOOM * self._fitted_px_per_m, closest))
        self.origins = about_px + (self.origins - about_px) * scale / self.px_per_m
        self.px_per_m, self._is_fitted = scale, False

    def to_screen(self, deck: int | np.ndarray, points: np.ndarray) -> np.ndarray:
        return self.origins[deck] + points * (self.px_per_m, -self.px_per_m)

    def to_deck(self, deck: int | np.ndarray, pixels: np.ndarray) -> np.ndarray:
        return (pixels - self.origins[deck]) / (self.px_per_m, -self.px_per_m)

    def sees(self, pixels: np.ndarray) -> np.ndarray:
        return np.asarray(((pixels >= self.area.topleft) & (pixels < self.area.bottomright)).all(axis=1))

    def blit_moved(
        self, surface: Surface, picture: Surface, deck: int, old_origin: np.ndarray, old_px_per_m: float
    ) -> None:
        """A picture from an earlier view, shifted and stretched to this one."""
        area, growth, origin = self.area, self.px_per_m / old_px_per_m, self.origins[deck]
        wanted = old_origin + (area.topleft - origin) / growth, np.divide(area.size, growth) + 1
        source = Rect(*(part.clip(-1e6, 1e6).tolist() for part in wanted)).clip(area)
        if source:
            stretched = pygame.transform.scale_by(picture.subsurface(source), growth)
            surface.blit(stretched, (origin + (source.topleft - old_origin) * growth).round().tolist())
