"""The paths, images and text objects of a PDF page."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium
import shapely

from evacsim.drawings.items import require_few_enough
from evacsim.drawings.reading.pages.ink import (
    Colour,
    Mark,
    Page,
    Transform,
    add_curve,
    area_within,
    as_points,
    drawable,
)
from evacsim.drawings.reading.pages.pdf.layers import Layer
from evacsim.drawings.reading.pages.pdf.structure import Form

# An alpha at which paint hides nothing.
_SEEN_THROUGH = 230


class Image(NamedTuple):
    """Where a picture shows on the page."""

    area: shapely.Geometry
    pixels: tuple[int, int]
    density: float  # pixels to a unit of the page


class Setting(NamedTuple):
    """What an object inherits from the forms that hold it."""

    transform: Transform
    clip: shapely.Geometry | None = None
    layer: str = ""
    is_hidden: bool = False
    is_translucent: bool = False


@dataclass
class Walker:
    """Goes through a page's objects, and adds its paths to `page` as marks."""

    path: Path
    page: Page
    layers: dict[str, Layer]
    images: list[Image] = field(default_factory=list)
    texts: dict[int, Setting] = field(default_factory=dict)  # by the address of each text object
    has_lost_layers: bool = False
    _clips: dict[tuple, shapely.Geometry] = field(default_factory=dict)
    _points: int = 0

    def walk(self, objects: list[Any], content: Form, outer: Setting) -> None:
        kinds = [pdfium.FPDFPageObj_GetType(each) for each in objects]
        forms = iter(content.forms if kinds.count(pdfium.FPDF_PAGEOBJ_FORM) == len(content.forms) else [])
        if kinds.count(pdfium.FPDF_PAGEOBJ_FORM) != len(content.forms):
            self.has_lost_layers |= any(form.layer for form in content.forms)
        for each, kind in zip(objects, kinds, strict=True):
            form = next(forms, Form()) if kind == pdfium.FPDF_PAGEOBJ_FORM else None
            keys = _layers(each) + ([form.layer] if form and form.layer else [])
            layers = [self.layers.get(key, Layer(key, False)) for key in keys]
            setting = Setting(
                outer.transform.after(_matrix(each)),
                self._clip(each, outer),
                layers[-1].name if layers else outer.layer,
                outer.is_hidden or any(layer.is_hidden for layer in layers),
                outer.is_translucent or _is_translucent(each, kind),
            )
            if form:
                count = pdfium.FPDFFormObj_CountObjects(each)
                self.walk([pdfium.FPDFFormObj_GetObject(each, at) for at in range(count)], form, setting)
            elif kind == pdfium.FPDF_PAGEOBJ_PATH:
                self._add_path(each, setting)
            elif kind == pdfium.FPDF_PAGEOBJ_TEXT:
                self.texts[address(each)] = setting
            elif kind == pdfium.FPDF_PAGEOBJ_IMAGE and not setting.is_hidden:
                self._add_image(each, setting)

    def _add_path(self, path: Any, setting: Setting) -> None:
        rule, is_stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
        pdfium.FPDFPath_GetDrawMode(path, rule, is_stroked)
        pdfium.FPDFPageObj_GetStrokeWidth(path, width)
        count = pdfium.FPDFPath_CountSegments(path)
        lines = self._lines(count, lambda at: pdfium.FPDFPath_GetPathSegment(path, at), setting.transform)
        stroke = _colour(pdfium.FPDFPageObj_GetStrokeColor, path) if is_stroked.value else None
        fill = _colour(pdfium.FPDFPageObj_GetFillColor, path) if rule.value else None
        if fill and setting.is_translucent:
            fill = fill._replace(alpha=min(fill.alpha, _SEEN_THROUGH))
        if lines and (stroke or fill):
            mark = Mark(lines, stroke, abs(width.value) * setting.transform.scale, fill, clip=setting.clip)
            mark.is_even_odd = rule.value == pdfium.FPDF_FILLMODE_ALTERNATE
            mark.is_dashed = _is_dashed(path)
            mark.layer, mark.is_hidden = setting.layer, setting.is_hidden
            self.page.add(mark, self.path)

    def _lines(
        self, count: int, segment_at: Callable[[int], Any], transform: Transform
    ) -> list[list[complex]]:
        require_few_enough(self.path, len(self.page.marks), self._points + count)
        lines: list[list[complex]] = []
        x, y, controls = ctypes.c_float(), ctypes.c_float(), list[complex]()
        for segment in map(segment_at, range(count)):
            pdfium.FPDFPathSegment_GetPoint(segment, x, y)
            point, kind = transform(x.value, y.value), pdfium.FPDFPathSegment_GetType(segment)
            if kind == pdfium.FPDF_SEGMENT_MOVETO or not lines:
                lines.append([point])
            elif kind == pdfium.FPDF_SEGMENT_LINETO:
                lines[-1].append(point)
            elif len(controls) < 2:
                controls.append(point)
            else:
                add_curve(lines[-1], controls[0], controls[1], point, self.page.size)
                controls = []
            if pdfium.FPDFPathSegment_GetClose(segment) and lines[-1][0] != lines[-1][-1]:
                lines[-1].append(lines[-1][0])
        self._points += sum(map(len, lines))
        return drawable(lines)

    def _clip(self, each: Any, outer: Setting) -> shapely.Geometry | None:
        """Objects share their clipping paths, so each is known by the address of its first point."""
        paths, clip = pdfium.FPDFPageObj_GetClipPath(each), outer.clip
        for number in range(pdfium.FPDFClipPath_CountPaths(paths) if paths else 0):
            segment_at = partial(pdfium.FPDFClipPath_GetPathSegment, paths, number)
            if (key := (address(segment_at(0)), id(clip), outer.transform)) not in self._clips:
                lines = self._lines(
                    pdfium.FPDFClipPath_CountPathSegments(paths, number), segment_at, outer.transform
                )
                self._clips[key] = self.page.window(area_within(lines, is_even_odd=True), clip)
            clip = self._clips[key]
        return clip

    def _add_image(self, image: Any, setting: Setting) -> None:
        width, height = ctypes.c_uint(), ctypes.c_uint()
        pdfium.FPDFImageObj_GetImagePixelSize(image, width, height)
        corners = [setting.transform(x, y) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
        if setting.transform.scale and drawable([corners]):
            box = self.page.window(shapely.Polygon(as_points(corners)), setting.clip)
            density = max(width.value / abs(setting.transform.x), height.value / abs(setting.transform.y))
            if (seen := box.intersection(self.page.frame)).area:
                self.images.append(Image(seen, (width.value, height.value), density))


def address(handle: Any) -> int:
    return ctypes.addressof(handle.contents) if handle else 0


def _matrix(each: Any) -> Transform:
    matrix = pdfium.FS_MATRIX(1, 0, 0, 1, 0, 0)
    pdfium.FPDFPageObj_GetMatrix(each, matrix)
    return Transform.of(matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f)


def _colour(getter: Callable[..., int], path: Any) -> Colour | None:
    """Black if PDFium has none to give, and None if it is transparent."""
    parts = [ctypes.c_uint() for _ in range(4)]
    if not getter(path, *parts):
        return Colour(0, 0, 0)
    return Colour(*(part.value for part in parts)) if parts[3].value else None


def _is_translucent(each: Any, kind: int) -> bool:
    """A highlight may be blended with what lies below, or be in a form that is faint as a whole."""
    if kind == pdfium.FPDF_PAGEOBJ_FORM:
        colour = _colour(pdfium.FPDFPageObj_GetFillColor, each)
        return colour is None or colour.alpha < _SEEN_THROUGH
    return bool(pdfium.FPDFPageObj_HasTransparency(each))


def _is_dashed(path: Any) -> bool:
    if (count := pdfium.FPDFPageObj_GetDashCount(path)) <= 0:
        return False
    pdfium.FPDFPageObj_GetDashArray(path, lengths := (ctypes.c_float * count)(), count)
    return any(lengths[1::2] if count > 1 else lengths)


def _layers(each: Any) -> list[str]:
    """The optional content groups that it is in, from the outermost."""
    marks = (pdfium.FPDFPageObj_GetMark(each, at) for at in range(pdfium.FPDFPageObj_CountMarks(each)))
    names = (
        _string(pdfium.FPDFPageObjMark_GetParamStringValue, mark, key)
        for mark in marks
        if (key := {"OC": b"Name", "Layer": b"Title"}.get(_string(pdfium.FPDFPageObjMark_GetName, mark)))
    )
    return list(filter(None, names))


def _string(getter: Callable[..., int], *arguments: Any) -> str:
    buffer, length = (ctypes.c_ushort * 256)(), ctypes.c_ulong()
    if not getter(*arguments, buffer, ctypes.sizeof(buffer), length):
        return ""
    return bytes(buffer)[: length.value].decode("utf-16-le", "replace").strip("\0")
