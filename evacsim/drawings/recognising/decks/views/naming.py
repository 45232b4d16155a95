"""Give each view on a sheet the caption that belongs to it."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import shapely
from scipy.optimize import linear_sum_assignment

from evacsim.drawings.items import Item
from evacsim.drawings.recognising.decks.views.captions import Caption, height_in, read_caption
from evacsim.drawings.recognising.decks.views.figures import Figure

# All engineering judgement. A caption is within this many of its view's breadths, or of its own heights.
_REACH_BREADTHS, _REACH_HEIGHTS = 1.0, 8.0
# A second line of a caption is within this many heights of the first.
_LINE_HEIGHTS = 3.0
_UNFIT = 1e6


def caption_views(views: list[Figure], texts: list[Item]) -> dict[Figure, tuple[Caption, Item]]:
    """A caption between two views could be either's, so all are sought on the same side first."""
    found = [(caption, text) for text in texts if (caption := read_caption(text.text))]
    if not (found and views):
        return {}
    points = np.array([text.geometry for _, text in found], dtype=object)
    sizes = np.array([text.size for _, text in found])
    distances = shapely.distance(np.array([view.hull for view in views], dtype=object)[:, None], points)
    breadths = np.array([view.breadth for view in views])[:, None]
    x, y = shapely.get_coordinates(points).T
    x0, y0, x1, y1 = np.array([view.hull.bounds for view in views]).T[:, :, None]
    # The caption of a short deck may stand in line with that of a long one.
    in_column = ((x0 + x1) / 2 >= x0.T) & ((x0 + x1) / 2 <= x1.T)
    left, right = (
        np.where(in_column, x0.T, np.inf).min(axis=1),
        np.where(in_column, x1.T, -np.inf).max(axis=1),
    )
    to_row = shapely.distance(shapely.box(left[:, None], y0, right[:, None], y1), points)
    reach = np.maximum(_REACH_BREADTHS * breadths, _REACH_HEIGHTS * sizes)
    costs = (to_row + distances / 10) / breadths.max() - sizes / (sizes.max() or 1)
    costs -= [0.5 * bool(caption.rank or caption.view) for caption, _ in found]  # Not so TILED FLOOR.
    is_outside = (distances > 0).all(axis=0) & (to_row <= reach)
    is_level = (y0 <= y) & (y <= y1)
    sides = [y > y1, y < y0, is_level & (x < (x0 + x1) / 2), is_level & (x > (x0 + x1) / 2)]
    options = [_pairs(costs, is_outside & side) for side in sides]
    pairs = min(options, key=lambda each: (-len(each), sum(costs[pair] for pair in each)))
    for allowed in (is_outside, (distances == 0) & _stands_out(views, found, texts)):
        for row, column in pairs:
            allowed[row], allowed[:, column] = False, False
        pairs += _pairs(costs, allowed)
    return {views[row]: (_with_height(*found[column], texts), found[column][1]) for row, column in pairs}


def _pairs(costs: np.ndarray, allowed: np.ndarray) -> list[tuple[int, int]]:
    rows, columns = linear_sum_assignment(np.where(allowed, costs, _UNFIT))
    return [(row, column) for row, column in zip(rows, columns, strict=True) if allowed[row, column]]


def _stands_out(views: list[Figure], found: list[tuple[Caption, Item]], texts: list[Item]) -> np.ndarray:
    """Within a plan, only the tallest text can be its caption, and only if it names a deck plainly."""
    tree = shapely.STRtree([text.geometry for text in texts])
    tallest = [max((texts[at].size for at in tree.query(view.hull, "covers")), default=0) for view in views]
    is_plain = np.array([bool(caption.rank) or caption.view == "a detail" for caption, _ in found])
    return is_plain & (np.array([text.size for _, text in found]) >= np.array(tallest)[:, None])


def _with_height(caption: Caption, own: Item, texts: list[Item]) -> Caption:
    if caption.z is not None or caption.view:
        return caption
    for text in texts:
        across, down = abs(text.geometry.x - own.geometry.x), abs(text.geometry.y - own.geometry.y)
        is_near = down <= _LINE_HEIGHTS * own.size and across <= len(own.text) * own.size
        if is_near and not read_caption(text.text) and (z := height_in(text.text)) is not None:
            return replace(caption, z=z)
    return caption


def deck_marks(view: Figure, texts: list[Item]) -> list[Item]:
    """The names of decks, one above another, that show a view to be a profile or a section."""
    x0, y0, x1, y1 = view.hull.bounds
    beside = shapely.box(x0 - view.breadth, y0, x1 + view.breadth, y1)
    marks = [
        (caption.id, text)
        for text in texts
        if (caption := read_caption(text.text)) and caption.rank and beside.covers(text.geometry)
    ]
    is_ladder = any(
        first != second and abs(one.geometry.x - other.geometry.x) < abs(one.geometry.y - other.geometry.y)
        for (first, one), (second, other) in combinations(marks[:50], 2)
    )
    return [text for _, text in marks] if is_ladder else []
