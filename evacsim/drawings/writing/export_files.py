"""Write items as DXF or GeoJSON, in metres on the ship's axes."""

import io
import json
import re
from typing import Any

import shapely

from evacsim.drawings.items import APPLICATION, Item
from evacsim.drawings.recognising.attributes import label_of
from evacsim.drawings.recognising.layers.roles import DECK_ROLE

# AutoCAD's colour index.
_COLOURS = {"doors": 5, "exits": 3, "obstacles": 8, "stairs": 2, "towers": 2, "craft": 30, "hull": 9}
_LONGEST_STRING = 250
_TEXT_HEIGHT_M = 0.2


def geojson_text(items: list[Item]) -> str:
    features = [
        {
            "type": "Feature",
            "properties": {"layer": item.role} | ({"deck": item.deck} if item.deck else {}) | item.attributes,
            "geometry": shapely.geometry.mapping(shapely.orient_polygons(item.geometry)),
        }
        for item in items
    ]
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    return f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'


def dxf_text(items: list[Item]) -> str:
    """All decks lie over each other, each on layers of its own."""
    import ezdxf  # It is slow to load.

    document = ezdxf.new("R2010", units=ezdxf.units.M)
    document.appids.add(APPLICATION)
    model, prefixes = document.modelspace(), _layer_prefixes(items)

    def on_layer(deck: str, role: str) -> dict[str, str]:
        name = prefixes[deck] + role
        if name not in document.layers:
            document.layers.add(name, color=_COLOURS.get(role, 7))
        return {"layer": name}

    for item in items:
        entity = _draw(model, item.geometry, on_layer(item.deck, item.role))
        if item.attributes:
            # Programs trim the strings of extended data, and read a caret or \U+ as an escape.
            text = (
                json.dumps(item.attributes, separators=(",", ":"))
                .replace("\\\\", r"\u005c")
                .replace(" ", r"\u0020")
                .replace("^", r"\u005e")
            )
            starts = range(0, len(text), _LONGEST_STRING)
            entity.set_xdata(APPLICATION, [(1000, text[at : at + _LONGEST_STRING]) for at in starts])
        if item.role == "rooms":
            name = label_of(item.attributes["id"])
            label = model.add_text(name, height=_TEXT_HEIGHT_M, dxfattribs=on_layer(item.deck, "labels"))
            at = item.geometry.point_on_surface().coords[0]
            label.set_placement(at, align=ezdxf.enums.TextEntityAlignment.MIDDLE_CENTER)
    x0, y0, x1, y1 = shapely.total_bounds([item.geometry for item in items])
    document.set_modelspace_vport(1.1 * max(y1 - y0, (x1 - x0) / 1.5), ((x0 + x1) / 2, (y0 + y1) / 2))
    document.write(stream := io.StringIO())
    return stream.getvalue()


def _layer_prefixes(items: list[Item]) -> dict[str, str]:
    """Layer names take few characters and ignore letter case, so two decks' ids may come to the same."""
    prefixes = {"": ""}
    for number, deck in enumerate(item.deck for item in items if item.role == DECK_ROLE):
        prefix = re.sub(r"\W", "_", deck, flags=re.ASCII).lower()[:100] + "-"
        prefixes[deck] = f"{prefix}{number}-" if prefix in prefixes.values() else prefix
    return prefixes


def _draw(model: Any, shape: shapely.Geometry, style: dict[str, str]) -> Any:
    if isinstance(shape, shapely.Point):
        return model.add_point(shape.coords[0], dxfattribs=style)
    line = shape.exterior if isinstance(shape, shapely.Polygon) else shape
    if line.is_closed:
        return model.add_lwpolyline(line.coords[:-1], format="xy", close=True, dxfattribs=style)
    return model.add_line(*line.coords, dxfattribs=style)
