"""Part a room where no wall does, at the edge of a colour."""

import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import lines_in, polygons_in, segments, tree_of
from evacsim.drawings.reading.pictures.floor.marks import outline
from evacsim.drawings.reading.pictures.floor.rooms import Floor
from evacsim.drawings.reading.pictures.outlines.straightening import tolerance_m
from evacsim.ship.dimensions import NARROWEST_GAP_M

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


def _part(floor: Floor, room: Polygon, knife: shapely.Geometry) -> None:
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
