"""How the lines of a layer lie towards the walls. Every threshold is engineering judgement."""

from collections import Counter
from typing import Literal

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import clusters, corners, segments, tree_of
from evacsim.drawings.recognising.rooms.outline import enclosed_by

Behaviour = Literal["wall", "filling", "shadow", "crossing", "furniture", "apart"]

TOUCH_M = 0.1
# A line that keeps this near a wall only follows it, as a footing, a lining or a lintel does.
BESIDE_M = 0.45
# A counter or a wardrobe stands out less than this from its wall.
DEEPEST_FITTING_M = 1.1
LARGEST_FURNITURE_M = 3.0
OPENING_M = (0.55, 4.0)
_STEP_M = 0.25
_MOST_SAMPLES = 2000


def end_on(lines: list[LineString], walls: list[LineString]) -> bool:
    """Whether most lines stand square on the walls, within them. It holds in any unit."""
    if not lines:
        return False
    x0, y0, x1, y1 = shapely.total_bounds(walls)
    touch, tree = 1e-3 * min(x1 - x0, y1 - y0), tree_of(walls)
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    stands = (distances(tree, ends) <= touch).reshape(2, -1).any(axis=0)
    is_clear = distances(tree, shapely.line_interpolate_point(lines, 0.5, normalized=True)) > 10 * touch
    is_within = shapely.covers(shapely.box(x0 - touch, y0 - touch, x1 + touch, y1 + touch), lines)
    lengths = shapely.length(lines)
    return bool(lengths[stands & is_clear & is_within].sum() > 0.7 * lengths.sum())


def distances(tree: shapely.STRtree, shapes: np.ndarray) -> np.ndarray:
    """From each shape to the nearest in the tree."""
    result = np.full(len(shapes), np.inf)
    (own, _), found = tree.query_nearest(shapes, return_distance=True, all_matches=False)
    result[own] = found
    return result


def samples(lines: list[LineString]) -> np.ndarray:
    """Points spread evenly along the lines."""
    pieces = segments(lines)
    reach = np.cumsum(np.hypot(*(pieces[:, 1] - pieces[:, 0]).T))
    if not len(reach):
        return np.array([], dtype=object)
    count = int(np.clip(reach[-1] / _STEP_M, 8, _MOST_SAMPLES))
    along = (np.arange(count) + 0.5) / count * reach[-1]
    index = np.searchsorted(reach, along)
    share = (reach[index] - along) / np.diff(reach, prepend=0)[index]
    return shapely.points(pieces[index, 1] + share[:, None] * (pieces[index, 0] - pieces[index, 1]))


def joined_length(lines: list[LineString]) -> float:
    """Of the lines that meet another at both ends, as walls do and the lines of a grid do not."""
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    end, line = tree_of(lines).query(ends, "dwithin", TOUCH_M)
    is_met = np.isin(np.arange(len(ends)), end[end % len(lines) != line]).reshape(2, -1)
    return float((shapely.length(lines) * (is_met.mean(axis=0) + shapely.is_closed(lines)).clip(0, 1)).sum())


