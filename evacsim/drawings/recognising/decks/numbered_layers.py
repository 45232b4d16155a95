"""Layers such as 05_WALLS and 06_WALLS, which may be decks or may be two sorts of wall."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import shapely

from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES
from evacsim.drawings.vocabulary import deck_of, has_word

_NUMBERED = re.compile(r"\D*(\d{1,3})\D*")
# WALL-A15 is a fire class, and WALL-100 a thickness.
_FIRE_CLASS, _HIGHEST_DECK = "[abc] (0|15)", 25
# The share of their extents that two decks have in common. Engineering judgement.
_OVERLAP = 0.5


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
    stacked = []
    for series in _series(with_role(items, *FLOOR_ROLES)):
        boxes = [shapely.box(*shapely.total_bounds([i.geometry for i in own])) for own in series.values()]
        second, first = sorted(boxes, key=lambda box: box.area)[-2:]
        if second.area and first.intersection(second).area > _OVERLAP * first.area:
            stacked.append(series)
    return stacked
