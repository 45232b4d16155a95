"""Where a surface can be left, and where it narrows."""

import math

import numpy as np
import shapely

from evacsim.ship.dimensions import GATE_INSET_M
from evacsim.ship.routing.sightlines import Sightlines
from evacsim.ship.surfaces import Portal
from evacsim.ship.walls import NO_SEGMENTS, as_geometries, edges_of

LONGEST_GATE_M = 0.5
WIDEST_THROAT_M = 6.0
THROAT_BERTH_M = 1.5
# Two corners form a throat if each points at the other to within this angle.
_FACING_COSINE = math.cos(math.radians(60))


def cut_into_gates(portal: Portal, walls: np.ndarray) -> np.ndarray:
    """The stretch of a portal that a body's centre can cross, as short segments.

    Routes run from gate to gate, so a wide opening is crossed where it is shortest to do so.
    """
    start, end = shapely.get_coordinates(portal.line)
    axis = (end - start) / portal.line.length
    span = shapely.LineString([start + GATE_INSET_M * axis, end - GATE_INSET_M * axis])
    lines = as_geometries(walls)
    in_the_way = lines[shapely.dwithin(span, lines, GATE_INSET_M - 0.005)]
    if len(in_the_way):
        span = span.difference(shapely.union_all(shapely.buffer(in_the_way, GATE_INSET_M)))
    gates = [NO_SEGMENTS]
    for part in shapely.get_parts(span):
        if not part.is_empty:
            first, last = shapely.get_coordinates(part)[[0, -1]]
            points = np.linspace(first, last, math.ceil(part.length / LONGEST_GATE_M) + 1)
            gates.append(np.stack([points[:-1], points[1:]], axis=1))
    return np.concatenate(gates)


def stretch_beside(gates: np.ndarray, portals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each gate, the length of its portal's unbroken row of gates before it and after it."""
    lengths = np.linalg.norm(gates[:, 1] - gates[:, 0], axis=1)
    is_break = np.zeros(len(gates), bool)
    is_break[1:] = (np.diff(portals) != 0) | (gates[1:, 0] != gates[:-1, 1]).any(axis=1)
    row = is_break.cumsum()
    totals = np.bincount(row, lengths)
    after = totals.cumsum()[row] - lengths.cumsum()
    return totals[row] - after - lengths, after


def room_at_corners(polygon: shapely.Polygon, sightlines: Sightlines) -> np.ndarray:
    """The distance from each corner to the nearest edge that it faces."""
    edges = edges_of(polygon)
    runs, starts = edges[:, 1] - edges[:, 0], edges[:, 0] - sightlines.corners[:, None]
    shares = (-(starts * runs).sum(axis=2) / (runs**2).sum(axis=1)).clip(0, 1)
    nearest = starts + shares[..., None] * runs
    distances = np.linalg.norm(nearest, axis=2)
    is_faced = np.einsum("ijk,ik->ij", nearest, sightlines.outward) > 0.1 * distances
    return np.where(is_faced, distances, np.inf).min(axis=1, initial=WIDEST_THROAT_M)


def widest_berths(room: np.ndarray, corners: np.ndarray, throats: np.ndarray) -> np.ndarray:
    """How far out a crowd may round each corner. One at a throat shares the room with the corner opposite."""
    is_at_throat = (corners[:, None] == throats.reshape(1, -1, 2)).all(axis=2).any(axis=1)
    return np.where(is_at_throat, np.minimum(room / 2, THROAT_BERTH_M), room - GATE_INSET_M)


def find_throats(sightlines: Sightlines) -> np.ndarray:
    """Segments between corners that face each other: doorways that are drawn as part of an outline."""
    corners = sightlines.corners
    if not len(corners):
        return NO_SEGMENTS
    offsets = corners[None] - corners[:, None]
    widths = np.linalg.norm(offsets, axis=2)
    faces = np.einsum("ijk,ik->ij", offsets, sightlines.outward) > _FACING_COSINE * widths
    in_view = sightlines.between_m <= widths + 1e-9
    first, second = np.nonzero(np.triu(faces & faces.T & in_view & (widths < WIDEST_THROAT_M)))
    return np.stack([corners[first], corners[second]], axis=1)
