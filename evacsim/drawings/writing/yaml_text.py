"""A layout as text for a person to read and edit: one entry a line."""

import json
import re
import textwrap
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

WIDTH = 110
_BARE = re.compile(r"(?!(null|true|false|yes|no|on|off|y|n)$)[a-z][a-z0-9_]*", re.IGNORECASE | re.ASCII)


def points_of(shape: LineString) -> list[list[float]]:
    return (shapely.get_coordinates(shape).round(3) + 0.0).tolist()


def shape_of(polygon: Polygon) -> dict[str, Any]:
    if polygon.interiors:
        return {"wkt": shapely.to_wkt(polygon, rounding_precision=3)}
    points = points_of(shapely.orient_polygons(polygon.normalize()).exterior)[:-1]
    if len(points) == 4 and all(len(set(values)) == 2 for values in zip(*points, strict=True)):
        return {"rect": [*np.min(points, axis=0).tolist(), *np.max(points, axis=0).tolist()]}
    return {"polygon": points}


def flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    if not isinstance(value, str):
        return json.dumps(value).removesuffix(".0")
    if _BARE.fullmatch(value):
        return value
    quoted = json.dumps(value, ensure_ascii=False)
    return "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in quoted)


def layout_text(layout: dict[str, Any]) -> str:
    lines = []
    for key, value in layout.items():
        if isinstance(value, list) and isinstance(value[0], dict):
            lines += ["", f"{key}:", *(line for entry in value for line in _entry(entry, "  "))]
        else:
            lines += _pair(key, value, "")
    return "\n".join(lines) + "\n"


def _entry(entry: dict[str, Any], indent: str) -> list[str]:
    if len(line := f"{indent}- {flow(entry)}") <= WIDTH:
        return [line]
    first, *rest = (line for key, value in entry.items() for line in _pair(key, value, indent + "  "))
    return [f"{indent}- {first.lstrip()}", *rest]


def _pair(key: str, value: Any, indent: str) -> list[str]:
    if key == "obstacles":
        return [f"{indent}{key}:", *(line for each in value for line in _entry(each, indent + "  "))]
    if key not in ("polygon", "hull"):
        return [f"{indent}{key}: {flow(value)}"]
    points = " ".join(
        word.replace(" ", "\0") for word in f"{key}: {flow(value)}".replace("], ", "],\n").split("\n")
    )
    lines = textwrap.wrap(
        points, WIDTH, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
    )
    return [line.replace("\0", " ") for line in lines]
