"""What a GeoJSON feature is, by its properties: plain ones, or those of IMDF or OpenStreetMap."""

import re
from dataclasses import replace
from typing import Any

import shapely

from evacsim.drawings.items import Item
from evacsim.drawings.reading.gis.wkt import DEFAULT_LAYERS
from evacsim.drawings.vocabulary import role_of, space_kind_of

# The properties that may say what a feature is, in the order in which they are believed.
LAYER_PROPERTIES = ("layer", "role", "type", "feature_type", "category", "class", "indoor")
NAME_PROPERTIES = ("name", "text", "label", "room_name", "ref", "room_id", "room_no", "room_number")
_NOTHING = ("", "null", "none", "<null>", "nan", "n/a")
_SERIAL = re.compile(r"[0-9a-fA-F-]{32,36}|(way|node|relation)/\d+")
_SOLID = ("column", "wall", "structure", "brick", "concrete", "drywall", "glass", "wood")
# By an IMDF feature's type and category.
_IMDF_LAYERS = {
    ("unit", "opentobelow"): "voids",
    ("unit", "stairs"): "stairs",
    ("unit", "steps"): "stairs",
    ("unit", "escalator"): "stairs",
    ("unit", "walkway"): "corridor",
    ("opening", "emergencyexit"): "exits",
    ("fixture", ""): "obstacles",
    ("kiosk", ""): "obstacles",
} | {("unit", category): "obstacles" for category in _SOLID}
_NOT_FLOOR = ("venue", "level", "building", "footprint", "geofence", "section", "relationship", "detail")
_OSM_LAYERS = {"level": "outline", "column": "obstacles"}


def properties_of(feature: Any, *, is_export: bool) -> dict[str, Any]:
    """With keys in lower case. The id and the type may stand beside the properties."""
    given = {key.strip().lower(): value for key, value in (feature.get("properties") or {}).items()}
    own = {"feature_id": feature.get("id", given.get("id")), "feature_type": feature.get("feature_type")}
    return {
        key: value
        for source in (own, given)
        for key, value in source.items()
        # An export's names are what they are, even `none`.
        if value not in (None, "") and (is_export or str(value).strip().lower() not in _NOTHING)
    }


def with_its_id(item: Item) -> Item:
    """A feature's own id is the id of its room or door, unless it is only a serial number."""
    given = str(item.attributes.get("feature_id", ""))
    if (
        not given
        or "id" in item.attributes
        or role_of(item.layer) not in ("rooms", "doors", "exits", "craft")
    ):
        return item
    if given.isdigit():
        return replace(item, text=item.text or given)
    return item if _SERIAL.fullmatch(given) else replace(item, attributes=item.attributes | {"id": given})


def name_of(properties: dict[str, Any]) -> str:
    return in_one_language(next((properties[key] for key in NAME_PROPERTIES if key in properties), ""))


def in_one_language(name: Any) -> str:
    """IMDF gives a name for each language."""
    return str(name.get("en") or next(iter(name.values()), "") if isinstance(name, dict) else name)


def layer_of(shape: shapely.Geometry, name: str, properties: dict[str, Any]) -> str | None:
    """None if it is no part of a floor."""
    said = {key: str(properties[key]).strip() for key in LAYER_PROPERTIES if key in properties}
    # In OpenStreetMap, `layer` is a number that says what lies over what.
    if said.get("indoor", "yes") not in ("yes", "no", "True", "False") and not role_of(said.get("layer", "")):
        is_stair = properties.get("stairs") == "yes" or properties.get("room") == "stairs"
        return "stairs" if is_stair else _OSM_LAYERS.get(said["indoor"], said["indoor"])
    said = {key: value for key, value in said.items() if value.lower() not in ("feature", "multipolygon")}
    first = next(iter(said), "")
    if first == "feature_type":
        kind, category = said[first].lower(), said.get("category", "").lower()
        if kind in _NOT_FLOOR:
            return None
        if layer := _IMDF_LAYERS.get((kind, category)) or _IMDF_LAYERS.get((kind, "")):
            return layer
        if kind == "unit" and role_of(category) == "rooms" and space_kind_of(category):
            return category
    if first:
        return said[first]
    # A room may well be called 'Exit hall', so only lines go by name.
    role = role_of(str(properties.get("kind", name if isinstance(shape, shapely.LineString) else "")))
    return role if role in ("doors", "exits", "obstacles", "craft") else DEFAULT_LAYERS[shape.geom_type]
