"""Where the one deck that is shown lies on the screen."""

import numpy as np
from numpy.typing import ArrayLike
from pygame import Rect

from evacsim.viz.viewer.viewport import CLOSEST_PX_PER_M, Viewport

_FILL = 0.92
# A doubt is shown with at least this much of its surroundings.
_SURROUNDINGS_M = 14.0


class DeckCamera(Viewport):
    """One view for all decks, so that a stair can be followed. `bounds` are those of the whole deck."""

    def __init__(self, bounds: np.ndarray) -> None:
        self.area, self.bounds = Rect(0, 0, 100, 100), bounds
        self.fit()

    @property
    def key(self) -> tuple[object, ...]:
        return self.px_per_m, self.origins.tobytes()

    def fit(self) -> None:
        self._look_at(self.bounds, np.inf)
        self._fitted_px_per_m, self._is_fitted = self.px_per_m, True

    def follow(self, bounds: np.ndarray) -> None:
        """A view that the user has chosen is kept."""
        self.bounds = bounds
        if self._is_fitted:
            self.fit()

    def close_in(self, bounds: np.ndarray) -> None:
        half = np.maximum(0.65 * np.ptp(bounds, axis=0), _SURROUNDINGS_M / 2)
        self._look_at(bounds.mean(axis=0) + np.array([-half, half]), CLOSEST_PX_PER_M)
        self._is_fitted = False

    def pixel(self, point: ArrayLike) -> list:
        return self.to_screen(0, np.asarray(point, float)).clip(-1e6, 1e6).tolist()

    def point(self, pixel: tuple[int, int]) -> np.ndarray:
        return self.to_deck(0, np.array(pixel, float))

    def _look_at(self, bounds: np.ndarray, closest: float) -> None:
        size = np.maximum(np.ptp(bounds, axis=0), 1e-6)
        self.px_per_m = scale = min(_FILL * float((self.area.size / size).min()), closest)
        self.origins = np.array([self.area.center - bounds.mean(axis=0) * (scale, -scale)])
