"""Lay the decks over each other."""

from dataclasses import dataclass

import numpy as np
import shapely

from evacsim.drawings.geometry import polygons_in
from evacsim.drawings.items import Item
from evacsim.drawings.mapping import DrawnDeckSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.matching import FAIR_SHARE, Features, Match, match
from evacsim.drawings.recognising.decks.sources import Source

# All engineering judgement. Decks lie over each other if they have this share of the smaller in common.
_OVERLAP = 0.02
# They are moved all the same if this share of their walls then agrees, which is this much more than before.
_GOOD_SHARE, _GAIN = 0.6, 0.2
_LONGEST_FLIGHT_M, _TREAD_M, _NO_SHIFT_M = 8.0, 0.3, 0.05
_REMEDY = "give each deck its `origin` in a mapping"


@dataclass(eq=False)
class DeckPart:
    """A deck's items in one drawing, in that drawing's coordinates."""

    deck: DrawnDeckSpec
    source: Source
    items: list[Item]
    is_apart: bool = False  # one of the plans side by side, whatever loose lines reach over from it

    @property
    def scale(self) -> float:
        return self.source.scale


def find_origins(parts: list[DeckPart], notes: Notes) -> list[np.ndarray]:
    """For the first part of each deck, from the lowest. The first stays, unless another has an `origin`."""
    origins = [np.array(part.deck.origin or (0.0, 0.0)) for part in parts]
    if len(parts) < 2 or all(part.deck.origin or part.source.is_geographic for part in parts):
        return origins
    features = [Features.of(part.items, part.scale) for part in parts]
    usable = [index for index, each in enumerate(features) if each.footprint.area]
    settled = [index for index in usable if parts[index].deck.origin] or usable[:1]
    for index in sorted(set(usable) - set(settled), key=lambda each: abs(each - settled[0])):
        part, own = parts[index], features[index]
        by_nearness = sorted(settled, key=lambda each: abs(each - index))
        under = [at for at in by_nearness if _overlap(part, parts[at], own, features[at])]
        other = (under or by_nearness)[0]
        carried = origins[other] * parts[other].scale
        if parts[other].deck.origin and _stays_by(part, own, features[other], carried):
            settled.append(index)
            continue
        shift = _shift(parts[other], part, features[other], own, carried, notes.on_deck(part.deck.id))
        origin_m = carried - shift
        if carried.any() and not shift.any():
            notes.add("assumed", f"deck '{part.deck.id}' is moved with '{parts[other].deck.id}'")
        if np.hypot(*origin_m) > _NO_SHIFT_M:
            origins[index] = origin_m / part.scale
        settled.append(index)
    return origins


def _stays_by(part: DeckPart, own: Features, fixed: Features, origin_m: np.ndarray) -> bool:
    """Beside a deck that has an `origin`, having none may mean [0, 0]. Only a sure match says otherwise."""
    if part.is_apart or not _is_in_place(own, fixed, origin_m):
        return False
    found = match(fixed, own)
    is_sure = not found.is_weak and (found.fit.by_stairs or np.hypot(*found.shift) <= _NO_SHIFT_M)
    return not is_sure or bool(np.hypot(*(found.shift - origin_m)) <= _NO_SHIFT_M)


def _overlap(part: DeckPart, base: DeckPart, own: Features, other: Features) -> bool:
    return not (part.is_apart or base.is_apart) and _is_in_place(own, other, np.zeros(2))


def _is_in_place(own: Features, other: Features, origin_m: np.ndarray) -> bool:
    placed = shapely.transform(other.footprint, lambda points: points - origin_m)
    return bool(own.footprint.intersection(placed).area > _OVERLAP * min(own.footprint.area, placed.area))


