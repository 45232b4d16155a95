"""Things of a known size in a drawing, by which its scale can be checked."""

import math
import re
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.decks.views.strokes import Strokes
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES, UNKNOWN_ROLE

# The ranges and weights are all engineering judgement. A strong clue can overrule any header.
WEAK, FAIR, STRONG = 1, 2, 3
_AREA = re.compile(
    r"(\d+(?:[.,]\d{1,2})?) ?(m²|m2|m\^2|sq\.? ?m|qm|\u043c[²2]|㎡|(ft²|sq\.? ?ft|sf))(?!\w)", re.I
)
_M2_PER_FT2 = 0.3048**2
_MOST_SAMPLES, _MOST_PIECES, _MOST_ENDS, _RAYS = 60, 20, 4000, 24
GAP_WORDS = "a gap in a wall {:.2f} m wide"


@dataclass(frozen=True)
class Clue:
    """Evidence of a drawing's units: a typical `size` in them, and the ranges in metres of such a thing."""

    words: str
    size: float
    usual: tuple[float, float]
    possible: tuple[float, float]
    weight: int

    def vote(self, metres_per_unit: float) -> int:
        size_m = self.size * metres_per_unit
        if self.usual[0] <= size_m <= self.usual[1]:
            return self.weight
        return 0 if self.possible[0] <= size_m <= self.possible[1] else -self.weight

    def at(self, metres_per_unit: float) -> str:
        return self.words.format(self.size * metres_per_unit)


def find_clues(strokes: Strokes) -> list[Clue]:
    """The strongest first."""
    walls = strokes.only(strokes.in_role(*FLOOR_ROLES, UNKNOWN_ROLE, "hull"))
    found = [door := swing_clue(strokes) or _door_lines(strokes.items), _treads(strokes)]
    if len(walls.ends):
        thickness = _thickness(walls)
        # Where walls have a body, the loose ends are those of dimensions and of corners that miss.
        is_solid = thickness or any(
            item.geometry.area for item in with_role(walls.items, "walls", UNKNOWN_ROLE)
        )
        found += [
            _area_labels(strokes.items, walls),
            thickness,
            _gaps(walls, are_doors=not (door or is_solid)),
        ]
    return sorted(filter(None, found), key=lambda clue: -clue.weight)


def swing_clue(strokes: Strokes) -> Clue | None:
    radii = np.hypot(*(strokes.swings[:, 0] - strokes.swings[:, 1]).T)
    if not len(radii):
        return None
    weight = STRONG if len(radii) > 1 else FAIR
    return Clue("a typical door {:.2f} m wide", float(np.median(radii)), (0.55, 1.3), (0.4, 2.5), weight)


def _door_lines(items: list[Item]) -> Clue | None:
    """An exit may be an area of any size, so only its line counts, and only where there are no doors."""
    doors = with_role(items, "doors")
    exits = [item for item in with_role(items, "exits") if shapely.get_num_coordinates(item.geometry) == 2]
    shapes = np.array([item.geometry for item in doors or exits], dtype=object)
    if not len(shapes):
        return None
    tree, widths = shapely.STRtree(shapes), []
    for shape in _sample(list(shapes)):
        symbol = [shape]
        for _ in range(_MOST_PIECES):
            symbol = shapes[np.unique(tree.query(symbol, "dwithin", shape.length / 1000)[1])][:_MOST_PIECES]
        boxes = shapely.bounds(symbol).reshape(-1, 2, 2)
        straight = np.hypot(*np.ptp(boxes, axis=1).T)[shapely.get_num_coordinates(symbol) == 2]
        widths.append(max([*straight, *np.ptp(boxes.reshape(-1, 2), axis=0)]))
    size, words = float(np.median(widths)), f"a typical {'door' if doors else 'exit'}"
    return Clue(words + " {:.2f} m wide", size, (0.55, 1.9), (0.4, 30.0), FAIR if doors else WEAK)


def _treads(strokes: Strokes) -> Clue | None:
    """Hatching, shelves and tables look like treads, so on other layers they speak for a unit only."""
    is_tread = strokes.goings > 0
    is_named = is_tread & strokes.in_role("stairs", "towers")
    if not is_tread.any():
        return None
    going = float(np.median(strokes.goings[is_named if is_named.any() else is_tread]))
    possible = (0.12, 0.7) if is_named.any() else (0.0, math.inf)
    return Clue("a tread {:.2f} m deep", going, (0.18, 0.36), possible, FAIR if is_named.any() else WEAK)


