"""A width for what a layout draws as a line."""

import math
from typing import Any

from evacsim.files.schema import Schema
from evacsim.ship.reading.schema import CraftSpec, DoorSpec, StairSpec, TowerSpec

# How far along its line lies the point that stays where it is.
ANCHORS = {"width": 0.5, "width_from_start": 0.0, "width_from_end": 1.0}
# The keys of an entry's lines, and their length for a metre of width. A tower has two flights abreast.
LINES: dict[type[Schema], tuple[list[tuple[str, ...]], int]] = {
    DoorSpec: ([("line",)], 1),
    CraftSpec: ([("line",)], 1),
    StairSpec: ([("lower", "line"), ("upper", "line")], 1),
    TowerSpec: ([("line",)], 2),
}


def stretched(line: Any, length_m: float, anchor: float) -> list[list[str]] | None:
    """None if `line` is no line."""
    try:
        start, end = (complex(float(x), float(y)) for x, y in line)
        fixed, along = start + anchor * (end - start), length_m * (end - start) / abs(end - start)
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    ends = fixed - anchor * along, fixed + (1 - anchor) * along
    return [[repr(round(point.real, 9)), repr(round(point.imag, 9))] for point in ends]


def read_width_m(value: Any) -> float | None:
    try:
        return float(value) if 0 < float(value) < math.inf else None
    except (TypeError, ValueError):
        return None
