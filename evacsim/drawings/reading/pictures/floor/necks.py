"""The places where a floor is narrower than just beside them."""

from dataclasses import dataclass

import numpy as np
import shapely

from evacsim.ship.walls import cross

# How far from square to a wall a neck may stand: about 20 degrees. Engineering judgement.
_SLANT = 0.35
_TOUCH_M = 1e-3
_BATCH = 1000


def dot(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return (one * other).sum(axis=-1)


def lengths_and_ways(lines: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of straight lines, given as an array of shape (n, 2, 2)."""
    steps = lines[:, 1] - lines[:, 0]
    lengths = np.hypot(*steps.T)
    return lengths, steps / np.maximum(lengths, 1e-12)[:, None]


class Barriers:
    """Straight lines that stop rays."""

    def __init__(self, lines: np.ndarray) -> None:
        self.lines, self.tree = lines, shapely.STRtree(shapely.linestrings(lines))

    def hits(self, starts: np.ndarray, ways: np.ndarray, reach: np.ndarray) -> tuple[np.ndarray, ...]:
        """For each meeting of a ray with a line: the ray, the line and the distance."""
        ray, line = self.tree.query(
            shapely.linestrings(np.stack([starts, starts + ways * reach[:, None]], 1))
        )
        offset, side = self.lines[line, 0] - starts[ray], self.lines[line, 1] - self.lines[line, 0]
        sine = cross(ways[ray], side)
        sine[np.abs(sine) < 1e-9] = np.nan
        distance, share = cross(offset, side) / sine, cross(offset, ways[ray]) / sine
        is_hit = (distance > _TOUCH_M) & (distance < reach[ray]) & (share >= -1e-9) & (share <= 1 + 1e-9)
        return ray[is_hit], line[is_hit], distance[is_hit]

    def free_run(self, starts: np.ndarray, ways: np.ndarray, reach: np.ndarray | float) -> np.ndarray:
        run = np.array(np.broadcast_to(reach, len(starts)), float)
        ray, _, distance = self.hits(starts, ways, run)
        np.minimum.at(run, ray, distance)
        return run


@dataclass
class Necks:
    """Lines across the floor from a jutting corner, and the ring that each end stands on."""

    lines: np.ndarray
    rings: np.ndarray


class Boundary(Barriers):
    """The edges of a floor. Each ring has the floor on its left."""

    def __init__(self, rings: list[np.ndarray]) -> None:
        self.rings = rings
        super().__init__(np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], 1) for ring in rings]))
        counts = [len(ring) for ring in rings]
        numbers = np.split(np.arange(len(self.lines)), np.cumsum(counts)[:-1])
        self._ring = np.repeat(np.arange(len(rings)), counts)
        self._next = np.concatenate([np.roll(own, -1) for own in numbers])
        self._lengths, self._leaving = lengths_and_ways(self.lines)
        self._arriving = self._leaving[np.concatenate([np.roll(own, 1) for own in numbers])]

    def necks(self, widest_m: float) -> Necks:
        """From the narrowest up."""
        corners = np.flatnonzero(cross(self._arriving, self._leaving) < -0.02)
        found = [
            self._necks_from(own, widest_m) for own in np.array_split(corners, len(corners) // _BATCH + 1)
        ]
        lines, rings = (np.concatenate(part) for part in zip(*found, strict=True))
        # A neck between two corners is found from both.
        keys = np.column_stack([lines.sum(axis=1), np.abs(lines[:, 1] - lines[:, 0])]).round(3)
        distinct = np.unique(keys, axis=0, return_index=True)[1]
        order = distinct[np.argsort(lengths_and_ways(lines[distinct])[0], kind="stable")]
        return Necks(lines[order], rings[order])

    def _necks_from(self, corners: np.ndarray, widest_m: float) -> tuple[np.ndarray, np.ndarray]:
        points = self.lines[corners, 0]
        number, edge = self.tree.query(shapely.box(*(points - widest_m).T, *(points + widest_m).T))
        corner, start = corners[number], points[number]
        share = dot(start - self.lines[edge, 0], self._leaving[edge])
        is_first, is_last = share < _TOUCH_M, share > self._lengths[edge] - _TOUCH_M
        far_corner = np.where(is_first, edge, self._next[edge])
        foot = self.lines[edge, 0] + share[:, None] * self._leaving[edge]
        lines = np.stack([start, np.where((is_first | is_last)[:, None], self.lines[far_corner, 0], foot)], 1)
        lengths, ways = lengths_and_ways(lines)
        is_neck = (lengths > _TOUCH_M) & (lengths <= widest_m) & self._faces(corner, ways)
        is_neck &= np.where(
            is_first | is_last, self._faces(far_corner, -ways), cross(self._leaving[edge], ways) < 0
        )
        clear = lengths[is_neck] - _TOUCH_M
        is_neck[is_neck] = self.free_run(start[is_neck], ways[is_neck], clear) >= clear
        return lines[is_neck], np.column_stack([self._ring[corner], self._ring[edge]])[is_neck]

    def _faces(self, corner: np.ndarray, ways: np.ndarray) -> np.ndarray:
        """Whether the corner is the nearest part of its wall to something that lies that way."""
        arriving, leaving = self._arriving[corner], self._leaving[corner]
        is_free = (cross(arriving, ways) > 0) | (cross(leaving, ways) > 0)
        return is_free & (dot(arriving, ways) > -_SLANT) & (dot(leaving, ways) < _SLANT)


def uncrossed(lines: np.ndarray, clashes: np.ndarray | None = None) -> np.ndarray:
    """The numbers of those lines that cross no earlier one that is kept. `clashes` are further pairs."""
    ways = lengths_and_ways(lines)[1]
    inner = shapely.linestrings(lines + 5 * _TOUCH_M * np.stack([ways, -ways], 1))
    pairs = shapely.STRtree(inner).query(inner, "dwithin", _TOUCH_M / 10)
    pairs = np.sort(pairs if clashes is None else np.concatenate([pairs, clashes], axis=1), axis=0)
    is_kept = np.ones(len(lines), bool)
    for first, second in pairs.T[np.argsort(pairs[1], kind="stable")].tolist():
        if first != second and is_kept[first]:
            is_kept[second] = False
    return np.flatnonzero(is_kept)
