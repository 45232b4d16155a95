"""Share a drawing's items among the decks, and bring them to the ship's axes in metres."""

import math
import re
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np
import shapely

from evacsim.drawings.geometry import CURVE_TOLERANCE_M
from evacsim.drawings.items import MOST_DECKS, Drawing, Item
from evacsim.drawings.mapping import DrawnDeckSpec, MappingSpec, matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.placement import Placement
from evacsim.drawings.reading.projection import to_local_plane
from evacsim.drawings.recognising.attributes import accepted
from evacsim.drawings.recognising.decks.numbered_layers import note_numbered_layers, with_numbers_as_decks
from evacsim.drawings.recognising.decks.units import find_scale, is_in_degrees
from evacsim.drawings.recognising.decks.views.strays import SHIP_WIDE_ROLES, core_bounds, without_strays
from evacsim.drawings.recognising.decks.views.strokes import Strokes
from evacsim.drawings.recognising.layers.roles import DECK_ROLE, has_floor
from evacsim.drawings.vocabulary import DECK_NAMES, deck_of
from evacsim.ship.shapes import LONGEST_SPACE_M

# Between decks whose heights nobody gives. Engineering judgement.
DECK_SPACING_M = 2.8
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
    drawings: list[Drawing], mapping: MappingSpec, units: str | None, notes: Notes
) -> list[Sheet]:
    """From the lowest deck up. The drawings' items must have their roles."""
    decks = mapping.decks or _marked_decks(drawings, notes) or _guessed_decks(drawings, notes)
    sheets = [Sheet(deck) for deck in decks]
    if len({deck.window for deck in decks if deck.window and not deck.origin}) > 1:
        notes.add(
            "problems", "decks with a `window` but no `origin` do not lie over each other; give each one"
        )
    anchor: list[np.ndarray] = []  # All files in degrees share the first one's plane.
    for number, drawing in enumerate(drawings):
        own = [
            sheet for index, sheet in enumerate(sheets) if _is_in_file(sheet, index, number, drawings, sheets)
        ]
        shares = _share(drawing, [sheet.deck for sheet in own], notes)
        if not (cores := [core_bounds(items) for items in shares if has_floor(items)]):
            raise drawing.place.error(
                "no deck has any walls or rooms in this file",
                "Check each deck's `file`, `layers` and `window` (in drawing units) in the mapping.",
            )
        is_geographic = drawing.is_gis and all(map(is_in_degrees, cores))
        if is_geographic and units:
            notes.add("assumed", f"{drawing.path.name} gives positions on the globe, so {units} is not used")
        if is_geographic:
            anchor = anchor or [cores[0].mean(axis=0)]
            where = "longitude {:.6f}, latitude {:.6f}".format(*anchor[0])
            notes.add(
                "assumed", f"{drawing.path.name} is in degrees, projected to metres east and north of {where}"
            )
        length = max(np.ptp(core, axis=0).max() for core in cores)
        strokes = Strokes.of(drawing.items)
        scale = (
            1.0
            if is_geographic
            else find_scale(drawing, strokes, lambda _, at=length: at, mapping.scale, units, notes)
        )
        for sheet, items in zip(own, shares, strict=True):
            items = without_strays(items, notes)
            if is_geographic:
                origin = np.array(sheet.deck.origin or anchor[0])
                items = [item.moved(lambda xy, at=origin: to_local_plane(xy, at)) for item in items]  # type: ignore[misc]
            shift = np.array((0, 0) if is_geographic else sheet.deck.origin or (0, 0))
            placement = Placement.of(shift, scale, mapping.bow_deg, is_y_down=drawing.is_y_down)
            sheet.sources.append((drawing, placement))
            items = _in_ship_axes(items, placement)
            sheet.items += _within_limits(items, notes)
    return sorted(sheets, key=lambda sheet: sheet.deck.z)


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


