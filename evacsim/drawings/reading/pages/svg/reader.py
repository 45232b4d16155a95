"""Read an SVG file as one page."""

from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from evacsim.drawings.items import LARGEST_COORDINATE, Drawing
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pages.ink import Page, Transform, as_points
from evacsim.drawings.reading.pages.sheet import drawing_of
from evacsim.drawings.reading.pages.svg import geometry
from evacsim.drawings.reading.pages.svg.document import Document
from evacsim.drawings.reading.pages.svg.walker import Setting, Walker

PIXEL_M = 0.0254 / 96
_ON_PAPER = ("mm", "cm", "in", "pt", "pc")


def read_svg(path: Path, mapping: MappingSpec, notes: Notes) -> Drawing:
    """In the units of its viewBox, with y down."""
    document = Document(path, notes)
    try:
        page, transform = _page_of(document.root)
    except ValueError as error:
        raise document.error(document.root, f"the <svg> cannot be read: {error}") from None
    if page is None:
        page = _page_round_everything(document)
    size = geometry.view_box(document.root) or [0, 0, *np.ptp(np.reshape(page.frame.bounds, (2, 2)), axis=0)]
    Walker(document, page, notes).walk_all(Setting((size[2], size[3]), transform))
    if mapping.scale and mapping.scale.ratio and not page.is_printed:
        text = f"{path.name} has no size on paper, so 1:{mapping.scale.ratio:g} is at 96 pixels an inch"
        notes.add("problems", f"{text}. Check the plan's length")
    if len({mark.keys["deck"] for mark in page.marks if "deck" in mark.keys}) < 2:
        page.texts = [replace(text, deck="") for text in page.texts]
        for mark in page.marks:
            mark.keys.pop("deck", None)
    drawing = drawing_of(page, path, None, mapping, notes)
    drawing.is_y_down = True
    return drawing


def _page_of(root: Element) -> tuple[Page | None, Transform]:
    """With what evens out a viewBox that is stretched. None if it has no size."""
    box, sides = geometry.view_box(root), [root.get(key, "").strip() for key in ("width", "height")]
    width, height = (geometry.length(side, 0) if side not in ("", "auto") else 0 for side in sides)
    is_printed = any(side.lower().endswith(_ON_PAPER) for side in sides)
    if max(map(abs, [width, height, *(box or [])])) > LARGEST_COORDINATE:
        raise ValueError("its size is out of range")
    if not box:
        page = Page(shapely.box(0, 0, width, height), PIXEL_M, is_printed) if min(width, height) > 0 else None
        return page, Transform()
    across, down = box[2:]
    width, height = width or (height * across / down) or across, height or (width * down / across) or down
    fit = geometry.fitted(root, box, [0, 0, width, height])
    if min(fit.x.real, fit.y.imag) <= 0:
        raise ValueError("its width or height is out of range")
    pixels, stretch = fit.x.real, fit.y.imag / fit.x.real
    left, top = -fit.origin.real / pixels, -fit.origin.imag / pixels
    frame = shapely.box(left, top, left + width / pixels, top + height / pixels)
    return Page(frame, PIXEL_M * pixels, is_printed), Transform(1, 1j * stretch)


def _page_round_everything(document: Document) -> Page:
    trial = Page(shapely.box(0, 0, 1000, 1000), PIXEL_M)
    Walker(document, trial, Notes()).walk_all(Setting((1000, 1000)))
    points = shapely.MultiPoint(as_points([at for mark in trial.marks for line in mark.lines for at in line]))
    frame = points.envelope.buffer(0.05 * points.envelope.length).envelope
    return Page(frame if frame.area else trial.frame, PIXEL_M, is_printed=False)
