"""Join the flights that are drawn on one deck into whole stairs, by their landings."""

import math
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import closed_up, edges, filled, frame, polygons_in, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs.ends import strip
from evacsim.drawings.recognising.stairs.treads.evidence import DOWN, LABEL_REACH_M, UP
from evacsim.drawings.recognising.stairs.treads.finding import LANDING_M, LIKELY_TREADS, TREADS, run_of
from evacsim.drawings.vocabulary import has_word
from evacsim.ship.dimensions import NARROWEST_GAP_M

# Engineering judgement: less than this is no turn, and more than half a circle less this is a full one.
_SLIGHT_TURN = math.radians(12)
# One flight of a switchback may be longer than the other by this much.
_STAGGER_M = 1.2
_LONGEST_FLIGHT_M = 6.0


@dataclass(frozen=True, eq=False)
class Stairway:
    """A stair as one deck shows it. Each of its ends has the floor on its left; a round outline has none."""

    well: Polygon
    ends: tuple[LineString, ...]
    width_m: float
    flights_m: float  # in plan
    item: Item
    landings_m: float = 0.0
    treads: int = 0  # none in an outline
    is_straight: bool = False
    arrow: int = 0  # positive if arrows point from the first end to the last

    def turned(self) -> "Stairway":
        return replace(self, ends=self.ends[::-1], arrow=-self.arrow)

    def overlap(self, other: "Stairway") -> float:
        """The share of the smaller one's plan that lies over the other's."""
        own, others = self.well.convex_hull, other.well.convex_hull
        return float(own.intersection(others).area / min(own.area, others.area))


def is_flight(item: Item) -> bool:
    return item.symbol in (TREADS, LIKELY_TREADS)


def find_stairways(plan: DeckPlan) -> list[Stairway]:
    """The nearest ends are joined first."""
    stairways = [_of_one_flight(item) for item in with_role(plan.items, "stairs") if is_flight(item)]
    ends = [end for stairway in stairways for end in stairway.ends]
    owners = {id(end): stairway for stairway in stairways for end in stairway.ends}
    landings = _Landings(plan)
    options = []
    for one, other in combinations(ends, 2):
        if owners[id(one)] is not owners[id(other)] and (cost := landings.cost(one, other)) < math.inf:
            options.append((cost, one, other))
    for _, one, other in sorted(options, key=lambda option: option[0]):
        first, second = owners.get(id(one)), owners.get(id(other))
        if first and second and first is not second:
            whole = _joined(
                first if first.ends[1] is one else first.turned(),
                second if second.ends[0] is other else second.turned(),
                landings.area(one, other),
            )
            del owners[id(one)], owners[id(other)]
            owners |= {id(end): whole for end in whole.ends}
    return list(dict.fromkeys(owners.values()))


def _of_one_flight(item: Item) -> Stairway:
    run = run_of(item)
    first, last = run.ends
    return Stairway(
        filled(run.polygon),
        (first, last),
        run.width_m,
        float(run.goings_m.sum()),
        item,
        treads=len(run.treads),
        is_straight=_turn(first, last) < _SLIGHT_TURN
        and run.polygon.area > 0.9 * run.polygon.convex_hull.area,
        arrow=item.attributes["arrow"],
    )


def _turn(one: LineString, other: LineString) -> float:
    """Of someone who leaves one flight by `one`, and enters the next by `other`."""
    return math.acos(np.clip(-frame(one)[2] @ frame(other)[2], -1, 1))


def _joined(first: Stairway, second: Stairway, landing: shapely.Geometry) -> Stairway:
    """The landing is walked along an arc between the middles of the flights."""
    one, other = first.ends[1], second.ends[0]
    turn = _turn(one, other)
    across_m = one.centroid.distance(other.centroid) / np.sinc(turn / (2 * math.pi))
    well = closed_up(shapely.union_all([first.well, second.well, landing]), NARROWEST_GAP_M)
    parts = polygons_in(well)
    return Stairway(
        parts[0] if len(parts) == 1 else well.convex_hull,
        (first.ends[0], second.ends[1]),
        min(first.width_m, second.width_m),
        first.flights_m + second.flights_m,
        first.item,
        first.landings_m + second.landings_m + float(across_m),
        first.treads + second.treads,
        first.is_straight and second.is_straight and turn < _SLIGHT_TURN,
        first.arrow + second.arrow,
    )