def _area_labels(items: list[Item], walls: Strokes) -> Clue | None:
    """Each label is compared with the area in sight from it, since walls need not be closed."""
    labels = [(item, match) for item in items if item.text and (match := _AREA.search(item.text))]
    ratios = []
    for item, match in _sample(labels):
        stated_m2 = float(match[1].replace(",", ".")) * (_M2_PER_FT2 if match[3] else 1)
        reach = _reach(np.array(item.geometry.centroid.coords[0]), walls)
        if stated_m2 and np.isfinite(reach).mean() > 0.8:
            reach = reach.clip(max=2 * np.median(reach))  # Some rays leave by a door.
            ratios.append(math.sqrt(math.pi * np.mean(reach**2) / stated_m2))
    if not ratios:
        return None
    words = "a labelled room {:.2f} times as wide as its label says"
    return Clue(words, float(np.median(ratios)), (0.6, 1.45), (0.3, 2.0), STRONG if len(ratios) > 2 else FAIR)


def _reach(point: np.ndarray, walls: Strokes) -> np.ndarray:
    """How far it is to a wall in each direction."""
    start, along = (walls.ends[:, 0] - point) @ (1, 1j), walls.vectors @ (1, 1j)
    near = np.argsort(np.abs(start) - 3 * walls.lengths)[:2000]
    rays = np.exp(2j * np.pi * (np.arange(_RAYS) + 0.5) / _RAYS)
    return np.array([_hit(start[near] / ray, along[near] / ray) for ray in rays])


def _hit(start: np.ndarray, along: np.ndarray) -> float:
    """Where the pieces, as complex numbers, first cross the positive real axis."""
    crosses = start.imag * (start + along).imag < 0
    start, along = start[crosses], along[crosses]
    at = start.real - start.imag * along.real / along.imag
    return float(at[at > 0].min(initial=np.inf))


def _thickness(walls: Strokes) -> Clue | None:
    """If most of the long lines have another close beside them."""
    start, along = walls.ends[:, 0] @ (1, 1j), walls.vectors @ (1, 1j)
    longest, found = np.argsort(-walls.lengths)[:_MOST_SAMPLES], []
    for index in longest:
        length, normal = walls.lengths[index], 1j * along[index] / walls.lengths[index]
        beside = np.abs((along / normal).real) < walls.lengths / 100
        offsets = (start[beside] - start[index] - 0.47 * along[index]) / normal
        turned, slack = along[beside] / normal, length * 1e-6
        distance = min(_hit(sign * offsets - slack, sign * turned) for sign in (1, -1))
        found += [distance] if distance < length / 15 else []
    if len(found) < max(8, 0.7 * len(longest)):
        return None
    return Clue("a wall {:.2f} m thick", float(np.median(found)), (0.05, 0.5), (0.005, 1.5), WEAK)


def _gaps(walls: Strokes, *, are_doors: bool) -> Clue | None:
    """Between loose ends that point at each other. They count for more if no door is drawn otherwise."""
    points = walls.ends.reshape(-1, 2)
    is_loose = KDTree(points).query(points, k=2)[0][:, 1] > np.repeat(walls.lengths, 2) / 1000
    outward = (np.stack([-walls.vectors, walls.vectors], axis=1) / walls.lengths[:, None, None]).reshape(
        -1, 2
    )
    loose = np.flatnonzero(is_loose)[:_MOST_ENDS]
    if len(loose) < 4:
        return None
    points, outward, tree = points[loose], outward[loose], shapely.STRtree(shapely.linestrings(walls.ends))
    distance, near = (each[:, 1] for each in KDTree(points).query(points, k=2))
    faces = ((points[near] - points) * outward).sum(axis=1) > 0.999 * distance
    faces &= (outward[near] * outward).sum(axis=1) < -0.999

    def meets_another(shapes: np.ndarray) -> np.ndarray:
        return np.bincount(tree.query(shapes, "dwithin", distance / 12)[0], minlength=len(loose)) > 1

    # Hatching ends on an outline, and a dash meets no other line at all.
    is_free, is_wall = ~meets_another(shapely.points(points)), meets_another(tree.geometries[loose // 2])
    faces &= is_free & is_free[near] & (is_wall | is_wall[near])
    if faces.sum() < 4:
        return None
    weight = WEAK if not are_doors else STRONG if faces.sum() >= 10 else FAIR
    possible = (0.45, 8.0) if are_doors else (0.0, math.inf)
    return Clue(GAP_WORDS, float(np.median(distance[faces])), (0.6, 1.9), possible, weight)


def _sample(things: list) -> list:
    return things[:: 1 + len(things) // _MOST_SAMPLES]
