"""Small pieces of plane geometry that the steps of an import share."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import LineString, Polygon

from evacsim.drawings.items import Item

# Layouts are written to the millimetre.
GRID_M = 0.001
# How far the straight pieces of a curve may stray from it.
CURVE_TOLERANCE_M = 0.004


def _parts(shape: shapely.Geometry | None, kind: type) -> list:
    is_single = type(shape) in (Polygon, LineString)
    parts = [shape] if is_single else shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part is not None and not part.is_empty and isinstance(part, kind)]


def polygons_in(shape: shapely.Geometry | None) -> list[Polygon]:
    return _parts(shape, Polygon)


def lines_in(shape: shapely.Geometry | None) -> list[LineString]:
    return _parts(shape, LineString)


def edges(shape: shapely.Geometry) -> list[LineString]:
    """A line itself, or the rings of an area."""
    return lines_in(shape.boundary if isinstance(shape, Polygon) else shape)


def segments(lines: Iterable[LineString]) -> np.ndarray:
    """The straight pieces that have a length, as an array of shape (n, 2, 2)."""
    points, owner = shapely.get_coordinates(list(lines), return_index=True)
    pairs = np.stack([points[:-1], points[1:]], axis=1)[owner[:-1] == owner[1:]]
    return pairs[(pairs[:, 0] != pairs[:, 1]).any(axis=1)]


def tidy(shape: shapely.Geometry) -> list[Polygon]:
    """The valid areas in a shape, on the grid, without corners that lie on a straight edge."""
    valid = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    return polygons_in(
        shapely.simplify(shapely.set_precision(shapely.set_precision(valid, GRID_M), 0), GRID_M)
    )


def is_closed(item: Item) -> bool:
    shape = item.geometry
    if isinstance(shape, LineString):
        ends = shapely.get_coordinates(shape)
        return len(ends) > 3 and bool(np.hypot(*(ends[0] - ends[-1])) <= GRID_M)
    return isinstance(shape, Polygon)


def as_polygon(item: Item) -> Polygon:
    """Of a closed item. It may cross itself."""
    return item.geometry if isinstance(item.geometry, Polygon) else Polygon(item.geometry.coords)


def filled(polygon: Polygon) -> Polygon:
    return Polygon(polygon.exterior)


def unit(vector: np.ndarray) -> np.ndarray:
    return vector / (np.hypot(*vector) or 1.0)


def frame(line: LineString) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A straight line's two ends, its direction and its left normal."""
    ends = shapely.get_coordinates(line)[[0, -1]]
    along = unit(ends[1] - ends[0])
    return ends, along, np.array([-along[1], along[0]])


def cross_line(line: LineString, reach_m: float) -> LineString:
    """A line square through the middle of another, from its right to its left."""
    ends, _, normal = frame(line)
    return LineString([ends.mean(axis=0) - reach_m * normal, ends.mean(axis=0) + reach_m * normal])


def corners(shape: shapely.Geometry) -> np.ndarray:
    """Of the least rectangle round a shape, in order, with a short side first."""
    origin = shapely.get_coordinates(shape)[0]  # GEOS loses digits here far from the origin.
    with np.errstate(all="ignore"):
        envelope = shapely.oriented_envelope(shapely.transform(shape, lambda points: points - origin))
    points = shapely.get_coordinates(envelope) + origin
    if len(points) < 4:
        return points[[0, 0, -1, -1]]
    is_short_first = np.hypot(*(points[1] - points[0])) <= np.hypot(*(points[2] - points[1]))
    return points[:4] if is_short_first else points[1:5]


def long_axis(shape: shapely.Geometry) -> tuple[LineString, float]:
    """The middle line of the least rectangle round a shape, and that rectangle's width."""
    box = corners(shape)
    return LineString([box[:2].mean(axis=0), box[2:].mean(axis=0)]), float(np.hypot(*(box[1] - box[0])))


def is_straight(shape: shapely.Geometry) -> bool:
    return isinstance(shape, LineString) and len(shape.coords) == 2


def tree_of(shapes: Iterable[shapely.Geometry]) -> shapely.STRtree:
    return shapely.STRtree(list(shapes))


def nearest_pairs(options: list[tuple[float, int, int]]) -> list[tuple[int, int]]:
    """Each option is a distance and two numbers. The nearest are taken first, and no number twice."""
    pairs, taken = [], set[int]()
    for _, first, second in sorted(options):
        if not {first, second} & taken:
            taken |= {first, second}
            pairs.append((first, second))
    return pairs


def clusters(shapes: Sequence[shapely.Geometry], gap_m: float) -> list[np.ndarray]:
    """The numbers of the shapes, in groups that hang together across gaps of up to `gap_m`."""
    if not len(shapes):
        return []
    tree = tree_of(shapes)
    first, second = tree.query(tree.geometries, "dwithin", gap_m)
    graph = coo_array((np.ones(len(first), bool), (first, second)), shape=(len(shapes), len(shapes)))
    labels = connected_components(graph, directed=False)[1]
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def closed_up(shape: shapely.Geometry, gap_m: float) -> shapely.Geometry:
    """With its gaps and notches of up to `gap_m` filled."""
    return shape.buffer(gap_m / 2, join_style="mitre").buffer(-gap_m / 2, join_style="mitre")


def wide_parts(shape: shapely.Geometry, width_m: float) -> list[Polygon]:
    """What is left of an area without all that is narrower than `width_m`."""
    area = shapely.MultiPolygon(polygons_in(shape))
    core = area.buffer(-width_m / 2, join_style="mitre")
    return polygons_in(core.buffer(width_m / 2, join_style="mitre").intersection(area))


def overshot(line: LineString) -> LineString:
    """So that it surely crosses a slanting wall that it ends on."""
    first, last = shapely.get_coordinates(line)
    extra = 0.002 * (last - first) / line.length
    return LineString([first - extra, last + extra])