class _Landings:
    """Tells whether the floor between the ends of two flights is a landing of one stair."""

    def __init__(self, plan: DeckPlan) -> None:
        self._floors = plan.floors()
        drawn = with_role(plan.items, "stairs", "walls", "rooms", "hull")
        self._lines = tree_of(line for item in drawn if not is_flight(item) for line in edges(item.geometry))
        self._texts = [item for item in plan.items if item.is_point and item.text]
        self._doors = tree_of(item.geometry for item in plan.openings)

    def cost(self, one: LineString, other: LineString) -> float:
        """Infinite if it is none."""
        narrow_m, wide_m = sorted([one.length, other.length])
        gap_m = one.distance(other)
        if narrow_m < 0.6 * wide_m or gap_m > max(LANDING_M, wide_m):
            return math.inf
        turn, way = _turn(one, other), np.subtract(other.centroid.coords[0], one.centroid.coords[0])
        ahead_m = min(way @ frame(one)[2], -way @ frame(other)[2])
        if turn < _SLIGHT_TURN:
            is_in_line = ahead_m >= 0 and abs(way @ frame(one)[1]) < narrow_m / 2
            return gap_m if is_in_line and not self._has_door(one, other) else math.inf
        if turn < math.pi - _SLIGHT_TURN:
            return gap_m if ahead_m > 0 else math.inf
        if self._lead_the_same_way(one, other):
            return math.inf
        # Flights side by side have two such places. The half landing is the one that leads nowhere else.
        depth_m = max(*self._depths_m(one), *self._depths_m(other))
        is_dead_end = depth_m < 2 * wide_m + _STAGGER_M and not self._has_door(one, other, depth_m)
        return gap_m + depth_m if ahead_m > -_STAGGER_M and is_dead_end else math.inf

    def _lead_the_same_way(self, one: LineString, other: LineString) -> bool:
        """Two flights side by side are two stairs if each has UP written before it, or each DN."""
        strips = [strip(end, -_LONGEST_FLIGHT_M, LABEL_REACH_M) for end in (one, other)]
        return any(
            all(shapely.intersects(each, labels).any() for each in strips) and len(labels) > 1
            for way in (UP, DOWN)
            if (labels := [text.geometry for text in self._texts if has_word(text.text, way)])
        )

    def area(self, one: LineString, other: LineString) -> shapely.Geometry:
        """It reaches into no other room."""
        depth_m = min(one.length, other.length) * min(1.0, math.tan(min(_turn(one, other), 2.0) / 2))
        strips = [strip(end, max(min(depth_m, min(self._depths_m(end))), 0.01)) for end in (one, other)]
        whole = shapely.union_all(strips).convex_hull
        rooms = [self._floors.at(strip(end, NARROWEST_GAP_M).centroid) for end in (one, other)]
        floor = shapely.union_all([room.outline for room in rooms if room])
        return whole.intersection(floor) if any(rooms) else whole

    def _depths_m(self, end: LineString) -> list[float]:
        """To the next line ahead, from near each side: an arrow may run down the middle."""
        (start, stop), _, normal = frame(end)
        depths = []
        for origin in (start + share * (stop - start) for share in (0.2, 0.8)):
            ray = LineString(origin + np.outer([NARROWEST_GAP_M, 3 * end.length + _STAGGER_M], normal))
            hits = shapely.intersection(self._lines.geometries[self._lines.query(ray, "intersects")], ray)
            depths.append(shapely.distance(hits, shapely.Point(origin)).min(initial=math.inf))
        return depths

    def _has_door(self, one: LineString, other: LineString, depth_m: float = 0.01) -> bool:
        area = shapely.union_all([strip(one, depth_m), strip(other, depth_m)]).convex_hull
        doors = self._doors.geometries[self._doors.query(area, "dwithin", self._floors.reach_m)]
        return bool(shapely.dwithin(shapely.centroid(doors), area, self._floors.reach_m).any())
