"""From drawings to the content of a layout file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from evacsim.drawings.geometry import as_polygon, edges, is_closed, long_axis, polygons_in, tidy
from evacsim.drawings.items import Item, texts_of, with_role
from evacsim.drawings.mapping import MappingSpec, ShipSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.formats import read_drawing
from evacsim.drawings.recognising import naming
from evacsim.drawings.recognising.attributes import Ids, accepted
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.decks.sheets import split_into_decks
from evacsim.drawings.recognising.layers import roles
from evacsim.drawings.recognising.rooms.linework import Linework
from evacsim.drawings.recognising.stairs import flights, towers
from evacsim.drawings.recognising.stairs.symbols import TREAD_SPACING_M, Footprint, find_footprints
from evacsim.drawings.vocabulary import space_kind_of
from evacsim.drawings.writing.starter import no_mapping_fits
from evacsim.drawings.writing.yaml_text import points_of


def import_layout(
    paths: Sequence[Path], mapping: MappingSpec, units: str | None, starter: Path, notes: Notes
) -> dict[str, Any]:
    """If no layer holds a floor, writes a mapping to `starter` and raises InputError."""
    drawings = [read_drawing(path, notes) for path in paths]
    roles.note_unmatched_patterns(drawings, mapping, notes)
    usable = [roles.assign_roles(drawing, mapping, notes) for drawing in drawings]
    if unfit := [each for each, items in zip(drawings, usable, strict=True) if not roles.has_floor(items)]:
        raise no_mapping_fits(unfit, starter)
    for drawing, items in zip(drawings, usable, strict=True):
        drawing.items = items
    sheets = split_into_decks(drawings, mapping, units or mapping.units, notes)
    hull = next(filter(None, (with_role(sheet.items, "hull") for sheet in sheets)), [])
    try:
        with np.errstate(divide="ignore", invalid="ignore"):  # GEOS raises these flags on degenerate lines.
            plans = [DeckPlan.of(sheet, hull, mapping, notes) for sheet in sheets]
            layout = _particulars(plans, mapping, paths[0].stem, notes) | _contents(plans, mapping, notes)
    except shapely.errors.GEOSException as error:
        raise drawings[0].place.error(
            f"the lines cannot be made into rooms ({error})", "Clean up the drawing near that place."
        ) from None
    if "spaces" not in layout:
        found = "; ".join(notes.lines("problems") + notes.lines("assumed"))
        raise drawings[0].place.error(
            f"the lines enclose no room{f' ({found})' if found else ''}",
            "Check the units and the layers, and close the gaps in the outer wall.",
        )
    return layout


def _particulars(plans: list[DeckPlan], mapping: MappingSpec, name: str, notes: Notes) -> dict[str, Any]:
    items = [item for plan in plans for item in plan.items]
    head: dict[str, Any] = {"format": 1, "name": name}
    for item in texts_of(items, roles.SHIP_ROLE):
        head |= accepted(ShipSpec, {}, item.attributes, ShipSpec.model_fields, notes)
    head |= mapping.model_dump(include=set(ShipSpec.model_fields), exclude_none=True)
    if hull := _hull(with_role(items, "hull"), notes):
        head["hull"] = points_of(hull.exterior)[:-1]
    keys = {"id", "z", "height", "name"}
    return head | {"decks": [plan.deck.model_dump(include=keys, exclude_defaults=True) for plan in plans]}


def _hull(items: list[Item], notes: Notes) -> shapely.Polygon | None:
    work = Linework([])
    work.add([line for item in items if not is_closed(item) for line in edges(item.geometry)])
    areas = [area for item in items if is_closed(item) for area in tidy(as_polygon(item))]
    whole = shapely.union_all(areas + polygons_in(shapely.polygonize(work.chains)))
    if items and whole.is_empty:
        notes.add("left_out", "the hull, whose lines do not close")
    return max(tidy(whole), key=lambda area: area.area, default=None)


def _contents(plans: list[DeckPlan], mapping: MappingSpec, notes: Notes) -> dict[str, Any]:
    ids, used_rules = Ids(notes), set[int]()
    zones = naming.find_zones(plans)
    stairs, switchbacks = _find_stairs(plans)
    tower_entries = towers.link_towers(switchbacks, zones, ids)
    flights.cut_wells(stairs)
    has_way_out = _has_way_out(plans, mapping)
    for plan in plans:
        plan.fit_doors(
            outer_doors_are_exits=mapping.outer_doors == "exit" if mapping.outer_doors else not has_way_out
        )
    contents: dict[str, list] = {
        "spaces": [],
        "doors": [],
        "stairs": flights.stair_entries(stairs, ids),
        "towers": tower_entries,
        "craft": [],
    }
    for plan in plans:
        spaces = naming.space_entries(plan, zones, ids, used_rules)
        doors, craft = naming.fitting_entries(plan, ids, used_rules)
        for key, entries in (("spaces", spaces), ("doors", doors), ("craft", craft)):
            contents[key] += entries
        plan.note_separate_plans()
        if not plan.rooms:
            notes.add("problems", f"deck '{plan.deck.id}' has no rooms")
    for key, rules in (("spaces", mapping.spaces), ("craft", mapping.craft)):
        for number, rule in enumerate(rules, 1):
            if id(rule) not in used_rules:
                notes.add("problems", f"rule {number} under `{key}` in the mapping matches nothing")
    return {key: entries for key, entries in contents.items() if entries}


def _find_stairs(plans: list[DeckPlan]) -> tuple[list[flights.Flight], dict[DeckPlan, list[Footprint]]]:
    """The straight flights, and the footprints of the towers."""
    ends, straight, switchbacks = [], dict[DeckPlan, list[Footprint]](), {}
    for plan in plans:
        items = with_role(plan.items, "stairs")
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


def _has_way_out(plans: list[DeckPlan], mapping: MappingSpec) -> bool:
    """If the drawing shows exits, craft or stations, a door to nowhere is not one more way out."""
    items = [item for plan in plans for item in plan.items]
    names = (f"{item.text} {item.layer} {item.attributes.get('kind', '')}" for item in items)
    has_station = any(rule.kind == "assembly" for rule in mapping.spaces)
    return (
        bool(with_role(items, "exits", "craft"))
        or has_station
        or "assembly" in map(space_kind_of, set(names))
    )
