"""Find the stairs on every deck, and join the decks by them."""

import math
from itertools import combinations
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import long_axis, segments
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.attributes import Ids
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs import flights, marks, towers
from evacsim.drawings.recognising.stairs.ends import Taken
from evacsim.drawings.recognising.stairs.stairways import Stairway, find_stairways, is_flight
from evacsim.drawings.recognising.stairs.symbols import TREAD_SPACING_M, Footprint, find_footprints
from evacsim.drawings.recognising.stairs.treads.evidence import LABEL_REACH_M
from evacsim.drawings.recognising.stairs.wells import link_stairways
from evacsim.ship.walls import cross

# Engineering judgement: how much the end of a band may differ from its mean width, and a spiral's newel.
_WIDTH_TOLERANCE, _NEWEL_M = 0.25, 0.1


def link_decks(
    plans: list[DeckPlan], zones: list[Item], ids: Ids
) -> tuple[list[flights.Flight], list[dict[str, Any]]]:
    """The stairs, and the entries of the towers. Their wells are cut from the decks' rooms."""
    ends, stairways, switchbacks = [], dict[DeckPlan, list[Stairway]](), dict[DeckPlan, list[Footprint]]()
    for plan in plans:
        switchbacks[plan] = towers.tower_footprints(plan)
        stairways[plan] = [
            stairway
            for stairway in find_stairways(plan)
            if not any(tower.polygon.contains(stairway.well.centroid) for tower in switchbacks[plan])
        ]
        ends += [(plan, item) for item in with_role(plan.items, "stairs") if flights.is_stair_end(item)]
        for footprint in find_footprints(_other_lines(plan, stairways[plan], switchbacks[plan])):
            axis, width_m = long_axis(shapely.MultiPoint(footprint.corners))
            if width_m < TREAD_SPACING_M:
                ends.append((plan, Item(axis, footprint.item.layer, attributes=footprint.item.attributes)))
            elif len(plans) > 1 and towers.is_stair_room(plan, footprint):
                plan.notes.add("assumed", "rooms outlined as stairs, taken as towers", footprint.polygon)
                switchbacks[plan].append(footprint)
            else:
                stairways[plan].append(outlined_stairway(footprint))
    stairs, taken = flights.pair_ends(ends), Taken(list)
    tower_entries = towers.link_towers(switchbacks, zones, ids)
    flights.cut_wells(stairs)
    return stairs + link_stairways(stairways, taken) + marks.link_marks(plans, taken), tower_entries


def _other_lines(plan: DeckPlan, stairways: list[Stairway], switchbacks: list[Footprint]) -> list[Item]:
    """Those on a stair layer that are not the strings, landings and arrows of stairs already found."""
    known = [each.well.convex_hull for each in stairways] + [each.polygon for each in switchbacks]
    near = shapely.union_all(shapely.buffer(known, LABEL_REACH_M))
    whole = shapely.union_all(known)
    return [
        item
        for item in with_role(plan.items, "stairs")
        if not (is_flight(item) or marks.is_mark(item) or flights.is_stair_end(item))
        and not (near.covers(item.geometry.centroid) or whole.intersects(item.geometry.convex_hull))
    ]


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
