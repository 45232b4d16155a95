"""Lay the decks over each other."""

from dataclasses import dataclass

import numpy as np
import shapely

from evacsim.drawings.items import Item
from evacsim.drawings.mapping import DrawnDeckSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.matching import FAIR_SHARE, Features, Match, match
from evacsim.drawings.recognising.decks.sources import Source

# All engineering judgement. Decks lie over each other if they have this share of the smaller in common.
_OVERLAP = 0.02
# They are moved all the same if this share of their walls then agrees, which is this much more than before.
_GOOD_SHARE, _GAIN = 0.6, 0.2
_LONGEST_FLIGHT_M, _NO_SHIFT_M = 8.0, 0.05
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
        if any(
            _is_in_place(own, features[at], origins[at] * parts[at].scale)
            for at in settled
            if parts[at].deck.origin
        ):
            settled.append(index)
            continue
        by_nearness = sorted(settled, key=lambda each: abs(each - index))
        under = [at for at in by_nearness if _overlap(part, parts[at], own, features[at])]
        other = (under or by_nearness)[0]
        carried = origins[other] * parts[other].scale
        shift = _shift(parts[other], part, features[other], own, carried, notes.on_deck(part.deck.id))
        origin_m = carried - shift
        if carried.any() and not shift.any():
            notes.add("assumed", f"deck '{part.deck.id}' is moved with '{parts[other].deck.id}'")
        if np.hypot(*origin_m) > _NO_SHIFT_M:
            origins[index] = origin_m / part.scale
        settled.append(index)
    return origins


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
    found, names = match(fixed, own), f"deck '{part.deck.id}'"
    if np.hypot(*found.shift) <= _NO_SHIFT_M:
        return stay
    if np.hypot(*(found.shift - carried)) <= _NO_SHIFT_M and not found.is_weak:
        return carried
    if overlap and not _is_shifted(found, fixed, own):
        if found.fit.by_stairs and not found.fit_in_place.by_stairs and found.fit_in_place.walls < FAIR_SHARE:
            notes.add("problems", f"{names} stays as drawn, but fits '{base.deck.id}' badly; {_REMEDY}")
        return stay
    if not overlap and not found.fit.by_stairs and _is_a_flight_away(fixed, own):
        return stay
    names += ", which has no `origin`," if part.deck.window else ""
    by = "its stairs and " if found.fit.by_stairs else ""
    text = (
        f"{names} is moved by ({found.shift[0] + 0:.2f}, {found.shift[1] + 0:.2f}) m to lie on "
        f"'{base.deck.id}', where {by}{min(found.fit.walls, 1):.0%} of its walls agree"
    ).replace("-0.00", "0.00")
    if found.is_weak or ((overlap or part.deck.window) and not found.fit.by_stairs):
        doubt = (
            "Other places fit as well"
            if found.has_rival
            else "That is a weak match"
            if found.is_weak
            else "No stairs bear that out"
        )
        notes.add("problems", f"{text}. {doubt}: check it, or {_REMEDY}")
    else:
        notes.add("assumed", text)
    return found.shift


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


def _is_a_flight_away(fixed: Features, own: Features) -> bool:
    """Decks at either end of a flight need not overlap. Each then shows only its own end of it."""
    if not (0 < len(fixed.stairs) == len(own.stairs) < 4):
        return False
    ends = [shapely.multilinestrings(shapely.linestrings(each.stairs)) for each in (fixed, own)]
    return bool(ends[0].distance(ends[1]) <= _LONGEST_FLIGHT_M)
