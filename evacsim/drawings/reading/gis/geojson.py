"""Read GeoJSON."""

import json
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import shapely

from evacsim.drawings.items import LARGEST_COORDINATE, LIMIT_MB, Drawing, Item, require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.gis.levels import Levels
from evacsim.drawings.reading.gis.properties import layer_of, name_of, properties_of, with_its_id
from evacsim.drawings.reading.gis.reference_systems import gis_drawing
from evacsim.drawings.reading.gis.wkt import simple_parts
from evacsim.files.errors import Place
from evacsim.files.text import read_text

_WRONG = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def read_geojson(path: Path, notes: Notes) -> Drawing:
    data = _load(path)
    features = data.get("features", [data]) if isinstance(data, dict) else data
    if not isinstance(features, list):
        raise Place(path).error("this is not GeoJSON", "Give a FeatureCollection, a Feature or a geometry.")
    require_few_enough(path, len(features))
    exported = {str(each["properties"].get("id")) for each in features if _is_deck_marker(each)}
    items, levels = [], Levels(exported)
    for number, feature in enumerate(features, 1):
        try:
            properties = properties_of(feature, is_export=bool(exported))
            levels.learn(properties)
            items += _parts(feature, properties, notes)
        except (shapely.errors.ShapelyError, *_WRONG) as error:
            raise Place(path).error(
                f"feature {number} is not GeoJSON ({str(error)[:120]!r})",
                "Give it a `geometry` with a `type` and `coordinates`.",
            ) from None
    items = levels.on_decks(list(map(with_its_id, items)), path, notes)
    require_few_enough(path, len(items), sum(shapely.get_num_coordinates([i.geometry for i in items])))
    drawing = gis_drawing(
        path, items, _system_name(data.get("crs") if isinstance(data, dict) else None), notes
    )
    decks = {item.deck for item in items} - {""}
    return replace(drawing, deck_order=levels.order(decks), deck_heights_m=levels.heights_m(decks))


def _is_deck_marker(feature: Any) -> bool:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    return isinstance(properties, dict) and properties.get("layer") == "deck" and "z" in properties


def _load(path: Path) -> Any:
    try:
        return json.loads(read_text(path, limit_mb=LIMIT_MB))
    except json.JSONDecodeError as error:
        place = Place(path, error.lineno)
        raise place.error(f"not valid JSON: {error.msg}", "Check brackets, quotes and commas.") from None
    except RecursionError:
        raise Place(path).error("values are nested too deeply", "Flatten them.") from None


def _system_name(crs: Any) -> str:
    if isinstance(crs, dict) and isinstance(crs.get("properties"), dict):
        return " ".join(map(str, crs["properties"].values()))
    return str(crs or "")


def _parts(feature: Any, properties: dict[str, Any], notes: Notes) -> list[Item]:
    geometry = feature.get("geometry") if "geometry" in feature else feature
    if geometry is None:
        notes.add("left_out", "features without a geometry", count=1)
        return []
    heights: list[float] = []
    with warnings.catch_warnings(action="ignore"):
        parts = list(simple_parts(shapely.geometry.shape(_in_plan(geometry, heights)), notes))
    name, z = name_of(properties), float(min(heights, default=0))
    layers = [layer_of(part, name, properties) for part, _ in parts]
    if None in layers:
        notes.add("left_out", "features that are no part of a floor, such as a site's outline", count=1)
    return [
        Item(part, layer, name, properties, z=z)
        for (part, _), layer in zip(parts, layers, strict=True)
        if layer
    ]


def _in_plan(value: Any, heights: list[float]) -> Any:
    """A geometry without measures, and with its heights moved to a list. They may be null, or few."""
    if isinstance(value, dict):
        return {
            key: _in_plan(each, heights) if key in ("coordinates", "geometries") else each
            for key, each in value.items()
        }
    if not isinstance(value, list) or not value:
        return value
    if isinstance(value[0], list | dict):
        return [_in_plan(each, heights) for each in value]
    heights += [z for z in value[2:3] if isinstance(z, int | float) and abs(z) < LARGEST_COORDINATE]
    return value[:2]
