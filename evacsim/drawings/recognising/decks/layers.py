"""Layers such as 05_WALLS and 06_WALLS, or GF_WALLS and FF_WALLS, which may be decks or sorts of wall."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES
from evacsim.drawings.vocabulary import deck_of, has_word, words

_NUMBERED = re.compile(r"\D*(\d{1,3})\D*")
# WALL-A15 is a fire class, and WALL-100 a thickness.
_FIRE_CLASS, _HIGHEST_DECK = "[abc] (0|15)", 25
# The share of their extents that two decks have in common. Engineering judgement.
_OVERLAP = 0.5
# Of the longest lines of the largest deck. Engineering judgement.
_LEAST_REACH = 0.2
# From the lowest.
_STOREYS = {
    "basement": "basement|ug|kg|keller|sous sol",
    "ground": "ground|gf|eg|erdgeschoss|rdc|pb|bg",
    "first": "first|ff|og|obergeschoss",
    "second": "second|sf",
    "third": "third",
    "top": "attic|dg|dachgeschoss",
}


def with_numbers_as_decks(items: list[Item]) -> list[Item]:
    """They are decks if they lie over each other, and the layers of another role are numbered alike."""
    if any(item.deck or deck_of(item.layer) for item in items):
        return items
    numbers = {number for series in _stacked(items) for number in series}
    others = _series([item for item in items if item.role not in FLOOR_ROLES])
    decks = {layer: f"d{_number(layer)}" for layer in {i.layer for i in items} if _number(layer) in numbers}
    if any(len(numbers & set(series)) > 1 for series in others) and all(
        item.layer in decks for item in with_role(items, *FLOOR_ROLES)
    ):
        return [replace(item, deck=decks.get(item.layer, "")) for item in items]
    return items


def with_prefixes_as_decks(items: list[Item]) -> list[Item]:
    """As in EG_WAND and OG_WAND, where the words that differ name two decks that lie over each other."""
    if any(item.deck or deck_of(item.layer) for item in with_role(items, *FLOOR_ROLES)):
        return items
    decks = {layer: _storey(layer) for layer in {item.layer for item in items}}
    floors = defaultdict(list)
    for item in with_role(items, *FLOOR_ROLES):
        floors[decks[item.layer]].append(item)
    if "" in floors or len(floors) < 2 or not _overlap(list(floors.values())):
        return items
    return [replace(item, deck=decks[item.layer] if decks[item.layer] in floors else "") for item in items]


def storey_rank(deck: str) -> float:
    """The place of such a deck, from the lowest."""
    return list(_STOREYS).index(deck) if deck in _STOREYS else 0


def _storey(layer: str) -> str:
    if lettered := re.search(r"\b([a-z]) deck\b", words(layer)):
        return lettered[1]
    return next((name for name, pattern in _STOREYS.items() if has_word(layer, pattern)), "")


def are_plans(decks: list[list[Item]]) -> bool:
    """L1 and L2 may be a plan's walls and its doors. Decks each have lines that reach across a good part."""
    reaches = []
    for items in decks:
        shapes = [item.geometry for item in items if not item.is_point]
        reaches.append(np.sort(shapely.length(shapes))[-20:].sum())
    return min(reaches) > _LEAST_REACH * max(reaches)


def note_numbered_layers(items: list[Item], notes: Notes) -> None:
    for series in _stacked(items):
        names = ", ".join(f"'{own[0].layer}'" for _, own in sorted(series.items()))
        text = (
            f"layers {names} are taken as one deck; if they are several, give each its `layers` in a mapping"
        )
        notes.add("problems", text)


@lru_cache(maxsize=4096)
def _number(layer: str) -> int | None:
    match = _NUMBERED.fullmatch(layer)
    if not match or layer == "0" or int(match[1]) > _HIGHEST_DECK or has_word(layer, _FIRE_CLASS):
        return None
    return int(match[1])


def _series(items: list[Item]) -> list[dict[int, list[Item]]]:
    """For each set of layers that differ only in a number, the items of each number."""
    found: dict[str, dict[int, list[Item]]] = defaultdict(lambda: defaultdict(list))
    for item in items:
        if (number := _number(item.layer)) is not None:
            found[re.sub(r"\d+", "#", item.layer.casefold())][number].append(item)
    return [series for series in found.values() if len(series) > 1]


def _stacked(items: list[Item]) -> list[dict[int, list[Item]]]:
    return [series for series in _series(with_role(items, *FLOOR_ROLES)) if _overlap(list(series.values()))]


def _overlap(decks: list[list[Item]]) -> bool:
    boxes = [shapely.box(*shapely.total_bounds([item.geometry for item in own])) for own in decks]
    second, first = sorted(boxes, key=lambda box: box.area)[-2:]
    return bool(second.area and first.intersection(second).area > _OVERLAP * first.area)
