"""Read WKT."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path

import shapely

from evacsim.drawings.items import LARGEST_COORDINATE, LIMIT_MB, Drawing, Item, is_finite, require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.gis.reference_systems import gis_drawing
from evacsim.files.errors import Place
from evacsim.files.text import read_text

DEEPEST_COLLECTIONS = 32
DEFAULT_LAYERS = {"Polygon": "rooms", "LineString": "walls", "Point": "labels"}
_NOT_GEOMETRY = re.compile(r"^[ \t]*#.*$|\bSRID=\d+;|[\"']", re.MULTILINE | re.IGNORECASE)


def read_wkt(path: Path, notes: Notes) -> Drawing:
    """One geometry, or several one after another."""
    text = read_text(path, limit_mb=LIMIT_MB).replace("\xa0", " ")
    systems = sorted(set(re.findall(r"\bSRID=(\d+);", text, re.IGNORECASE))) or [""]
    if len(systems) > 1:
        raise Place(path).error("the geometries have different SRIDs", "Save them all in one system.")
    text = _NOT_GEOMETRY.sub("", text)
    require_few_enough(path, text.count("("), text.count(","))
    items = []
    for start, piece in _wkt_pieces(path, text):
        try:
            with warnings.catch_warnings(action="ignore"):
                shape = shapely.from_wkt(piece, on_invalid="fix")
            if shape is None:
                shapely.from_wkt(piece)  # For the reason.
            items += [
                Item(part, DEFAULT_LAYERS[part.geom_type], z=z) for part, z in simple_parts(shape, notes)
            ]
        except (shapely.errors.ShapelyError, NotImplementedError, ValueError) as error:
            raise Place(path, text.count("\n", 0, start) + 1).error(
                f"the WKT cannot be read ({str(error)[:120]!r})",
                "Write POLYGON ((x y, x y, ...)), with decimal points and straight edges.",
            ) from None
    return gis_drawing(path, items, systems[0], notes)


def _wkt_pieces(path: Path, text: str) -> Iterator[tuple[int, str]]:
    depth, start = 0, 0
    for bracket in re.finditer(r"[()]|\bEMPTY\b|\Z", text, re.IGNORECASE):
        depth += {"(": 1, ")": -1}.get(bracket[0], 0)
        if depth > DEEPEST_COLLECTIONS:
            raise Place(path).error("collections are nested too deeply", "Flatten them.")
        if depth <= 0 or not bracket[0]:
            if piece := text[start : bracket.end()].lstrip(" \t\n,;").rstrip():
                yield text.index(piece, start), piece
            start = bracket.end()


def simple_parts(shape: shapely.Geometry, notes: Notes) -> Iterator[tuple[shapely.Geometry, float]]:
    """Each point, line and polygon in plan, with its lowest height."""
    if shape.is_empty:
        notes.add("left_out", "empty geometries", count=1)
    elif hasattr(shape, "geoms"):
        for part in shape.geoms:
            yield from simple_parts(part, notes)
    elif not is_finite(shapely.get_coordinates(shape)):
        raise ValueError("a coordinate is not a finite number")
    else:
        points = shapely.get_coordinates(shape, include_z=True)
        z = min((float(z) for z in points[:, 2] if abs(z) < LARGEST_COORDINATE), default=0.0)
        yield (
            shapely.LineString(points[:, :2])
            if isinstance(shape, shapely.LinearRing)
            else shapely.force_2d(shape),
            z,
        )
