"""Read WKT and GeoJSON."""

import json
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import shapely

from evacsim.drawings.items import LIMIT_MB, MOST_DECKS, Drawing, Item, is_finite, require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.reference_systems import in_plain_coordinates
from evacsim.drawings.vocabulary import role_of
from evacsim.files.errors import Place
from evacsim.files.text import read_text

DEEPEST_COLLECTIONS = 32
# The properties that may say what a feature is, in the order in which they are believed.
LAYER_PROPERTIES = ("layer", "role", "type", "feature_type", "category", "class", "indoor")
DECK_PROPERTIES = ("deck", "level", "floor")
_DEFAULT_LAYERS = {"Polygon": "rooms", "LineString": "walls", "Point": "labels"}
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
            items += [Item(part, _DEFAULT_LAYERS[part.geom_type]) for part in _simple_parts(shape, notes)]
        except (shapely.errors.ShapelyError, NotImplementedError, ValueError) as error:
            raise Place(path, text.count("\n", 0, start) + 1).error(
                f"the WKT cannot be read ({str(error)[:120]!r})",
                "Write POLYGON ((x y, x y, ...)), with decimal points and straight edges.",
            ) from None
    return Drawing(path, in_plain_coordinates(items, systems[0], path, notes), is_gis=True)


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


def _simple_parts(shape: shapely.Geometry, notes: Notes) -> Iterator[shapely.Geometry]:
    if shape.is_empty:
        notes.add("left_out", "empty geometries", count=1)
    elif hasattr(shape, "geoms"):
        for part in shape.geoms:
            yield from _simple_parts(part, notes)
    elif not is_finite(shapely.get_coordinates(shape)):
        raise ValueError("a coordinate is not a finite number")
    elif isinstance(shape, shapely.LinearRing):
        yield shapely.LineString(shapely.get_coordinates(shape))
    else:
        yield shapely.force_2d(shape)


def read_geojson(path: Path, notes: Notes) -> Drawing:
    try:
        data = json.loads(read_text(path, limit_mb=LIMIT_MB))
    except json.JSONDecodeError as error:
        place = Place(path, error.lineno)
        raise place.error(f"not valid JSON: {error.msg}", "Check brackets, quotes and commas.") from None
    except RecursionError:
        raise Place(path).error("values are nested too deeply", "Flatten them.") from None
    features = data.get("features", [data]) if isinstance(data, dict) else data
    if not isinstance(features, list):
        raise Place(path).error("this is not GeoJSON", "Give a FeatureCollection, a Feature or a geometry.")
    require_few_enough(path, len(features))
    items = []
    for number, feature in enumerate(features, 1):
        try:
            items += _feature(feature, notes)
        except (shapely.errors.ShapelyError, ArithmeticError, AttributeError, LookupError, *_WRONG) as error:
            raise Place(path).error(
                f"feature {number} is not GeoJSON ({str(error)[:120]!r})",
                "Give it a `geometry` with a `type` and `coordinates`.",
            ) from None
    require_few_enough(path, len(items), sum(shapely.get_num_coordinates([i.geometry for i in items])))
    system = _system_name(data.get("crs") if isinstance(data, dict) else None)
    return Drawing(path, in_plain_coordinates(items, system, path, notes), is_gis=True)


def _system_name(crs: Any) -> str:
    if isinstance(crs, dict) and isinstance(crs.get("properties"), dict):
        return " ".join(map(str, crs["properties"].values()))
    return str(crs or "")


_WRONG = (RecursionError, TypeError, ValueError)


def _feature(feature: Any, notes: Notes) -> list[Item]:
    given = feature.get("properties") or {}
    properties = {key.strip().lower(): value for key, value in given.items() if value not in (None, "")}
    geometry = feature.get("geometry") if "geometry" in feature else feature
    if geometry is None:
        notes.add("left_out", "features without a geometry", count=1)
        return []
    name = str(properties.get("name", properties.get("text", "")))
    decks = _decks(next((properties[key] for key in DECK_PROPERTIES if key in properties), ""))
    layer = next((str(properties[key]).strip() for key in LAYER_PROPERTIES if key in properties), "")
    with warnings.catch_warnings(action="ignore"):
        parts = list(_simple_parts(shapely.geometry.shape(_in_plan(geometry)), notes))
    return [
        Item(part, layer or _layer(part, name, properties), name, properties, deck=deck)
        for part in parts
        for deck in decks
    ]


def _decks(value: Any) -> list[str]:
    """A stair is on several, as a list or as in "1;2". A GIS may write deck 1 as 1.0."""
    names = value if isinstance(value, list) else str(value).split(";")
    if len(names) > MOST_DECKS:
        raise ValueError(f"it is on over {MOST_DECKS} decks")
    return list(dict.fromkeys(re.sub(r"^(-?\d+)\.0$", r"\1", str(name).strip()) for name in names)) or [""]


def _in_plan(value: Any) -> Any:
    """A geometry without heights and measures, which may be null or given for only some points."""
    if isinstance(value, dict):
        return {key: _in_plan(v) if key in ("coordinates", "geometries") else v for key, v in value.items()}
    if not isinstance(value, list) or not value:
        return value
    return list(map(_in_plan, value)) if isinstance(value[0], list | dict) else value[:2]


def _layer(shape: shapely.Geometry, name: str, properties: dict[str, Any]) -> str:
    """For a feature that names none. A room may well be called 'Exit hall', so only lines go by name."""
    role = role_of(str(properties.get("kind", name if isinstance(shape, shapely.LineString) else "")))
    fittings = ("doors", "exits", "obstacles", "craft")
    return role if role in fittings else _DEFAULT_LAYERS[shape.geom_type]
