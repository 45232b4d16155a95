"""Decide which point a text stands for."""

from dataclasses import replace

import numpy as np
import shapely

from evacsim.drawings.items import Item

# Engineering judgement: the width of a letter of a usual font, as a share of a capital's height.
LETTER_WIDTH = 0.8
# Engineering judgement: the share of a text that may hang over into the next room.
_OVERHANG = 0.3


def with_texts_as_points(items: list[Item]) -> list[Item]:
    """A text comes as a line from its anchor to its far corner.

    It stands at its anchor, unless only its first letters are there and the rest lies clear of all lines.
    """
    texts = [index for index, item in enumerate(items) if item.text and not item.is_point]
    if not texts:
        return items
    drawn = np.array([item.geometry for item in items if not (item.text or item.is_hidden)], dtype=object)
    outlines = np.where(shapely.get_dimensions(drawn) == 2, shapely.boundary(drawn), drawn)
    anchors, corners = (
        shapely.get_coordinates([items[i].geometry for i in texts]).reshape(-1, 2, 2).swapaxes(0, 1)
    )
    inner = anchors + _OVERHANG * (corners - anchors)
    rests = shapely.linestrings(np.stack([inner, corners], axis=1))
    x0, y0, x1, y1 = shapely.total_bounds(drawn) if len(drawn) else np.zeros(4)
    is_clear = ((corners >= (x0, y0)) & (corners <= (x1, y1))).all(axis=1)
    is_clear[shapely.STRtree(outlines).query(rests, "intersects")[0]] = False
    points = dict(zip(texts, shapely.points(np.where(is_clear[:, None], inner, anchors)), strict=True))
    return [replace(item, geometry=points[at]) if at in points else item for at, item in enumerate(items)]
