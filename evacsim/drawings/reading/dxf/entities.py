"""One DXF entity as items, in the coordinates of the block that holds it."""

import json
from functools import reduce
from itertools import compress, pairwise
from typing import Any

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.lldxf import const

from evacsim.drawings.geometry import lines_in, polygons_in
from evacsim.drawings.items import APPLICATION, LARGEST_COORDINATE, Item, is_finite
from evacsim.drawings.reading.arcs import fit_arcs
from evacsim.drawings.reading.dxf.texts import read_text

LINES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
AREAS = ("HATCH", "MPOLYGON", "SOLID", "TRACE", "3DFACE")
TEXTS = ("TEXT", "MTEXT", "ATTRIB", "ATTDEF")
# Units are not known yet, so a curve is followed to this share of its own size.
_CURVE_TOLERANCE = 1e-4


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
        at = entity.dxf.location
        return [Item(shapely.Point(_flat([at])[0]), layer, attributes=attributes, z=_lowest([at]))]
    if kind == "MLINE":
        lines = [part for part in entity.virtual_entities() if part.dxftype() in LINES]
        return [Item(item.geometry, layer, z=item.z) for part in lines for item in read_entity(part)]
    if kind in AREAS:
        loops = _loops(entity)
        z = _lowest(point for loop in loops for point in loop.control_vertices())
        return [Item(area, layer, attributes=attributes, z=z) for area in _areas(entity, loops)]
    path = _path(entity)
    points = _points(path)
    if len(points) < 2 or not np.ptp(points, axis=0).any():
        return []
    width = _width(entity)
    size = abs(width) if is_finite(width) else 0.0
    arcs, z = _arcs(entity, points), _lowest(path.control_vertices())
    return [Item(shapely.LineString(points), layer, attributes=attributes, size=size, arcs=arcs, z=z)]


def _path(entity: Any) -> paths.Path:
    """A smoothed polyline keeps its frame among the points of its curve, though only the curve is drawn."""
    if entity.dxftype() == "POLYLINE":
        frame = [each for each in entity.vertices if each.dxf.flags & const.VTX_SPLINE_FRAME_CONTROL_POINT]
        curve = [
            each for each in entity.vertices if not each.dxf.flags & const.VTX_SPLINE_FRAME_CONTROL_POINT
        ]
        if frame and len(curve) > 1:
            entity.vertices[:] = curve
            first, *_, last = points = list(entity.points())
            # An open curve starts where its frame does. Any other is a loop, if its ends are a step apart.
            step = max(one.distance(other) for one, other in pairwise(points))
            if first.distance(last) < 1.5 * step < first.distance(frame[0].dxf.location):
                entity.close(True)
    return paths.make_path(entity)


def _lowest(points: Any) -> float:
    z = min((point.z for point in points), default=0.0)
    return float(z) if abs(z) < LARGEST_COORDINATE else 0.0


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


def _loops(entity: Any) -> list[paths.Path]:
    if entity.dxftype() not in ("HATCH", "MPOLYGON"):
        return [paths.make_path(entity)]
    # CAD leaves a box round each text unhatched, so that it can be read.
    entity.paths.paths = [
        each for each in entity.paths if not each.path_type_flags & const.BOUNDARY_PATH_TEXTBOX
    ]
    return [loop for path in paths.from_hatch(entity) for loop in path.sub_paths()]


def _areas(entity: Any, loops: list[paths.Path]) -> list[shapely.Geometry]:
    rings = [ring for ring in map(_points, loops) if len(ring) > 2]
    shapes = [shapely.make_valid(shapely.Polygon(r), method="structure", keep_collapsed=False) for r in rings]
    if entity.dxftype() == "3DFACE" and rings and shapes[0].is_empty:  # A wall, seen from above.
        return lines_in(shapely.MultiPoint(rings[0]).convex_hull)
    shapes = list(dict.fromkeys(shapely.normalize(shapes)))  # A loop that is there twice is not its own hole.
    if entity.dxftype() == "HATCH" and entity.dxf.hatch_style and len(shapes) > 1:
        inner, _ = shapely.STRtree(shapes).query(shapes, "within")
        deepest = 1 if entity.dxf.hatch_style == const.HATCH_STYLE_IGNORE else 2
        shapes = list(compress(shapes, np.bincount(inner, minlength=len(shapes)) <= deepest))
    return polygons_in(reduce(shapely.symmetric_difference, shapes, shapely.Polygon()))


def _arcs(entity: Any, points: np.ndarray) -> tuple[shapely.LineString, ...]:
    if entity.dxftype() in ("LWPOLYLINE", "POLYLINE") and entity.has_arc:
        return tuple(_arc(part) for part in entity.virtual_entities() if part.dxftype() == "ARC")
    if entity.dxftype() in ("ARC", "ELLIPSE"):
        return (_arc(entity),)
    return () if entity.dxftype() == "CIRCLE" else fit_arcs(points)


def _arc(entity: Any) -> shapely.LineString:
    centre = entity.dxf.center if entity.dxftype() == "ELLIPSE" else entity.ocs().to_wcs(entity.dxf.center)
    return shapely.LineString(_flat([entity.start_point, centre, entity.end_point]))


def _text(entity: Any, layer: str, attributes: dict[str, Any]) -> list[Item]:
    """As a line across it, until all lines are known."""
    text, height, span = read_text(entity)
    has_size = is_finite(height)
    shape = shapely.LineString(_flat(span)) if text and has_size else shapely.Point(_flat(span[:1])[0])
    item = Item(shape, layer, text, attributes, height if has_size else 0.0, z=_lowest(span[:1]))
    return [item] if text or attributes else []


def _attributes(entity: Any) -> dict[str, Any]:
    if not entity.has_xdata(APPLICATION):
        return {}
    return dict(json.loads("".join(tag.value for tag in entity.get_xdata(APPLICATION) if tag.code == 1000)))
