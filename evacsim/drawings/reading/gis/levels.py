"""Put the features of a GIS file on their decks."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from evacsim.drawings.items import MOST_DECKS, Item
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.gis.properties import in_one_language
from evacsim.drawings.vocabulary import role_of
from evacsim.files.errors import Place

_WORDS = (
    *("deck", "level", "floor", "storey", "story", "lvl", "dk"),
    *("etage", "geschoss", "ebene", "niveau", "nivel", "planta", "piano", "verdieping", "etasje", "kerros"),
)
_ENDINGS = ("", "id", "ids", "no", "nr", "num", "number", "ordinal", "index", "name", "ref", "code")
# Without punctuation, in the order in which they are believed.
_DECK_KEYS = (*(word + ending for ending in _ENDINGS for word in _WORDS), "ordinal", "zlevel")
_ORDER_KEYS = ("ordinal", *(word + ending for word in _WORDS for ending in ("ordinal", "order", "index")))
_HEIGHT_KEYS = ("elevation", "ele", "altitude", *(word + "elevation" for word in _WORDS))
_NO_LEVEL = r"^(capacity|f?id|feature_id|area|name|text|label|ref|kind|type|layer|role|tags)$"
# What may stand on no deck in particular.
_SHIP_WIDE = ("hull", "zones", "stairs", "towers", "ignore")
# Engineering judgement: floors that cover each other by this share are on different decks.
_STACKED_SHARE = 0.5
# Engineering judgement: elevations farther apart than this are in feet or millimetres.
_DECK_GAP_M = (1.0, 7.0)


class Levels:
    """The decks that a file's features name, with their order and heights where it gives them."""

    def __init__(self, exported: set[str]) -> None:
        self._exported = exported
        self._names: dict[str, str] = {}  # of each level that is a feature itself, by its id
        self._ordinals: dict[str, float] = {}
        self._heights_m: dict[str, float] = {}

    def learn(self, properties: dict[str, Any]) -> None:
        """In IMDF a level is a feature, to which the others refer. Two with one ordinal are one deck."""
        plain = _plain(properties)
        if "level" in (plain.get("featuretype"), plain.get("type")) and "featureid" in plain:
            ordinal = _number(plain, _ORDER_KEYS)
            name = plain.get("shortname", plain.get("name", plain["featureid"]))
            self._names[str(plain["featureid"])] = (
                in_one_language(name) if ordinal is None else f"{ordinal:g}"
            )

    def on_decks(self, items: list[Item], path: Path, notes: Notes) -> list[Item]:
        """A feature on several decks, such as a stair, is repeated."""
        placed = []
        for item in items:
            decks = self._decks(plain := _plain(item.attributes))
            if len(decks) > MOST_DECKS:
                raise Place(path).error(
                    f"a feature is on over {MOST_DECKS} decks", "List only the real ones."
                )
            for known, keys in ((self._ordinals, _ORDER_KEYS), (self._heights_m, _HEIGHT_KEYS)):
                if len(decks) == 1 and (number := _number(plain, keys)) is not None:
                    known[decks[0]] = min(number, known.get(decks[0], number))
            placed += [replace(item, deck=deck) for deck in decks]
        if self._exported:
            return placed
        if not any(item.deck for item in placed):
            return _parted_by_any_property(placed, notes)
        return _with_strays_placed(placed, notes)

    def order(self, decks: set[str]) -> list[str]:
        """From the lowest. Empty unless the file tells it for all."""
        known = self._ordinals if decks <= set(self._ordinals) else self._heights_m
        return sorted(decks, key=lambda deck: (known[deck], deck)) if decks <= set(known) else []

    def heights_m(self, decks: set[str]) -> dict[str, float]:
        """Empty unless each has a height of its own."""
        heights = {deck: self._heights_m[deck] for deck in decks & set(self._heights_m)}
        is_whole = len(set(heights.values())) == len(decks) > 1
        gaps = np.diff(sorted(heights.values()))
        return heights if is_whole and max(map(abs, heights.values())) < 1000 and _are_metres(gaps) else {}

    def _decks(self, plain: dict[str, Any]) -> list[str]:
        if isinstance(plain.get("deck"), str) and plain["deck"] in self._exported:
            return [plain["deck"]]  # Even if it looks like a list.
        if str(plain.get("featureid")) in self._names:
            return [self._names[str(plain["featureid"])]]
        value = next((plain[key] for key in _DECK_KEYS if key in plain), "")
        names = _listed(value) + (_listed(plain["repeaton"]) if "repeaton" in plain else [])
        return list(dict.fromkeys(self._names.get(name, name) for name in names)) or [""]


