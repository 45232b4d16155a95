"""Find the stairs on every deck, and join the decks by them."""

from typing import Any

import shapely

from evacsim.drawings.geometry import long_axis
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.recognising.attributes import Ids
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs import flights, marks, towers
from evacsim.drawings.recognising.stairs.symbols import TREAD_SPACING_M, Footprint, find_footprints


def link_decks(
    plans: list[DeckPlan], zones: list[Item], ids: Ids
) -> tuple[list[flights.Flight], list[dict[str, Any]]]:
    """The stairs, and the entries of the towers. Their wells are cut from the decks' rooms."""
    stairs, switchbacks = _find_stairs(plans)
    tower_entries = towers.link_towers(switchbacks, zones, ids)
    flights.cut_wells(stairs)
    return stairs + marks.link_marks(plans), tower_entries


def _find_stairs(plans: list[DeckPlan]) -> tuple[list[flights.Flight], dict[DeckPlan, list[Footprint]]]:
    """The straight flights, and the footprints of the towers."""
    ends, straight, switchbacks = [], dict[DeckPlan, list[Footprint]](), {}
    for plan in plans:
        items = [item for item in with_role(plan.items, "stairs") if not marks.is_mark(item)]
        ends += [(plan, item) for item in items if flights.is_stair_end(item)]
        straight[plan], switchbacks[plan] = [], towers.tower_footprints(plan)
        for footprint in find_footprints([item for item in items if not flights.is_stair_end(item)]):
            axis, width_m = long_axis(shapely.MultiPoint(footprint.corners))
            if width_m < TREAD_SPACING_M:
                ends.append((plan, Item(axis, footprint.item.layer, attributes=footprint.item.attributes)))
            elif footprint.is_switchback:
                plan.notes.add(
                    "assumed", "stairs with two rows of treads, taken as towers", footprint.polygon
                )
                switchbacks[plan].append(footprint)
            else:
                straight[plan].append(footprint)
                if not footprint.is_rectangular:
                    text = "stairs that turn or are round, taken as straight; redraw them in the layout"
                    plan.notes.add("problems", text, footprint.polygon)
    return flights.pair_ends(ends) + flights.link_footprints(straight), switchbacks
