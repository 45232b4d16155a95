"""What a picture's pixels come to: where one can walk, and what is marked there."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from scipy import ndimage
from shapely import Polygon

from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.colours import ColoursSpec
from evacsim.drawings.reading.pictures.outlines.clutter import LARGEST_SPECK_M
from evacsim.drawings.reading.pictures.outlines.contours import mean_width, patches
from evacsim.drawings.reading.pictures.pixels import swings
from evacsim.drawings.reading.pictures.pixels.arcs import find_arcs
from evacsim.drawings.reading.pictures.pixels.dashes import rub_out_dashes
from evacsim.drawings.reading.pictures.pixels.ink import find_ink
from evacsim.drawings.reading.pictures.pixels.leaves import rub_out_leaves
from evacsim.drawings.reading.pictures.pixels.paint import (
    INK,
    PAPER,
    SAME_COLOUR,
    Paint,
    note_unnamed_paint,
    read_paint,
)

WALKED_MARKS, SOLID_MARKS = ("doors", "stairs_up", "stairs_down"), ("exits", "craft")
# All engineering judgement.
LONGEST_PALE_STROKE_M = 1.5
SHORTEST_MARK_M = 0.4
SMALLEST_CRAFT_M2 = 1.0
_MARGIN_M = 1.0
# More would take over a minute.
_MOST_EDGE_PIXELS, _MOST_ISLANDS, _MOST_CELLS = 2_500_000, 40_000, 15_000
_SMALLEST_CELL_M2 = 0.08


class TooIntricateError(Exception):
    """The picture has more edges than any plan, as a photograph or a halftone has."""


@dataclass
class Surface:
    """The areas and marks traced from a picture, in metres from its top left corner.

    Beside unpainted floor, the outside is an area too.
    """

    areas: list[Polygon] = field(default_factory=list)
    marks: dict[str, list[Polygon]] = field(default_factory=dict)  # by the meaning of their colour
    is_painted: bool = False
    forced_doorways: list[shapely.LineString] = field(default_factory=list)
    hinges: list[shapely.Point] = field(default_factory=list)

    def has_hinge_at(self, gap: shapely.LineString) -> bool:
        return bool(shapely.dwithin(self.hinges, gap, swings.THICKEST_WALL_M + 0.15).any())


def read_surface(
    pixels: np.ndarray, colours: ColoursSpec | None, step_m: float, factor: int, notes: Notes
) -> Surface:
    if not (colours and colours.meanings):
        walls = find_ink(pixels, step_m, factor, notes)
        note_unnamed_paint(pixels, walls, step_m, notes)
        return _between_walls(walls, step_m, notes)
    paint = read_paint(pixels, colours, step_m, notes)
    walked = [*WALKED_MARKS, *colours.kinds]
    marks = {key: _marks(paint, key, step_m) for key in (*walked, *SOLID_MARKS) if key in colours.meanings}
    if "craft" in marks:
        marks["craft"] = [part for mark in marks["craft"] for part in _shades(mark, pixels, step_m)]
    is_paper_floor = not colours.floor or paint.background == "floor"
    has_own_colour = (paint.where("floor") & ~paint.is_background).mean() > 0.01
    if is_paper_floor and not has_own_colour and paint.background != "outside":
        walls = paint.where("walls") if colours.walls else find_ink(pixels, step_m, factor, notes)
        if colours.walls:
            _note_grey_lines(pixels, walls, step_m, factor, notes)
        walls &= ~paint.where(*walked) if colours.walls else ~_with_fringe(paint.where(*walked), pixels)
        surface = _between_walls(walls | paint.where("outside", *SOLID_MARKS), step_m, notes)
        surface.marks = marks
        return surface
    is_floor = paint.where("floor", *walked, *([] if colours.floor else [PAPER]))
    # Paint that was poured into a blurred outline leaves a seam of paper beside the next patch.
    is_floor |= paint.where(PAPER) & ndimage.grey_closing(is_floor, size=3)
    if colours.floor and colours.walls:
        is_floor |= _surrounded(paint.where(INK), is_floor)
    sea = _reached_from_edge(
        paint.is_background if paint.background not in ("walls", INK) else is_floor & False
    )
    surface = _between_walls(~is_floor | sea, step_m, notes, has_outside=False)
    surface.marks, surface.is_painted = marks, True
    surface.marks["outside"] = patches(sea, step_m)
    surface.marks["floor"] = patches(is_floor & ~paint.is_background, step_m)
    return surface


def _between_walls(walls: np.ndarray, step_m: float, notes: Notes, *, has_outside: bool = True) -> Surface:
    _rub_out_specks(walls, step_m, notes)
    if (walls[1:] != walls[:-1]).sum() + (walls[:, 1:] != walls[:, :-1]).sum() > _MOST_EDGE_PIXELS:
        raise TooIntricateError
    margin = int(_MARGIN_M / step_m) + 2 if has_outside else 0
    surface = Surface(patches(~walls, step_m, margin))
    islands = shapely.get_num_interior_rings(surface.areas).sum()
    if islands > _MOST_ISLANDS or (shapely.area(surface.areas) > _SMALLEST_CELL_M2).sum() > _MOST_CELLS:
        raise TooIntricateError
    if step_m <= swings.COARSEST_STEP_M:
        eraser = swings.Eraser(walls, step_m)
        if has_outside and (dashed := rub_out_dashes(eraser, surface.areas)):
            for line in dashed:
                notes.add("problems", "dashed lines, left out; check that none is a wall or a rail", line)
            surface.areas = patches(~walls, step_m, margin)
        hinges, surface.forced_doorways = swings.rub_out_swings(eraser, find_arcs(surface.areas, step_m))
        hinges += rub_out_leaves(eraser, surface.areas)
        for hinge in hinges:
            notes.add("assumed", "thin strokes at the end of a wall, taken as a door's leaf and swing", hinge)
        for line in surface.forced_doorways:
            notes.add("assumed", "lines across a doorway with a swing, taken as no wall", line)
        surface.hinges = hinges
        if hinges:
            surface.areas = patches(~walls, step_m, margin)
    return surface


def _rub_out_specks(walls: np.ndarray, step_m: float, notes: Notes) -> None:
    """A dirty scan has too many to trace first."""
    parts, _ = ndimage.label(walls, np.ones((3, 3)))
    is_speck = np.bincount(parts[walls], minlength=1) <= max(LARGEST_SPECK_M / step_m, 1)
    if specks := int(is_speck[1:].sum()):
        walls &= ~is_speck[parts]
        notes.add("left_out", "specks", count=specks)


def _note_grey_lines(pixels: np.ndarray, walls: np.ndarray, step_m: float, factor: int, notes: Notes) -> None:
    """A black hairline that is blurred over two pixels is grey, and nearer to the paper's colour."""
    if not walls.any() or np.median(np.ptp(pixels[walls], axis=1)) > SAME_COLOUR:
        return
    is_lost = find_ink(pixels, step_m, factor, Notes()) & ~ndimage.maximum_filter(walls, 3)
    is_lost[is_lost] = np.ptp(pixels[is_lost], axis=1) < SAME_COLOUR
    parts, _ = ndimage.label(is_lost, np.ones((3, 3)))
    for rows, columns in ndimage.find_objects(parts):
        if max(rows.stop - rows.start, columns.stop - columns.start) * step_m > LONGEST_PALE_STROKE_M:
            place = shapely.box(*np.array([columns.start, rows.start, columns.stop, rows.stop]) * step_m)
            text = "pale lines, taken as no walls; if they are, add their colour to `walls` or omit that key"
            notes.add("problems", text, place)


