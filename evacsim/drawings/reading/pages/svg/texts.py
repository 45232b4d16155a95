"""The labels in an SVG text element."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from evacsim.drawings.reading.labels import LETTER_WIDTH
from evacsim.drawings.reading.pages.ink import CAPITAL_HEIGHT
from evacsim.drawings.reading.pages.svg.geometry import Size, length

_FONT_SIZE = re.compile(r"(?<![\w./])([\d.]+(?:px|pt|pc|mm|cm|in|r?em|%))")
_USUAL_FONT_SIZE = 16.0


@dataclass
class Run:
    """Words that follow each other from one anchor, in the element's own coordinates."""

    text: str
    x: float
    y: float
    font_size: float
    anchor: str

    @property
    def far_corner(self) -> tuple[float, float]:
        height = CAPITAL_HEIGHT * self.font_size
        width = LETTER_WIDTH * height * len(self.text.strip())
        return self.x + width * {"middle": 0, "end": -1}.get(self.anchor, 1), self.y - height


def font_size_of(element: Element, inherited: float) -> float:
    found = _FONT_SIZE.search(element.get("font", ""))
    try:
        return length(element.get("font-size") or (found[1] if found else "100%"), inherited, inherited)
    except ValueError:
        return _USUAL_FONT_SIZE  # A word such as `small`.


def runs_in(element: Element, font_size: float, anchor: str, size: Size) -> list[Run]:
    """A span with a place of its own starts a new one. `font_size` is the element's own."""
    runs = [Run("", 0, 0, font_size, anchor)]
    _add(element, runs, font_size, anchor, size)
    return [run for run in runs if run.text.strip()]


def _add(element: Element, runs: list[Run], font_size: float, anchor: str, size: Size) -> None:
    x, y, dx, dy = (
        length(values[0], size[at % 2], font_size)
        if (values := element.get(key, "").replace(",", " ").split())
        else None
        for at, key in enumerate(("x", "y", "dx", "dy"))
    )
    last, anchor = runs[-1], element.get("text-anchor", anchor)
    x, y = (last.x if x is None else x) + (dx or 0), (last.y if y is None else y) + (dy or 0)
    # Some programs place each letter or word by itself.
    reach = last.far_corner[0] + font_size
    goes_on = abs(y - last.y) < font_size / 2 and last.x <= x <= max(reach, last.x)
    if not (last.text.strip() and goes_on):
        runs.append(Run("", x, y, font_size, anchor))
    runs[-1].text += element.text or ""
    for child in element:
        if child.tag in ("tspan", "a", "textPath") and child.get("display") != "none":
            _add(child, runs, font_size_of(child, font_size), anchor, size)
        runs[-1].text += child.tail or ""
