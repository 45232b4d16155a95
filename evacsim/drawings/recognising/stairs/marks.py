"""Stairs that are shown only by a patch, which says whether they lead up or down."""

from collections import defaultdict

import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import corners, long_axis, tidy
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs.ends import APPROACH_M, NOTCH_M, SMALL_WELL_M, Approaches, strip
from evacsim.drawings.recognising.stairs.flights import Flight, guessed_length_m

# Marks on two decks that lead towards each other are one stair if they are this close. Engineering judgement.
SAME_STAIR_M = 1.0

Taken = dict[DeckPlan, list[Polygon]]


def is_mark(item: Item) -> bool:
    return item.attributes.get("leads") in ("up", "down") and isinstance(item.geometry, Polygon)


def link_marks(plans: list[DeckPlan]) -> list[Flight]:
    """Every mark is given its own place before any stair arrives on a deck where it has none."""
    pairs, taken = _pairs(plans), defaultdict[DeckPlan, list[Polygon]](list)
    lines = {
        id(mark): _end(plan, mark.geometry, None, taken)
        for pair in pairs
        for plan, mark in pair
        if mark is not None
    }
    flights = []
    for (lower, below), (upper, above) in pairs:
        item = below or above
        assert item is not None
        foot, head = lines.get(id(below)), lines.get(id(above))
        if foot and not above:
            head = _end(upper, item.geometry, foot, taken)
        elif head and not below:
            foot = _end(lower, item.geometry, head, taken)
        if foot and head:
            flights.append(flight := Flight(lower, upper, foot, head, item))
            flight.length_m = guessed_length_m(flight)
            text = "stairs shown only by a mark; their widths are guessed from the marks"
            (lower if below else upper).notes.add("assumed", text, item.geometry)
    return flights


def _pairs(plans: list[DeckPlan]) -> list[list[tuple[DeckPlan, Item | None]]]:
    """For each stair its lower and upper deck, with the mark that it has there."""
    marks = {plan: list(filter(is_mark, with_role(plan.items, "stairs"))) for plan in plans}
    pairs, used = [], set[int]()
    for plan, mark in [(each, own) for each in plans for own in marks[each]]:
        if id(mark) in used:
            continue
        sign = 1 if mark.attributes["leads"] == "up" else -1
        onward = [other for other in plans if sign * (other.deck.z - plan.deck.z) > 0]
        if not onward:
            plan.notes.add("problems", "stairs with no deck to lead to, left out", mark.geometry)
            continue
        other = min(onward, key=lambda other: sign * other.deck.z)
        answers = [
            each
            for each in marks[other]
            if each.attributes["leads"] != mark.attributes["leads"]
            and id(each) not in used
            and each.geometry.dwithin(mark.geometry, SAME_STAIR_M)
        ]
        answer = min(answers, key=lambda each: each.geometry.hausdorff_distance(mark.geometry), default=None)
        used |= {id(mark), id(answer)}
        pairs.append([(plan, mark), (other, answer)][::sign])
    return pairs


def _end(plan: DeckPlan, patch: Polygon, other_end: LineString | None, taken: Taken) -> LineString | None:
    """At the patch if there is room, else at the nearest wall. Cuts its well."""
    approaches, well = Approaches(plan, patch, taken[plan]), Polygon(corners(patch))
    if other_end and well.dwithin(other_end, 1e-3) and approaches.is_free(other_end):
        line: LineString | None = other_end
    else:
        line = approaches.open_side(patch)
    is_in_the_way = shapely.intersects(well.buffer(-NOTCH_M), taken[plan]).any()
    if line is None or is_in_the_way or (other_end and line.length < 0.9 * other_end.length):
        line = approaches.nearest_wall((other_end or long_axis(patch)[0]).length)
        if line is None:
            plan.notes.add("problems", "stairs that find no floor on this deck, left out", patch)
            return None
        plan.notes.add("assumed", "stairs with no room at their mark, ended at the nearest free wall", line)
        well = strip(line, -1.6 * NOTCH_M)
    else:
        well = well.union(strip(line, -SMALL_WELL_M))
        if other_end:
            plan.notes.add("assumed", "stairs with no mark of their own here, ended at the same place", line)
    plan.cut(tidy(well))
    taken[plan] += [well, strip(line, APPROACH_M)]
    return line
