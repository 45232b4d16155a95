"""Share a drawing's items among decks that are told by their files, pages, layers, windows or names."""

import re

import numpy as np
import shapely

from evacsim.drawings.items import Drawing, Item
from evacsim.drawings.mapping import DrawnDeckSpec, matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.views.strays import SHIP_WIDE_ROLES
from evacsim.drawings.recognising.layers.roles import DECK_ROLE
from evacsim.drawings.vocabulary import deck_of
from evacsim.files.errors import InputError


def deck_named_by(item: Item) -> str:
    return item.deck[:60] or deck_of(item.layer)


def name_of(drawing: Drawing) -> str:
    return drawing.path.name + (f", page {drawing.page}" if drawing.page else "")


def no_floor_in(drawing: Drawing) -> InputError:
    return drawing.place.error(
        "no deck has any walls or rooms in this file",
        "Check each deck's `file`, `page`, `layers` and `window` (in drawing units) in the mapping.",
    )


def decks_in(drawings: list[Drawing], number: int, decks: list[DrawnDeckSpec]) -> list[DrawnDeckSpec]:
    """Those that are sought in one of the drawings. As many decks as drawings are one in each."""
    drawing = drawings[number]
    is_told_apart = any(deck.layers or deck.window for deck in decks)
    is_anywhere = is_told_apart or len(drawings) != len(decks) or any(item.deck for item in drawing.items)
    return [
        deck
        for index, deck in enumerate(decks)
        if (not deck.file or matches(drawing.path.name, [re.split(r"[/\\]", deck.file)[-1]]))
        and (not deck.page or deck.page == (drawing.page or 1))
        and (deck.file or deck.page or is_anywhere or index == number)
    ]


def share(items: list[Item], decks: list[DrawnDeckSpec], notes: Notes) -> list[list[Item]]:
    """Each deck's items. A hull or zones that no deck claims go with the first."""
    shares: list[list[Item]] = [[] for _ in decks]
    claims = np.array([_claims(deck, items, len(decks) == 1) for deck in decks]).reshape(
        len(decks), len(items)
    )
    for item, claimed in zip(items, claims.T.tolist(), strict=True):
        owners = [index for index, is_own in enumerate(claimed) if is_own]
        if not owners and decks and item.role in SHIP_WIDE_ROLES and not decks[0].window:
            owners = [0]
        if not owners and decks and item.role in ("stairs", "towers") and not (item.deck or decks[0].window):
            notes.add("assumed", f"layer '{item.layer}' belongs to no one deck, so it is taken on all")
            owners = list(range(len(decks)))
        for index in owners:
            shares[index].append(item)
        if not owners and item.role != DECK_ROLE:
            text = f"entities of layer '{item.layer}' that are on no deck"
            notes.add("left_out" if item.is_point else "problems", text, count=1)
    return shares


def _claims(deck: DrawnDeckSpec, items: list[Item], is_alone: bool) -> np.ndarray:
    claims = np.ones(len(items), dtype=bool)
    if deck.layers:
        layers = {layer for layer in {item.layer for item in items} if matches(layer, deck.layers)}
        claims &= [item.layer in layers for item in items]
    if deck.window:
        low, high = np.sort(np.reshape(deck.window, (2, 2)), axis=0)
        boxes = shapely.bounds([item.geometry for item in items]).reshape(-1, 2, 2)
        claims &= ((low <= boxes) & (boxes <= high)).all(axis=(1, 2))
    if deck.layers or deck.window:
        return claims
    return np.array([deck.id in (i.deck, deck_named_by(i)) or (is_alone and not i.deck) for i in items], bool)
