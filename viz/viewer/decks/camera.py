"""Where each deck lies on the screen."""

import math

import numpy as np
from pygame import Rect

from evacsim.ship.layout import Layout
from evacsim.viz.plots.plan_shapes import extent
from evacsim.viz.viewer.viewport import CLOSEST_PX_PER_M, Viewport

# Room round a deck for its survival craft.
CRAFT_RIM_M = 3.3
# Round each deck, as shares of the area's width and height.
GAPS_WITH_TITLES_ABOVE, GAPS_WITH_TITLES_BESIDE = (0.024, 0.026), (0.19, 0.008)


class Camera(Viewport):
    """The view of one deck, or of all.

    Decks are numbered from the top one down. `deck` is the one that is shown, or None for all.
    The origin of a hidden deck is NaN.
    """

    def __init__(self, layout: Layout) -> None:
        self.decks = sorted(layout.decks.values(), key=lambda deck: -deck.z)
        self.number_of = {deck.id: number for number, deck in enumerate(self.decks)}
        (self._aft_m, starboard_m), (forward_m, self._port_m) = extent(layout)
        self._size_m = forward_m - self._aft_m, self._port_m - starboard_m
        self._rims_m = CRAFT_RIM_M * np.array(
            [any(c.deck is deck for c in layout.craft) for deck in self.decks]
        )
        ends_m = (abs(craft.line.centroid.x - self._aft_m - self._size_m[0] / 2) for craft in layout.craft)
        self._end_rim_m = max(0.0, max(ends_m, default=-math.inf) + CRAFT_RIM_M - self._size_m[0] / 2)
        self.deck: int | None = None
        self.area, self._fits = Rect(0, 0, 100, 100), 0
        self.fit()

    @property
    def key(self) -> tuple[object, ...]:
        """Changes whenever the picture would."""
        return self.px_per_m, self.origins.tobytes(), self.framing

    @property
    def framing(self) -> tuple[object, ...]:
        """Changes with everything but panning and zooming."""
        return self._fits, self.deck, tuple(self.area)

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

    def fit(self) -> None:
        """In as many columns as show the decks largest, with titles above or beside them."""
        shown, area, heights_m = self.shown, self.area, self._size_m[1] + 2 * self._rims_m

        def gaps_px(is_beside: bool) -> tuple[float, float]:
            across, down = GAPS_WITH_TITLES_BESIDE if is_beside else GAPS_WITH_TITLES_ABOVE
            return across * area.width, max(down, 0.048 / len(shown)) * area.height

        def scale_of(choice: tuple[list[np.ndarray], bool]) -> float:
            columns, (side_px, gap_px) = choice[0], gaps_px(choice[1])
            across = (area.width / len(columns) - side_px) / (self._size_m[0] + 2 * self._end_rim_m)
            down = ((area.height - (len(own) + 0.5) * gap_px) / heights_m[own].sum() for own in columns)
            return min(across, *down, CLOSEST_PX_PER_M / 2)

        choices = [(np.array_split(shown, count), False) for count in range(1, len(shown) + 1)]
        choices += [([np.array(shown)], True)] * (len(shown) > 1)
        columns, self.has_titles_beside = best = max(choices, key=scale_of)
        self.px_per_m = self._fitted_px_per_m = scale = max(scale_of(best), 1e-9)
        self.origins, self._is_fitted = np.full((len(self.decks), 2), math.nan), True
        self._fits += 1
        side_px, gap_px = gaps_px(self.has_titles_beside)
        top_px = area.centery - max((heights_m[own] * scale + gap_px).sum() for own in columns) / 2
        for column, own in enumerate(columns):
            middle_px = area.left + (column + 0.5) * area.width / len(columns)
            middle_px += 0.4 * side_px * self.has_titles_beside
            bottoms_px = top_px - 0.2 * gap_px + np.cumsum(heights_m[own] * scale + gap_px)
            self.origins[own, 0] = middle_px - (self._aft_m + self._size_m[0] / 2) * scale
            self.origins[own, 1] = bottoms_px - (self._rims_m[own] + self._size_m[1] - self._port_m) * scale

    def frame_of(self, deck: int) -> Rect:
        """All that the deck may take up."""
        rim_m = np.array([self._end_rim_m, self._rims_m[deck]])
        corner = self.to_screen(deck, np.array([self._aft_m, self._port_m]) + rim_m * (-1, 1))
        return Rect(corner.tolist(), ((self._size_m + 2 * rim_m) * self.px_per_m).tolist())
