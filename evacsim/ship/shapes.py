"""Polygons and lines from the numbers in a layout file."""

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.files.errors import Place
from evacsim.ship.copies import Copy, copies_of
from evacsim.ship.schema import Line, ShapeSpec, SpaceSpec

LONGEST_SPACE_M = 1000.0
SMALLEST_SPACE_M2 = 0.01


def read_line(line: Line, copy: Copy, place: Place) -> LineString:
    if line[0] == line[1]:
        raise place.error("the two ends of the line are the same point", "Give both of its ends.")
    return copy.move(LineString(line))


def read_floor(spec: SpaceSpec, place: Place) -> Polygon:
    """A space's outline less its obstacles."""
    floor = _read_shape(spec, place)
    obstacles = []
    for obstacle in spec.obstacles:
        shape = _read_shape(obstacle, place)
        obstacles += [copy.move(shape) for copy in copies_of(obstacle, Copy())]
    if not obstacles:
        return floor
    if not shapely.intersects(floor, obstacles).all():
        raise place.error(f"an obstacle lies outside space '{spec.id}'", "Move it inside, or remove it.")
    floor = floor.difference(shapely.union_all(obstacles))
    if not isinstance(floor, Polygon) or floor.is_empty:
        raise place.error(f"obstacles cut space '{spec.id}' apart", "Leave a way between them.")
    return floor


def _read_shape(spec: ShapeSpec, place: Place) -> Polygon:
    if spec.rect is not None:
        shape = shapely.box(*spec.rect)
    elif spec.polygon is not None:
        shape = Polygon(spec.polygon)
    else:
        shape = _read_wkt(spec.wkt or "", place)
    x0, y0, x1, y1 = shape.bounds
    if max(x1 - x0, y1 - y0) > LONGEST_SPACE_M:
        raise place.error(
            f"the shape is {max(x1 - x0, y1 - y0):g} m long, over the limit of {LONGEST_SPACE_M:g} m",
            "Give coordinates in metres.",
        )
    if not shape.convex_hull.area >= SMALLEST_SPACE_M2:
        raise place.error("the shape has no area", "A rect is [x0, y0, x1, y1], in metres.")
    if not shape.is_valid:
        raise place.error(
            f"the outline is not a simple polygon ({shapely.is_valid_reason(shape)})",
            "List its corners in order, so that no edges cross.",
        )
    return shape


def _read_wkt(text: str, place: Place) -> Polygon:
    try:
        with np.errstate(invalid="ignore"):
            parts = shapely.get_parts(shapely.from_wkt(text))
    except (shapely.errors.ShapelyError, NotImplementedError) as error:
        raise place.error(f"the wkt cannot be read ({error})", "Write POLYGON ((x y, x y, ...)).") from None
    if len(parts) != 1 or not isinstance(parts[0], Polygon):
        raise place.error("the wkt is not a single polygon", "Give each polygon a space of its own.")
    return shapely.force_2d(parts[0])
