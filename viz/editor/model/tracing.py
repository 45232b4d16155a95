"""A drawing laid on the ship's axes, to be shown under the layout and snapped to."""

from functools import cached_property

import numpy as np
import shapely

from evacsim.drawings.geometry import lines_in, polygons_in, segments, tree_of
from evacsim.drawings.items import Drawing, Item
from evacsim.drawings.placement import Placement

# So many lines may lie far off without drawing the view after them. Engineering judgement.
_STRAY_SHARE = 0.01


class Tracing:
    """The original drawing under a deck: its `lines`, or the `pixels` of a picture."""

    def __init__(self, drawing: Drawing, items: list[Item], placement: Placement) -> None:
        self._drawing, self.placement, self.pixels = drawing, placement, drawing.pixels
        items = [item for item in items if not item.is_hidden] if self.pixels is None else []
        shapes = shapely.transform(np.array([item.geometry for item in items], object), placement.to_ship)
        self.texts = [
            (i.text, at, i.size) for i, at in zip(items, shapes, strict=True) if i.is_point and i.text
        ]
        self.lines = np.array([*lines_in(shapes), *shapely.get_rings(polygons_in(shapes) or None)], object)

    def is_of(self, drawing: Drawing, placement: Placement) -> bool:
        return drawing is self._drawing and self.is_placed_as(placement)

    def is_placed_as(self, placement: Placement) -> bool:
        probe = np.eye(3, 2)
        return np.array_equal(placement.to_drawing(probe), self.placement.to_drawing(probe))

    @cached_property
    def strokes(self) -> shapely.STRtree:
        return tree_of(shapely.linestrings(segments(self.lines)))

    @cached_property
    def bounds(self) -> np.ndarray:
        if self.pixels is not None:
            height, width = self.pixels.shape[:2]
            corners = self.placement.to_ship(np.array([[0, 0], [width, 0], [0, height], [width, height]]))
            return np.array([corners.min(axis=0), corners.max(axis=0)])
        if not len(self.lines):
            return np.array([[0.0, 0.0], [1.0, 1.0]])
        low, high = shapely.bounds(self.lines).reshape(-1, 2, 2).transpose(1, 0, 2)
        core = np.quantile(low, _STRAY_SHARE, axis=0), np.quantile(high, 1 - _STRAY_SHARE, axis=0)
        reach = np.subtract(core[1], core[0]).max()
        is_near = ((low >= core[0] - reach) & (high <= core[1] + reach)).all(axis=1)
        return np.array([low[is_near].min(axis=0), high[is_near].max(axis=0)] if is_near.any() else core)
