"""Find floor that lies open to the outside through something other than a door's gap."""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph
from shapely import Polygon

from evacsim.drawings.reading.pictures.floor.faces import NO_FACE, cut_up, faces_beside, widest_circles
from evacsim.drawings.reading.pictures.floor.necks import Boundary, lengths_and_ways, uncrossed

# All engineering judgement.
WIDEST_MOUTH_M = 12.0
# A bay is indoors if its open sides are less than this share of its walls. A square yard has a third.
OPEN_SHARE = 0.22
_WIDER_INSIDE = 1.3
THICKEST_WALL_M = 0.7
_CENTIMETRES = 100


def find_mouths(
    outside: Polygon, doors: np.ndarray, widest_door_m: float
) -> tuple[np.ndarray, list[Polygon]]:
    """The lines that close the bays which are indoors, and the bays that are in doubt and stay outside."""
    outside = shapely.orient_polygons(outside.simplify(0.001))
    rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(outside)]
    if len(rings) < 2:
        return np.empty((0, 2, 2)), []
    boundary = Boundary(rings)
    necks = boundary.necks(WIDEST_MOUTH_M)
    lines = necks.lines[(necks.rings > 0).all(axis=1)]
    lines = lines[uncrossed(lines)]
    cells = cut_up(rings, lines)
    shapely.prepare(outside)
    cells = [cell for cell in cells if outside.contains(cell.point_on_surface())]
    beside = faces_beside(cells, lines)
    is_cut = (beside != NO_FACE).all(axis=1) & (beside[:, 0] != beside[:, 1])
    lines, beside = lines[is_cut], beside[is_cut]
    lengths = lengths_and_ways(lines)[0]
    bays = _bays(cells, beside, lengths)
    mouths, doubtful = [np.empty((0, 2, 2))], []
    for number in np.unique(bays[bays >= 0]):
        bay = shapely.union_all(np.array(cells, object)[bays == number])
        is_own = (bays[beside] == number).sum(axis=1) == 1
        widest, inside = lengths[is_own].max(initial=0), widest_circles([bay])[1][0]
        has_doors = shapely.dwithin(bay, shapely.points(doors.mean(axis=1)), 0.01).any()
        if (
            inside > _WIDER_INSIDE * widest
            or (has_doors and widest <= widest_door_m)
            or _has_wall_ends(lines[is_own], outside).all()
        ):
            mouths.append(lines[is_own])
        elif has_doors:
            doubtful.append(bay)
    return np.concatenate(mouths), doubtful


def _bays(cells: list[Polygon], beside: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Each cell's bay, or -1. The least cut weighs the openings against the walls that they would enclose."""
    count, open_air = len(cells), int(shapely.bounds(cells)[:, 0].argmin())
    walls = shapely.length(cells) - np.bincount(beside.ravel(), np.repeat(lengths, 2), count)
    starts = np.concatenate([beside[:, 0], beside[:, 1], np.full(count, count)])
    ends = np.concatenate([beside[:, 1], beside[:, 0], np.arange(count)])
    weights = (_CENTIMETRES * np.concatenate([lengths, lengths, OPEN_SHARE * walls.clip(0)])).astype(np.int32)
    graph = sparse.csr_array(
        (weights, (starts.astype(np.int32), ends.astype(np.int32))), shape=(count + 1,) * 2
    )
    spare = (graph - csgraph.maximum_flow(graph, count, open_air).flow) > 0
    is_indoors = np.zeros(count + 1, bool)
    is_indoors[csgraph.breadth_first_order(spare, count, return_predecessors=False)] = True
    inner = beside[is_indoors[beside].all(axis=1)]
    links = sparse.coo_array((np.ones(len(inner)), tuple(inner.T)), shape=(count, count))
    return np.where(is_indoors[:count], csgraph.connected_components(links, directed=False)[1], -1)


def _has_wall_ends(lines: np.ndarray, outside: Polygon) -> np.ndarray:
    """Round the end of a wall most of a circle is free, and round the corner of a block three quarters."""
    circles = shapely.boundary(shapely.buffer(shapely.points(lines), THICKEST_WALL_M))
    return (shapely.length(shapely.intersection(circles, outside)) > 0.85 * shapely.length(circles)).all(
        axis=1
    )
