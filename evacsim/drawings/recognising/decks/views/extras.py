"""Tables, title blocks, legends, scale bars and north arrows."""

import re

import numpy as np
import shapely

from evacsim.drawings.recognising.decks.views.captions import read_caption, title_words
from evacsim.drawings.recognising.decks.views.figures import Figure
from evacsim.drawings.recognising.decks.views.survey import WALL_M, Remark, Survey
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE
from evacsim.drawings.vocabulary import space_kind_of

# All engineering judgement. An extra has at most this share of the largest figure's area.
_LARGEST_TABLE, _LARGEST_ARROW = 0.25, 0.05
_NARROWEST_ROOM_M = 1.0
_NARROWEST_HOUSE_M = 2.5
_FEWEST_ENTRIES, _ROW_HEIGHTS = 3, 4
_MOST_TRIED = 300
_NORTH = re.compile(r"n|north|nord|norte|noord", re.I)
KEEP_IT = "if it is part of a deck, give the deck a `window` round it in a mapping"


def find_extras(survey: Survey, scale: float) -> dict[Figure, Remark]:
    """The figures beside the largest that are no floor."""
    strokes, found = survey.strokes, {}
    if len(survey.figures) < 2:
        return {}
    texts = shapely.STRtree([text.geometry for text in survey.texts])
    doors = shapely.STRtree(shapely.linestrings(strokes.ends[strokes.is_way]))
    for figure in survey.figures[:_MOST_TRIED]:
        if not figure.area:
            break
        inside, near = (
            [survey.texts[index].text for index in texts.query(figure.hull, "dwithin", reach)]
            for reach in (0, min(figure.breadth, 3 / scale) + 0.3 / scale)
        )
        has_door = len(doors.query(figure.hull, "dwithin", WALL_M / scale)) > 0
        if remark := _judge(figure, survey, inside, near, has_door, scale):
            found[figure] = remark
    return found if any(each.area for each in survey.figures if each not in found) else {}


def _judge(
    figure: Figure, survey: Survey, inside: list[str], near: list[str], has_door: bool, scale: float
) -> Remark | None:
    strokes, share = survey.strokes, figure.area / survey.figures[0].area
    is_legend = any((caption := read_caption(text)) and caption.view == "a legend" for text in inside)
    if is_legend and share < 2 * _LARGEST_TABLE:
        return Remark("left_out", "legends", figure.hull)
    if has_door:
        return None
    is_square = np.abs(strokes.vectors[figure.pieces]).min(axis=1) < strokes.lengths[figure.pieces] / 1000
    is_box = figure.area > 0.98 * figure.hull.envelope.area and figure.enclosed > 0.8 * figure.area
    if is_box and title_words(inside) > 1 and share < 1:
        return Remark("left_out", "title blocks", figure.hull)
    if share < _LARGEST_ARROW and not is_square.all() and any(_NORTH.fullmatch(text) for text in near):
        return Remark("left_out", "north arrows", figure.hull)
    if share > _LARGEST_TABLE or not is_box or _rulings(strokes.ends[figure.pieces]) < 2:
        return None
    is_thin = figure.breadth * scale < _NARROWEST_ROOM_M
    is_apart = figure.hull.distance(survey.figures[0].hull) * scale > WALL_M
    if is_thin and sum(text[:1].isdigit() for text in near) > 1 and is_apart:
        return Remark("left_out", "scale bars", figure.hull)
    names = sum(bool(space_kind_of(text)) for text in inside)
    if len(inside) >= _FEWEST_ENTRIES and names < len(inside) / 2 and is_square.all():
        is_plain = figure.breadth * scale < _NARROWEST_HOUSE_M or _is_filled_in(figure, survey)
        if is_plain and (is_apart or strokes.in_role(UNKNOWN_ROLE)[figure.pieces].all()):
            return Remark("left_out", "tables", figure.hull)
    elif (
        inside
        or not is_apart
        or figure.breadth * scale > _NARROWEST_HOUSE_M
        or strokes.goings[figure.pieces].any()
    ):
        return None
    return Remark("problems", f"a ruled box with no door is left out as a table; {KEEP_IT}", figure.hull)


def _is_filled_in(figure: Figure, survey: Survey) -> bool:
    """A table's rows are a few lines of text high. A room is many."""
    entries = [text for text in survey.texts if figure.hull.covers(text.geometry)]
    size, (_, bottom, _, top) = np.median([text.size for text in entries]), figure.hull.bounds
    return bool(
        size
        and (top - bottom) / len({round(text.geometry.y / size) for text in entries}) < _ROW_HEIGHTS * size
    )


def _rulings(ends: np.ndarray) -> int:
    """How many lines cross a box from side to side."""
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    shares = (ends - low) / (high - low)
    count = 0
    for axis in (0, 1):
        across = shares[
            (np.ptp(shares[:, :, 1 - axis], axis=1) > 0.1) & (np.ptp(shares[:, :, axis], axis=1) < 1e-3)
        ]
        rows, row = np.unique(np.round(across[:, 0, axis], 3), return_inverse=True)
        spans = np.bincount(row, np.ptp(across[:, :, 1 - axis], axis=1), len(rows))
        count += int(((spans > 0.95) & (rows > 0.01) & (rows < 0.99)).sum())
    return count
