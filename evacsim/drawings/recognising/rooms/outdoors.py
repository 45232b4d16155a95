"""Ground outside a building that lines close in: a porch, steps, a gangway, a yard or a fender."""

import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import filled, long_axis, polygons_in, tree_of
from evacsim.drawings.recognising.rooms.bodies import AT_DOOR_M

# All engineering judgement.
_LARGEST_PORCH_M2 = 15.0
_NARROWEST_DECK_M = 1.0
_BARE_SHARE = 0.2


def find_outdoors(
    floors: list[Polygon],
    walls: list[Polygon],
    doors: list[LineString],
    names: list[shapely.Geometry],
    outline: shapely.Geometry,
    wall_m: float,
) -> list[Polygon]:
    """The floors that may lie in the open."""
    if outline.is_empty or len(floors) < 2:
        return []
    bare, rim = _bare_edge(walls, doors, outline), outline.boundary.buffer(_NARROWEST_DECK_M)
    rings = shapely.get_exterior_ring(floors)
    is_bare = shapely.length(shapely.intersection(rings, bare)) > _BARE_SHARE * shapely.length(rings)
    # One room with thick walls, such as a stair tower, is no building for the rest to lie outside of.
    is_bare &= (~is_bare).sum() > 1 or shapely.area(floors)[~is_bare].sum() > sum(shapely.area(floors)) / 2
    tree, door_tree, found = tree_of(floors), tree_of(doors), []
    for number in sorted(tree.query(rim, "intersects")):
        floor = floors[number]
        others = [floors[hit] for hit in tree.query(floor, "dwithin", wall_m) if hit != number]
        entries = len(door_tree.query(floor, "dwithin", AT_DOOR_M))
        is_porch = (
            entries == 1 and not shapely.contains(floor, names).any() and _stands_out(floor, others, wall_m)
        )
        if is_bare[number] or is_porch or (entries and _is_a_rim(floor, others)):
            found.append(floor)
    return found


def _bare_edge(walls: list[Polygon], doors: list[LineString], outline: shapely.Geometry) -> shapely.Geometry:
    """Where the outline is a single line, if the building's walls have two."""
    closed = outline.boundary.difference(shapely.union_all(shapely.buffer(doors, AT_DOOR_M)))
    bare = closed.difference(shapely.union_all(walls).buffer(0.01))
    has_two_lines = sum(shapely.length(walls)) / 2 > 0.5 * min(closed.length, 2 * bare.length)
    return bare.buffer(0.01) if has_two_lines and _are_outer(walls, outline) else Polygon()


def _are_outer(walls: list[Polygon], outline: shapely.Geometry) -> bool:
    """Thick walls that only divide rooms say nothing of how the outer wall is drawn."""
    solid = shapely.union_all(shapely.buffer(walls, 1.0, join_style="mitre"))
    return any(part.interiors and filled(part).area > 0.2 * outline.area for part in polygons_in(solid))


def _stands_out(floor: Polygon, others: list[Polygon], wall_m: float) -> bool:
    """It is small, and meets the building along a part of one wall only."""
    if floor.area > _LARGEST_PORCH_M2 or not others:
        return False
    beside = shapely.union_all(others)
    shared = floor.exterior.intersection(beside.buffer(wall_m, join_style="mitre"))
    if shared.is_empty or floor.area > 0.2 * beside.area:
        return False
    axis, depth_m = long_axis(shared)
    wall = beside.boundary.intersection(axis.buffer(2 * _NARROWEST_DECK_M, cap_style="square"))
    return depth_m <= wall_m + 0.01 and wall.length > axis.length + 2 * _NARROWEST_DECK_M


def _is_a_rim(floor: Polygon, others: list[Polygon]) -> bool:
    """It runs all round the building, and is too narrow for a deck."""
    is_round = any(filled(floor).contains(other.point_on_surface()) for other in others)
    return is_round and floor.buffer(-_NARROWEST_DECK_M / 2, join_style="mitre").area < 0.02 * floor.area