def _shift(
    base: DeckPart, part: DeckPart, fixed: Features, own: Features, carried: np.ndarray, notes: Notes
) -> np.ndarray:
    """In metres, from where the deck is drawn to where it lies on the other as that one is drawn.

    `carried` is the shift that would leave it where it is, once the other has been moved.
    """
    overlap = _overlap(part, base, own, fixed)
    first, second, stay = base.source.drawing, part.source.drawing, np.zeros(2)
    is_in_place = (first is second and (overlap or second.is_gis)) or (second.is_gis and overlap)
    if (is_in_place and not part.deck.window) or first.is_y_down != second.is_y_down:
        return stay
    found = match(fixed, own)
    if np.hypot(*found.shift) <= _NO_SHIFT_M:
        return stay
    if np.hypot(*(found.shift - carried)) <= _NO_SHIFT_M and not found.is_weak:
        return carried
    fits_in_place = found.fit_in_place.by_stairs or found.fit_in_place.walls >= FAIR_SHARE
    # Neither the place on a page nor one beside a deck that was itself astray says much.
    is_loose = (second.is_page or carried.any()) and not fits_in_place
    if overlap and not _is_shifted(found, fixed, own) and not (is_loose and found.fit.by_stairs):
        is_doubtful = is_loose or (found.fit.by_stairs and not fits_in_place)
    elif not (overlap or part.is_apart or part.deck.window) and _is_a_flight_away(fixed, own, found):
        is_doubtful = False
    elif first is second and found.is_weak and not (part.is_apart or part.deck.window):
        is_doubtful = True
    else:
        _note_shift(base, part, found, notes, needs_stairs=overlap or bool(part.deck.window))
        return found.shift
    if is_doubtful:
        text = (
            f"deck '{part.deck.id}' stays where it is drawn, but has little in common with '{base.deck.id}'"
        )
        notes.add("problems", f"{text} there; check it, or {_REMEDY}")
    return stay


def _note_shift(base: DeckPart, part: DeckPart, found: Match, notes: Notes, *, needs_stairs: bool) -> None:
    name = f"deck '{part.deck.id}'" + (", which has no `origin`," if part.deck.window else "")
    x, y = found.shift.round(2) + 0.0
    shared = f"{'its stairs and ' if found.fit.by_stairs else ''}{min(found.fit.walls, 1):.0%} of its walls"
    text = f"{name} is moved by ({x:.2f}, {y:.2f}) m to lie on '{base.deck.id}', where {shared} agree"
    if found.has_rival:
        doubt = "Other places fit as well"
    elif found.is_weak or (needs_stairs and not found.fit.by_stairs):
        doubt = "That is a weak match"
    else:
        notes.add("assumed", text)
        return
    notes.add("problems", f"{text}. {doubt}: check it, or {_REMEDY}")


def _is_shifted(found: Match, fixed: Features, own: Features) -> bool:
    """Of decks that overlap. One that stands wholly on the other may well be a deckhouse in its place."""
    before, after = found.fit_in_place, found.fit
    if before.by_stairs and (before.stairs or 0) > (after.stairs or 0) - _GAIN:
        return False
    if after.by_stairs:
        return after.walls > before.walls + _GAIN / 2 and after.walls >= FAIR_SHARE
    small, large = sorted((fixed.footprint, own.footprint), key=lambda shape: shape.area)
    is_within = large.buffer(_NO_SHIFT_M).covers(small)
    return not is_within and after.walls >= _GOOD_SHARE and after.walls > before.walls + _GAIN


def _is_a_flight_away(fixed: Features, own: Features, found: Match) -> bool:
    """Decks need not overlap if a flight spans the gap between them, or each shows its own end of one."""
    first, second = (shapely.multilinestrings(shapely.linestrings(each.stairs)) for each in (fixed, own))
    flights = polygons_in(shapely.GeometryCollection([first, second]).buffer(_TREAD_M, quad_segs=1))
    if any(flight.intersects(fixed.footprint) and flight.intersects(own.footprint) for flight in flights):
        return True
    are_ends = 0 < len(fixed.stairs) == len(own.stairs) < 4 and not found.fit.by_stairs
    return bool(are_ends and first.distance(second) <= _LONGEST_FLIGHT_M)
