"""Part a room where no wall does: at the edge of a colour, and where it has too many corners for a layout."""

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import lines_in, polygons_in, segments, tree_of
from evacsim.drawings.reading.pictures.floor.marks import outline
from evacsim.drawings.reading.pictures.floor.rooms import Floor
from evacsim.drawings.reading.pictures.outlines.straightening import tolerance_m
from evacsim.ship.dimensions import NARROWEST_GAP_M
from evacsim.ship.schema import MOST_CORNERS

# Both engineering judgement. A colour that covers this much of a room is that of all of it.
WHOLE_SHARE = 0.8
SMALLEST_PART_M2 = 2.0
_GRID_M = 1e-6


def part_at_colours(floor: Floor, marks: list[Polygon], step_m: float) -> None:
    """So that a station painted on a deck is a space of its own, open on every free side."""
    reach = 2 * tolerance_m(step_m)
    for mark in (outline(mark, step_m) for mark in marks if mark.area >= SMALLEST_PART_M2):
        for room in [floor.rooms[hit] for hit in tree_of(floor.rooms).query(mark, "intersects")]:
            if SMALLEST_PART_M2 <= room.intersection(mark).area < WHOLE_SHARE * room.area:
                # Strips between the paint and a wall, too narrow to stand in, go with the paint.
                rest = room.difference(mark).buffer(-NARROWEST_GAP_M / 2, join_style="mitre")
                rest = rest.buffer(NARROWEST_GAP_M / 2 + reach, join_style="mitre").difference(mark)
                _part(floor, room, rest)


def part_intricate_rooms(floor: Floor) -> None:
    waiting = list(floor.rooms)
    while waiting:
        room = waiting.pop()
        points = shapely.get_coordinates(room)
        if len(points) > 0.8 * MOST_CORNERS:
            axis = int(np.ptp(points, axis=0).argmax())
            bounds = np.array(room.bounds) + np.array([-1, -1, 1, 1])
            options = np.quantile(points[:, axis], np.linspace(0.35, 0.65, 15)) + 0.3
            halves = [shapely.box(*np.where(np.arange(4) == axis + 2, at, bounds)) for at in options]
            lines = tree_of(floor.doors + floor.outer_gaps)
            half = min(
                halves,
                key=lambda box: (
                    len(lines.query(box.exterior, "intersects")),
                    box.exterior.intersection(room).length,
                ),
            )
            parts = _part(floor, room, half)
            waiting += parts if len(parts) > 1 else []


def _part(floor: Floor, room: Polygon, knife: shapely.Geometry) -> list[Polygon]:
    one, other = (
        polygons_in(cut(room, knife, grid_size=_GRID_M)) for cut in (shapely.intersection, shapely.difference)
    )
    seams = (
        shapely.MultiPolygon(one).boundary.intersection(shapely.MultiPolygon(other).boundary)
        if one and other
        else None
    )
    straight = shapely.simplify(shapely.line_merge(shapely.MultiLineString(lines_in(seams))), 1e-3)
    sides: list[LineString] = list(shapely.linestrings(segments(lines_in(straight))))
    floor.doors += [side for side in sides if side.length > NARROWEST_GAP_M + 0.005]
    parts = list(shapely.set_precision(one + other, 0))
    floor.rooms = [each for each in floor.rooms if each is not room] + parts
    return parts
