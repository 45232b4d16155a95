"""A space while it is being found, and the changes that an import makes to it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from evacsim.drawings.geometry import filled, lines_in, polygons_in, segments, tidy, tree_of
from evacsim.drawings.items import Item
from evacsim.drawings.notes import Notes
from evacsim.ship.dimensions import EDGE_TOLERANCE_M, NARROWEST_GAP_M
from evacsim.ship.reading.shapes import SMALLEST_SPACE_M2

# Less than this in common is rounding.
TOUCH_M2 = 1e-3
_FINE_GRID_M = 1e-6


@dataclass(eq=False)
class Room:
    """A space while it is being imported."""

    outline: Polygon
    obstacles: list[Polygon] = field(default_factory=list)
    layer: str = ""
    name: str = ""
    attributes: dict[str, Any] = field(default_factory=dict)
    texts: list[Item] = field(default_factory=list)
    is_landing: bool = False  # of a tower, which fixes its shape
    is_entered: bool = False
    is_outlined: bool = False  # rather than enclosed by walls
    is_nook: bool = False  # of a larger room, behind a gap that nobody can pass
    entry: dict[str, Any] = field(default_factory=dict)  # in the layout, once it is named

    @cached_property
    def floor(self) -> shapely.Geometry:
        """As the layout's reader will find it."""
        if not self.obstacles:
            return self.outline
        solid = shapely.union_all(self.obstacles, grid_size=_FINE_GRID_M)
        rest = polygons_in(shapely.set_precision(self.outline.difference(solid, grid_size=_FINE_GRID_M), 0))
        pieces = [piece for piece in rest if not piece.buffer(-EDGE_TOLERANCE_M / 2).is_empty]
        return pieces[0] if len(pieces) == 1 else shapely.MultiPolygon(pieces)

    @cached_property
    def sides(self) -> np.ndarray:
        """The straight pieces of the floor's edge."""
        return segments(lines_in(self.floor.boundary))

    def block(self, shapes: list[Polygon]) -> None:
        for shape in shapes:
            for piece in tidy(shape.intersection(self.outline.envelope)):
                if piece.intersection(self.outline).area >= TOUCH_M2:
                    self.obstacles += [piece] if _is_large_enough(piece) else [_enlarged(piece)]
        for cached in ("floor", "sides"):
            vars(self).pop(cached, None)

    def give_way(self, other: Polygon) -> None:
        """To a room that overlaps it."""
        rest = tidy(self.outline.difference(other))
        rest = [part for part in rest if not part.buffer(-EDGE_TOLERANCE_M).is_empty]
        if len(rest) == 1:
            self.reshape(add=Polygon(), remove=other)
        else:
            self.block([other])

    def reshape(self, *, add: Polygon, remove: shapely.Geometry) -> None:
        """For the small changes that make two spaces meet at a door."""
        outlines = tidy(self.outline.union(add).difference(remove))
        if outlines:
            largest = max(outlines, key=lambda outline: outline.area)
            obstacles = [part for each in self.obstacles for part in polygons_in(each.difference(add))]
            self.outline, self.obstacles = filled(largest), []
            self.block([*obstacles, *map(Polygon, largest.interiors)])

    def with_floor(self, floor: Polygon) -> "Room":
        holes = [
            hole if _is_large_enough(hole) else _enlarged(hole) for hole in map(Polygon, floor.interiors)
        ]
        return replace(self, outline=filled(floor), obstacles=holes, texts=[], entry={})

    def divided(self, floors: list[Polygon]) -> list["Room"]:
        """The largest part keeps the id and the capacity, so that nobody is counted twice."""
        parts = [self.with_floor(floor) for floor in sorted(floors, key=lambda floor: -floor.area)]
        for part in parts[1:]:
            part.attributes = {k: v for k, v in self.attributes.items() if k not in ("id", "capacity")}
        return parts


def _is_large_enough(obstacle: Polygon) -> bool:
    return obstacle.convex_hull.area > 1.01 * SMALLEST_SPACE_M2


def _enlarged(obstacle: Polygon) -> Polygon:
    """To the least size that a layout takes: a thin post still stands in the way."""
    x, y = obstacle.centroid.coords[0]
    return tidy(obstacle.union(shapely.box(x - 0.052, y - 0.052, x + 0.052, y + 0.052)).convex_hull)[0]


def is_too_narrow(floor: Polygon, narrowest_m: float = NARROWEST_GAP_M) -> bool:
    """Nearly all of it, that is: there is a little more room where two thick walls cross."""
    core = floor.buffer(-0.49 * narrowest_m)
    return core.is_empty or (core.area < 0.01 * floor.area and core.area < 0.02 * len(polygons_in(core)))


def block_rooms(rooms: list[Room], shapes: list[Polygon]) -> list[bool]:
    """Take shapes out of the floors that they stand on. Returns whether each stood on one."""
    tree, is_used = tree_of(shapes), [False] * len(shapes)
    for room in rooms:
        hits = [] if room.is_landing else sorted(tree.query(room.floor, "intersects"))
        hits = [hit for hit in hits if shapes[hit].intersection(room.floor).area >= TOUCH_M2]
        if hits:
            room.block([shapes[hit] for hit in hits])
        for hit in hits:
            is_used[hit] = True
    return is_used


def in_one_piece(rooms: list[Room], notes: Notes, *, under_stairs: bool = False) -> list[Room]:
    """A layout's space has one connected floor. A room that a stair fills has only changed its name."""
    result = []
    for room in rooms:
        pieces = polygons_in(room.floor)
        if len(pieces) == 1 and not is_too_narrow(pieces[0], NARROWEST_GAP_M / 2):
            result.append(room)
            continue
        floors = [floor for piece in pieces for floor in tidy(piece)]
        for sliver in filter(is_too_narrow, floors):
            notes.add("left_out", "pieces of floor too narrow to stand in", sliver)
        kept = [floor for floor in floors if not is_too_narrow(floor)]
        if len(kept) > 1:
            notes.add("repaired", "floors that obstacles cut apart, made a space for each part", room.outline)
        if not floors and not under_stairs:
            notes.add("left_out", "outlines that are wholly covered by obstacles", room.outline)
        result += room.divided(kept)
    return result