def _plain(properties: dict[str, Any]) -> dict[str, Any]:
    return {re.sub(r"[\W_]", "", key): value for key, value in properties.items()}


def _are_metres(gaps: np.ndarray) -> bool:
    return bool(((gaps >= _DECK_GAP_M[0]) & (gaps <= _DECK_GAP_M[1])).all())


def _number(plain: dict[str, Any], keys: tuple[str, ...]) -> float | None:
    texts = (str(plain[key]).removesuffix("m").strip() for key in keys if key in plain)
    return next((float(text) for text in texts if re.fullmatch(r"[-+]?\d{1,6}(\.\d*)?", text)), None)


def _name(value: Any) -> str:
    """A GIS may write deck 1 as 1.0."""
    return re.sub(r"^(-?\d+)\.0$", r"\1", in_one_language(value).strip())


def _listed(value: Any) -> list[str]:
    """From a list, from "1;2", or from a range such as "-1-2"."""
    if isinstance(value, list):
        return [_name(each) for each in value]
    names = []
    for name in map(_name, [value] if isinstance(value, dict) else str(value).split(";")):
        span = re.fullmatch(r"(-?\d{1,2})-(-?\d{1,2})", name)
        numbers = range(int(span[1]), int(span[2]) + 1) if span and not re.search(r"\b0\d", name) else ()
        names += list(map(str, numbers)) or [name]
    return names


def _with_strays_placed(items: list[Item], notes: Notes) -> list[Item]:
    """Programs write level 0 as null, and OpenStreetMap leaves it out."""
    decks = {item.deck for item in items} - {""}
    if len(decks) < 2:
        return items
    held = {(item.layer, item.deck) for item in items}
    placed = []
    for item in items:
        if not item.deck and role_of(item.layer) not in _SHIP_WIDE:
            lacking = [deck for deck in decks if (item.layer, deck) not in held]
            deck = lacking[0] if len(lacking) == 1 and role_of(item.layer) == "rooms" else "0"
            if deck in decks:
                is_sure = lacking == ["0"]
                text = f"features of type '{item.layer}' that have no level, taken to be on level {deck}"
                notes.add("assumed" if is_sure else "problems", text, count=1)
                item = replace(item, deck=deck)
        placed.append(item)
    return placed


def _parted_by_any_property(items: list[Item], notes: Notes) -> list[Item]:
    """Floors that lie over each other are on several decks, whatever the property is called that says so."""
    floors = [item for item in items if item.geometry.area and role_of(item.layer) == "rooms"]
    if len({item.z for item in floors}) > 1 or not _are_stacked([item.geometry for item in floors]):
        return items
    keys = [key for key in floors[0].attributes if not re.search(_NO_LEVEL, key)]
    for key in sorted(keys, key=lambda key: not isinstance(floors[0].attributes[key], int)):
        groups = defaultdict(list)
        for item in floors:
            groups[_name(item.attributes.get(key, ""))].append(item.geometry)
        if (
            "" not in groups
            and not any(map(_are_stacked, groups.values()))
            and _are_alike(list(groups.values()))
        ):
            notes.add(
                "problems", f"floors lie over each other, so the property '{key}' is taken for the level"
            )
            parted = [replace(item, deck=_name(item.attributes.get(key, ""))) for item in items]
            return _with_strays_placed(parted, notes)
    return items


def _are_stacked(shapes: list[shapely.Geometry]) -> bool:
    valid = shapely.make_valid(shapes)
    return bool(shapes) and shapely.area(valid).sum() > (1 + _STACKED_SHARE) * shapely.union_all(valid).area


def _are_alike(groups: list[list[shapely.Geometry]]) -> bool:
    """A room on top of a hall is much smaller than it. A deck is not."""
    areas = [shapely.area(shapes).sum() for shapes in groups]
    return min(areas) > _STACKED_SHARE * max(areas)
