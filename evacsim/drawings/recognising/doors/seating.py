"""Put a line on the edge of the floor. In a layout a door has no depth, but in a drawing its wall has."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import cross_line, frame, lines_in, polygons_in, tree_of, unit
from evacsim.drawings.recognising.rooms.room import Room
from evacsim.ship.dimensions import NARROWEST_GAP_M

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

    def along(self, line: LineString) -> list[Room]:
        """The rooms on whose edge a seated line lies."""
        return [room for room in self.near(line) if room.floor.dwithin(line.centroid, 2 * ON_EDGE_M)]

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
        chord, inset_m = _onto_edge(line, left)
        seat = _clipped(chord, left.room, inset_m)
        seat = seat and _clipped(seat, right.room, -depth_m - inset_m)
        if seat and not (is_on_edge(seat, right.room) and is_on_edge(seat, left.room)):
            behind, ahead = _strip(seat, -depth_m - inset_m), _strip(seat, inset_m)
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
        chord, inset_m = _onto_edge(line, side)
        seat = _clipped(chord, side.room, inset_m)
        if seat and not is_on_edge(seat, side.room) and not side.room.is_landing:
            side.room.reshape(add=_strip(seat, inset_m), remove=_strip(seat, -inset_m))
        return seat

    def nearest_edge(self, line: LineString) -> tuple[LineString, Room] | None:
        sides = [side for side in self.stretches(line) if np.isfinite(distance_to_edge(side))]
        side = min(sides, key=distance_to_edge, default=None)
        seat = side and self.edge(line, side)
        return (seat, side.room) if seat and side else None


def distance_to_edge(side: Stretch) -> float:
    return min(abs(side.start_m), abs(side.end_m))


def is_on_edge(line: LineString, room: Room) -> bool:
    """All along: a thin wall may stand against the edge anywhere."""
    if _is_on_one_side(line, room):
        return True
    near = room.floor.boundary.intersection(line.buffer(2 * ON_EDGE_M, quad_segs=2))
    return bool(near.buffer(ON_EDGE_M + 1e-6).covers(line))


def _is_on_one_side(line: LineString, room: Room) -> bool:
    """The usual case, which is quick to tell."""
    starts, runs = room.sides[:, 0], room.sides[:, 1] - room.sides[:, 0]
    offsets = shapely.get_coordinates(line)[:, None] - starts
    shares = ((offsets * runs).sum(axis=2) / (runs * runs).sum(axis=1)).clip(0, 1)
    misses = np.linalg.norm(offsets - shares[..., None] * runs, axis=2)
    return bool((misses <= 0.9 * ON_EDGE_M).all(axis=0).any())


def on_edges(line: LineString, rooms: list[Room]) -> LineString | None:
    """The part of a seated line that is still on all these edges. The next door may have changed them."""
    if all(is_on_edge(line, room) for room in rooms):
        return line
    rest = line
    for room in rooms:
        near = room.floor.boundary.intersection(line.buffer(ON_EDGE_M, cap_style="flat"))
        rest = rest.intersection(near.buffer(ON_EDGE_M, cap_style="flat"))
    pieces = lines_in(shapely.line_merge(shapely.MultiLineString(lines_in(rest))))
    longest = max(pieces, key=lambda piece: piece.length, default=None)
    return LineString(frame(longest)[0]) if longest and longest.length >= NARROWEST_GAP_M else None


def is_passable(line: LineString, rooms: list[Room]) -> bool:
    """Whether a body gets through the doorway, and clear of it on each side."""
    if line.length >= NARROWEST_GAP_M and all(_is_clear_ahead(line, room) for room in rooms):
        return True
    half_m, window = NARROWEST_GAP_M / 2 - 0.005, line.buffer(3 * NARROWEST_GAP_M, quad_segs=2)
    floors = [room.floor.intersection(window) for room in rooms]
    doorway = line.buffer(1.5 * ON_EDGE_M, cap_style="flat")
    walls = shapely.union_all([room.floor.boundary.intersection(window) for room in rooms]).difference(
        doorway
    )
    free = shapely.union_all([*floors, doorway]).difference(walls.buffer(half_m))
    away = line.buffer(half_m)
    return any(
        part.intersects(line) and all(part.intersection(floor).difference(away).area > 0 for floor in floors)
        for part in polygons_in(free)
    )


def _is_clear_ahead(line: LineString, room: Room) -> bool:
    """Whether a body can walk straight from the middle of a doorway into the room."""
    ends, along, normal = frame(line)
    across = np.array([-1, 1, 1, -1]) * NARROWEST_GAP_M / 2
    depths = np.repeat([ON_EDGE_M, NARROWEST_GAP_M], 2)
    ways = [ends.mean(axis=0) + np.outer(across, along) + np.outer(depths, way) for way in (normal, -normal)]
    return bool(shapely.covers(room.floor, shapely.polygons(ways)).any())


def _onto_edge(line: LineString, side: Stretch) -> tuple[LineString, float]:
    """The line moved sideways to lie along the room's edge, and how far from it the floor surely begins."""
    ends, along, normal = frame(line)
    middle, pieces = ends.mean(axis=0) + side.start_m * normal, side.room.sides
    first, last = pieces[shapely.distance(shapely.linestrings(pieces), shapely.Point(middle)).argmin()]
    direction = unit(last - first)
    if np.hypot(*(last - first)) > line.length / 2 and abs(direction @ along) > 0.9:
        half = direction * np.sign(direction @ along) * line.length / 2
        return LineString([middle - half, middle + half]), _INSET_M
    # On a curve, the door is a chord.
    to_edge = shapely.shortest_line(shapely.points(ends), side.room.floor.boundary)
    chord = LineString(shapely.get_coordinates(to_edge)[1::2])
    if chord.length < 0.9 * line.length:
        return LineString(ends + side.start_m * normal), _INSET_M
    return chord, _INSET_M + chord.distance(shapely.Point(middle))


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
