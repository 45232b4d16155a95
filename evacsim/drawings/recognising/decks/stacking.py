"""Put the decks that were found in order, and give them their heights."""

import re
from collections import Counter

import numpy as np

from evacsim.drawings.mapping import DrawnDeckSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.finding import BY_FILE, BY_HEIGHT, BY_NAME, BY_PAGE, FoundDeck
from evacsim.drawings.recognising.decks.heights import HIGHEST_M, are_storeys
from evacsim.files.errors import Place

# Between decks whose heights nobody gives. Engineering judgement.
DECK_SPACING_M = 2.8
_BY_PLACE = {BY_FILE: "the order of the files", BY_PAGE: "the order of the pages"}

Stack = list[tuple[DrawnDeckSpec, FoundDeck]]


def stack(found: list[FoundDeck], spacing_m: float | None, notes: Notes) -> Stack:
    """From the lowest."""
    heights = [deck.z for deck in found if deck.z is not None]
    if len(heights) == len(found) and (are_storeys(heights) or found[0].how == BY_NAME):
        pairs = sorted(((_spec(deck, deck.z or 0.0), deck) for deck in found), key=lambda pair: pair[0].z)
        if len(found) > 1:
            listed = ", ".join(f"{spec.id} at {spec.z:g} m" for spec, _ in pairs)
            how = "are drawn at" if found[0].how in (BY_HEIGHT, BY_NAME) else "have in their captions"
            notes.add("assumed", f"the decks get the heights that they {how}: {listed}")
        return pairs
    found, step = _in_order(found, notes), spacing_m or DECK_SPACING_M
    if step * (len(found) - 1) > HIGHEST_M:
        raise (
            found[0]
            .shares[0][0]
            .drawing.place.error(
                f"{len(found)} decks {step:g} m apart are over {HIGHEST_M:g} m high",
                "Lower `deck_spacing_m`.",
            )
        )
    if len(found) > 1:
        text = f"from the lowest, {', '.join(deck.id for deck in found)} are put {step:g} m apart"
        if spacing_m:
            notes.add("assumed", text)
        else:
            remedy = "Give `deck_spacing_m`, or each its `z` under `decks`, in a mapping"
            notes.add("problems", f"the decks' heights are not given: {text}. {remedy}")
    return [(_spec(deck, round(level * step, 3)), deck) for level, deck in enumerate(found)]


def stack_as_listed(found: list[FoundDeck], listed: list[DrawnDeckSpec], place: Place, notes: Notes) -> Stack:
    """Pairs the mapping's decks with those found: by their ids, by the numbers in them, or in order."""
    by_id, ids = {deck.id: deck for deck in found}, [spec.id for spec in listed]
    if set(ids) <= set(by_id):
        for name in (name for name in by_id if name not in ids):
            notes.add("problems", f"deck '{name}' is drawn, but is left out as it is not under `decks`")
        return [(spec, by_id[spec.id]) for spec in listed]
    if len(listed) != len(found):
        raise place.error(
            f"the mapping lists the decks {', '.join(ids)}, but no deck has any walls under such a name; "
            f"those found are {', '.join(by_id)}",
            "Use those ids, or give each deck its `file`, `page`, `layers` or `window`.",
        )
    by_number = {_numbers(deck.id): deck for deck in found}
    if len(by_number) == len(found) and set(by_number) == set(map(_numbers, ids)):
        pairs = [(spec, by_number[_numbers(spec.id)]) for spec in listed]
    elif found[0].how in _BY_PLACE:
        pairs = list(zip(listed, found, strict=True))
    else:
        lowest_first = [deck for _, deck in stack(found, DECK_SPACING_M, Notes())]
        pairs = list(zip(sorted(listed, key=lambda spec: spec.z), lowest_first, strict=True))
    is_crossed = any(spec.id in by_id and spec.id != deck.id for spec, deck in pairs)
    is_guess = is_crossed or not all(
        deck.caption or deck.z is not None or deck.how in _BY_PLACE for deck in found
    )
    text = ", ".join(f"{spec.id} is '{deck.id}'" for spec, deck in pairs)
    notes.add("problems" if is_guess else "assumed", f"the mapping's decks are taken in order: {text}")
    return pairs


def _spec(deck: FoundDeck, z: float) -> DrawnDeckSpec:
    return DrawnDeckSpec(id=deck.id, z=z, name=deck.caption.text if deck.caption else "")


def _numbers(name: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", name)))


def _in_order(found: list[FoundDeck], notes: Notes) -> list[FoundDeck]:
    """Decks whose captions give no order keep their places among the others."""
    if len(found) < 2 or any(deck.how == BY_NAME for deck in found):
        return found
    ranks = {deck: deck.caption.rank for deck in found if deck.caption and deck.caption.rank}
    series = Counter(series for series, _ in ranks.values()).most_common(1)
    known = {deck: rank[1] for deck, rank in ranks.items() if rank[0] == series[0][0]}
    place = _BY_PLACE.get(found[0].how, "their places on the sheet, from the bottom left")
    if found[0].how == BY_FILE and len(known) < len(found):
        is_series = len({re.sub(r"\d+", "#", deck.id) for deck in found}) == 1
        notes.add("assumed", f"the decks are ordered by {'the numbers of the files' if is_series else place}")
        return sorted(found, key=lambda deck: _numbers(deck.id)) if is_series else found
    if len(set(known.values())) < 2:
        text = f"no captions give the decks' order, so it is taken from {place}"
        notes.add("problems", f"{text}. Check that each is a deck, and give each its `z` in a mapping")
        return found
    steps = np.diff(np.round([known[deck] for deck in found if deck in known], 1))
    is_in_line = bool((steps >= 0).all() or (steps <= 0).all())
    found = found[::-1] if np.sign(steps).sum() < 0 else found
    ranked = [deck for deck in found if deck in known]
    if not is_in_line or not steps.any():
        ranked.sort(key=lambda deck: known[deck])
    text = "the decks are ordered by their " + ("names" if found[0].how == BY_FILE else "captions")
    if others := [deck.id for deck in found if deck not in known]:
        text += (
            f", and {', '.join(others)} by {'its place' if len(others) == 1 else 'their places'} among them"
        )
    notes.add("assumed" if is_in_line or not others else "problems", text)
    return [ranked.pop(0) if deck in known else deck for deck in found]
