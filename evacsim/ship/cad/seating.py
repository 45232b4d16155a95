"""Put a line on the edge of the floor. In a layout a door has no depth, but in a drawing its wall has."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.ship.cad.geometry import cross_line, edges, frame, lines_in, segments, tree_of, unit
from evacsim.ship.cad.room import Room

# A line this close to an edge is on it: half of what a layout allows, which leaves room for rounding.
ON_EDGE_M = 0.01
# How far inside a room its width is measured and its edge is straightened.
_INSET_M = 0.05


class Stretch(NamedTuple):
    """Where a line through a door, square to it, lies on a room's floor."""

    start_m: float
    end_m: float
    room: Room


class Floors:
    """The rooms of one deck, to be looked up by place. They may change shape by up to `reach_m`."""

    def __init__(self, rooms: list[Room], reach_m: float) -> None:
        self.rooms, self.reach_m = rooms, reach_m
        self._tree = tree_of(room.outline for room in rooms)

    def near(self, shape: shapely.Geometry, distance_m: float = 0.0) -> list[Room]:
        hits = self._tree.query(shape, "dwithin", distance_m + self.reach_m)
        return [self.rooms[hit] for hit in sorted(hits)]

    def at(self, point: shapely.Point) -> Room | None:
        return next((room for room in self.near(point) if room.floor.intersects(point)), None)

    def stretches(self, line: LineString) -> list[Stretch]:
        """From the line's right to its left. Those that run on beyond reach end at infinity."""
        probe, (ends, _, normal) = cross_line(line, self.reach_m), frame(line)
        found = []
        for room in self.near(probe):
            for piece in lines_in(probe.intersection(room.floor)):
                offsets = (shapely.get_coordinates(piece) - ends.mean(axis=0)) @ normal
                offsets = np.where(
                    np.abs(offsets) > self.reach_m - 1e-6, np.copysign(np.inf, offsets), offsets
                )
                found.append(Stretch(offsets.min(), offsets.max(), room))
        return sorted(found, key=lambda stretch: stretch.start_m)

    def join(self, line: LineString, right: Stretch, left: Stretch) -> LineString | None:
        """The door between two rooms. The larger one takes in the doorway through the wall."""
        if is_on_edge(line, right.room) and is_on_edge(line, left.room):
            return line
        if (right.room.is_landing, -right.room.floor.area) > (left.room.is_landing, -left.room.floor.area):
            line = line.reverse()
            right, left = (Stretch(-side.end_m, -side.start_m, side.room) for side in (left, right))
        depth_m = max(0.0, left.start_m - right.end_m)
        seat = _clipped(_onto_edge(line, left.start_m, left.room), left.room, _INSET_M)
        seat = seat and _clipped(seat, right.room, -depth_m - _INSET_M)
        if seat and not (is_on_edge(seat, right.room) and is_on_edge(seat, left.room)):
            behind, ahead = _strip(seat, -depth_m - _INSET_M), _strip(seat, _INSET_M)
            if not left.room.is_landing and not is_on_edge(seat, left.room):
                left.room.reshape(add=ahead, remove=behind)
            others = [room.floor for room in self.near(behind) if room not in (right.room, left.room)]
            free = behind.difference(shapely.union_all(others))
            if not right.room.is_landing:
                right.room.reshape(add=free, remove=ahead)
        return seat

    def edge(self, line: LineString, side: Stretch) -> LineString | None:
        """A line on the edge of one room: an exit, a craft's boarding line or the end of a stair."""
        if is_on_edge(line, side.room):
            return line
        if abs(side.end_m) < abs(side.start_m):
            line, side = line.reverse(), Stretch(-side.end_m, -side.start_m, side.room)
        seat = _clipped(_onto_edge(line, side.start_m, side.room), side.room, _INSET_M)
        if seat and not is_on_edge(seat, side.room) and not side.room.is_landing:
            side.room.reshape(add=_strip(seat, _INSET_M), remove=_strip(seat, -_INSET_M))
        return seat

    def nearest_edge(self, line: LineString) -> tuple[LineString, Room] | None:
        sides = [side for side in self.stretches(line) if np.isfinite(distance_to_edge(side))]
        side = min(sides, key=distance_to_edge, default=None)
        seat = side and self.edge(line, side)
        return (seat, side.room) if seat and side else None


def distance_to_edge(side: Stretch) -> float:
    return min(abs(side.start_m), abs(side.end_m))


def is_on_edge(line: LineString, room: Room) -> bool:
    points = shapely.points(np.linspace(line.coords[0], line.coords[-1], 9))
    return bool(shapely.dwithin(room.floor.boundary, points, ON_EDGE_M).all())


def _onto_edge(line: LineString, offset_m: float, room: Room) -> LineString:
    """The line moved sideways to the room's edge, and turned to lie along it."""
    ends, along, normal = frame(line)
    middle = ends.mean(axis=0) + offset_m * normal
    sides = segments(line for piece in shapely.get_parts(room.floor) for line in edges(piece))
    first, last = sides[shapely.distance(shapely.linestrings(sides), shapely.Point(middle)).argmin()]
    direction = unit(last - first)
    if np.hypot(*(last - first)) > line.length / 2 and abs(direction @ along) > 0.9:
        along = direction * np.sign(direction @ along)
    return LineString([middle - along * line.length / 2, middle + along * line.length / 2])


def _clipped(line: LineString, room: Room, offset_m: float) -> LineString | None:
    """The longest part of the line that has the room's floor `offset_m` to its left."""
    ends, along, normal = frame(line)
    pieces = lines_in(LineString(ends + offset_m * normal).intersection(room.floor))
    if not pieces:
        return None
    shares = (shapely.get_coordinates(max(pieces, key=lambda piece: piece.length)) - ends[0]) @ along
    return LineString([ends[0] + shares.min() * along, ends[0] + shares.max() * along])


def _strip(line: LineString, depth_m: float) -> Polygon:
    ends, _, normal = frame(line)
    return Polygon([*ends, *(ends[::-1] + depth_m * normal)])
