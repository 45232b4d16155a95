"""Add and remove walls. Both work on the rooms, so it does not matter how the walls were drawn."""

from itertools import combinations, pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.ops import split

from evacsim.drawings.corrections.placing import REACH_M, Change
from evacsim.drawings.geometry import GRID_M, frame, lines_in, polygons_in, segments, tidy
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.rooms.room import TOUCH_M2, Room, in_one_piece, is_too_narrow

# Given to a wall that does not divide its room, as to one that is drawn so.
_THICKNESS_M = 0.05
_HAIR_M = 0.005
# Less than this of a wall is only its end, where it meets another. Engineering judgement.
_SHORTEST_M = 0.2


def add_wall(change: Change, plan: DeckPlan) -> None:
    line = change.shape
    if not any(room.floor.dwithin(line.centroid, REACH_M) or room.floor.crosses(line) for room in plan.rooms):
        return change.report("there is no floor here")
    divide_rooms(line, plan)
    for room in plan.rooms:
        if inside := lines_in(line.intersection(room.floor.buffer(-_HAIR_M))):
            room.block([part.buffer(_THICKNESS_M / 2, cap_style="square") for part in inside])
    plan.rooms = in_one_piece(plan.rooms, plan.notes)
    along_it = line.buffer(REACH_M / 2, cap_style="flat")
    plan.openings = [item for item in plan.openings if not _runs_in(item.geometry, along_it, line)]


def divide_rooms(line: LineString, plan: DeckPlan) -> None:
    """Those that the line crosses from wall to wall, or nearly so."""
    ends, along, _ = frame(line)
    knife, rooms = LineString(ends + np.outer([-1, 1], along) * _SHORTEST_M), []
    for room in plan.rooms:
        is_crossed = line.intersection(room.floor).length > _SHORTEST_M
        parts = [part for each in split(room.floor, knife).geoms for part in tidy(each)] if is_crossed else []
        rooms += room.divided(parts) if len(parts) > 1 and not any(map(is_too_narrow, parts)) else [room]
    plan.rooms = rooms


def remove_wall(change: Change, plan: DeckPlan) -> None:
    line, reach_m = change.shape, max(REACH_M, plan.floors().reach_m)
    if isinstance(line, shapely.Point):
        line = wall_at(line, [room.floor for room in plan.rooms])
    near = [room for room in plan.rooms if line and room.floor.dwithin(line, reach_m)]
    rooms = _beside(line, near, reach_m) if line else []
    if not rooms:
        return change.report("there is no wall with floor on both sides here")
    # A door cannot lead from a space into itself, so those between the rooms become plain openings.
    doors = [
        item
        for item in plan.openings
        if item.role == "doors" and _lies_between(item.geometry, rooms, reach_m)
    ]
    lines = [line, *(item.geometry for item in doors)]
    floors = [room.floor for room in rooms]
    bodies = [
        body.buffer(GRID_M, join_style="mitre") for each in lines for body in _bodies(each, floors, reach_m)
    ]
    left = [
        part.buffer(_THICKNESS_M / 2, cap_style="flat")
        for piece in _shared_edges(rooms)
        for part in _without(piece, lines)
    ]
    joined = shapely.union_all([*floors, *bodies], grid_size=GRID_M).difference(shapely.union_all(left))
    others = [room for room in plan.rooms if room not in rooms]
    joined = joined.difference(shapely.union_all([room.floor for room in near if room not in rooms]))
    largest = max(rooms, key=lambda room: room.floor.area)
    plan.rooms = others + largest.divided([part for part in tidy(joined) if not is_too_narrow(part)])
    plan.openings = [item for item in plan.openings if not any(item is door for door in doors)]


def wall_at(point: shapely.Point, floors: list[Polygon]) -> LineString | None:
    """The straight face of wall at a point. Between two rooms, the shorter of its two faces."""
    faces = []
    for floor in floors:
        if floor.boundary.dwithin(point, REACH_M):
            pieces = shapely.linestrings(segments(lines_in(floor.boundary)))
            faces.append(pieces[shapely.distance(pieces, point).argmin()])
    if not faces:
        return None
    nearest = min(faces, key=point.distance)
    ends, along, _ = frame(nearest)
    start, stop = 0.0, nearest.length
    for face in faces:
        shares = np.sort((shapely.get_coordinates(face) - ends[0]) @ along)
        if _is_parallel(face, nearest) and shares[0] <= nearest.project(point) <= shares[1]:
            start, stop = max(start, shares[0]), min(stop, shares[1])
    return LineString(ends[0] + np.outer([start, stop], along)) if stop - start > GRID_M else nearest


def _beside(line: LineString, rooms: list[Room], reach_m: float) -> list[Room]:
    """The rooms that the wall along a line stands between, or in."""
    walls = _bodies(line, [room.floor for room in rooms], reach_m)
    strip = line.buffer(REACH_M, cap_style="flat")
    walls += [piece.intersection(strip) for piece in _shared_edges(rooms) if _is_parallel(piece, line)]
    halo = shapely.union_all(walls).buffer(_HAIR_M)
    return [room for room in rooms if room.floor.boundary.intersection(halo).length > _SHORTEST_M]


def _bodies(line: LineString, floors: list[shapely.Geometry], reach_m: float) -> list[Polygon]:
    """Slice by slice, the nearest solid with floor on both sides. A wall across the line has not."""
    ends, along, normal = frame(line)
    solid = line.buffer(reach_m, cap_style="flat").difference(shapely.union_all(floors))
    rims = shapely.MultiLineString([ends + side * (reach_m - GRID_M) * normal for side in (1, -1)])
    found = []
    for step in pairwise(np.unique(((shapely.get_coordinates(solid) - ends[0]) @ along).round(3))):
        piece = LineString(ends[0] + np.outer(step, along))
        parts = polygons_in(piece.buffer(reach_m, cap_style="flat").intersection(solid))
        parts = [part for part in parts if part.area > TOUCH_M2 / 10 and not part.intersects(rims)]
        found += sorted((part for part in parts if part.dwithin(piece, REACH_M)), key=piece.distance)[:1]
    return found


def _shared_edges(rooms: list[Room]) -> list[LineString]:
    """Walls of no thickness, in straight pieces."""
    shared = (
        one.floor.boundary.intersection(other.floor.buffer(2 * GRID_M))
        for one, other in combinations(rooms, 2)
    )
    pieces = shapely.linestrings(segments(line for each in shared for line in lines_in(each)))
    return [piece for piece in pieces if piece.length > 2 * _HAIR_M]


def _without(piece: LineString, lines: list[LineString]) -> list[LineString]:
    strips = [line.buffer(REACH_M, cap_style="flat") for line in lines if _is_parallel(piece, line)]
    return [
        part for part in lines_in(piece.difference(shapely.union_all(strips))) if part.length > _THICKNESS_M
    ]


def _lies_between(door: LineString, rooms: list[Room], reach_m: float) -> bool:
    ends, _, normal = frame(door)
    sides = shapely.points([ends.mean(axis=0) + side * reach_m * normal for side in (1, -1)])
    return all(any(room.floor.covers(side) for room in rooms) for side in sides)


def _runs_in(piece: LineString, strip: Polygon, line: LineString) -> bool:
    return _is_parallel(piece, line) and strip.intersection(piece).length > 0.9 * piece.length


def _is_parallel(one: LineString, other: LineString) -> bool:
    return bool(abs(frame(one)[1] @ frame(other)[1]) > 0.9)
