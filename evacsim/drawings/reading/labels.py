"""Decide which point a text stands for."""

from dataclasses import replace

import numpy as np
import shapely

from evacsim.drawings.items import Item

# Engineering judgement: the width of a letter of a usual font, as a share of a capital's height.
LETTER_WIDTH = 0.8
# Engineering judgement: the share of a text that may hang over into the next room.
_OVERHANG = 0.3


def as_points_among(items: list[Item], drawn: list[Item]) -> list[Item]:
    """A text among the `items` may come as a line from its anchor to its far corner.

    It stands at its anchor, unless only its first letters are there and the rest lies clear of all lines.
    """
    texts = [index for index, item in enumerate(items) if item.text and not item.is_point]
    if not texts:
        return items
    shapes = np.array([item.geometry for item in drawn if not item.is_hidden], dtype=object)
    outlines = np.where(shapely.get_dimensions(shapes) == 2, shapely.boundary(shapes), shapes)
    ends = shapely.get_coordinates([items[index].geometry for index in texts])
    anchors, corners = ends[::2], ends[1::2]
    inner = anchors + _OVERHANG * (corners - anchors)
    rests = shapely.linestrings(np.stack([inner, corners], axis=1))
    x0, y0, x1, y1 = shapely.total_bounds(shapes) if len(shapes) else np.zeros(4)
    is_clear = ((corners >= (x0, y0)) & (corners <= (x1, y1))).all(axis=1)
    is_clear[shapely.STRtree(outlines).query(rests, "intersects")[0]] = False
    points = dict(zip(texts, shapely.points(np.where(is_clear[:, None], inner, anchors)), strict=True))
    return [replace(item, geometry=points[at]) if at in points else item for at, item in enumerate(items)]
