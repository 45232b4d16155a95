"""Share a drawing's items among the decks, and bring them to the ship's axes in metres."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np
import shapely

from evacsim.drawings.geometry import CURVE_TOLERANCE_M
from evacsim.drawings.items import Drawing, Item
from evacsim.drawings.mapping import DrawnDeckSpec, MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.placement import GeographicPlacement, Placement
from evacsim.drawings.recognising.attributes import accepted
from evacsim.drawings.recognising.decks.finding import ON_A_SHEET, find_decks
from evacsim.drawings.recognising.decks.lining_up import DeckPart, find_origins
from evacsim.drawings.recognising.decks.sharing import deck_named_by, decks_in, name_of, no_floor_in, share
from evacsim.drawings.recognising.decks.sources import Source, settle
from evacsim.drawings.recognising.decks.stacking import Stack, stack, stack_as_listed
from evacsim.drawings.recognising.decks.views.strays import without_strays
from evacsim.drawings.recognising.layers.roles import DECK_ROLE, has_floor
from evacsim.ship.reading.shapes import LONGEST_SPACE_M

FARTHEST_M = 9e7


@dataclass
class Sheet:
    """One deck's part of the drawings."""

    deck: DrawnDeckSpec
    items: list[Item] = field(default_factory=list)
    sources: list[tuple[Drawing, Placement]] = field(default_factory=list)

    @property
    def placement(self) -> Placement:
        """Of its first drawing. Positions in a mapping refer to that one."""
        return self.sources[0][1] if self.sources else Placement()


def split_into_decks(
    drawings: list[Drawing],
    mapping: MappingSpec,
    units: str | None,
    notes: Notes,
    as_read: Sequence[Drawing] = (),
) -> list[Sheet]:
    """From the lowest deck up. The items must have their roles; `as_read` has the ignored texts too."""
    marked = _marked_decks(drawings, notes)
    listed = mapping.decks or marked
    sought: dict[Source, list[DrawnDeckSpec]] = {}
    for number, (drawing, whole) in enumerate(zip(drawings, as_read or drawings, strict=True)):
        own = decks_in(drawings, number, listed)
        if listed and not own and drawing.page and any(deck.page for deck in listed):
            notes.add("left_out", f"{name_of(drawing)}, which is no deck's `page`")
        else:
            texts = [item for item in whole.items if item.text and item.is_point and not item.is_hidden]
            sought[Source.of(drawing, texts, own, notes)] = own
    if not sought:
        raise no_floor_in(drawings[0])
    settle([*sought], mapping, units, notes)
    parts = _parts(sought, listed, mapping.deck_spacing_m, notes)
    decks = {deck.id: deck for deck in listed or [part.deck for part in parts]}
    sheets = {name: Sheet(deck) for name, deck in sorted(decks.items(), key=lambda pair: pair[1].z)}
    firsts = [first for name in sheets if (first := next((p for p in parts if p.deck.id == name), None))]
    origins = (
        [np.array(part.deck.origin or (0, 0)) for part in firsts] if marked else find_origins(firsts, notes)
    )
    origins_m = {part.deck.id: origin * part.scale for part, origin in zip(firsts, origins, strict=True)}
    anchor = _anchor([*sought], notes)
    for part in parts:
        sheet, items = sheets[part.deck.id], part.items
        origin = np.array(part.deck.origin or origins_m[part.deck.id] / part.scale)
        placement = Placement.of(origin, part.scale, mapping.bow_deg, is_y_down=part.source.drawing.is_y_down)
        if part.source.is_geographic:
            placement = GeographicPlacement(
                matrix=placement.matrix, anchor=np.array(part.deck.origin or anchor)
            )
        sheet.sources.append((part.source.drawing, placement))
        sheet.items += _within_limits(_in_ship_axes(items, placement), notes)
    for source in sought:
        _note_remarks(source, [*sheets.values()], notes)
    return [*sheets.values()]


def _marked_decks(drawings: list[Drawing], notes: Notes) -> list[DrawnDeckSpec]:
    """Those of an export."""
    decks = {}
    for item in (item for drawing in drawings for item in drawing.items if item.role == DECK_ROLE):
        base, keys = {"id": "deck", "z": 0.0}, ("id", "z", "height", "name")
        deck = DrawnDeckSpec.model_validate(
            base | accepted(DrawnDeckSpec, base, item.attributes, keys, notes)
        )
        decks[deck.id] = deck
    return list(decks.values())


