"""From the marks on a page to the lines and areas that can be seen on it."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np
import shapely

from evacsim.drawings.geometry import lines_in, polygons_in
from evacsim.drawings.items import Item
from evacsim.drawings.reading.pages.ink import Colour, Mark, Page, area_within, as_points

WHITE = Colour(255, 255, 255)
# All engineering judgement. Contrasts with the paper: what cannot be seen, and what is no mere tint.
_FAINT, _SOLID = 0.02, 0.35
_OPAQUE = 240
_WHOLE_PAGE = 0.9
# What lies within this share of the page's size touches.
TOUCH = 2e-5
# A blank of up to this many times a text's height is the text's own background.
_MASK_HEIGHTS = 2.0


@dataclass(slots=True)
class Shape:
    """A line that is stroked, or an area that is filled."""

    geometry: shapely.Geometry
    mark: Mark
    is_fill: bool
    contrast: float

    @property
    def is_blank(self) -> bool:
        return self.contrast < _FAINT

    @property
    def is_solid(self) -> bool:
        return self.is_fill and self.contrast >= _SOLID


def shapes_on(page: Page) -> list[Shape]:
    """In the order of painting, and cut to the page. The background is none of them."""
    marks = _with_outlines_joined(page.marks)
    paper, shapes = _paper_colour(marks, page), []
    for mark in marks:
        is_open = any(abs(line[0] - line[-1]) > TOUCH * page.size for line in mark.lines)
        # SVG fills a path in black unless it is told not to, which is often forgotten for a bent line.
        if mark.fill and not (mark.stroke and is_open and mark.fill.contrast(paper) >= _SOLID):
            area = _clipped(area_within(mark.lines, is_even_odd=mark.is_even_odd), mark, page, 0)
            shapes += [Shape(part, mark, True, mark.fill.contrast(paper)) for part in _parts(area, True)]
        if mark.stroke:
            contrast = mark.stroke.contrast(paper)
            for line in (line for line in mark.lines if line.count(line[0]) < len(line)):
                seen = _clipped(shapely.linestrings(as_points(line)), mark, page, mark.width / 2)
                shapes += [Shape(part, mark, False, contrast) for part in _parts(seen, False)]
    return shapes


def _parts(shape: shapely.Geometry, is_fill: bool) -> list:
    if isinstance(shape, shapely.Polygon if is_fill else shapely.LineString):
        return [] if shape.is_empty else [shape]
    return (
        polygons_in(shape)
        if is_fill
        else lines_in(shapely.line_merge(shapely.MultiLineString(lines_in(shape)), directed=True))
    )


def _with_outlines_joined(marks: list[Mark]) -> list[Mark]:
    """Many programs fill a path and then stroke it."""
    joined: list[Mark] = []
    for mark in marks:
        last = joined[-1] if joined else None
        if last and not (last.stroke or mark.fill) and (last.lines, last.layer) == (mark.lines, mark.layer):
            joined[-1] = replace(mark, fill=last.fill, is_even_odd=last.is_even_odd)
        else:
            joined.append(mark)
    return joined


def _paper_colour(marks: list[Mark], page: Page) -> Colour:
    """That of a fill behind everything, unless the plan is made by painting rooms over it."""
    paper = WHITE
    for mark in takewhile(lambda mark: mark.fill is not None, marks[:10]):
        covered = area_within(mark.lines, is_even_odd=mark.is_even_odd).intersection(page.frame).area
        if mark.fill and mark.fill.alpha >= _OPAQUE and covered > _WHOLE_PAGE * page.frame.area:
            pens = [each.stroke for each in marks if each.stroke and each is not mark]
            shows = sum(pen.contrast(mark.fill) > _SOLID for pen in pens)
            if 2 * shows > len(pens) or mark.fill.contrast(WHITE) < _SOLID:
                paper = mark.fill
    # Lines that are all white were meant for a dark screen.
    inks = [ink for mark in marks for ink in (mark.stroke, mark.fill) if ink]
    is_white_on_nothing = paper is WHITE and all(ink.contrast(WHITE) < _FAINT for ink in inks)
    return Colour(0, 0, 0) if is_white_on_nothing and not any(mark.fill for mark in marks) else paper


def _clipped(shape: shapely.Geometry, mark: Mark, page: Page, margin: float) -> shapely.Geometry:
    """A line on the very edge still shows, by half its width."""
    for window in (mark.clip, page.frame):
        if window is not None and not window.covers(shape):
            wider = window.buffer(margin + TOUCH * page.size, join_style="mitre") if margin else window
            shape = shape if wider.covers(shape) else shape.intersection(window)
    return shape


def without_what_is_covered(shapes: list[Shape], page: Page) -> list[Shape]:
    """Blank and tinted paint hides what lies below: a door is often a white patch on a wall."""
    covers = {at: cover for at, shape in enumerate(shapes) if (cover := _cover(shape)) is not None}
    covers = _without_text_masks(covers, shapes, page)
    numbers, hidden_by = np.array(list(covers), dtype=int), defaultdict(list)
    seen = [at for at, shape in enumerate(shapes) if shape.is_solid or not (shape.is_blank or shape.is_fill)]
    tree = shapely.STRtree([shapes[at].geometry for at in seen])
    for cover, hit in tree.query(np.array(list(covers.values()), dtype=object), "intersects").T.tolist():
        if numbers[cover] > seen[hit] and shapes[numbers[cover]].mark is not shapes[seen[hit]].mark:
            hidden_by[seen[hit]].append(covers[numbers[cover]])
    result, erasers = [], {id(cover) for group in hidden_by.values() for cover in group}
    for at, shape in enumerate(shapes):
        if at in hidden_by:
            rest = _uncovered(shape, hidden_by[at], TOUCH * page.size)
            result += [replace(shape, geometry=part) for part in _parts(rest, shape.is_fill)]
        elif not shape.is_blank:
            result.append(shape)
        elif not (shape.is_fill or shape.mark.fill or id(covers.get(at)) in erasers):
            # CAD draws white on black, and a careless print loses those lines. A mapping can have them back.
            result.append(replace(shape, mark=replace(shape.mark, is_hidden=True)))
    return result


def _cover(shape: Shape) -> shapely.Geometry | None:
    ink = shape.mark.fill if shape.is_fill else shape.mark.stroke
    if ink is None or ink.alpha < _OPAQUE or shape.mark.is_hidden or shape.is_solid:
        return None
    if shape.is_fill:
        return shape.geometry
    is_eraser = shape.is_blank and not shape.mark.is_dashed
    return (
        shape.geometry.buffer(shape.mark.width / 2, cap_style="flat", join_style="mitre")
        if is_eraser
        else None
    )


def _without_text_masks(covers: dict[int, shapely.Geometry], shapes: list[Shape], page: Page) -> dict:
    """A wall goes on behind a label."""
    tree = shapely.STRtree([text.geometry for text in page.texts])
    return {
        at: cover
        for at, cover in covers.items()
        if shapes[at].mark.stroke
        or not any(_fits(cover, page.texts[hit]) for hit in tree.query(cover, "contains"))
    }


def _fits(patch: shapely.Geometry, text: Item) -> bool:
    is_low = 2 * patch.area / patch.length < _MASK_HEIGHTS * text.size
    return bool(is_low and patch.length / 2 < (len(text.text) + 3 * _MASK_HEIGHTS) * text.size)


def _uncovered(shape: Shape, covers: list[shapely.Geometry], touch: float) -> shapely.Geometry:
    """A line is hidden only where nearly its whole width is."""
    if shape.is_fill:
        cover = shapely.union_all(shapely.buffer(covers, touch, join_style="mitre"))
        return shape.geometry.difference(cover)
    reach = 0.4 * shape.mark.width + touch
    cores = shapely.buffer(covers, -reach, join_style="mitre")
    hit = cores[shapely.intersects(cores, shape.geometry)]
    if not len(hit):
        return shape.geometry
    return shape.geometry.difference(
        shapely.union_all(shapely.buffer(hit, reach - touch, join_style="mitre"))
    )
