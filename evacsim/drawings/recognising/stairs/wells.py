"""Make a stair of each storey, and take its well out of the floors."""

import math
from collections import defaultdict

import shapely
from shapely import Polygon

from evacsim.drawings.geometry import frame, polygons_in
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs.ends import (
    APPROACH_M,
    NOTCH_M,
    Taken,
    cut_well,
    narrowed,
    place_end,
    strip,
)
from evacsim.drawings.recognising.stairs.flights import Flight, guessed_length_m
from evacsim.drawings.recognising.stairs.stacking import (
    Storey,
    find_storeys,
    is_steps,
    rising,
    slope_deg,
    stacked,
)
from evacsim.drawings.recognising.stairs.stairways import Stairway
from evacsim.drawings.recognising.stairs.treads.finding import LIKELY_TREADS
from evacsim.drawings.vocabulary import has_word
from evacsim.ship.reading.stairs import SHORTEST_FLIGHT_M, spans_a_flight
from evacsim.ship.route_checks import STEEPEST_STAIR_DEG

# All engineering judgement. Floor with no door that lies this much within a stair's plan is part of its well.
_WITHIN_SHARE = 0.3
# It matters little which way a stair rises if its ends are no more widths apart than this.
_SIDE_BY_SIDE = 2.0


def link_stairways(stairways: dict[DeckPlan, list[Stairway]], taken: Taken) -> list[Flight]:
    storeys = [storey for stack in stacked(find_storeys(stairways)) for storey in _settled(stack)]
    has_floor = [all(storey.ways_on) for storey in storeys]
    flights, wells = [], defaultdict[DeckPlan, list[Polygon]](list)
    for storey, is_entered in zip(storeys, has_floor, strict=True):
        if flight := _flight(storey) if is_entered else _entered_elsewhere(storey, taken):
            flights.append(flight)
            _note_doubts(storey, flight)
            is_straight = flight.length_m is None
            for plan, own, line in (
                (storey.lower, storey.below, flight.foot),
                (storey.upper, storey.above, flight.head),
            ):
                wells[plan].append(shapely.union(own.well, flight.well) if is_straight else own.well)
                taken[plan].append(strip(line, APPROACH_M))
    for plan, own_stairways in stairways.items():
        for well in polygons_in(shapely.union_all(wells[plan])):
            cut_well(plan, well, taken[plan])
        plans = [each.well for each in own_stairways if each.treads and not is_steps(each)]
        _absorb_leftovers(plan, wells[plan] + plans, flights)
    return flights


def _settled(stack: list[Storey]) -> list[Storey]:
    stack, is_sure = rising(stack)
    lower, _, stairway, _ = stack[0]
    if not is_sure and all(stack[0].ways_on):
        apart_m = stairway.ends[0].distance(stairway.ends[1])
        is_slight = not stairway.is_straight and apart_m < _SIDE_BY_SIDE * stairway.width_m
        text = "stairs that could rise either way; write UP at the foot of each"
        lower.notes.add("assumed" if is_slight else "problems", text, stairway.well)
    return stack


def _flight(storey: Storey) -> Flight | None:
    lower, upper, below, above = storey
    foot, head = below.ends[0], above.ends[1]
    flight = Flight(lower, upper, foot, head, below.item)
    if below.flights_m < SHORTEST_FLIGHT_M:
        lower.notes.add("problems", "stairs too short to be a flight, left out", below.well)
        return None
    is_shifted = abs(frame(foot)[1] @ (frame(head)[0].mean(axis=0) - frame(foot)[0].mean(axis=0))) > NOTCH_M
    if not below.is_straight or is_shifted or not spans_a_flight(foot, head):
        flight.length_m = math.hypot(below.flights_m, flight.rise_m) + below.landings_m
        flight.foot, flight.head = narrowed(foot, below.width_m), narrowed(head, below.width_m)
    return flight


def _entered_elsewhere(storey: Storey, taken: Taken) -> Flight | None:
    """A spiral stair is entered from the side, and its plan does not show where."""
    lower, upper, below, above = storey
    if below.is_straight:
        text = (
            "stairs with no floor at the foot or the head, left out; a switchback belongs on a towers layer"
        )
        lower.notes.add("problems", text, below.well)
        return None
    foot = place_end(lower, below.well, taken, below.width_m)
    head = foot and place_end(upper, above.well, taken, below.width_m)
    if not (foot and head):
        return None
    lower.notes.add("problems", "stairs whose ends are not clear, entered from the open side", below.well)
    flight = Flight(lower, upper, foot, head, below.item)
    drawn_m = math.hypot(below.flights_m, flight.rise_m) + below.landings_m
    flight.length_m = drawn_m if below.flights_m else guessed_length_m(flight)
    return flight


def _note_doubts(storey: Storey, flight: Flight) -> None:
    notes, stairway = storey.lower.notes, storey.below
    if stairway.item.symbol == storey.above.item.symbol == LIKELY_TREADS:
        text = "lines taken for stairs by their shapes alone; remove any that are not with a correction"
        notes.add("problems", text, stairway.well)
    is_ladder = has_word(stairway.item.layer, "ladders?") or "kind" in stairway.item.attributes
    if stairway.flights_m and slope_deg(storey) > STEEPEST_STAIR_DEG and not is_ladder:
        text = (
            "stairs too short for their rise; they are steep, or only partly drawn, or the decks' z is wrong"
        )
        notes.add("problems", text, stairway.well)
    for plan, line in ((storey.lower, flight.foot), (storey.upper, flight.head)):
        if all(storey.ways_on) and not plan.floors().at(strip(line, 1.6 * NOTCH_M).centroid):
            plan.notes.add("problems", "stairs that end at a wall, taken to lead through it", line)
        elif plan.floors().at(strip(line, APPROACH_M).centroid) is not plan.floors().at(
            strip(line, -APPROACH_M).centroid
        ):
            plan.notes.add("assumed", "wall lines across the ends of stairs, taken as risers", line)
    if flight.length_m and stairway.flights_m:
        source = "treads" if stairway.treads else "outlines"
        notes.add("used", f"stairs that turn, with the width and length of their {source}", stairway.well)


def _absorb_leftovers(plan: DeckPlan, wells: list[Polygon], flights: list[Flight]) -> None:
    """The eye of a stair, the back of its landing, and a flight that is drawn with walls all round."""
    floors = plan.floors()
    ends = [line for f in flights for own, line in ((f.lower, f.foot), (f.upper, f.head)) if own is plan]
    entered = [floors.at(strip(line, APPROACH_M).centroid) for line in ends]
    doors = shapely.union_all([item.geometry.centroid for item in plan.openings])
    leftovers = []
    for well in wells:
        extent = well.convex_hull.buffer(APPROACH_M, join_style="mitre")
        for room in floors.near(well):
            is_within = room.floor.intersection(extent).area > _WITHIN_SHARE * room.floor.area
            is_in_flight = room.floor.difference(well.buffer(NOTCH_M)).is_empty
            has_door = room.floor.dwithin(doors, floors.reach_m) and not is_in_flight
            is_beside = room.floor.dwithin(well, NOTCH_M / 2)
            if is_within and is_beside and not (has_door or room.is_landing or room in entered or room.name):
                leftovers.append(room)
    plan.rooms = [room for room in plan.rooms if room not in leftovers]
    plan.wells += [part for room in dict.fromkeys(leftovers) for part in polygons_in(room.floor)]
