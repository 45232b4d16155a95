"""From a picture to a drawing of its rooms, doors and exits."""

from pathlib import Path

import numpy as np
import shapely

from evacsim.drawings.geometry import long_axis, polygons_in
from evacsim.drawings.items import Drawing, Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Mark, Notes
from evacsim.drawings.reading.pictures import doubts, scaling
from evacsim.drawings.reading.pictures.floor.contents import items_of
from evacsim.drawings.reading.pictures.floor.rooms import Floor, divide
from evacsim.drawings.reading.pictures.floor.shut_rooms import LARGEST_FURNITURE_M2
from evacsim.drawings.reading.pictures.loading import load_picture, require_few_pixels
from evacsim.drawings.reading.pictures.outlines import clutter
from evacsim.drawings.reading.pictures.outlines.contours import wall_width
from evacsim.drawings.reading.pictures.pixels import ink
from evacsim.drawings.reading.pictures.pixels.surface import Surface, TooIntricateError, read_surface

# Both engineering judgement. A shorter wall that bounds no room is a stray line.
SHORTEST_LOST_WALL_M = 3.0
LEAST_FLOOR_SHARE = 0.5


def read_picture(path: Path, mapping: MappingSpec, notes: Notes) -> Drawing:
    picture = load_picture(path)
    if picture.frames > 1:
        text = f"{path.name} holds {picture.frames} pictures, and only the first is traced"
        notes.add("problems", f"{text}; save each deck as a file of its own")
    return trace_pixels(picture.pixels, path, mapping, notes, paper_m=picture.paper_m, page=None)


def trace_pixels(
    pixels: np.ndarray,
    path: Path,
    mapping: MappingSpec,
    notes: Notes,
    *,
    paper_m: float | None,
    page: int | None,
) -> Drawing:
    """`pixels` are rows of RGB, and `paper_m` is the length of one on paper."""
    require_few_pixels(path, pixels.shape[1], pixels.shape[0])
    drawing = Drawing(path, [], page=page, is_page=True, is_y_down=True, paper_m=paper_m, pixels=pixels)
    scale = scaling.first_scale(drawing, pixels, mapping)
    for attempt in range(scaling.MOST_ATTEMPTS):
        findings = Notes()
        items, shut, length_m = _traced(drawing, pixels, scale, mapping, findings)
        better = scaling.scale_for_length(mapping, scale, length_m)
        if abs(better / scale - 1) < scaling.CLOSE_ENOUGH or attempt == scaling.MOST_ATTEMPTS - 1:
            break
        scale = better
    if not with_role(items, "rooms"):
        remedy = (
            "Thin black lines are often grey in a picture, so try without `walls`."
            if mapping.colours and mapping.colours.walls
            else "If the walls are not the dark lines, name them under `colours` in a mapping."
        )
        raise drawing.place.error(
            f"at {scale:.4g} m to a pixel, no walls enclose a room", f"Check the scale. {remedy}"
        )
    scaling.note_scale(drawing, items, scale, better, length_m, notes)
    drawing.items, *drawing.shut_suites = (
        [item.moved(lambda points: points / scale) for item in own] for own in (items, *shut)
    )
    for marks in findings.entries.values():
        marks[:] = [Mark("", shapely.transform(mark.shape, lambda points: points / scale)) for mark in marks]
    drawing.metres_per_unit, drawing.findings = better, findings
    return drawing


def _traced(
    drawing: Drawing, pixels: np.ndarray, scale: float, mapping: MappingSpec, notes: Notes
) -> tuple[list[Item], list[list[Item]], float]:
    """The items and the shut suites in metres, and the length of the longest plan."""
    scaling.require_possible(drawing, pixels, scale)
    factor = ink.reduction(pixels, scale)
    step_m, size_m = factor * scale, (pixels.shape[1] * scale, pixels.shape[0] * scale)
    scaling.note_coarseness(step_m, notes)
    pixels = ink.reduced(pixels, factor)
    try:
        surface = read_surface(pixels, mapping.colours, step_m, factor, notes)
    except TooIntricateError:
        raise drawing.place.error(
            "the picture has too many fine marks to be traced, as a photograph or a halftone has",
            "Give a plan drawn in lines, or scan it in greys, without dithering.",
        ) from None
    areas = clutter.without_cavities(surface.areas, notes) if surface.areas else []
    if not surface.is_painted:
        areas = clutter.without_frame(areas, size_m, notes) or areas
    areas = clutter.without_lettering(areas, step_m, notes, is_painted=surface.is_painted)
    axes = [long_axis(mark)[0].coords for mark in surface.marks.get("doors", [])]
    widest_m = mapping.opening_m + max(step_m, 0.05)
    floor = divide(areas, np.array(axes).reshape(-1, 2, 2), step_m, widest_m, notes)
    if not surface.is_painted:
        doubts.note_cut_edges(areas, size_m, step_m, notes)
    if not (mapping.colours and mapping.colours.meanings) and mapping.outer_doors is None:
        _shut_windows(floor, surface, pixels, step_m, notes)
    items, shut = items_of(floor, surface, mapping, step_m, widest_m, notes) if floor.rooms else ([], [])
    rooms = shapely.STRtree([item.geometry for item in with_role(items, "rooms")])
    lengths, large = [0.0], [room for room in floor.rooms if room.area > LARGEST_FURNITURE_M2]
    for body in floor.bodies or _bodies_in(surface.marks.get("outside", []), size_m):
        if len(own := rooms.query(body, "intersects")):
            lengths.append(scaling.length_of(body, step_m))
            if floor.bodies and shapely.area(rooms.geometries[own]).sum() < LEAST_FLOOR_SHARE * body.area:
                notes.add("problems", "plans of which under half is traced as floor", body)
            elif floor.bodies:
                doubts.note_solids(body, [*rooms.geometries[own], *large], notes)
                wall_m = wall_width(body, [room for room in floor.rooms if body.intersects(room)])
                doubts.note_thin_sides(body, list(rooms.geometries[own]), wall_m, notes)
                doubts.note_through_lines(body, floor.rooms, step_m, notes)
        elif floor.bodies and long_axis(body)[0].length > SHORTEST_LOST_WALL_M:
            notes.add("problems", "lines that bound no floor; look for a wide gap, if they are walls", body)
    return items, shut, max(lengths)


def _shut_windows(floor: Floor, surface: Surface, pixels: np.ndarray, step_m: float, notes: Notes) -> None:
    for gap in list(floor.outer_gaps):
        if not surface.has_hinge_at(gap) and doubts.has_faint_line(gap, pixels, step_m):
            floor.outer_gaps.remove(gap)
            text = "gaps in the outer wall with a pale line across, taken as windows"
            notes.add("problems", f"{text}; `outer_doors: exit` opens them", gap)


def _bodies_in(outside: list[shapely.Polygon], size_m: tuple[float, float]) -> list[shapely.Polygon]:
    return polygons_in(shapely.box(0, 0, *size_m).difference(shapely.MultiPolygon(outside)))
