"""The lengths, transforms and outlines of SVG elements. A value that cannot be read raises ValueError."""

import math
import re
from functools import lru_cache
from xml.etree.ElementTree import Element

import svgelements

from evacsim.drawings.reading.pages.ink import Transform, add_curve, drawable

SHAPES = ("path", "line", "polyline", "polygon", "rect", "circle", "ellipse")
# CSS Values and Units: a pixel is 1/96 inch.
PIXELS = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 24 / 25.4}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_LENGTH = re.compile(rf"\s*({_NUMBER})\s*([a-zA-Z%]*)\s*")
_TRANSFORMS = re.compile(r"(\s*,?\s*(matrix|translate[XY]?|scale[XY]?|rotate|skew[XY])\s*\([^()]*\))*\s*")

Size = tuple[float, float]


def numbers(text: str) -> list[float]:
    return [float(each) for each in re.findall(_NUMBER, text)]


def length(text: str, whole: float, font_size: float = 16.0) -> float:
    """`whole` is what 100 % would be."""
    found = _LENGTH.fullmatch(text)
    units = PIXELS | {"%": whole / 100, "em": font_size, "rem": 16.0, "ex": font_size / 2}
    if not found or found[2].lower() not in units or not math.isfinite(float(found[1])):
        raise ValueError(f"{text[:40]!r} is not a length")
    return float(found[1]) * units[found[2].lower()]


def is_length(text: str) -> bool:
    try:
        length(text, 1)
    except ValueError:
        return False
    return True


def lengths(element: Element, size: Size, *keys: str, default: str = "0") -> list[float]:
    """Of attributes that run across and down in turn."""
    given = (element.get(key, "").replace("auto", "").strip() or default for key in keys)
    return [length(text, size[at % 2]) for at, text in enumerate(given)]


@lru_cache(maxsize=1024)
def transform_of(text: str) -> Transform:
    if text == "none":
        return Transform()
    if not _TRANSFORMS.fullmatch(text):
        raise ValueError(f"{text[:40]!r} is not a transform")
    matrix = svgelements.Matrix(text)
    matrix.render(ppi=96)
    return Transform.of(*(float(getattr(matrix, key)) for key in "abcdef"))


def view_box(element: Element) -> list[float] | None:
    box = numbers(element.get("viewBox", ""))
    if box and (len(box) != 4 or not all(0 < side < math.inf for side in box[2:])):
        raise ValueError("its viewBox needs four numbers, with a width and a height above 0")
    return box or None


def fitted(element: Element, box: list[float], place: list[float]) -> Transform:
    """What puts a viewBox in its place, which is x, y, width and height."""
    return transform_of(
        svgelements.Viewbox.viewbox_transform(*place, *box, element.get("preserveAspectRatio"))
    )


def outline(element: Element, size: Size, transform: Transform, page_size: float) -> list[list[complex]]:
    """On the page, in straight pieces."""
    if element.tag == "line":
        x0, y0, x1, y1 = lengths(element, size, "x1", "y1", "x2", "y2")
        return drawable([[transform(x0, y0), transform(x1, y1)]])
    if element.tag in ("polyline", "polygon"):
        values = numbers(element.get("points", ""))
        points = [transform(x, y) for x, y in zip(values[::2], values[1::2], strict=False)]
        return drawable([points + points[:1] * (element.tag == "polygon" and points[:1] != points[-1:])])
    lines: list[list[complex]] = []
    for segment in _segments(element, size):
        end = transform(*segment.end)
        if isinstance(segment, svgelements.Move):
            lines.append([end])
        elif not lines:
            raise ValueError("its path does not start with M")
        elif isinstance(segment, svgelements.Linear) or (
            isinstance(segment, svgelements.Arc) and not segment.sweep
        ):
            lines[-1] += [end] * (end != lines[-1][-1])
        elif isinstance(segment, svgelements.QuadraticBezier):
            control = transform(*segment.control)
            add_curve(lines[-1], (lines[-1][-1] + 2 * control) / 3, (end + 2 * control) / 3, end, page_size)
        else:
            for curve in segment.as_cubic_curves() if isinstance(segment, svgelements.Arc) else [segment]:
                first, second, last = (
                    transform(*point) for point in (curve.control1, curve.control2, curve.end)
                )
                add_curve(lines[-1], first, second, last, page_size)
            lines[-1][-1] = end
    return drawable(lines)


def _segments(element: Element, size: Size) -> list:
    if element.tag == "path":
        return _path(element.get("d", ""))
    if element.tag == "rect":
        x, y, width, height, rx, ry = lengths(element, size, "x", "y", "width", "height", "rx", "ry")
        shape = svgelements.Rect(x, y, width, height, rx or ry, ry or rx) if min(width, height) > 0 else None
    else:
        radii = ("r", "r") if element.tag == "circle" else ("rx", "ry")
        x, y, rx, ry = lengths(element, size, "cx", "cy", *radii)
        shape = svgelements.Ellipse(x, y, rx, ry) if min(rx, ry) > 0 else None
    return [] if shape is None else list(shape.segments(transformed=False))


@lru_cache(maxsize=512)
def _path(data: str) -> list:
    if wrong := re.search(r"[^-+.,\d\seEMmZzLlHhVvCcSsQqTtAa]", "" if data == "none" else data):
        raise ValueError(f"its path has {data[wrong.start() :][:12]!r} among its numbers")
    return list(svgelements.Path(data).segments(transformed=False))