def _guessed_decks(drawings: list[Drawing], notes: Notes) -> list[DrawnDeckSpec]:
    names: list[str] = []
    for drawing in drawings:
        drawing.items = with_numbers_as_decks(drawing.items)
        found = {_deck_named_by(item) for item in drawing.items if has_floor([item])}
        if "" in found:  # Then a layer such as CAR_DECK is likelier a room than a deck.
            found -= set(DECK_NAMES)
        if len(found - {""}) < 2 and not (len(drawings) == 1 and all(item.deck for item in drawing.items)):
            note_numbered_layers(drawing, notes)
            stem = re.sub(r"\W+", "_", drawing.path.stem.lower())[:60] if len(drawings) > 1 else "main"
            name = f"{stem}_{len(names) + 1}" if stem in names else stem
            drawing.items, found = [replace(item, deck=name) for item in drawing.items], {name}
        else:
            drawing.items = [replace(item, deck=_deck_named_by(item)) for item in drawing.items]
        order = {name: place for place, name in enumerate(drawing.deck_order)}
        names += sorted(found - {"", *names}, key=lambda name: (order.get(name, 0), _by_number(name)))
    if len(names) > MOST_DECKS:
        raise drawings[0].place.error(
            f"there are over {MOST_DECKS} decks", "List the real ones in a mapping."
        )
    heights_m = {name: z for drawing in drawings for name, z in drawing.deck_heights_m.items()}
    if set(names) <= set(heights_m):
        return [DrawnDeckSpec(id=name, z=heights_m[name]) for name in names]
    if len(names) > 1:
        notes.add(
            "problems",
            f"the decks' heights are not given: from the lowest, {', '.join(names)} are put "
            f"{DECK_SPACING_M} m apart. Give each its `z` under `decks` in a mapping",
        )
    return [DrawnDeckSpec(id=name, z=round(level * DECK_SPACING_M, 3)) for level, name in enumerate(names)]


def _deck_named_by(item: Item) -> str:
    return item.deck[:60] or deck_of(item.layer)


def _by_number(name: str) -> tuple[float, str]:
    number = re.search(r"(^-)?\d+", name)
    return int(number[0]) if number else DECK_NAMES.index(name) if name in DECK_NAMES else math.inf, name


def _is_in_file(sheet: Sheet, index: int, number: int, drawings: list[Drawing], sheets: list[Sheet]) -> bool:
    if sheet.deck.file:
        return matches(drawings[number].path.name, [re.split(r"[/\\]", sheet.deck.file)[-1]])
    is_told_apart = any(each.deck.layers or each.deck.window for each in sheets)
    is_named = any(item.deck for item in drawings[number].items)
    return index == number or len(drawings) != len(sheets) or is_told_apart or is_named


def _share(drawing: Drawing, decks: list[DrawnDeckSpec], notes: Notes) -> list[list[Item]]:
    """Each deck's items. A hull or zones that no deck claims go with the first."""
    shares: list[list[Item]] = [[] for _ in decks]
    for item in drawing.items:
        owners = [index for index, deck in enumerate(decks) if _claims(deck, item, len(decks) == 1)]
        if not owners and decks and item.role in SHIP_WIDE_ROLES and not decks[0].window:
            owners = [0]
        if not owners and decks and item.role in ("stairs", "towers") and not (item.deck or decks[0].window):
            notes.add("assumed", f"layer '{item.layer}' belongs to no one deck, so it is taken on all")
            owners = list(range(len(decks)))
        for index in owners:
            shares[index].append(item)
        if not owners and item.role != DECK_ROLE:
            section = "left_out" if item.is_point else "problems"
            notes.add(section, f"entities of layer '{item.layer}' that are on no deck", count=1)  # type: ignore[arg-type]
    return shares


def _claims(deck: DrawnDeckSpec, item: Item, is_alone: bool) -> bool:
    if deck.layers and not matches(item.layer, deck.layers):
        return False
    if deck.window:
        x0, y0, x1, y1 = item.geometry.bounds
        xs, ys = sorted(deck.window[::2]), sorted(deck.window[1::2])
        return xs[0] <= x0 and x1 <= xs[1] and ys[0] <= y0 and y1 <= ys[1]
    return bool(deck.layers) or deck.id in (item.deck, _deck_named_by(item)) or (is_alone and not item.deck)


def _within_limits(items: list[Item], notes: Notes) -> list[Item]:
    boxes = shapely.bounds([item.geometry for item in items]).reshape(-1, 2, 2)
    fits = ((np.ptp(boxes, axis=1) <= LONGEST_SPACE_M) & (np.abs(boxes).max(axis=1) < FARTHEST_M)).all(axis=1)
    for item in compress(items, ~fits):
        text = f"entities of layer '{item.layer}' too large or too far out for a layout, left out"
        notes.add("problems", text, count=1)
    return list(compress(items, fits))


def _in_ship_axes(items: list[Item], placement: Placement) -> list[Item]:
    moved = [item.moved(placement.to_ship, placement.scale) for item in items]
    return [
        replace(item, geometry=item.geometry.simplify(CURVE_TOLERANCE_M))
        if shapely.get_num_coordinates(item.geometry) > 5 and "id" not in item.attributes
        else item
        for item in moved
    ]
