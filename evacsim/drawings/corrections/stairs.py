"""Join decks by a stair, and remove a stair that was recognised."""

from itertools import pairwise

import shapely

from evacsim.drawings.corrections.placing import REACH_M, Change
from evacsim.drawings.items import CORRECTED_LAYER
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs.flights import Flight


def add_stair(changes: list[Change], plans: dict[str, DeckPlan]) -> bool:
    """`changes` are those of one correction, one for each deck. Returns whether it may fit."""
    changes = sorted(changes, key=lambda change: plans[change.deck].deck.z)
    correction, heights = changes[0].correction, [plans[change.deck].deck.z for change in changes]
    if len(set(heights)) < max(2, len(heights)) or (correction.to and len(changes) > 2):
        changes[0].report("it must join decks at different heights; give each `deck`")
        return False
    for below, above in pairwise(changes):
        if correction.to:
            shared = {"id": f"stair_c{below.number}"} | correction.model_dump(
                include={"length"}, exclude_none=True
            )
            ends = below.item("stairs", end="lower", **shared), above.item("stairs", end="upper", **shared)
        else:
            ends = below.item("stairs", leads="up"), above.item("stairs", leads="down")
        for change, item in zip((below, above), ends, strict=True):
            plans[change.deck].items = [*plans[change.deck].items, item]
    return True


def confirm_stair(changes: list[Change], plans: dict[str, DeckPlan], stairs: list[Flight]) -> None:
    changes = sorted(changes, key=lambda change: plans[change.deck].deck.z)
    for below, above in pairwise(changes):
        own = [each for each in stairs if below.made(each.item) and each.lower is plans[below.deck]]
        if not own:
            below.report(f"no flight could be made from here to deck '{above.deck}'")
        for flight in own:
            for change, line in ((below, flight.foot), (above, flight.head)):
                if flight in stairs and not plans[change.deck].floors().nearest_edge(line):
                    change.report("this end is at no edge of a floor")
                    stairs.remove(flight)


def remove_stair(change: Change, plan: DeckPlan, stairs: list[Flight]) -> None:
    """Of a flight that leads up from the point and one that leads down, the nearer, or else the first."""

    def distance(flight: Flight) -> tuple[float, bool]:
        end = flight.foot if flight.lower is plan else flight.head
        return round(shapely.distance([end, flight.well], change.shape).min(), 2), flight.upper is plan

    own = [each for each in stairs if plan in (each.lower, each.upper) and each.item.layer != CORRECTED_LAYER]
    flight = min(own, key=distance, default=None)
    if flight is None or distance(flight)[0] > REACH_M:
        return change.report("there is no stair here")
    stairs.remove(flight)
