"""Stairs that are shown only by a patch, which says whether they lead up or down."""

from shapely import LineString, Polygon

from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs.ends import Taken, place_end
from evacsim.drawings.recognising.stairs.flights import Flight, guessed_length_m

# Marks on two decks that lead towards each other are one stair if they are this close. Engineering judgement.
SAME_STAIR_M = 1.0


def is_mark(item: Item) -> bool:
    return item.attributes.get("leads") in ("up", "down") and isinstance(item.geometry, Polygon)


def link_marks(plans: list[DeckPlan], taken: Taken) -> list[Flight]:
    """Every mark is given its own place before any stair arrives on a deck where it has none."""
    pairs = _pairs(plans)
    lines = {
        id(mark): place_end(plan, mark.geometry, taken)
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
            head = _arrival(upper, item, foot, taken)
        elif head and not below:
            foot = _arrival(lower, item, head, taken)
        if foot and head:
            flights.append(flight := Flight(lower, upper, foot, head, item))
            flight.length_m = guessed_length_m(flight)
            text = "stairs shown only by a mark; their widths are guessed from the marks"
            (lower if below else upper).notes.add("assumed", text, item.geometry)
    return flights


def _arrival(plan: DeckPlan, mark: Item, other_end: LineString, taken: Taken) -> LineString | None:
    plan.notes.add(
        "assumed", "stairs with no mark of their own on a deck, ended near the same place", other_end
    )
    return place_end(plan, mark.geometry, taken, other_end.length, other_end)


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
