"""Join decks by a stair, and remove a stair that was recognised."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import shapely

from evacsim.drawings.corrections.openings import overlaps
from evacsim.drawings.corrections.placing import REACH_M, Change
from evacsim.drawings.items import CORRECTED_LAYER
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs.flights import Flight

Plans = dict[str, DeckPlan]


def add_stair(changes: list[Change], plans: Plans) -> bool:
    """`changes` are those of one correction, one for each deck. Returns whether it may fit."""
    changes = sorted(changes, key=lambda change: plans[change.deck].deck.z)
    if misfit := _misfit(changes, plans):
        misfit[0].report(misfit[1])
        return False
    correction = changes[0].correction
    for below, above in pairwise(changes):
        if correction.to:
            # The two ends find each other by their id.
            shared = {"id": f"{CORRECTED_LAYER} {below.number}", "length": correction.length}
            ends = below.item("stairs", end="lower", **shared), above.item("stairs", end="upper", **shared)
        else:
            ends = below.item("stairs", leads="up"), above.item("stairs", leads="down")
        for change, item in zip((below, above), ends, strict=True):
            plans[change.deck].items = [*plans[change.deck].items, item]
    return True


def _misfit(changes: list[Change], plans: Plans) -> tuple[Change, str] | None:
    heights, has_ends = [plans[change.deck].deck.z for change in changes], changes[0].correction.to
    if len(set(heights)) < max(2, len(heights)) or (has_ends and len(changes) > 2):
        return changes[0], "it must join decks at different heights; give each `deck`"
    passed = [deck for deck, plan in plans.items() if heights[0] < plan.deck.z < heights[-1]]
    if not has_ends and (missing := set(passed) - {change.deck for change in changes}):
        return changes[0], f"it passes deck '{min(missing)}'; list that too, or give its two ends as lines"
    for change in changes:
        if not any(room.floor.dwithin(change.shape, REACH_M) for room in plans[change.deck].rooms):
            return change, "there is no floor here"
    return None


def confirm_stair(changes: list[Change], plans: Plans, stairs: list[Flight]) -> None:
    """A stair that was recognised at the same place gives way, so that its width does not count twice."""
    changes = sorted(changes, key=lambda change: plans[change.deck].deck.z)
    for below, above in pairwise(changes):
        between = [f for f in stairs if (f.lower, f.upper) == (plans[below.deck], plans[above.deck])]
        there = [f for f in between if below.made(f.item) or _is_at(f.foot, below) or _is_at(f.head, above)]
        if not (own := next((flight for flight in there if below.made(flight.item)), None)):
            if not there:
                below.report(f"no flight could be made from here to deck '{above.deck}'")
            continue
        ends = (below, own.foot), (above, own.head)
        if off := [change for change, line in ends if not plans[change.deck].floors().nearest_edge(line)]:
            off[0].report("this end is at no edge of a floor")
            stairs.remove(own)
            continue
        own.item = replace(own.item, attributes=own.item.attributes | {"id": below.correction.id})
        stairs[:] = [f for f in stairs if f not in there or f.item.layer == CORRECTED_LAYER]


def _is_at(end: shapely.LineString, change: Change) -> bool:
    return change.shape.dwithin(end.centroid, 0.01) if change.shape.area else overlaps(end, change.shape)


def remove_stair(change: Change, plans: Plans, stairs: list[Flight], towers: list[dict[str, Any]]) -> None:
    """The flight with the nearest end on this deck, or the whole tower. Its well stays out of the floor."""
    plan = plans[change.deck]
    own = [each for each in stairs if plan in (each.lower, each.upper) and each.item.layer != CORRECTED_LAYER]
    ends = [(each.foot if each.lower is plan else each.head, each) for each in own]
    near = [
        (end, each) for end, each in ends if shapely.dwithin([end, each.well], change.shape, REACH_M).any()
    ]
    footprints = [(tower_footprint(each), each) for each in towers if plan.deck.id in each["decks"]]
    if tower := next((each for area, each in footprints if area.covers(change.shape)), None):
        towers.remove(tower)
        _free_landings(tower, plans)
    elif near:
        # Of a flight up and a flight down from the same line, the first goes.
        stairs.remove(
            min(near, key=lambda pair: (round(pair[0].distance(change.shape), 2), pair[1].upper is plan))[1]
        )
    else:
        change.report("there is no stair here")


def _free_landings(tower: dict[str, Any], plans: Plans) -> None:
    for room in (room for deck in tower["decks"] for room in plans[deck].rooms):
        if room.is_landing and tower_footprint(tower).covers(room.outline.centroid):
            room.is_landing, room.attributes = False, {"kind": "stair"}


def tower_footprint(entry: dict[str, Any]) -> shapely.Polygon:
    return shapely.LineString(entry["line"]).buffer(entry["length"], single_sided=True)
