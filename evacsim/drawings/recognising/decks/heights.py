"""Decks that are drawn over each other at their real heights."""

from collections import defaultdict

import numpy as np
import shapely
from scipy.spatial import KDTree

from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.views.strokes import Strokes, points_along
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES, UNKNOWN_ROLE

# All engineering judgement.
LOWEST_DECK_M = 1.8
_SAME_HEIGHT_M, _BELOW_DECK_M = 0.05, 0.3
# A deck's walls are this share of the way round it. Lintels and lamps are less.
_ENCLOSING, _SMALLEST_DECK_M2 = 0.7, 4.0
# The tops of walls lie on the walls, to this share and within this distance.
_COPY, _ON_WALL_M = 0.95, 0.3
HIGHEST_M = 1000.0


def decks_by_height(items: list[Item], scale: float, name: str, notes: Notes) -> dict[float, list[Item]]:
    """The items of each deck, by its height in metres. Empty unless there are several decks."""
    levels: dict[int, list[Item]] = defaultdict(list)
    for item in items:
        levels[round(item.z * scale / _SAME_HEIGHT_M)].append(item)
    floors = {key: own for key, own in sorted(levels.items()) if with_role(own, *FLOOR_ROLES, UNKNOWN_ROLE)}
    if len(floors) < 2:
        return {}
    heights: list[float] = []
    tops: dict[int, int] = {}
    below = None
    for key, own in floors.items():
        walls = with_role(own, *FLOOR_ROLES, UNKNOWN_ROLE)
        z, ends = (
            round(float(np.median([item.z for item in walls])) * scale, 3),
            Strokes.of(walls).ends * scale,
        )
        if (heights and z - heights[-1] < LOWEST_DECK_M) or abs(z) > HIGHEST_M or not _encloses(ends):
            continue
        points = points_along(ends, _ON_WALL_M)[0]
        is_copy = below is not None and (below.query(points)[0] < _ON_WALL_M).mean() > _COPY
        if is_copy and not _is_in_use(own):
            tops[key] = len(heights) - 1
        else:
            heights.append(z)
            below = KDTree(points)
    levels_m, tops_m = ([key * _SAME_HEIGHT_M for key in keys] for keys in (floors, tops))
    _note(name, levels_m, heights, tops_m, notes, has_stairs=bool(with_role(items, "stairs", "towers")))
    if len(heights) < 2:
        return {}
    decks: dict[float, list[Item]] = {z: [] for z in heights}
    for key, own in levels.items():
        index = tops.get(key, max(0, int(np.searchsorted(heights, key * _SAME_HEIGHT_M + _BELOW_DECK_M)) - 1))
        decks[heights[index]] += own
    return decks


def are_storeys(heights_m: list[float]) -> bool:
    gaps = np.diff(sorted(heights_m))
    return bool(len(gaps) and gaps.min() >= LOWEST_DECK_M and max(map(abs, heights_m)) <= HIGHEST_M)


def _encloses(ends: np.ndarray) -> bool:
    hull = shapely.multipoints(ends.reshape(-1, 2)).convex_hull
    length = np.hypot(*(ends[:, 1] - ends[:, 0]).T).sum()
    return bool(hull.area > _SMALLEST_DECK_M2 and length > _ENCLOSING * hull.length)


def _is_in_use(items: list[Item]) -> bool:
    """The tops of walls have no rooms, names, stairs or swings. A door's head may be drawn there."""
    is_told = any(
        item.text or item.role in ("rooms", "stairs", "towers", "craft", "exits", "doors") for item in items
    )
    return is_told or bool(len(Strokes.of(items).swings))


def _note(
    name: str, levels: list[float], decks: list[float], tops: list[float], notes: Notes, *, has_stairs: bool
) -> None:
    # Tops just under the next deck are plainly tops.
    lone = [z for z in tops if not any(0 <= deck - z < LOWEST_DECK_M for deck in decks)]
    if len(lone) > 1 or (lone == tops != [] and (len(decks) > 1 or has_stairs)):
        listed = ", ".join(f"{z:.4g}" for z in lone)
        text = f"in {name} the lines at {listed} m repeat those below, and are taken for the tops of walls"
        notes.add("problems", f"{text}. If they are decks, draw their doors and stairs at those heights")
    elif len(decks) < 2:
        text = f"{name} has lines at several heights, from {levels[0]:.4g} to {levels[-1]:.4g} m"
        text += "; all are taken as one deck"
        is_tall = levels[-1] - levels[0] >= LOWEST_DECK_M and not (lone and lone[-1] == levels[-1])
        notes.add("problems" if is_tall else "assumed", text)
