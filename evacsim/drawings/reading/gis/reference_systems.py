"""Bring the coordinates of a GIS file to plain degrees or to true lengths."""

import re
from pathlib import Path

import numpy as np
import shapely

from evacsim.drawings.items import Drawing, Item
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.projection import from_web_mercator
from evacsim.drawings.recognising.decks.units import LARGEST_PLAN_DEG

_WEB_MERCATOR = r"\b(3857|3785|900913|102100)\b"
# Their scale is true to 0.1 %.
_UTM = r"\b(32[67]\d\d|258[23]\d|269[012]\d)\b"
# No system, WGS84 and its like in degrees, and UTM zones.
_KNOWN = rf"^0?$|CRS84|\b(4326|4979|4258|4269)\b|{_UTM}"


def gis_drawing(path: Path, items: list[Item], system: str, notes: Notes) -> Drawing:
    """`system` is the file's SRID or `crs`, if it states one."""
    drawing = Drawing(path, _in_plain_coordinates(items, system, path, notes), is_gis=True)
    if re.search(_UTM, system):
        notes.add("used", f"{path.name} is in a UTM zone, so it is read in m whatever units are given")
        drawing.metres_per_unit = 1.0
    return drawing


def _in_plain_coordinates(items: list[Item], system: str, path: Path, notes: Notes) -> list[Item]:
    if re.search(_WEB_MERCATOR, system):
        items = [item.moved(from_web_mercator) for item in items]
    elif not re.search(_KNOWN, system):
        text = f"{path.name} is in the reference system {system[:60]}, whose unit and scale are not known"
        notes.add("problems", f"{text}; check the plan's length, or save it in longitude and latitude")
    x, y = shapely.get_coordinates([item.geometry for item in items]).T
    if (np.abs(np.abs(x) - 180) < LARGEST_PLAN_DEG).all() and (np.abs(y) <= 90).all() and (x > 0).any():
        return [item.moved(_east_of_greenwich) for item in items]
    return items


def _east_of_greenwich(degrees: np.ndarray) -> np.ndarray:
    """A plan across the 180th meridian would otherwise span the globe."""
    return np.column_stack([degrees[:, 0] % 360, degrees[:, 1]])
