"""Dimensions that share a layer, or a pen, with the walls."""

import re

import numpy as np
import shapely
from shapely import LineString, Point

from evacsim.drawings.geometry import edges, frame, is_straight, segments, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE

# All engineering judgement.
_OVERSHOOT_M = (0.03, 0.6)
_TEXT_REACH_M = 1.0
_TICK_M = 0.6
_LONGEST_WITNESS_M = 6.0
_NUMBER = re.compile(r"\d[\d.,' \"/-]*(mm|cm|m)?")


def without_dimensions(items: list[Item], notes: Notes) -> list[Item]:
    drawn = [item for item in with_role(items, "walls", UNKNOWN_ROLE) if item.is_guessed]
    pieces = tree_of(shapely.linestrings(segments(line for item in drawn for line in edges(item.geometry))))
    strokes = [item for item in drawn if is_straight(item.geometry) and item.geometry.length]
    lines = tree_of(item.geometry for item in strokes)
    numbers = [item.geometry for item in items if item.is_point and _NUMBER.fullmatch(item.text.strip())]
    gone = set[int]()
    for index in np.unique(lines.query(numbers, "dwithin", _TEXT_REACH_M)[1]) if numbers else ():
        if parts := _dimension(index, lines, pieces):
            notes.add("left_out", "dimension lines among the walls", strokes[index].geometry)
            gone |= parts
    unwanted = {id(strokes[index]) for index in gone}
    return [item for item in items if id(item) not in unwanted]


def _dimension(index: int, lines: shapely.STRtree, pieces: shapely.STRtree) -> set[int]:
    """The line with its witness lines and ticks, if a witness line runs through each of its ends."""
    line = lines.geometries[index]
    along, witnesses, ticks = frame(line)[1], [], _ticks(line, lines)
    # Slanting ticks show a dimension for sure, even if its witness lines touch the walls.
    is_ticked = sum(0.3 < abs(frame(lines.geometries[hit])[1] @ along) < 0.9 for hit in ticks) >= 2
    for hit in lines.query(line, "dwithin", 0.01):
        other = lines.geometries[hit]
        tips = [Point(end) for end in other.coords]
        is_through = abs(frame(other)[1] @ along) < 0.05 and min(line.distance(tips)) >= _OVERSHOOT_M[0]
        is_short = other.length <= _LONGEST_WITNESS_M
        is_free = [_is_free(tip, along, pieces) for tip in tips] if is_through else [False]
        if all(is_free) or (is_ticked and is_short and any(is_free)):
            witnesses.append(hit)
    reach = shapely.dwithin(
        lines.geometries[witnesses], shapely.points(line.coords)[:, None], _OVERSHOOT_M[1]
    )
    if len(witnesses) < 2 or not reach.any(axis=1).all():
        return set()
    are_clear = is_ticked or all(_stands_clear(lines.geometries[hit], pieces) for hit in witnesses)
    return {index, *witnesses, *ticks} if are_clear else set()


def _is_free(tip: Point, along: np.ndarray, pieces: shapely.STRtree) -> bool:
    """Other witness lines may lie over it."""
    near = pieces.geometries[pieces.query(tip, "dwithin", _OVERSHOOT_M[0] / 2)]
    return all(abs(frame(piece)[1] @ along) < 0.05 for piece in near)


def _stands_clear(witness: LineString, pieces: shapely.STRtree) -> bool:
    """Sketched walls overshoot at both ends, but a witness line stops short of what it measures."""
    crossed = shapely.MultiLineString(list(pieces.geometries[pieces.query(witness, "crosses")]))
    return not crossed.dwithin(shapely.points(witness.coords), _OVERSHOOT_M[1] / 2).all()


def _ticks(line: LineString, lines: shapely.STRtree) -> list[int]:
    hits = lines.query(line, "dwithin", 0.01)
    short = (hit for hit in hits if lines.geometries[hit].length <= _TICK_M)
    return [hit for hit in short if line.dwithin(lines.geometries[hit].centroid, 0.1)]
