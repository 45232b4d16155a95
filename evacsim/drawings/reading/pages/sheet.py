"""From a page to a drawing."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import shapely

from evacsim.drawings.geometry import edges, polygons_in
from evacsim.drawings.items import Drawing, Item, require_few_enough
from evacsim.drawings.mapping import MappingSpec, matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.arcs import fit_arcs
from evacsim.drawings.reading.labels import as_points_among
from evacsim.drawings.reading.pages.ink import Page
from evacsim.drawings.reading.pages.lettering import find_letters
from evacsim.drawings.reading.pages.painting import TOUCH, WHITE, Shape, shapes_on, without_what_is_covered
from evacsim.drawings.reading.pages.stated_scale import stated_ratio
from evacsim.drawings.reading.pages.strokes import with_strokes_joined
from evacsim.drawings.vocabulary import role_of
from evacsim.files.errors import Place

TEXT_LAYER = "text"
# All engineering judgement. A stroke is a wall's body if it is wider than pens are, on paper and on the ship.
_WIDEST_PEN_M, _THINNEST_WALL_M = 0.00095, 0.075
# The gaps of a dashed line are narrower than a door: on the ship, or else on paper.
_DASH_GAP_M, _DASH_GAP_ON_PAPER_M = 0.45, 0.0012
# What a page with no size is taken to be printed on: A3.
_USUAL_PAPER_M = 0.42


def drawing_of(page: Page, path: Path, number: int | None, mapping: MappingSpec, notes: Notes) -> Drawing:
    """Without items if it holds only text."""
    name = f"page {number} of {path.name}" if number else path.name
    drawing = Drawing(path, [], page=number, is_page=True, paper_m=page.paper_m)
    page.texts = [text for text in page.texts if page.frame.intersects(text.geometry)]
    if page.paper_m and page.is_printed and page.marks:
        shown = [text for text in page.texts if not text.is_hidden]
        ratio = stated_ratio(shown, page.size * page.paper_m, name, mapping.scale, notes)
        drawing.metres_per_unit = ratio and ratio * page.paper_m
    scale = drawing.metres_per_unit
    if mapping.scale and not (mapping.scale.length and not mapping.scale.line):
        scale = mapping.scale.metres_per_unit(drawing, 0)
    paper_m = page.paper_m if page.paper_m and page.is_printed else _USUAL_PAPER_M / page.size
    widest_gap = _DASH_GAP_M / scale if scale else _DASH_GAP_ON_PAPER_M / paper_m
    page.marks = with_strokes_joined(page.marks, TOUCH * page.size, widest_gap)
    try:
        shapes = _without_letters(shapes_on(page), page, notes)
        shapes = _with_triangles_joined(without_what_is_covered(shapes, page), page)
    except shapely.errors.GEOSException as error:
        raise Place(path).error(
            f"its shapes cannot be read ({error})", "Print it again, or save it as PNG."
        ) from None
    thick = max(_WIDEST_PEN_M / paper_m, _THINNEST_WALL_M / scale if scale else 0)
    # One name for everything tells less than the pens do.
    names = {shape.mark.layer for shape in shapes}
    is_named = len(names) > 1 or any(map(role_of, names)) or _is_mapped(names, mapping)
    printed_m = page.paper_m if page.is_printed else None
    drawing.items = [item for shape in shapes for item in _items(shape, is_named, printed_m, thick)]
    for layer, width in dict.fromkeys((item.layer, item.size) for item in drawing.items if item.size):
        text = f"strokes of layer '{layer}' are wider than a pen, so their width counts"
        is_doubtful = scale and width * scale > mapping.wall_m
        notes.add(
            "problems" if is_doubtful else "assumed", text + (f" as {width * scale:.2g} m" if scale else "")
        )
    if drawing.items:
        texts = [replace(text, layer=(is_named and text.layer) or TEXT_LAYER) for text in page.texts]
        drawing.items += as_points_among(texts, drawing.items)
    elif number:
        notes.add("left_out", f"{name}, which holds no lines")
    require_few_enough(path, len(drawing.items))
    return drawing


def _is_mapped(names: set[str], mapping: MappingSpec) -> bool:
    return any(name and matches(name, patterns or []) for name in names for _, patterns in mapping.layers)


def _without_letters(shapes: list[Shape], page: Page, notes: Notes) -> list[Shape]:
    letters = {at for at in find_letters(shapes, page) if role_of(shapes[at].mark.layer) != "walls"}
    if not letters:
        return shapes
    notes.add("left_out", "letters that are drawn as outlines, which cannot be read", count=len(letters))
    marks = {id(shapes[at].mark) for at in letters}
    return [
        shape
        for at, shape in enumerate(shapes)
        if at not in letters and (shape.is_fill or id(shape.mark) not in marks)
    ]


def _with_triangles_joined(shapes: list[Shape], page: Page) -> list[Shape]:
    """CAD programs plot a filled area as triangles, each with a line of the same colour round it."""
    kept, triangles = [], defaultdict(list)
    outlines = {id(shape.mark) for shape in shapes if shape.is_fill and shape.mark.fill == shape.mark.stroke}
    for shape in shapes:
        if shape.is_fill and shapely.get_num_coordinates(shape.geometry) == 4:
            triangles[shape.mark.layer, shape.mark.fill, shape.mark.is_hidden].append(shape)
        elif shape.is_fill or id(shape.mark) not in outlines:
            kept.append(shape)
    for group in triangles.values():
        seam = TOUCH * page.size  # Rounding leaves hairlines between them.
        wider = shapely.buffer([shape.geometry for shape in group], seam, join_style="mitre")
        areas = shapely.buffer(polygons_in(shapely.union_all(wider)), -seam, join_style="mitre")
        kept += [replace(group[0], geometry=area) for area in polygons_in(shapely.simplify(areas, seam))]
    return kept


def _items(shape: Shape, is_named: bool, paper_m: float | None, thick: float) -> list[Item]:
    """A tint is no solid, so only its edge counts, and not even that if a pen has drawn it."""
    mark = shape.mark
    width = f"{mark.width * paper_m * 1000:.2f}mm" if paper_m else f"{mark.width:.3g}"
    pen = f"fill {mark.fill}" if shape.is_fill else f"{mark.stroke} {width}{' dashed' * mark.is_dashed}"
    layer = mark.layer if is_named and mark.layer else pen
    keys: dict[str, Any] = {"is_hidden": mark.is_hidden} | mark.keys
    if shape.is_solid:
        return [Item(shape.geometry, layer, **keys)]
    if shape.is_fill and mark.stroke and mark.stroke != mark.fill and mark.stroke[:3] != WHITE[:3]:
        return []
    if not shape.is_fill:
        is_thick = mark.width >= thick and not mark.has_default_width
        keys |= {"size": mark.width if is_thick else 0.0, "is_dashed": mark.is_dashed}
    lines = edges(shape.geometry) if shape.is_fill else [shape.geometry]
    return [Item(line, layer, arcs=fit_arcs(shapely.get_coordinates(line)), **keys) for line in lines]
