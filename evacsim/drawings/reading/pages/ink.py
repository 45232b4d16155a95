"""What is painted on a page, in the order of painting."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from evacsim.drawings.geometry import polygons_in
from evacsim.drawings.items import LARGEST_COORDINATE, Item
from evacsim.files.errors import Place

# Engineering judgement: how far a curve's straight pieces may stray, as a share of the page's longer side.
_CURVE_TOLERANCE = 1e-5
_PIECES_OF_A_CURVE = (4, 64)
# Engineering judgement: more would take over a minute.
MOST_LINES = 200_000
# Of a usual font, as a share of its size.
CAPITAL_HEIGHT = 0.72


class Colour(NamedTuple):
    """A colour and its opacity, each part from 0 to 255."""

    red: int
    green: int
    blue: int
    alpha: int = 255

    def __str__(self) -> str:
        return f"#{self.red:02x}{self.green:02x}{self.blue:02x}"

    def contrast(self, paper: "Colour") -> float:
        """From 0 to 1, by the luma of ITU-R BT.601."""
        red, green, blue = (abs(own - other) for own, other in zip(self[:3], paper[:3], strict=True))
        return (0.299 * red + 0.587 * green + 0.114 * blue) * self.alpha / 255**2


class Transform(NamedTuple):
    """An affine map: the images of the two axes and the origin. Points are complex, which is quick."""

    x: complex = 1
    y: complex = 1j
    origin: complex = 0

    @classmethod
    def of(cls, a: float, b: float, c: float, d: float, e: float, f: float) -> "Transform":
        return cls(complex(a, b), complex(c, d), complex(e, f))

    def __call__(self, x: float, y: float) -> complex:
        return self.x * x + self.y * y + self.origin

    def after(self, inner: "Transform") -> "Transform":
        x, y = (self.x * axis.real + self.y * axis.imag for axis in (inner.x, inner.y))
        return Transform(x, y, self(inner.origin.real, inner.origin.imag))

    @property
    def scale(self) -> float:
        return math.sqrt(abs((self.x.conjugate() * self.y).imag))


@dataclass(slots=True)
class Mark:
    """One path, stroked or filled or both."""

    lines: list[list[complex]]
    stroke: Colour | None = None
    width: float = 0.0
    fill: Colour | None = None
    is_even_odd: bool = False
    is_dashed: bool = False
    has_default_width: bool = False  # which says nothing of a wall
    clip: shapely.Geometry | None = None
    layer: str = ""
    is_hidden: bool = False
    keys: dict = field(default_factory=dict)  # further fields of its items


@dataclass
class Page:
    """One page of a PDF or SVG file: its marks, and its texts as items."""

    frame: shapely.Polygon
    paper_m: float | None  # the length of one unit on paper
    is_printed: bool = True  # or else that length is only the usual one of a pixel
    marks: list[Mark] = field(default_factory=list)
    texts: list[Item] = field(default_factory=list)
    _lines: int = 0
    _windows: dict[bytes, shapely.Geometry] = field(default_factory=dict)

    @cached_property
    def size(self) -> float:
        x0, y0, x1, y1 = self.frame.bounds
        return max(x1 - x0, y1 - y0)

    def add(self, mark: Mark, path: Path) -> None:
        self._lines += len(mark.lines)
        if self._lines > MOST_LINES:
            raise Place(path).error(
                f"a page has more than the limit of {MOST_LINES:,} lines",
                "Print it without hatching and furniture, or save it as PNG.",
            )
        self.marks.append(mark)

    def window(self, area: shapely.Geometry, outer: shapely.Geometry | None) -> shapely.Geometry:
        """A clipping area within another. Equal ones are one object, so that they are quick to compare."""
        area = area if outer is None else area.intersection(outer)
        shapely.prepare(known := self._windows.setdefault(area.wkb, area))
        return known


def add_curve(line: list[complex], first: complex, second: complex, end: complex, page_size: float) -> None:
    """A cubic Bézier curve from the line's end, in as many pieces as Wang's formula asks for."""
    start = line[-1]
    bend = max(abs(start - 2 * first + second), abs(first - 2 * second + end))
    fewest, most = _PIECES_OF_A_CURVE
    pieces = max(fewest, math.ceil(min(most, math.sqrt(0.75 * bend / (_CURVE_TOLERANCE * page_size)))))
    for t in (step / pieces for step in range(1, pieces)):
        line.append((1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * first + t * second) + t**3 * end)
    line.append(end)


def drawable(lines: list[list[complex]]) -> list[list[complex]]:
    return [line for line in lines if len(line) > 1 and sum(map(abs, line)) < LARGEST_COORDINATE * len(line)]


def as_points(line: list[complex]) -> np.ndarray:
    return np.array(line, dtype=complex).view(float).reshape(-1, 2)


def area_within(lines: list[list[complex]], *, is_even_odd: bool) -> shapely.Geometry:
    """What filling them covers."""
    rings = [shapely.Polygon(as_points(line)) for line in lines if len(line) > 3 or len(set(line)) > 2]
    areas = shapely.make_valid(rings, method="structure", keep_collapsed=False)
    if len(rings) < 2:
        return areas[0] if rings else shapely.Polygon()
    faces = np.array(
        polygons_in(shapely.polygonize([shapely.union_all(shapely.boundary(areas))])), dtype=object
    )
    face, ring = shapely.STRtree(areas).query(shapely.point_on_surface(faces), "within")
    turns = np.where(shapely.is_ccw(shapely.get_exterior_ring(rings)), 1, -1)
    winding = np.bincount(face, turns[ring], len(faces))
    return shapely.union_all(faces[winding % 2 == 1 if is_even_odd else winding != 0])
