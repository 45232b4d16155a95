"""Where each deck lies on the screen."""

import math

import numpy as np
from pygame import Rect

from evacsim.ship.layout import Layout
from evacsim.viz.plan_shapes import extent

# Room beside a deck for its survival craft, and above it for its title.
CRAFT_RIM_M = 3.6
TITLE_SHARE, MARGIN_SHARE = 0.026, 0.012
CLOSEST_PX_PER_M, FARTHEST_ZOOM = 150.0, 0.5


class Camera:
    """Decks are numbered from the top one down. `deck` is the one that is shown, or None for all.

    A deck's point (x, y) lies at `origins[deck] + px_per_m * (x, -y)`. The origin of a hidden deck is NaN.
    """

    def __init__(self, layout: Layout) -> None:
        self.decks = sorted(layout.decks.values(), key=lambda deck: -deck.z)
        self.number_of = {deck.id: number for number, deck in enumerate(self.decks)}
        (self._aft_m, starboard_m), (forward_m, self._port_m) = extent(layout)
        self._size_m = forward_m - self._aft_m, self._port_m - starboard_m
        ways_off = {craft.deck for craft in layout.craft}
        ways_off |= {door.deck for door in layout.doors if door.kind == "exit"}
        self._rims_m = np.array([CRAFT_RIM_M * (deck in ways_off) for deck in self.decks])
        self.deck: int | None = None
        self.area = Rect(0, 0, 100, 100)
        self.fit()

    @property
    def key(self) -> tuple[object, ...]:
        """Changes whenever the picture would."""
        return self.px_per_m, self.origins.tobytes(), tuple(self.area)

    @property
    def shown(self) -> list[int]:
        return list(range(len(self.decks))) if self.deck is None else [self.deck]

    def show(self, deck: int | None) -> None:
        """From one deck to another the view is kept, so that a stair can be followed."""
        before, self.deck = self.deck, deck
        if before is None or deck is None or self._is_fitted:
            self.fit()
        else:
            self.origins[[before, deck]] = self.origins[[deck, before]]

    def shift_deck(self, down: int) -> None:
        """From all decks, going down starts at the top one, and going up at the bottom one."""
        last = len(self.decks) - 1
        self.show((0 if down > 0 else last) if self.deck is None else min(max(self.deck + down, 0), last))

    def resize(self, area: Rect) -> None:
        if area != self.area:
            shift, self.area = np.subtract(area.center, self.area.center), area
            self.origins += shift
            if self._is_fitted:
                self.fit()

    def fit(self) -> None:
        """In as many columns as show the decks largest."""
        shown, title_px = self.shown, TITLE_SHARE * self.area.height
        margin_px, heights_m = MARGIN_SHARE * self.area.width, self._size_m[1] + 2 * self._rims_m
        length_m = self._size_m[0] + 2 * self._rims_m.max() * (self._size_m[0] < 100)

        def scale_of(columns: list[np.ndarray]) -> float:
            across = (self.area.width / len(columns) - 2 * margin_px) / length_m
            down = (
                (self.area.height - (len(own) + 0.4) * title_px) / heights_m[own].sum() for own in columns
            )
            return min(across, *down, CLOSEST_PX_PER_M / 2)

        columns = max((np.array_split(shown, count) for count in range(1, len(shown) + 1)), key=scale_of)
        self.px_per_m = self._fitted_px_per_m = scale = max(scale_of(columns), 1e-9)
        self.origins, self._is_fitted = np.full((len(self.decks), 2), math.nan), True
        top_px = self.area.centery - max((heights_m[own] * scale + title_px).sum() for own in columns) / 2
        for column, own in enumerate(columns):
            middle_px = self.area.left + (column + 0.5) * self.area.width / len(columns)
            bottoms_px = top_px - 0.1 * title_px + np.cumsum(heights_m[own] * scale + title_px)
            self.origins[own, 0] = middle_px - (self._aft_m + self._size_m[0] / 2) * scale
            self.origins[own, 1] = bottoms_px - (self._rims_m[own] + self._size_m[1] - self._port_m) * scale

    def pan(self, by_px: tuple[float, float]) -> None:
        self.origins += by_px
        self._is_fitted = False

    def zoom(self, factor: float, about_px: tuple[float, float]) -> None:
        scale = float(
            np.clip(self.px_per_m * factor, FARTHEST_ZOOM * self._fitted_px_per_m, CLOSEST_PX_PER_M)
        )
        self.origins = about_px + (self.origins - about_px) * scale / self.px_per_m
        self.px_per_m, self._is_fitted = scale, False

    def to_screen(self, deck: int | np.ndarray, points: np.ndarray) -> np.ndarray:
        return self.origins[deck] + points * (self.px_per_m, -self.px_per_m)

    def to_deck(self, deck: int | np.ndarray, pixels: np.ndarray) -> np.ndarray:
        return (pixels - self.origins[deck]) / (self.px_per_m, -self.px_per_m)

    def title_corner(self, deck: int) -> np.ndarray:
        return self.to_screen(deck, np.array([self._aft_m, self._port_m + self._rims_m[deck]]))

    def sees(self, pixels: np.ndarray) -> np.ndarray:
        return np.asarray(((pixels >= self.area.topleft) & (pixels < self.area.bottomright)).all(axis=1))
