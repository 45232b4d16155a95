"""The rectangle that each stair covers on one deck, and the way that it runs."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import GRID_M, corners, edges, polygons_in, segments, tree_of, unit
from evacsim.drawings.items import Item

# Lines this close together belong to one stair: a little over the deepest tread.
TREAD_SPACING_M = 0.36
FEWEST_TREADS = 4
# A straight flight fills at least this much of the rectangle round it. A circle fills 0.79.
_FULL_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Footprint:
    """Corners 0 and 1 are at one end of the run, and 2 and 3 at the other."""

    corners: np.ndarray
    item: Item
    area: Polygon | None = None  # what it covers, unless that is the rectangle

    @property
    def polygon(self) -> Polygon:
        return Polygon(self.corners)

    @property
    def first_end(self) -> LineString:
        return LineString(self.corners[:2])

    @property
    def last_end(self) -> LineString:
        return LineString(self.corners[[3, 2]])

    @property
    def length_m(self) -> float:
        return float(np.hypot(*(self.corners[2] - self.corners[1])))

    def turned(self) -> "Footprint":
        return replace(self, corners=np.roll(self.corners, 2, axis=0))

    def is_over(self, other: "Footprint") -> bool:
        shared = self.polygon.intersection(other.polygon).area
        return bool(shared > 0.5 * max(self.polygon.area, other.polygon.area))


def find_footprints(items: list[Item]) -> list[Footprint]:
    """A lone line gives one of no width."""
    tree = tree_of(item.geometry for item in items)
    halos = [item.geometry.convex_hull.buffer(TREAD_SPACING_M / 2) for item in items]
    found = []
    for cluster in polygons_in(shapely.union_all(halos)):
        own = [items[hit] for hit in sorted(tree.query(cluster, "intersects"))]
        whole = shapely.GeometryCollection([item.geometry for item in own])
        box = corners(whole)
        strokes = segments(line for item in own for line in edges(item.geometry))
        treads = [_parallel_to(box[side + 1] - box[side], strokes) for side in (0, 1)]
        if len(treads[1]) > max(len(treads[0]), FEWEST_TREADS):  # It is wider than it is long.
            box, treads = np.roll(box, -1, axis=0), treads[::-1]
        found.append(Footprint(box, own[0], _bent_area(own, whole, Polygon(box))))
    return sorted(found, key=lambda footprint: footprint.polygon.bounds)


def _bent_area(items: list[Item], whole: shapely.Geometry, box: Polygon) -> Polygon | None:
    lines = shapely.union_all([line for item in items for line in edges(item.geometry)], grid_size=GRID_M)
    faces = polygons_in(shapely.union_all(polygons_in(shapely.polygonize(shapely.get_parts(lines)))))
    hull = whole.convex_hull
    area = faces[0] if len(faces) == 1 and faces[0].convex_hull.area > _FULL_SHARE * hull.area else hull
    is_slit = area.length > box.length / _FULL_SHARE**2
    return shapely.set_precision(area, 0) if area.area < _FULL_SHARE * box.area or is_slit else None


def _parallel_to(side: np.ndarray, strokes: np.ndarray) -> np.ndarray:
    """The lengths of the strokes that could be treads."""
    runs = strokes[:, 1] - strokes[:, 0]
    lengths = np.hypot(*runs.T)
    return lengths[(np.abs(runs @ unit(side)) > 0.99 * lengths) & (lengths > TREAD_SPACING_M)]
