"""Stairs that are drawn as an outline, without treads."""

import math
from itertools import combinations

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import segments
from evacsim.drawings.recognising.stairs.stairways import Stairway
from evacsim.drawings.recognising.stairs.symbols import Footprint
from evacsim.ship.walls import cross

# Engineering judgement: how much the end of a band may differ from its mean width, and a spiral's newel.
_WIDTH_TOLERANCE, _NEWEL_M = 0.25, 0.1


def outlined_stairway(footprint: Footprint) -> Stairway:
    """A rectangle is a straight flight, a band that bends is walked along, and the rest are spirals."""
    item, (first, last) = footprint.item, (footprint.first_end, footprint.last_end)
    if footprint.area is None:
        ends = (first, last.reverse()) if footprint.polygon.exterior.is_ccw else (first.reverse(), last)
        ends = (ends[0].reverse(), ends[1].reverse())
        return Stairway(footprint.polygon, ends, first.length, footprint.length_m, item, is_straight=True)
    area = footprint.area
    quarter_m = area.length / 4
    width_m = quarter_m - math.sqrt(max(quarter_m**2 - area.area, 0))
    if band_ends := _band_ends(area, width_m):
        return Stairway(area, band_ends, width_m, area.area / width_m, item)
    return Stairway(area, (), first.length / 2 - _NEWEL_M, 0.0, item)


def _band_ends(area: Polygon, width_m: float) -> tuple[LineString, ...]:
    """Two edges as long as the band is wide, between sharp corners, and as far apart as can be."""
    ring = shapely.orient_polygons(area.simplify(0.02), exterior_cw=True).exterior
    sides = segments([ring])
    spans = sides[:, 1] - sides[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    directions = spans / lengths[:, None]
    is_sharp = cross(directions, np.roll(directions, -1, axis=0)) < -0.7
    fits = is_sharp & np.roll(is_sharp, 1) & (np.abs(lengths - width_m) < _WIDTH_TOLERANCE * width_m)
    at_m = lengths.cumsum() - lengths / 2
    pairs = combinations(np.flatnonzero(fits), 2)
    best = min(pairs, key=lambda pair: abs(at_m[pair[1]] - at_m[pair[0]] - ring.length / 2), default=())
    return tuple(LineString(sides[index]) for index in best)
