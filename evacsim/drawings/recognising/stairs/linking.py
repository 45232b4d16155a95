"""Find the stairs on every deck, and join the decks by them."""

from typing import Any

import shapely

from evacsim.drawings.geometry import long_axis
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.attributes import Ids
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs import flights, marks, towers
from evacsim.drawings.recognising.stairs.ends import Taken
from evacsim.drawings.recognising.stairs.outlines import outlined_stairway
from evacsim.drawings.recognising.stairs.stairways import Stairway, find_stairways, is_flight
from evacsim.drawings.recognising.stairs.symbols import TREAD_SPACING_M, Footprint, find_footprints
from evacsim.drawings.recognising.stairs.treads.evidence import LABEL_REACH_M
from evacsim.drawings.recognising.stairs.wells import link_stairways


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