class KnownWalls:
    """The walls found so far, against which further lines are judged."""

    def __init__(self, lines: list[LineString]) -> None:
        self.lines = lines
        self.tree = tree_of(shapely.linestrings(segments(lines)))
        self.extent = shapely.multipoints(shapely.get_coordinates(lines)).convex_hull
        shapely.prepare(self.extent)

    def share_beside(self, lines: list[LineString]) -> float:
        gaps = distances(self.tree, samples(lines))
        return float((gaps <= BESIDE_M).mean()) if len(gaps) else 0.0

    def share_outside(self, lines: list[LineString]) -> float:
        return float(np.mean(~shapely.dwithin(self.extent, samples(lines), TOUCH_M)))

    def is_sealed_by(self, lines: list[LineString], doors: list[shapely.Geometry], fewest: int) -> bool:
        """Whether these lines would shut so many cells, which together are as wide as a room."""
        faces = np.array(enclosed_by(self.lines + lines))
        if not len(faces):
            return False
        is_new = np.isin(np.arange(len(faces)), tree_of(lines).query(faces, "dwithin", 1e-6)[0])
        is_entered = np.isin(np.arange(len(faces)), tree_of(doors).query(faces, "dwithin", BESIDE_M)[0])
        sealed = faces[is_new & ~is_entered]
        return (
            len(sealed) >= fewest and not shapely.union_all(sealed).buffer(-LARGEST_FURNITURE_M / 2).is_empty
        )

    def judge(self, lines: list[LineString]) -> list[tuple[Behaviour, np.ndarray]]:
        """For each cluster of lines that touch, what it does and the numbers of its lines."""
        layer = tree_of(shapely.linestrings(segments(lines)))
        return [
            (self._behaviour([lines[i] for i in own], layer), own) for own in clusters(lines, TOUCH_M / 2)
        ]

    def _behaviour(self, lines: list[LineString], layer: shapely.STRtree) -> Behaviour:
        whole, gaps = shapely.MultiLineString(lines), distances(self.tree, samples(lines))
        box = corners(whole)
        width_m, length_m = np.hypot(*(box[1] - box[0])), np.hypot(*(box[2] - box[1]))
        touches = len(self.tree.query(whole, "dwithin", TOUCH_M))
        if not len(gaps) or not (touches or self.extent.intersects(whole)):
            return "apart"
        if OPENING_M[0] <= length_m <= OPENING_M[1] and width_m <= BESIDE_M and self._is_in_line(box):
            return "filling"
        if self._crossing_share(lines, layer) > 0.5:
            return "crossing"
        if (gaps <= BESIDE_M).mean() > 0.8:
            return "shadow" if length_m > LARGEST_FURNITURE_M else "furniture"
        if length_m <= LARGEST_FURNITURE_M and (not touches or _holds_a_wide_face(lines)):
            return "furniture"
        is_slender = width_m <= BESIDE_M and length_m > 2 * BESIDE_M
        return "wall" if is_slender or gaps.max() > DEEPEST_FITTING_M else "furniture"

    def _is_in_line(self, box: np.ndarray) -> bool:
        """Whether it lies on a wall, or in a gap of one."""
        ends = np.array([box[:2].mean(axis=0), box[2:].mean(axis=0)])
        end, wall = self.tree.query(shapely.points(ends), "dwithin", BESIDE_M / 2)
        runs = np.diff(shapely.get_coordinates(self.tree.geometries[wall]).reshape(-1, 2, 2), axis=1)[:, 0]
        cosines = np.abs(runs @ (ends[1] - ends[0])) / np.hypot(*runs.T) / np.hypot(*(ends[1] - ends[0]))
        return len(set(end)) == 2 and bool((cosines > 0.95).any())

    def _crossing_share(self, lines: list[LineString], layer: shapely.STRtree) -> float:
        """Of the length, in lines that run through a wall and end in mid-air, or through many."""
        pieces = segments(lines)
        runs = pieces[:, 1] - pieces[:, 0]
        lengths = np.hypot(*runs.T)
        inset = runs * np.minimum(0.5, BESIDE_M / lengths)[:, None]
        middles = shapely.linestrings(np.stack([pieces[:, 0] + inset, pieces[:, 1] - inset], axis=1))
        crossed = Counter(self.tree.query(middles, "crosses")[0])
        is_free = distances(self.tree, shapely.points(pieces.reshape(-1, 2))).reshape(-1, 2) > BESIDE_M
        is_out = ~shapely.intersects_xy(self.extent, *pieces.reshape(-1, 2).T).reshape(-1, 2)
        near = layer.query(shapely.points(pieces.reshape(-1, 2)), "dwithin", OPENING_M[1] / 2)[0]
        is_alone = np.bincount(near, minlength=2 * len(pieces)).reshape(-1, 2) < 2
        runs_on = (is_free & (is_out | is_alone)).any(axis=1)
        through = [
            index
            for index, count in crossed.items()
            if runs_on[index] or (count > 2 and is_free[index].all())
        ]
        return float(lengths[through].sum() / lengths.sum())


def _holds_a_wide_face(lines: list[LineString]) -> bool:
    return not shapely.is_empty(shapely.buffer(enclosed_by(lines), -BESIDE_M / 2)).all()
