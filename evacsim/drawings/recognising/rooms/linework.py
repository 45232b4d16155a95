"""Wall lines as a network, and the places where a wall ends."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import GRID_M, clusters, lines_in, polygons_in, tidy, unit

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

    def faces(self) -> list[Polygon]:
        return [part for face in polygons_in(shapely.polygonize(self.chains)) for part in tidy(face)]

    def dissolve(self, thickest_m: float) -> None:
        """Remove the lines inside walls, such as hatching and joints, which hide where a wall ends."""
        faces = np.array(polygons_in(shapely.polygonize(self.chains)), dtype=object)
        thin = faces[shapely.is_empty(shapely.buffer(faces, -thickest_m / 2 - GRID_M, quad_segs=2))]
        groups = [thin[own] for own in clusters(list(thin), 0.0) if len(own) > 1]
        bodies = [body for group in groups for body in polygons_in(shapely.union_all(group))]
        # Many small faces may add up to a floor, as tiles do.
        bodies = [body for body in bodies if body.buffer(-thickest_m).is_empty]
        if bodies:
            inner, _ = shapely.STRtree(bodies).query(self.chains, "within")
            kept = np.delete(np.array(self.chains, dtype=object), inner)
            self.chains = lines_in(shapely.line_merge(shapely.MultiLineString(list(kept))))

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
