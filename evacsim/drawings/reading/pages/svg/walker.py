"""Go through the elements of an SVG file, as a browser paints them."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from xml.etree.ElementTree import Element

import shapely
import svgelements

from evacsim.drawings.items import Item, require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pages.ink import (
    CAPITAL_HEIGHT,
    Colour,
    Mark,
    Page,
    Transform,
    area_within,
    as_points,
    drawable,
)
from evacsim.drawings.reading.pages.svg import geometry
from evacsim.drawings.reading.pages.svg.document import Document
from evacsim.drawings.reading.pages.svg.names import layer_of, name_of
from evacsim.drawings.reading.pages.svg.texts import font_size_of, runs_in
from evacsim.drawings.vocabulary import role_of
from evacsim.files.errors import InputError

GROUPS = ("g", "a", "switch", "svg")
_STYLES = (
    *("fill", "fill-rule", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"),
    *("color", "visibility", "text-anchor", "opacity"),
)
# A pattern or a gradient has no one colour. As a tint, only its edge counts.
_PATTERN = Colour(191, 191, 191, 128)


@dataclass(frozen=True)
class Setting:
    """What an element inherits from those round it."""

    size: geometry.Size  # what percentages refer to
    transform: Transform = field(default_factory=Transform)
    style: dict[str, str] = field(default_factory=dict)
    font_size: float = 16.0
    opacity: float = 1.0
    clip: shapely.Geometry | None = None
    names: tuple[str, ...] = ()
    is_hidden: bool = False
    keys: dict = field(default_factory=dict)
    depth: int = 0


class Walker:
    """Adds the shapes and texts of a document to a page."""

    def __init__(self, document: Document, page: Page, notes: Notes) -> None:
        self._document, self._page, self._notes = document, page, notes
        self._points = self._copies = 0
        self._unpainted: list[Mark] = []
        self._clips: dict[tuple, shapely.Geometry] = {}

    def walk_all(self, setting: Setting) -> None:
        """A file with no strokes at all may be plain data, whose groups say what its lines are."""
        self.walk(self._document.root, setting)
        is_data = not any(mark.stroke for mark in self._page.marks)
        for mark in self._unpainted:
            if is_data and role_of(mark.layer):
                self._page.marks.append(replace(mark, stroke=Colour(0, 0, 0), width=0.0))
                self._notes.add("assumed", f"shapes of '{mark.layer}' with no paint, taken as lines", count=1)
            else:
                self._notes.add("left_out", "shapes that have neither stroke nor fill", count=1)

    def walk(self, element: Element, outer: Setting, used_by: Element | None = None) -> None:
        if (
            element.tag in ("image", "foreignObject")
            and element.get("display") != "none"
            and not outer.is_hidden
        ):
            what = "pictures" if element.tag == "image" else "HTML texts"
            text = f"{what} in {self._document.path.name}, left out; if they hold the plan, save it as PNG"
            self._notes.add("problems", text, count=1)
        if element.tag not in (
            *GROUPS,
            *geometry.SHAPES,
            "text",
            "use",
            "symbol" if used_by is not None else "",
        ):
            return
        try:
            setting = self._within(element, outer, used_by)
            if element.tag == "use":
                self._use(element, setting)
            elif element.tag == "text":
                self._text(element, setting)
            elif element.tag in geometry.SHAPES:
                self._shape(element, setting)
            else:
                children = [
                    each
                    for each in element
                    if element.tag != "switch"
                    or ("requiredExtensions" not in each.attrib and each.tag != "foreignObject")
                ]
                for child in children[:1] if element.tag == "switch" else children:
                    self.walk(child, setting)
        except InputError:
            raise
        except (ValueError, ArithmeticError, TypeError, LookupError, AttributeError) as error:
            reason = (
                str(error)[:120] if isinstance(error, ValueError) and str(error) else "a number is missing"
            )
            raise self._document.error(element, f"the <{element.tag}> cannot be read: {reason}") from None

    def _within(self, element: Element, outer: Setting, used_by: Element | None) -> Setting:
        transform, size = outer.transform, outer.size
        if "transform" in element.attrib:
            transform = transform.after(geometry.transform_of(element.attrib["transform"]))
        clip = self._clip(element, transform, outer)
        if element.tag in ("svg", "symbol") and outer.depth:
            sized = used_by if used_by is not None and "width" in used_by.attrib else element
            place = geometry.lengths(element, size, "x", "y") + geometry.lengths(
                sized, size, "width", "height", default="100%"
            )
            box = geometry.view_box(element) or [0, 0, *place[2:]]
            transform, size = transform.after(geometry.fitted(element, box, place)), (box[2], box[3])
        if element.get("mask", "none") != "none":
            self._notes.add("problems", "masks are not applied, so lines that they hide are read", count=1)
        own = {key: element.attrib[key] for key in _STYLES if _is_valid(key, element.get(key, "inherit"))}
        name = name_of(element) if outer.depth and element.tag in (*GROUPS, "use") else ""
        opacity = outer.opacity * geometry.length(own.pop("opacity", "1"), 1)
        is_hidden = outer.is_hidden or element.get("display") == "none"
        font_size = font_size_of(element, outer.font_size)
        names = (*outer.names, name) if name else outer.names
        return Setting(
            size,
            transform,
            outer.style | own,
            font_size,
            opacity,
            clip,
            names,
            is_hidden,
            outer.keys,
            outer.depth + 1,
        )

    def _use(self, element: Element, setting: Setting) -> None:
        if (target := self._document.used_by(element)) is None:
            self._notes.add("problems", "copies of shapes that the file does not hold, left out", count=1)
            return
        x, y = geometry.lengths(element, setting.size, "x", "y")
        self._copies += 1
        name = name_of(target)
        keys = (
            {"block": name, "insertion": (self._copies, 0)}
            if name and target.tag in ("symbol", "g")
            else setting.keys
        )
        moved = setting.transform.after(Transform(origin=complex(x, y)))
        self.walk(target, replace(setting, transform=moved, keys=keys), element)

    def _clip(self, element: Element, transform: Transform, outer: Setting) -> shapely.Geometry | None:
        found = re.search(r"#([^)'\"]+)", element.get("clip-path", ""))
        source = self._document.by_id.get(found[1]) if found else None
        if source is None or source.get("clipPathUnits") == "objectBoundingBox":
            return outer.clip
        if (key := (source, transform, id(outer.clip))) not in self._clips:
            transform, areas = transform.after(geometry.transform_of(source.get("transform", ""))), []
            for child in source:
                shape = self._document.used_by(child) if child.tag == "use" else child
                if shape is not None and shape.tag in geometry.SHAPES:
                    moves = " ".join(each.get("transform", "") for each in dict.fromkeys((child, shape)))
                    lines = self._outline(shape, outer.size, transform.after(geometry.transform_of(moves)))
                    areas.append(area_within(lines, is_even_odd=child.get("clip-rule") == "evenodd"))
            self._clips[key] = self._page.window(shapely.union_all(areas), outer.clip)
        return self._clips[key]

    def _outline(self, element: Element, size: geometry.Size, transform: Transform) -> list[list[complex]]:
        lines = geometry.outline(element, size, transform, self._page.size)
        self._points += sum(map(len, lines))
        require_few_enough(self._document.path, 0, self._points)
        return lines

    def _shape(self, element: Element, setting: Setting) -> None:
        style = setting.style
        stroke = _paint("stroke", "none", setting)
        fill = None if element.tag == "line" else _paint("fill", "black", setting)
        width = geometry.length(
            style.get("stroke-width", "1"), math.hypot(*setting.size) / 2**0.5, setting.font_size
        )
        is_fixed = element.get("vector-effect") == "non-scaling-stroke"
        mark = Mark(
            self._outline(element, setting.size, setting.transform), stroke if width else None, fill=fill
        )
        mark.width = 0.0 if is_fixed else abs(width) * setting.transform.scale
        mark.has_default_width = "stroke-width" not in style
        mark.is_even_odd, mark.clip, mark.is_hidden = (
            style.get("fill-rule") == "evenodd",
            setting.clip,
            _is_hidden(setting),
        )
        dashes = geometry.numbers(style.get("stroke-dasharray", ""))
        mark.is_dashed = any((dashes * 2)[1::2])
        mark.layer, keys = layer_of(setting.names, element)
        mark.keys = setting.keys | keys
        if mark.lines and (mark.stroke or mark.fill):
            self._page.add(mark, self._document.path)
        elif mark.lines:
            self._unpainted.append(mark)

    def _text(self, element: Element, setting: Setting) -> None:
        layer, keys = layer_of(setting.names, Element("text"))
        for run in runs_in(
            element, setting.font_size, setting.style.get("text-anchor", "start"), setting.size
        ):
            for ends in drawable([[setting.transform(run.x, run.y), setting.transform(*run.far_corner)]]):
                span, size = (
                    shapely.LineString(as_points(ends)),
                    CAPITAL_HEIGHT * run.font_size * setting.transform.scale,
                )
                if setting.clip is None or setting.clip.intersects(span):
                    text, deck = " ".join(run.text.split()), keys.get("deck", "")
                    self._page.texts.append(
                        Item(span, layer, text, size=size, is_hidden=_is_hidden(setting), deck=deck)
                    )


@lru_cache(maxsize=4096)
def _is_valid(key: str, value: str) -> bool:
    """A browser passes over a style that it cannot read, such as `stroke-width: none`."""
    return geometry.is_length(value) if key.endswith(("width", "opacity")) else value != "inherit"


def _is_hidden(setting: Setting) -> bool:
    return setting.is_hidden or setting.style.get("visibility") in ("hidden", "collapse")


def _paint(key: str, default: str, setting: Setting) -> Colour | None:
    name = setting.style.get(key, default).strip()
    name = setting.style.get("color", "black") if name.lower() == "currentcolor" else name
    return _colour(name, setting.opacity * geometry.length(setting.style.get(f"{key}-opacity", "1"), 1))


@lru_cache(maxsize=1024)
def _colour(name: str, opacity: float) -> Colour | None:
    if name.lower() in ("none", "transparent", "") or opacity <= 0:
        return None
    if name.startswith("url"):
        return _PATTERN
    colour = svgelements.Color(name)
    alpha = round(colour.alpha * min(opacity, 1))
    return Colour(colour.red, colour.green, colour.blue, alpha) if alpha else None
