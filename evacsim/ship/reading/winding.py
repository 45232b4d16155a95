"""Stairs of a stated length, whose two lines may lie anywhere.

Such a stair is walked as one straight flight that is cut in two at half its height. The lower half leads
straight on from the foot, and the upper half straight back from the head. The two cut edges are the seam:
one line to whoever walks the stair, wherever they lie in plan.
"""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.files.errors import Place
from evacsim.ship.dimensions import EDGE_TOLERANCE_M, SIGHT_INSET_M
from evacsim.ship.layout import Deck, Space, Stair
from evacsim.ship.reading.stairs import SHORTEST_FLIGHT_M, require_rise


def least_length_m(foot: LineString, head: LineString, rise_m: float) -> float:
    return math.hypot(foot.distance(head), rise_m)


def winding_stair(
    name: str, place: Place, lower: tuple[Deck, LineString], upper: tuple[Deck, LineString], length_m: float
) -> Stair:
    """It has no parts until `with_halves` has seen on which side of each line the floor is."""
    (lower_deck, foot), (upper_deck, head) = lower, upper
    require_rise(name, place, lower_deck, upper_deck)
    rise_m = upper_deck.z - lower_deck.z
    if length_m < (least_m := least_length_m(foot, head, rise_m)) - EDGE_TOLERANCE_M:
        raise place.error(
            f"stair '{name}' is {length_m:g} m long, but its lines are {least_m:.2f} m apart: "
            f"{foot.distance(head):.2f} m in plan and {rise_m:.2f} m in height",
            "Give the `length` that is walked along the slope, or move the lines.",
        )
    heights = lower_deck.z, lower_deck.z + rise_m / 2, upper_deck.z
    return Stair(name, place, lower_deck, upper_deck, (foot, head), heights, (), length_m=length_m)


def with_halves(stair: Stair, spaces: list[Space], floors: shapely.STRtree) -> Stair:
    """`floors` holds the polygons of the spaces."""
    assert stair.length_m is not None
    foot, head = stair.lines
    run_m = math.sqrt(max(stair.length_m**2 - (stair.upper.z - stair.lower.z) ** 2, SHORTEST_FLIGHT_M**2))
    width_m = (foot.length + head.length) / 2
    halves, seams = [], []
    for line, other, deck in ((foot, head, stair.lower), (head, foot, stair.upper)):
        has_floor = [
            any(spaces[hit].deck is deck for hit in floors.query(shapely.Point(point), "intersects"))
            for point in _beside(line, SIGHT_INSET_M)
        ]
        start, end = shapely.get_coordinates(_with_flight_on_left(stair, line, other, *has_floor))
        middle = _beside(LineString([start, end]), run_m / 2)[0]
        across = (end - start) * width_m / (2 * line.length)
        halves.append(Polygon([start, end, middle + across, middle - across]))
        seams.append(LineString([middle + across, middle - across]))
    return replace(stair, lines=(foot, seams[0], head), parts=tuple(halves), far_seam=seams[1].reverse())


def _beside(line: LineString, distance_m: float) -> np.ndarray:
    """The points to the left and to the right of a line's middle."""
    start, end = shapely.get_coordinates(line)
    left = np.array([start[1] - end[1], end[0] - start[0]]) * distance_m / line.length
    return (start + end) / 2 + np.array([left, -left])


def _with_flight_on_left(
    stair: Stair, line: LineString, other: LineString, floor_on_left: bool, floor_on_right: bool
) -> LineString:
    """The flight leads away from the floor. Between two floors, it leads towards its other end."""
    if not (floor_on_left and floor_on_right):
        return line.reverse() if floor_on_left else line
    left_m, right_m = shapely.distance(shapely.points(_beside(line, 1.0)), other.centroid)
    if abs(left_m - right_m) < EDGE_TOLERANCE_M:
        x, y = line.centroid.coords[0]
        raise stair.place.error(
            f"the line of stair '{stair.id}' at ({x:.1f}, {y:.1f}) has floor on both sides",
            "Put it on an edge with a space on one side only, or cut a well behind it with `obstacles`.",
        )
    return line if left_m < right_m else line.reverse()


def unbroken(stair: Stair, is_upper_half: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Points on the two halves, with the halves bent towards each other so that they meet in plan."""
    foot, head = (shapely.get_coordinates(part)[:4] @ [1, 1j] for part in stair.parts)
    head = head[[1, 0, 3, 2]]  # Both now have their left edge from corner 0 to corner 3.
    meeting = (foot[[3, 2]] + head[[3, 2]]) / 2
    result = points @ np.array([1, 1j])
    for corners, is_own in ((foot, ~is_upper_half), (head, is_upper_half)):
        origin, seam = corners[:2].mean(), corners[[3, 2]]
        onward = ((result[is_own] - origin) / (seam.mean() - origin)).real
        across = ((result[is_own] - seam[0]) / (seam[1] - seam[0])).real
        left, right = meeting - seam
        result[is_own] += onward * (left + across * (right - left))
    return np.column_stack([result.real, result.imag])
