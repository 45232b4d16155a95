"""Shortest ways across one surface: straight where the view is free, else from corner to corner."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse.csgraph import shortest_path
from shapely import Polygon

from evacsim.ship.walls import cross, edges_of, rings_of

NO_CORNER = -1
# Corners stand just clear of their walls, so that a view along a wall is free.
_CORNER_OFFSET_M = 0.005
# Views are tried against screens in batches that fit the processor's cache.
_TRIALS_AT_ONCE = 30_000
_ROUNDING_RAD = 1e-9


@dataclass(frozen=True)
class Sightlines:
    """The corners of one surface, what blocks the view, and the shortest ways between the corners."""

    screens: np.ndarray  # segments that can block a view between two points of the floor
    corners: np.ndarray
    outward: np.ndarray  # at each corner, the unit vector that points away from its walls
    half_turn_sines: np.ndarray  # of the angle by which the walls turn at each corner
    between_m: np.ndarray
    first_hop: np.ndarray  # [to, from]: the next corner on the shortest way

    def free_distances(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return _free_distances(self.screens, starts, ends)

    def ways_to(self, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each end and corner: the length of the way, and the next corner on it."""
        shape = (len(ends), len(self.corners))
        lengths, hops = np.empty(shape), np.empty(shape, np.int32)
        if not len(self.corners):
            return lengths, hops
        corners = np.arange(len(self.corners))
        for index, last_leg in enumerate(self.free_distances(ends, self.corners)):
            in_view = np.flatnonzero(np.isfinite(last_leg)) if np.isfinite(last_leg).any() else corners[:1]
            totals = self.between_m[in_view] + last_leg[in_view, None]
            last = in_view[totals.argmin(axis=0)]
            lengths[index] = totals.min(axis=0)
            hops[index] = np.where(np.isfinite(last_leg), NO_CORNER, self.first_hop[last, corners])
        return lengths, hops

    def way(
        self, start: np.ndarray, end: np.ndarray, from_corners_m: np.ndarray, hops: np.ndarray
    ) -> np.ndarray:
        """The points of the shortest way, given that end's rows of `ways_to`."""
        *to_corners_m, direct_m = self.free_distances(start[None], np.vstack([self.corners, end]))[0]
        points, totals_m = [start], from_corners_m + to_corners_m
        corner = totals_m.argmin() if np.isinf(direct_m) and np.isfinite(totals_m).any() else NO_CORNER
        while corner != NO_CORNER:
            points.append(self.corners[corner])
            corner = hops[corner]
        return np.array([*points, end])

    def distances(self, starts: np.ndarray, ends: np.ndarray, from_corners_m: np.ndarray) -> np.ndarray:
        """Walking distance from each start to each end, given the lengths of `ways_to(ends)`."""
        distances = self.free_distances(starts, ends)
        if not len(self.corners):
            return distances
        for index, first_leg in enumerate(self.free_distances(starts, self.corners)):
            in_view = np.isfinite(first_leg)
            round_corners = (from_corners_m[:, in_view] + first_leg[in_view]).min(axis=1, initial=np.inf)
            distances[index] = np.minimum(distances[index], round_corners)
        return distances


def find_sightlines(polygon: Polygon, closed_gaps: np.ndarray) -> Sightlines:
    corners, bisectors = _jutting_corners(polygon)
    sines = (np.linalg.norm(bisectors, axis=1) / 2).clip(max=1)
    outward = bisectors / (2 * sines[:, None])
    if not len(corners):
        return Sightlines(closed_gaps, corners, outward, sines, np.empty((0, 0)), np.empty((0, 0), np.int32))
    edges = edges_of(polygon)
    on_hull = shapely.dwithin(polygon.convex_hull.exterior, shapely.points(edges.mean(axis=1)), 1e-7)
    screens = np.concatenate([edges[~on_hull], closed_gaps])
    direct = _free_distances(screens, corners, corners)
    between_m, first_hop = shortest_path(direct, directed=False, return_predecessors=True)
    return Sightlines(screens, corners, outward, sines, between_m, first_hop.clip(min=NO_CORNER))


def _jutting_corners(polygon: Polygon) -> tuple[np.ndarray, np.ndarray]:
    """The corners, and at each the difference of its walls' directions, which points away from them."""
    corners, bisectors = [], []
    for ring in rings_of(polygon):
        leaving = np.diff(ring, axis=0)
        leaving /= np.linalg.norm(leaving, axis=1, keepdims=True)
        arriving = np.roll(leaving, 1, axis=0)
        juts = cross(arriving, leaving) < -1e-6
        bisector = (arriving - leaving)[juts]
        bisectors.append(bisector)
        corners.append(
            ring[:-1][juts] + _CORNER_OFFSET_M * bisector / np.linalg.norm(bisector, axis=1)[:, None]
        )
    points, directions = np.concatenate(corners), np.concatenate(bisectors)
    on_floor = shapely.contains_xy(polygon, *points.T)
    return points[on_floor], directions[on_floor]


def _free_distances(screens: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Straight distance from each start to each end; infinite where a screen is in the way."""
    distances = np.linalg.norm(starts[:, None] - ends[None], axis=2)
    if not len(screens):
        return distances
    along = screens[:, 1] - screens[:, 0]
    if len(ends) * len(screens) > _TRIALS_AT_ONCE:
        for row, start in zip(distances, starts, strict=True):
            row[_hidden_ends(screens, along, start, ends)] = np.inf
        return distances
    end_sides = cross(along, ends[:, None] - screens[:, 0]) > 0
    batch = max(1, _TRIALS_AT_ONCE // max(end_sides.size, 1))
    for first in range(0, len(starts), batch):
        # Indexed [start, end, screen].
        start = starts[first : first + batch, None, None]
        rays, tails, tips = ends[:, None] - start, screens[:, 0] - start, screens[:, 1] - start
        straddled = (cross(rays, tails) > 0) != (cross(rays, tips) > 0)
        separated = end_sides != (cross(along, -tails) > 0)
        distances[first : first + batch][(straddled & separated).any(axis=2)] = np.inf
    return distances


def _hidden_ends(screens: np.ndarray, along: np.ndarray, start: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The same trial, for many screens: each is tried only against the ends that lie in its direction."""
    rays, tails, tips = ends - start, screens[:, 0] - start, screens[:, 1] - start
    bearings, one, other = (np.arctan2(points[:, 1], points[:, 0]) for points in (rays, tails, tips))
    order = np.argsort(bearings)
    turns = np.concatenate([bearings[order] + turn * np.pi for turn in (-2, 0, 2)])
    low, high = np.minimum(one, other), np.maximum(one, other)
    low, high = np.where(high - low > np.pi, (high, low + 2 * np.pi), (low, high))
    first = np.searchsorted(turns, low - _ROUNDING_RAD)
    counts = np.searchsorted(turns, high + _ROUNDING_RAD) - first
    screen = np.repeat(np.arange(len(screens)), counts)
    end = order[(np.arange(len(screen)) + (first - counts.cumsum() + counts)[screen]) % len(ends)]
    end_sides = cross(along.take(screen, 0), ends.take(end, 0) - screens[:, 0].take(screen, 0)) > 0
    separated = end_sides != (cross(along, -tails) > 0)[screen]
    screen, end = screen[separated], end[separated]
    rays = rays.take(end, 0)
    return end[(cross(rays, tails.take(screen, 0)) > 0) != (cross(rays, tips.take(screen, 0)) > 0)]
