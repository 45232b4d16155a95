"""Windows, which close a gap in a wall and are no way through it."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import clusters, cross_line, edges, frame, long_axis, segments, tree_of
from evacsim.drawings.items import WINDOW, Item, with_role

# All engineering judgement.
_NARROWEST_M = 0.4
_DEEPEST_M = 0.7
_SAME_END_M = 0.08
_SAME_LINE_M = 0.005


def with_windows_as_walls(items: list[Item], walls: list[LineString]) -> list[Item]:
    """Each becomes one line, and a wall across its gap. Glazing that is no slender symbol is a wall."""
    windows, tree, closing = with_role(items, "windows"), tree_of(walls), []
    for own in clusters([item.geometry for item in windows], _DEEPEST_M / 2):
        group = [windows[index] for index in own]
        axis, depth_m = long_axis(shapely.GeometryCollection([item.geometry for item in group]))
        if depth_m > _DEEPEST_M or not axis.length:
            closing += [
                replace(item, role="walls", arcs=())
                for item in group
                if not item.arcs or item.geometry.length > 2.5
            ]
        else:
            roles = ("windows",) if _stands_on(axis, depth_m, tree) else ("windows", "walls")
            closing += [replace(group[0], geometry=axis, role=role, size=0.0, arcs=()) for role in roles]
    return [item for item in items if item.role != "windows"] + closing


def _stands_on(axis: LineString, depth_m: float, walls: shapely.STRtree) -> bool:
    """Whether a wall runs on behind all of it."""
    points = shapely.get_coordinates(axis.segmentize(_NARROWEST_M / 2))
    probes = [cross_line(LineString(pair), depth_m / 2 + 0.02) for pair in pairwise(points)]
    return len(set(walls.query(probes, "intersects")[0])) == len(probes)


def split_off_windows(items: list[Item]) -> tuple[list[Item], list[Item]]:
    """The windows among the symbols, and the rest. A window has three lines or more from jamb to jamb."""
    pieces = segments(line for item in items if not item.attributes for line in edges(item.geometry))
    long = shapely.linestrings(pieces[np.hypot(*(pieces[:, 1] - pieces[:, 0]).T) >= _NARROWEST_M])
    middles, symbols = tree_of(shapely.centroid(long)), tree_of(item.geometry for item in items)
    windows, used, seen = [], set[int](), set[int]()
    for index, line in enumerate(long):
        if index in seen:
            continue
        ends, along, normal = frame(line)
        abreast = [
            hit
            for hit in middles.query(line.centroid, "dwithin", _DEEPEST_M)
            if np.allclose(
                np.sort((shapely.get_coordinates(long[hit]) - ends[0]) @ along),
                (0, line.length),
                atol=_SAME_END_M,
            )
        ]
        offsets = np.sort(shapely.get_coordinates(middles.geometries[abreast]) @ normal)
        if (np.diff(offsets) > _SAME_LINE_M).sum() >= 2 and np.ptp(offsets) < min(
            _DEEPEST_M, 0.6 * line.length
        ):
            middle = (offsets[0] + offsets[-1]) / 2 - ends[0] @ normal
            axis = LineString(ends + middle * normal)
            own = set(
                symbols.query(axis.buffer(np.ptp(offsets) / 2 + _SAME_END_M, cap_style="square"), "covers")
            )
            if own - used:
                windows.append(replace(items[min(own)], geometry=axis, symbol=WINDOW))
            used |= own
            seen.update(abreast)
    return windows, [item for index, item in enumerate(items) if index not in used]
