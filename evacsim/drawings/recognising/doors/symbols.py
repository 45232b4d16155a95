"""The opening that each door symbol stands for."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, Point

from evacsim.drawings.geometry import edges, frame, is_straight, long_axis, segments, tree_of, unit
from evacsim.drawings.items import LINE, SWING, Item
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.doors.strokes import distance_to, is_askew, join_strokes
from evacsim.drawings.recognising.doors.windows import split_off_windows

# All engineering judgement.
SMALLEST_SWING_M = 0.25
SYMBOL_MARGIN_M = 0.2
THICKEST_SYMBOL_M = 0.5
WIDEST_BLOCK_M = 4.0
_SNAP_M = 0.08


def find_openings(items: list[Item], walls: list[LineString], notes: Notes) -> list[Item]:
    """An item with a straight line for each opening. Leaves, frames and swings are used up."""
    swings = [(item, arc) for item in items for arc in item.arcs if _is_swing(arc)]
    strokes = tree_of(shapely.linestrings(segments(line for item in items for line in edges(item.geometry))))
    wall_tree = tree_of(shapely.linestrings(segments(walls)))
    leaves = [
        replace(
            item,
            geometry=_double_acting(item, arc, wall_tree) or _shut_leaf(arc, strokes, wall_tree),
            symbol=SWING,
        )
        for item, arc in swings
    ]
    sweeps = tree_of(_sweep(item, arc) for item, arc in swings)
    groups: dict[object, list[Item]] = defaultdict(list)
    windows, rest = split_off_windows([item for item in items if not _is_swept(item, sweeps)])
    for number, item in enumerate(rest):
        groups[(item.deck, item.insertion) if item.insertion else number].append(item)
    plain = join_strokes([item for group in groups.values() for item in _slender_block(group)], wall_tree)
    openings = (
        _pair_leaves(leaves)
        + windows
        + [
            replace(
                item,
                geometry=item.geometry if is_straight(item.geometry) else long_axis(item.geometry)[0],
                symbol=item.symbol or LINE,
            )
            for item in plain
        ]
    )
    for item in openings:
        if "id" not in item.attributes and is_askew(item.geometry, wall_tree):
            notes.add("problems", "doors askew to their walls; check that each is one", item.geometry)
    return openings


def _is_swept(item: Item, sweeps: shapely.STRtree) -> bool:
    swept = shapely.union_all(sweeps.geometries[sweeps.query(item.geometry, "intersects")])
    return any(map(_is_swing, item.arcs)) or swept.covers(item.geometry)


def _is_swing(arc: LineString) -> bool:
    start, hinge, end = shapely.get_coordinates(arc)
    return bool(
        np.hypot(*(start - hinge)) >= SMALLEST_SWING_M and unit(start - hinge) @ unit(end - hinge) < 0.97
    )


def _sweep(item: Item, arc: LineString) -> shapely.Polygon:
    start, hinge, end = shapely.get_coordinates(arc)
    corner = _crown(item, arc) if _is_half_circle(arc) else start + end - hinge
    return shapely.MultiPoint([start, hinge, end, corner]).convex_hull.buffer(SYMBOL_MARGIN_M)


def _is_half_circle(arc: LineString) -> bool:
    start, hinge, end = shapely.get_coordinates(arc)
    return bool(unit(start - hinge) @ unit(end - hinge) < -0.95)


def _crown(item: Item, arc: LineString) -> np.ndarray:
    """The middle of a half circle."""
    ends, _, normal = frame(arc)
    options = [ends.mean(axis=0) + sign * arc.length / 2 * normal for sign in (1, -1)]
    return min(options, key=lambda point: item.geometry.distance(Point(point)))


def _double_acting(item: Item, arc: LineString, walls: shapely.STRtree) -> LineString | None:
    """A door that swings both ways is shut in the middle of its swing."""
    start, hinge, end = shapely.get_coordinates(arc)
    if not _is_half_circle(arc):
        return None
    crown = _crown(item, arc)
    to_crown, *to_tips = (distance_to(walls, Point(point)) for point in (crown, start, end))
    return LineString([hinge, crown]) if to_crown <= _SNAP_M < max(to_tips) else None


def _shut_leaf(arc: LineString, strokes: shapely.STRtree, walls: shapely.STRtree) -> LineString:
    """From the hinge to one end of the swing: the end at a wall, or else the one with no leaf drawn to it."""
    start, hinge, end = shapely.get_coordinates(arc)
    options = [LineString([hinge, start]), LineString([hinge, end])]
    to_wall = [distance_to(walls, Point(tip)) for tip in (start, end)]
    if max(to_wall) > SYMBOL_MARGIN_M and min(to_wall) <= _SNAP_M:
        # The open leaf of a double door may stand by a wall, while the shut one ends in mid-air.
        nearer = options[int(np.argmin(to_wall))]
        if not _is_drawn(nearer, strokes) or distance_to(walls, nearer.centroid) > SYMBOL_MARGIN_M:
            return nearer

    def evidence(line: LineString) -> tuple[bool, bool]:
        ends, along, _ = frame(line)
        behind_hinge = Point(ends[0] - 2 * SYMBOL_MARGIN_M * along)
        return not _is_drawn(line, strokes), distance_to(walls, behind_hinge) <= SYMBOL_MARGIN_M

    return max(options, key=evidence)


def _is_drawn(line: LineString, strokes: shapely.STRtree) -> bool:
    return all(
        distance_to(strokes, line.interpolate(share, normalized=True)) <= _SNAP_M for share in (0.3, 0.6)
    )


def _pair_leaves(leaves: list[Item]) -> list[Item]:
    """Two leaves that meet tip to tip are one double door."""
    tips = tree_of(Point(leaf.geometry.coords[1]) for leaf in leaves)
    result, taken = [], set()
    for index, leaf in enumerate(leaves):
        if index in taken:
            continue
        (hinge, _), along, _ = frame(leaf.geometry)
        for other in tips.query(tips.geometries[index], "dwithin", _SNAP_M):
            (far_hinge, _), back, _ = frame(leaves[other].geometry)
            if other > index and along @ back < -0.95:
                leaf = replace(leaf, geometry=LineString([hinge, far_hinge]))
                taken.add(other)
        result.append(leaf)
    return result


def _slender_block(group: list[Item]) -> list[Item]:
    """A slender block is one sliding door or frame."""
    if len(group) > 1:
        axis, thickness = long_axis(shapely.GeometryCollection([item.geometry for item in group]))
        spans = shapely.union_all([item.geometry.buffer(SYMBOL_MARGIN_M) for item in group])
        is_one = spans.geom_type == "Polygon" or all(item.geometry.length < 1 for item in group)
        if thickness <= THICKEST_SYMBOL_M and axis.length <= WIDEST_BLOCK_M and is_one:
            return [replace(group[0], geometry=axis)]
    return group
