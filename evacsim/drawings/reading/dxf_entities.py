"""One DXF entity as items, in the coordinates of the block that holds it."""

import json
from typing import Any

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.math import Vec3

from evacsim.drawings.geometry import polygons_in
from evacsim.drawings.items import APPLICATION, Item, is_finite

LINES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
AREAS = ("HATCH", "MPOLYGON", "SOLID", "TRACE", "3DFACE")
TEXTS = ("TEXT", "MTEXT", "ATTRIB")
# Units are not known yet, so a curve is followed to this share of its own size.
_CURVE_TOLERANCE = 1e-4
# The tags of a block's attributes that say something of the room that it stands in.
_ATTRIBUTE_TAGS = ("kind", "zone", "capacity", "station", "tags")


def is_supported(entity: Any) -> bool:
    if entity.dxftype() == "POLYLINE":
        return bool(entity.is_2d_polyline or entity.is_3d_polyline)
    return entity.dxftype() in (*LINES, *AREAS, *TEXTS, "MLINE", "POINT")


def read_entity(entity: Any) -> list[Item]:
    """Empty if the entity has no extent. ezdxf raises errors of many types for a damaged one."""
    kind, layer, attributes = entity.dxftype(), str(entity.dxf.layer), _attributes(entity)
    if kind in TEXTS:
        return _text(entity, layer, attributes)
    if kind == "POINT":
        return [Item(shapely.Point(_flat([entity.dxf.location])[0]), layer, attributes=attributes)]
    if kind == "MLINE":
        lines = [part for part in entity.virtual_entities() if part.dxftype() in LINES]
        return [Item(item.geometry, layer) for part in lines for item in read_entity(part)]
    if kind in AREAS:
        return [Item(area, layer, attributes=attributes) for area in _areas(entity)]
    points = _points(paths.make_path(entity))
    if len(points) < 2 or not np.ptp(points, axis=0).any():
        return []
    width = _width(entity)
    size = abs(width) if is_finite(width) else 0.0
    return [Item(shapely.LineString(points), layer, attributes=attributes, size=size, arcs=_arcs(entity))]


def height_of(line: Any) -> float:
    """The z of a line or polyline. A mirrored one has its own z axis pointing down."""
    if line.dxftype() == "LINE":
        return float(line.dxf.start.z)
    if line.dxftype() == "POLYLINE" and line.is_3d_polyline and len(line):
        return float(line[0].dxf.location.z)
    elevation = line.dxf.elevation if line.dxftype() == "LWPOLYLINE" else Vec3(line.dxf.elevation).z
    return float(elevation * np.sign(line.dxf.extrusion[2]))


def _width(entity: Any) -> float:
    """Of a polyline that is equally wide all along, however that is stored."""
    if entity.dxftype() == "LWPOLYLINE":
        default, pairs = entity.dxf.const_width, entity.get_points("se")
    elif entity.dxftype() == "POLYLINE":
        default = entity.dxf.default_start_width
        pairs = [(vertex.dxf.start_width, vertex.dxf.end_width) for vertex in entity.vertices]
    else:
        return 0.0
    widths = {float(width or default) for pair in pairs[:-1] for width in pair}
    return widths.pop() if len(widths) == 1 else 0.0


def _flat(points: Any) -> np.ndarray:
    flat = np.array([(point.x, point.y) for point in points]).reshape(-1, 2)
    if not is_finite(flat):
        raise ValueError("a coordinate is out of range")
    return flat


def _points(path: paths.Path) -> np.ndarray:
    controls = _flat(path.control_vertices())
    if not path.has_curves:
        return controls
    size = np.ptp(np.array(path.control_vertices()), axis=0).max()
    points = _flat(path.flattening(_CURVE_TOLERANCE * size)) if size else controls
    if path.is_closed:
        points[-1] = points[0]
    return points


def _areas(entity: Any) -> list[shapely.Polygon]:
    is_hatch = entity.dxftype() in ("HATCH", "MPOLYGON")
    area = shapely.Polygon()
    for path in paths.from_hatch(entity) if is_hatch else [paths.make_path(entity)]:
        for ring in map(_points, path.sub_paths()):
            if len(ring) > 2:
                inside = shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
                area = area.symmetric_difference(inside)
    return polygons_in(area)


def _arcs(entity: Any) -> tuple[shapely.LineString, ...]:
    if entity.dxftype() in ("LWPOLYLINE", "POLYLINE") and entity.has_arc:
        return tuple(arc for part in entity.virtual_entities() for arc in _arcs(part))
    if entity.dxftype() not in ("ARC", "ELLIPSE"):
        return ()
    centre = entity.dxf.center if entity.dxftype() == "ELLIPSE" else entity.ocs().to_wcs(entity.dxf.center)
    return (shapely.LineString(_flat([entity.start_point, centre, entity.end_point])),)


def _text(entity: Any, layer: str, attributes: dict[str, Any]) -> list[Item]:
    if entity.dxftype() == "MTEXT":
        at, height = Vec3(entity.dxf.insert), entity.dxf.char_height
    else:
        _, first, second = entity.get_placement()
        at, height = entity.ocs().to_wcs(first if second is None else first.lerp(second)), entity.dxf.height
    text = entity.plain_text().strip()
    if text and entity.dxftype() == "ATTRIB" and entity.dxf.tag.lower() in _ATTRIBUTE_TAGS:
        text = f"{entity.dxf.tag}={text}"
    size = height if is_finite(height) else 0.0
    return [Item(shapely.Point(_flat([at])[0]), layer, text, attributes, size)] if text or attributes else []


def _attributes(entity: Any) -> dict[str, Any]:
    if not entity.has_xdata(APPLICATION):
        return {}
    return dict(json.loads("".join(tag.value for tag in entity.get_xdata(APPLICATION) if tag.code == 1000)))