def _parts(
    sought: dict[Source, list[DrawnDeckSpec]],
    listed: list[DrawnDeckSpec],
    spacing_m: float | None,
    notes: Notes,
) -> list[DeckPart]:
    if not listed:
        return _parts_of(stack(find_decks([*sought], notes), spacing_m, notes))
    is_placed = any(deck.file or deck.page for deck in listed)
    if not is_placed and (found := _found_as_listed([*sought], listed, notes)):
        return found
    parts = []
    for source, decks in sought.items():
        if any(deck.file or deck.page for deck in decks) and (
            found := _found_as_listed([source], decks, notes)
        ):
            parts += found
            continue
        shares = share(source.items, decks, notes)
        if not any(map(has_floor, shares)):
            raise no_floor_in(source.drawing)
        if not source.survey:
            shares = [without_strays(items, notes) for items in shares]
        parts += [DeckPart(deck, source, items) for deck, items in zip(decks, shares, strict=True)]
    return parts


def _found_as_listed(sources: list[Source], listed: list[DrawnDeckSpec], notes: Notes) -> list[DeckPart]:
    """Where the mapping gives only ids and heights, and the items do not bear those ids themselves."""
    ids = {deck.id for deck in listed}
    items = [item for source in sources for item in source.items]
    is_stated = any(item.role == DECK_ROLE or item.deck in ids for item in items)
    # One layer called L5 does not make the drawing one with a layer for each deck.
    is_named = len(ids & set(map(deck_named_by, items))) >= min(2, len(ids))
    if is_stated or is_named or any(deck.layers or deck.window for deck in listed):
        return []
    if len(listed) == 1:  # A lone deck takes all, unless it picks one of several plans.
        found = find_decks([replace(each, sorting=each.sorting.copy()) for each in sources], Notes())
        if len(found) < 2 or not any(deck.id in ids and deck.caption for deck in found):
            return []
    return _parts_of(stack_as_listed(find_decks(sources, notes), listed, sources[0].drawing.place, notes))


def _parts_of(decks: Stack) -> list[DeckPart]:
    return [
        DeckPart(spec, source, items, found.how == ON_A_SHEET)
        for spec, found in decks
        for source, items in found.shares
    ]


def _anchor(sources: list[Source], notes: Notes) -> np.ndarray:
    """All files in degrees share the first one's plane."""
    geographic = [source for source in sources if source.is_geographic]
    anchor = geographic[0].cores[0].mean(axis=0) if geographic else np.zeros(2)
    for source in geographic:
        where = "metres east and north of longitude {:.6f}, latitude {:.6f}".format(*anchor)
        notes.add("assumed", f"{source.drawing.path.name} is in degrees, projected to {where}")
    return anchor


def _note_remarks(source: Source, sheets: list[Sheet], notes: Notes) -> None:
    """Each is shown with the deck that is drawn nearest to it."""
    own = [(sheet, at) for sheet in sheets for drawing, at in sheet.sources if drawing is source.drawing]
    extents = [
        shapely.box(*shapely.total_bounds([i.geometry for i in sheet.items]))
        for sheet, _ in own
        if sheet.items
    ]
    for section, text, shape in source.sorting.remarks:
        places = [(sheet.deck.id, shapely.transform(shape, at.to_ship)) for sheet, at in own if sheet.items]
        distances = [extent.distance(place) for extent, (_, place) in zip(extents, places, strict=True)]
        deck, place = places[int(np.argmin(distances))] if places else ("", None)
        notes.on_deck(deck).add(section, text, place)


def _within_limits(items: list[Item], notes: Notes) -> list[Item]:
    boxes = shapely.bounds([item.geometry for item in items]).reshape(-1, 2, 2)
    fits = ((np.ptp(boxes, axis=1) <= LONGEST_SPACE_M) & (np.abs(boxes).max(axis=1) < FARTHEST_M)).all(axis=1)
    for item in compress(items, ~fits):
        text = f"entities of layer '{item.layer}' too large or too far out for a layout, left out"
        notes.add("problems", text, count=1)
    return list(compress(items, fits))


def _in_ship_axes(items: list[Item], placement: Placement) -> list[Item]:
    shapes = shapely.transform(np.array([item.geometry for item in items], dtype=object), placement.to_ship)
    is_drawn = np.array(["id" not in item.attributes for item in items], dtype=bool)
    is_curve = is_drawn & (shapely.get_num_coordinates(shapes) > 5)
    shapes[is_curve] = shapely.simplify(shapes[is_curve], CURVE_TOLERANCE_M)
    arcs = iter(shapely.transform([arc for item in items for arc in item.arcs], placement.to_ship))
    scale = placement.scale
    return [
        replace(item, geometry=shape, arcs=tuple(next(arcs) for _ in item.arcs), size=item.size * scale)
        for item, shape in zip(items, shapes, strict=True)
    ]
