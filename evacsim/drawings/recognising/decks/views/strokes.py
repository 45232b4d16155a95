"""A drawing's lines as arrays, and the symbols that show in them at any scale."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from evacsim.drawings.items import Item

# All engineering judgement. A swing is drawn 60 to 100 degrees open.
_SWING_COSINES = (-0.18, 0.5)
# How far a leaf may be from its hinge, and from the length of its swing's radius, in radii.
_LEAF_SLACK = 0.15
_ROUNDNESS = 0.03
# A flight is this many goings wide.
_TREAD_WIDTHS = (2.0, 20.0)


@dataclass(frozen=True, eq=False)
class Strokes:
    """The straight pieces of some items' lines. `owner` gives each piece's place in `items`."""

    items: list[Item]
    ends: np.ndarray
    owner: np.ndarray

    @classmethod
    def of(cls, items: list[Item]) -> "Strokes":
        shapes = np.array([item.geometry for item in items], dtype=object)
        is_area = shapely.get_dimensions(shapes) == 2
        shapes[is_area] = shapely.boundary(shapes[is_area])
        lines, item_of = shapely.get_parts(shapes, return_index=True)
        points, line_of = shapely.get_coordinates(lines, return_index=True)
        is_piece = (line_of[:-1] == line_of[1:]) & (points[:-1] != points[1:]).any(axis=1)
        ends = np.stack([points[:-1], points[1:]], axis=1)
        return cls(items, ends[is_piece], item_of[line_of[:-1][is_piece]])

    def only(self, chosen: np.ndarray) -> "Strokes":
        """`chosen` is a mask of the pieces."""
        return Strokes(self.items, self.ends[chosen], self.owner[chosen])

    def in_role(self, *roles: str) -> np.ndarray:
        """A mask of the pieces."""
        names, codes = self._roles
        return np.isin(names, roles)[codes]

    @cached_property
    def _roles(self) -> tuple[np.ndarray, np.ndarray]:
        names, codes = np.unique(np.array([item.role for item in self.items], dtype=str), return_inverse=True)
        return names, codes[self.owner]

    @cached_property
    def vectors(self) -> np.ndarray:
        return self.ends[:, 1] - self.ends[:, 0]

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.hypot(*self.vectors.T)

    @property
    def swings(self) -> np.ndarray:
        """Rows of start, hinge and end, for each arc on any layer that has a leaf or is said to be a door."""
        return self._swings[0]

    @cached_property
    def is_swing(self) -> np.ndarray:
        return np.isin(self.owner, self._swings[1])

    @cached_property
    def is_way(self) -> np.ndarray:
        """A mask of the pieces of doors, exits and stairs."""
        return self.in_role("doors", "exits", "stairs", "towers") | self.is_swing

    @cached_property
    def _swings(self) -> tuple[np.ndarray, np.ndarray]:
        drawn = [(arc, number) for number in np.unique(self.owner) for arc in self.items[number].arcs]
        stated = shapely.get_coordinates([arc for arc, _ in drawn]).reshape(-1, 3, 2)
        fitted, fitted_owners = self._arcs_in_pieces()
        arcs = np.concatenate([stated, fitted])
        owners = np.array([*(number for _, number in drawn), *fitted_owners], dtype=int)
        if not len(arcs):
            return arcs, owners
        is_door = np.array([self.items[number].role in ("doors", "exits") for number in owners])
        first, second = arcs[:, 0] - arcs[:, 1], arcs[:, 2] - arcs[:, 1]
        radii = np.hypot(*first.T)
        products = (first * second).sum(axis=1)
        is_open = (_SWING_COSINES[0] * radii**2 < products) & (products < _SWING_COSINES[1] * radii**2)
        leaves = KDTree(np.concatenate([self.ends, self.ends[:, ::-1]]).reshape(-1, 4))
        to_leaf = [leaves.query(arcs[:, [1, tip]].reshape(-1, 4))[0] for tip in (0, 2)]
        has_leaf = np.minimum(*to_leaf) < _LEAF_SLACK * radii
        is_swing = is_open & (has_leaf | is_door)
        return arcs[is_swing], owners[is_swing]

    def _arcs_in_pieces(self) -> tuple[np.ndarray, np.ndarray]:
        """Polylines that follow a circle, but for a leaf at either end."""
        owners, starts, counts = np.unique(self.owner, return_index=True, return_counts=True)
        is_plain = np.array([not self.items[number].arcs for number in owners], dtype=bool)
        found, found_owners = [], []
        for head, tail in ((0, 0), (1, 0), (0, 1), (1, 1)):
            chosen = is_plain & (counts - head - tail >= 4)
            first, count = starts[chosen] + head, counts[chosen] - head - tail
            start, end = self.ends[first, 0], self.ends[first + count - 1, 1]
            centre = _circle_centres(start, self.ends[first + count // 2, 0], end)
            probes = [start, self.ends[first].mean(axis=1), self.ends[first + count - 1].mean(axis=1)]
            radii = np.array([np.hypot(*(point - centre).T) for point in probes])
            is_round = np.ptp(radii, axis=0) < _ROUNDNESS * radii[0]
            found.append(np.stack([start, centre, end], axis=1)[is_round])
            found_owners.append(owners[chosen][is_round])
            is_plain[np.flatnonzero(chosen)[is_round]] = False
        return np.concatenate(found), np.concatenate(found_owners)

    @cached_property
    def goings(self) -> np.ndarray:
        """For each piece that lies midway between two of its like, as a tread does, their spacing; else 0."""
        if len(self.ends) < 5:
            return np.zeros(len(self.ends))
        # The doubled angle is the same whichever way a line was drawn.
        turned = (self.vectors @ (1, 1j)) ** 2 / self.lengths
        keys = np.column_stack([self.ends.mean(axis=1), 2 * turned.real, 2 * turned.imag])
        step = np.median(self.lengths) / 1000
        _, first, copy_of = np.unique(np.round(keys / step), axis=0, return_index=True, return_inverse=True)
        if len(first) < 5:
            return np.zeros(len(self.ends))
        keys, lengths = keys[first], self.lengths[first]
        distance, near = KDTree(keys).query(keys, k=3)
        before, after, going = keys[near[:, 1]] - keys, keys[near[:, 2]] - keys, distance[:, 1]
        slide = np.abs((before[:, :2] * self.vectors[first]).sum(axis=1)) / lengths
        is_tread = (np.linalg.norm(before + after, axis=1) < going / 5) & (slide < going / 5)
        is_tread &= (_TREAD_WIDTHS[0] * going <= lengths) & (lengths <= _TREAD_WIDTHS[1] * going)
        is_tread &= is_tread[near[:, 1]] & is_tread[near[:, 2]]
        return np.where(is_tread, going, 0.0)[copy_of.ravel()]


def points_along(ends: np.ndarray, step: float) -> tuple[np.ndarray, np.ndarray]:
    """Points at most `step` apart from end to end of each piece, and the piece that each is on."""
    vectors = ends[:, 1] - ends[:, 0]
    counts = np.ceil(np.hypot(*vectors.T) / step).astype(int).clip(1) + 1
    piece = np.repeat(np.arange(len(ends)), counts)
    share = (np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]) / (counts[piece] - 1)
    return ends[piece, 0] + share[:, None] * vectors[piece], piece


def _circle_centres(first: np.ndarray, second: np.ndarray, third: np.ndarray) -> np.ndarray:
    """Not a number where three points are in line."""
    u, v = (second - first) @ (1, 1j), (third - first) @ (1, 1j)
    twice_area = (u.conj() * v).imag
    centre = 1j * (u * abs(v) ** 2 - v * abs(u) ** 2) / 2
    return (
        first
        + np.column_stack([centre.real, centre.imag]) / np.where(twice_area, twice_area, np.nan)[:, None]
    )