def _with_fringe(mask: np.ndarray, pixels: np.ndarray) -> np.ndarray:
    """A mark's blurred edge looks like a stroke, unless it is really dark."""
    grown = ndimage.maximum_filter(mask, 3)
    grown[grown] = pixels[grown].max(axis=1) > 128
    return mask | grown


def _surrounded(lines: np.ndarray, is_floor: np.ndarray) -> np.ndarray:
    """Black lines on a painted floor are no walls, if the walls have another colour."""
    return lines & ndimage.grey_closing(is_floor, size=7)


def _reached_from_edge(mask: np.ndarray) -> np.ndarray:
    parts, count = ndimage.label(mask)
    is_reached = np.zeros(count + 1, bool)
    is_reached[np.concatenate([parts[0], parts[-1], parts[:, 0], parts[:, -1]])] = True
    return is_reached[parts] & mask


def _marks(paint: Paint, key: str, step_m: float) -> list[Polygon]:
    mask = paint.where(key)
    if key.startswith("stairs"):
        # A JPEG's fringe between two other colours may come nearest to a stair's, but never near.
        parts, _ = ndimage.label(mask)
        mask[mask] = np.isin(parts[mask], parts[mask & ~paint.is_far])
    found = patches(mask, step_m)
    return [
        mark
        for mark in found
        if 2 * shapely.minimum_bounding_radius(mark) >= SHORTEST_MARK_M and mean_width(mark) > 0.5 * step_m
    ]


def _shades(mark: Polygon, pixels: np.ndarray, step_m: float) -> list[Polygon]:
    """Craft that touch are told apart by their shades, if each is flat."""
    x0, y0, x1, y1 = (round(bound / step_m) for bound in mark.bounds)
    rows, columns = np.mgrid[y0:y1, x0:x1]
    is_own = shapely.contains_xy(mark, (columns + 0.5) * step_m, (rows + 0.5) * step_m)
    codes = pixels[y0:y1, x0:x1].astype(np.int32) @ (1 << 16, 1 << 8, 1)
    shades, counts = np.unique(codes[is_own], return_counts=True)
    is_flat = counts > max(SMALLEST_CRAFT_M2 / step_m**2, 0.02 * counts.sum())
    parts = [part for shade in shades[is_flat] for part in patches(is_own & (codes == shade), step_m)]
    parts = [part for part in parts if part.area > max(SMALLEST_CRAFT_M2, 0.8 * part.convex_hull.area)]
    if len(parts) < 2 or shapely.area(parts).sum() < 0.9 * mark.area:
        return [mark]
    return list(shapely.transform(parts, lambda points: points + np.array([x0, y0]) * step_m))
