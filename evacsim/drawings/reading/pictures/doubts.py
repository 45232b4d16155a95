"""Compare a traced plan with its picture, and say where floor may be lost or a line misread."""

from itertools import combinations, compress

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import long_axis, polygons_in
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.floor.necks import lengths_and_ways
from evacsim.drawings.reading.pictures.floor.outside import THICKEST_WALL_M
from evacsim.drawings.reading.pictures.outlines.clutter import THICK_WALL_M, THIN_SHARE
from evacsim.drawings.reading.pictures.outlines.contours import sides
from evacsim.ship.walls import cross

# All engineering judgement. A solid patch that is wider and larger than this could be a room.
WIDEST_SOLID_M, LARGEST_SOLID_M2 = 1.6, 5.0
# Windows take up less of a room's outline.
MOST_THIN_SIDES = 0.35
# A centre line is this thin, and sticks out of the plan by this much.
THICKEST_LINE_M, SHORTEST_TAIL_M = 0.1, 0.3
_MOST_TAILS = 60
# In steps of RGB: how much darker than both sides a line must be to be seen.
FAINTEST_LINE = 18


def note_solids(body: Polygon, rooms: list[Polygon], notes: Notes) -> None:
    """A dark fill, hatching or a pattern of tiles is traced like a wall."""
    named = [mark.shape for marks in notes.marks("problems") for mark in marks if mark.shape.area]
    rest = body.difference(shapely.union_all(shapely.make_valid([*rooms, *named])))
    cores = rest.buffer(-WIDEST_SOLID_M / 2, join_style="mitre")
    for patch in polygons_in(cores.buffer(WIDEST_SOLID_M / 2, join_style="mitre")):
        if patch.area > LARGEST_SOLID_M2:
            text = "dark, hatched or crowded areas, taken as solid; check that none is floor"
            notes.add("problems", text, patch)


def note_thin_sides(body: Polygon, rooms: list[Polygon], wall_m: float, notes: Notes) -> None:
    """Dimension lines enclose areas beside a plan, just as the rails of an open deck do."""
    rim = body.exterior.buffer(THIN_SHARE * min(wall_m, THICK_WALL_M), quad_segs=1)
    shapely.prepare(rim)
    for room in compress(rooms, shapely.intersects(rim, rooms)):
        if room.exterior.intersection(rim).length > MOST_THIN_SIDES * room.exterior.length:
            text = "floor that only thin lines part from the outside; check that they are no dimension lines"
            notes.add("problems", text, room)


def note_through_lines(body: Polygon, rooms: list[Polygon], step_m: float, notes: Notes) -> None:
    """A wall ends at the outer wall. A centre line or a grid line sticks out at both ends."""
    reach = THICKEST_LINE_M / 2 + step_m
    core = body.buffer(-reach, join_style="mitre").buffer(reach + step_m, join_style="mitre")
    tails = np.array(polygons_in(body.difference(core)), object)
    short, long = sides(tails)
    tails = tails[(short < 2 * reach) & (long > np.maximum(SHORTEST_TAIL_M, 2 * short))][:_MOST_TAILS]
    axes = np.array([long_axis(tail)[0].coords for tail in tails]).reshape(-1, 2, 2)
    floor = shapely.STRtree(rooms)
    for pair in map(list, combinations(range(len(axes)), 2)):
        ends = axes[pair].mean(axis=1)
        if np.abs(cross(lengths_and_ways(axes[pair])[1], lengths_and_ways(ends[None])[1])).max() > 0.15:
            continue
        points = shapely.points(np.linspace(ends[0], ends[1], 50))
        is_within = shapely.contains(core, points) & ~shapely.dwithin(core.boundary, points, THICKEST_WALL_M)
        on_floor = floor.query(points, "within")[0]
        if is_within.mean() > 0.5 and len(on_floor) < 0.1 * len(points):
            text = "lines right through the plan, taken as walls; rub out any that is a centre line or a grid"
            notes.add("problems", text, LineString(ends))


def note_cut_edges(areas: list[Polygon], size_m: tuple[float, float], step_m: float, notes: Notes) -> None:
    """Two walls that run into one edge of the picture. One that runs along it is the plan's own edge."""
    frame = shapely.box(0, 0, *size_m).buffer(-step_m / 2, join_style="mitre")
    corners = shapely.get_coordinates(shapely.orient_polygons(frame))
    edges = np.stack([corners[:-1], corners[1:]], 1)
    for outside in (area for area in areas if min(area.bounds) < 0):
        shapely.prepare(outside)
        for edge, length, way in zip(edges, *lengths_and_ways(edges), strict=True):
            points = np.linspace(edge[0], edge[1], round(length / step_m) + 1)
            inked = np.flatnonzero(~shapely.contains_xy(outside, *points.T))
            ends = []
            for run in np.split(inked, np.flatnonzero(np.diff(inked) > 1) + 1):
                if 0 < len(run) * step_m < THICKEST_WALL_M:
                    middle = points[run].mean(axis=0)
                    inner = middle + THICKEST_WALL_M * way[::-1] * (-1, 1)
                    if not outside.contains(LineString([inner - 0.3 * way, inner + 0.3 * way])):
                        ends.append(middle)
            if len(ends) > 1:
                text = "walls that run off the picture, so floor may be cut off and exits there false"
                notes.add("problems", text, LineString([ends[0], ends[-1]]))


def has_faint_line(gap: LineString, pixels: np.ndarray, step_m: float) -> bool:
    """From jamb to jamb, and too pale for a wall, as a window's pane often is."""
    start, end = shapely.get_coordinates(gap)
    way = (end - start) / gap.length
    depths = np.arange(-THICKEST_WALL_M, THICKEST_WALL_M, step_m / 2)[:, None, None] * way[::-1] * (-1, 1)

    def seen(points: np.ndarray) -> np.ndarray:
        """By depth and point, the dimmest of red, green and blue."""
        cells = ((points + depths) / step_m).astype(int).clip(0, np.array(pixels.shape[1::-1]) - 1)
        return pixels[cells[..., 1], cells[..., 0]].min(axis=2).astype(int)

    def dips(shades: np.ndarray) -> np.ndarray:
        before, after = np.maximum.accumulate(shades), np.maximum.accumulate(shades[::-1])[::-1]
        return np.minimum(before, after) - shades

    pane = dips(np.percentile(seen(np.linspace(start, end, 19)[2:-2]), 75, axis=1))
    jambs = dips(seen(np.array([start - 2 * step_m * way, end + 2 * step_m * way]))).min(axis=1)
    return bool(((pane > FAINTEST_LINE) & (jambs > 2 * pane)).any())
