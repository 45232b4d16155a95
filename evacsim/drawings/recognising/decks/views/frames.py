"""The frame of a sheet, with its title block. A hall, a yard or an outer wall may look just like one."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.decks.views.axes import figures_and_axes
from evacsim.drawings.recognising.decks.views.captions import read_caption, title_words
from evacsim.drawings.recognising.decks.views.figures import Figure
from evacsim.drawings.recognising.decks.views.strokes import Strokes
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES, UNKNOWN_ROLE
from evacsim.drawings.vocabulary import deck_of, has_word, space_kind_of

# All engineering judgement, and shares of the frame. Its lines lie within this margin, and are this long.
_MARGIN, _LONG_SIDE, _WHOLE = 0.09, 0.8, 0.998
_SMALLEST_PLAN, _LARGE_PLAN, _LARGEST_TITLE_BLOCK = 0.01, 0.1, 0.35
_NEARLY_ALL = 0.85
_PLACES = "halls?|halle|yard|court(yard)?|hof|patio|pati|cour|garden|foyer|atrium|terrace|warehouse|parking"


@dataclass(frozen=True)
class Frame:
    """A closed rectangle with no door, round plans that stand clear of it. `pieces` are all that it owns."""

    outline: shapely.Polygon
    pieces: np.ndarray
    blocks: list[Figure]
    is_sure: bool
    is_likely: bool


def frame_of(figure: Figure, strokes: Strokes, texts: list[Item], cell: float) -> Frame | None:
    sides = _sides(strokes.ends[figure.pieces], cell)
    if sides is None:
        return None
    outline, inner, is_border = sides
    border, inside = figure.pieces[is_border], figure.pieces[~is_border]
    if not len(inside) or not strokes.in_role("walls", UNKNOWN_ROLE)[border].all():
        return None
    figures, _ = figures_and_axes(strokes, inside, cell)
    clear = inner.buffer(-2 * cell, join_style="mitre")
    blocks = [each for each in figures if not clear.contains(each.hull)]
    owned = np.concatenate([border, *(each.pieces for each in blocks)])
    if strokes.is_way[owned].any() or sum(each.area for each in blocks) > _LARGEST_TITLE_BLOCK * outline.area:
        return None
    is_wall, free = strokes.in_role(*FLOOR_ROLES, UNKNOWN_ROLE, "hull"), set(figures) - set(blocks)
    plans = [each for each in figures if each in free and is_wall[each.pieces].any()]
    if not plans or plans[0].area < _SMALLEST_PLAN * outline.area:
        return None
    within = [text for text in texts if outline.covers(text.geometry)]
    titles = title_words([text.text for text in within if not plans[0].hull.covers(text.geometry)])
    if titles > 1 or (titles and any(each.area for each in blocks)):
        return Frame(outline, owned, blocks, is_sure=True, is_likely=True)
    islands = shapely.STRtree([each.hull for each in plans if each.area > _SMALLEST_PLAN * outline.area])
    around = [text.text for text in within if not len(islands.query(text.geometry, "within"))]
    decks = {caption.id for text in around if (caption := read_caption(text)) and caption.rank}
    if len(decks) > 1 and len(islands) > 1 and not any(map(space_kind_of, around)):
        return Frame(outline, owned, blocks, is_sure=True, is_likely=True)
    if any(space_kind_of(text) or has_word(text, _PLACES) for text in around):
        return None
    if _is_walked_on(outline, [*free], plans, strokes) or (not decks and _has_caption(outline, texts)):
        return None
    held = np.concatenate([each.pieces for each in plans])
    if _is_another_deck(border, held, strokes):
        return None
    is_likely = bool(titles or decks) or _is_whole_without(border, inside, plans, strokes, cell)
    is_large = sum(each.area for each in plans) > _LARGE_PLAN * outline.area and len(held) > 4 * len(plans)
    width, height = np.ptp(shapely.get_coordinates(outline), axis=0)
    is_paper = math.isclose(max(width, height) / min(width, height), math.sqrt(2), rel_tol=0.02)
    if not (is_likely or is_large):
        return None
    return Frame(outline, owned, blocks, is_sure=False, is_likely=is_likely or is_paper)


def _is_walked_on(
    outline: shapely.Polygon, free: list[Figure], plans: list[Figure], strokes: Strokes
) -> bool:
    """An exit, a stair or a craft that stands away from the plans has a floor of its own."""
    is_way = strokes.in_role("exits", "stairs", "towers")
    craft = [item.geometry for item in with_role(strokes.items, "craft")]
    return any(is_way[each.pieces].all() and not _is_by(each, plans) for each in free) or any(
        shape.distance(outline.exterior) < shape.distance(plans[0].hull) / 2
        and outline.dwithin(shape, shape.length)
        for shape in craft
    )


def _is_another_deck(border: np.ndarray, held: np.ndarray, strokes: Strokes) -> bool:
    """Decks that are drawn over each other differ in height, or in their layers of walls."""
    outer, inner = ([strokes.items[at] for at in np.unique(strokes.owner[each])] for each in (border, held))
    is_named = all(item.role == "walls" or deck_of(item.layer) for item in outer)
    return {item.z for item in outer}.isdisjoint(item.z for item in inner) or (
        is_named and {item.layer for item in outer}.isdisjoint(item.layer for item in inner)
    )


def _has_caption(outline: shapely.Polygon, texts: list[Item]) -> bool:
    """Nothing is written outside a frame."""
    reach = math.sqrt(outline.area) / 2
    return any(0 < outline.distance(text.geometry) < reach for text in texts if read_caption(text.text))


def _is_whole_without(
    border: np.ndarray, inside: np.ndarray, plans: list[Figure], strokes: Strokes, cell: float
) -> bool:
    """The plans have exits, or doors and no stairs by which to leave, or a layer of walls of their own."""
    held = np.concatenate([each.pieces for each in plans])
    has_doors = (strokes.in_role("doors") | strokes.is_swing)[held].any() or _has_a_gap(
        plans[0], strokes, cell
    )
    has_stairs = strokes.in_role("stairs", "towers")[inside].any() or strokes.goings[held].any()
    is_apart = strokes.in_role(UNKNOWN_ROLE)[border].all() and strokes.in_role(*FLOOR_ROLES)[held].any()
    return bool(strokes.in_role("exits")[inside].any() or (has_doors and not has_stairs) or is_apart)


def _has_a_gap(plan: Figure, strokes: Strokes, cell: float) -> bool:
    """Its walls go nearly all the way round it, and yet part of it is open."""
    points = shapely.line_interpolate_point(plan.hull.exterior, np.linspace(0, 1, 200), normalized=True)
    met = shapely.STRtree(shapely.linestrings(strokes.ends[plan.pieces])).query(points, "dwithin", cell)[0]
    return bool(_NEARLY_ALL < len(set(met)) / len(points) < 1 and plan.enclosed < _NEARLY_ALL * plan.area)


def _is_by(figure: Figure, plans: list[Figure]) -> bool:
    return any(figure.hull.distance(plan.hull) < plan.breadth / 20 for plan in plans)


def _sides(ends: np.ndarray, cell: float) -> tuple[shapely.Polygon, shapely.Polygon, np.ndarray] | None:
    """The outermost and innermost rectangle of the border, and which pieces lie between the two."""
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    if (high - low).min() < 50 * cell:
        return None
    outer, inner = np.empty((2, 2)), np.empty((2, 2))
    rules = [_rules(ends, axis, _LONG_SIDE * (high - low)[1 - axis], cell) for axis in (0, 1)]
    for axis, (at, _) in enumerate(rules):
        for side, edge in enumerate((low[axis], high[axis])):
            near = at[np.abs(at - edge) < _MARGIN * (high - low).min()]
            if not len(near):
                return None
            outer[side, axis], inner[side, axis] = near[np.argsort(np.abs(near - edge))[[0, -1]]]
    for axis, (at, covered) in enumerate(rules):
        own = np.isin(at, [outer[:, axis], inner[:, axis]])
        if (covered[own] < _WHOLE * (inner[1] - inner[0])[1 - axis]).any():
            return None
    is_border = ((ends < inner[0] + cell).all(axis=1) | (ends > inner[1] - cell).all(axis=1)).any(axis=1)
    return shapely.box(*outer.ravel()), shapely.box(*inner.ravel()), is_border


def _rules(ends: np.ndarray, axis: int, shortest: float, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """Where long lines lie square to an axis, whether in one piece or several, and the length of each."""
    square = ends[np.abs(ends[:, 0, axis] - ends[:, 1, axis]) < cell]
    spans = np.sort(square[:, :, 1 - axis], axis=1)
    rows, row = np.unique(np.round(square[:, :, axis].mean(axis=1) / cell), return_inverse=True)
    found = []
    for index in np.flatnonzero(np.bincount(row, spans[:, 1] - spans[:, 0], len(rows)) > shortest):
        starts, stops = np.sort(spans[row == index], axis=0).T
        covered = stops[-1] - starts[0] - (starts[1:] - stops[:-1]).clip(0).sum()
        found += [(rows[index] * cell, covered)] if covered > shortest else []
    at, lengths = np.reshape(found, (-1, 2)).T
    return at, lengths
