"""Wall lines as a network, and the places where a wall ends."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import GRID_M, lines_in, unit

# A shorter loose end is a line drawn too far, not a wall. Engineering judgement.
LONGEST_OVERSHOOT_M = 0.15
PARALLEL_COSINE = 0.95


class End(NamedTuple):
    """Where a wall stops, and the way that it was heading."""

    point: np.ndarray
    heading: np.ndarray
    chain: int
    is_stub: bool = False


@dataclass
class Linework:
    """Lines cut where they cross and joined where only two meet."""

    chains: list[LineString]

    def add(self, lines: list[LineString]) -> None:
        if lines:
            noded = shapely.union_all([*self.chains, *lines], grid_size=GRID_M)
            merged = shapely.line_merge(shapely.MultiLineString(lines_in(shapely.set_precision(noded, 0))))
            self.chains = lines_in(merged)

    def trim(self, longest_m: float) -> list[LineString]:
        """Remove the short loose ends, and return them."""
        short = {tip.chain for tip in self.tips() if self.chains[tip.chain].length <= longest_m}
        removed = [self.chains[index] for index in sorted(short)]
        kept = [chain for index, chain in enumerate(self.chains) if index not in short]
        self.chains = lines_in(shapely.line_merge(shapely.MultiLineString(kept)))
        return removed

    def tips(self) -> list[End]:
        points = [shapely.get_coordinates(chain) for chain in self.chains]
        degree = Counter(tuple(each[end]) for each in points for end in (0, -1))
        return [
            End(
                each[end],
                unit(each[end] - each[inner]),
                index,
                self.chains[index].length <= LONGEST_OVERSHOOT_M,
            )
            for index, each in enumerate(points)
            for end, inner in ((0, 1), (-1, -2))
            if degree[tuple(each[end])] == 1
        ]

    def caps(self, thickest_m: float) -> list[End]:
        """The blunt ends of walls that are drawn with two lines."""
        found = []
        for index, chain in enumerate(self.chains):
            points = shapely.get_coordinates(chain.simplify(8 * GRID_M))
            if chain.is_closed:
                points = np.concatenate([points[-2:-1], points, points[1:2]])
            runs = np.diff(points, axis=0)
            lengths = np.hypot(*runs.T)
            for at in np.flatnonzero(lengths[1:-1] <= thickest_m + GRID_M) + 1:
                turns_back = unit(runs[at - 1]) @ unit(runs[at + 1]) < -PARALLEL_COSINE
                is_pillar = chain.is_closed and chain.length <= 4 * thickest_m + GRID_M
                if turns_back and not is_pillar and max(lengths[at - 1], lengths[at + 1]) > lengths[at]:
                    middle = chain.interpolate(chain.project(shapely.Point(points[at : at + 2].mean(axis=0))))
                    found.append(End(np.array(middle.coords[0]), unit(runs[at - 1] - runs[at + 1]), index))
        return found
