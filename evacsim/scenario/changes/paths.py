"""Set a value at a path such as population.0.count, in the data of a scenario or a layout."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from evacsim.files.document import Document, KeyPath
from evacsim.files.errors import InputError, Place, suggest
from evacsim.files.schema import Schema
from evacsim.scenario.changes import widths
from evacsim.scenario.changes.slots import ExpectedValue
from evacsim.ship.reading.schema import Contents, Line

Words = tuple[str, ...]


@dataclass(frozen=True)
class Change:
    """A value to be set at a path, and the `place` that asks for it. None removes the key."""

    path: str
    value: Any
    place: Place


@dataclass
class Draft:
    """A file's data with changes. The document is left as it is: only what lies on a path is copied."""

    document: Document
    schema: type[Schema]
    data: Any = None
    # What has been set, and what the schema expects there.
    changed: dict[KeyPath, tuple[Change, ExpectedValue]] = field(default_factory=dict)
    bad_widths: list[Change] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.data = self.document.data

    def apply(self, change: Change, words: Words) -> None:
        """Raises InputError if the path leads nowhere."""
        self.data = _Walk(self, change).into(self.data, ExpectedValue(self.schema), words, ())

    def finished(self) -> Document:
        """Its errors name the place where each value was written. Its `text` is still the old one."""
        older = {keys: place for keys, place in self.document.changed_at.items() if keys not in self.changed}
        places = older | {keys: change.place for keys, (change, _) in self.changed.items()}
        return replace(self.document, data=self.data, changed_at=places, doubtful={})


@dataclass(frozen=True)
class _Walk:
    draft: Draft
    change: Change

    def into(self, data: Any, slot: ExpectedValue, words: Words, keys: KeyPath) -> Any:
        if not words:
            self._claim(keys, slot)
            return self.change.value
        if (
            len(words) == 1
            and words[0] in widths.ANCHORS
            and (slot.type == Line or slot.schema in widths.LINES)
        ):
            return self._widened(data, slot, widths.ANCHORS[words[0]], keys)
        data = slot.written_out(data)
        if slot.is_mapping:
            return self._into_mapping(data if isinstance(data, dict) else {}, slot, words, keys)
        if not slot.is_list:
            raise self._error(f"{_dotted(keys)} is a single value", "End the path there.")
        if not isinstance(data, list) or not data:
            raise self._error(
                f"there is no list at {_dotted(keys)}", "Sweep it whole, or add it to the file."
            )
        return self._into_list(data, slot, words, keys)

    def _into_mapping(
        self, data: dict[str, Any], slot: ExpectedValue, words: Words, keys: KeyPath
    ) -> dict[str, Any]:
        known = slot.keys()
        if known is None:  # Its keys are the user's names, which may have dots.
            names = [_dotted(words[:count]) for count in range(len(words), 0, -1)]
            inner = slot.child(words[0])
            fallback = names[-1] if inner.is_mapping or inner.is_list else names[0]
            key = next((name for name in names if name in data), fallback)
        elif (key := words[0]) not in known:
            offered = (*known, *(widths.ANCHORS if slot.schema in widths.LINES else ()))
            raise self._error(f"{_dotted(keys) or 'the file'} takes no key '{key}'", suggest(key, offered))
        rest = words[key.count(".") + 1 :]
        if slot.schema and issubclass(slot.schema, Contents) and key in Contents.model_fields and rest:
            if _names_any(rest, _ids_within(data, key)):
                return self._into_blocks(data, slot, words, keys)
            if not rest[0].isdecimal():
                ids = list(_ids_within(data, key))
                raise self._error(f"none of its {key} has the id '{rest[0]}'", _suggest_id(rest[0], ids))
        value = self.into(data.get(key), slot.child(key), rest, (*keys, key))
        return {own: item for own, item in (data | {key: value}).items() if own != key or item is not None}

    def _into_blocks(
        self, data: dict[str, Any], slot: ExpectedValue, words: Words, keys: KeyPath
    ) -> dict[str, Any]:
        """Every entry with the id, whether here or in a block."""
        key, rest, data = words[0], words[1:], dict(data)
        if _names_any(rest, _ids(data.get(key))):
            data[key] = self._into_list(data[key], slot.child(key), rest, (*keys, key))
        if blocks := _items(data.get("blocks")):
            inner = slot.child("blocks").child(0)
            data["blocks"] = [
                self._into_blocks(block, inner, words, (*keys, "blocks", index))
                if isinstance(block, dict)
                else block
                for index, block in enumerate(blocks)
            ]
        return data

    def _into_list(self, data: list[Any], slot: ExpectedValue, words: Words, keys: KeyPath) -> list[Any]:
        ids = _ids(data)
        used = {index: count for index, name in enumerate(ids) if (count := _words_naming(words, name))}
        if not used and words[0].isdecimal() and len(words[0]) < 9 and int(words[0]) < len(data):
            used = {int(words[0]): 1}
        if not used:
            named = [name for name in ids if name]
            remedy = f"{_suggest_id(words[0], named)} Or give" if named else "Give"
            remedy += f" an index from 0 to {len(data) - 1}." + " A line also has a `width`." * (
                slot.type == Line
            )
            raise self._error(f"{_dotted(keys)} has no item '{words[0]}'", remedy)
        if self.change.value is None and len(words) in used.values():
            raise self._error(
                "null would leave a gap in a list", "Set its count or capacity to 0, or sweep the list."
            )
        return [
            self.into(item, slot.child(index), words[used[index] :], (*keys, index))
            if index in used
            else item
            for index, item in enumerate(data)
        ]

    def _widened(self, data: Any, slot: ExpectedValue, anchor: float, keys: KeyPath) -> Any:
        if (width_m := widths.read_width_m(self.change.value)) is None:
            self.draft.bad_widths.append(self.change)
        lines, factor = widths.LINES[slot.schema] if slot.schema else ([()], 1)

        def widen(value: Any, inner: Words, at: KeyPath) -> Any:
            if inner and isinstance(value, dict):
                return value | {inner[0]: widen(value.get(inner[0]), inner[1:], (*at, inner[0]))}
            if (line := widths.stretched(value, factor * (width_m or 1), anchor)) is None:
                raise self._error(f"there is no line at {_dotted(at)}", "Draw one in the layout.")
            self._claim(at, ExpectedValue(float))
            return line

        for line_keys in lines:
            data = widen(data, line_keys, keys)
        return data

    def _claim(self, keys: KeyPath, slot: ExpectedValue) -> None:
        """A change that undid another would leave a value in the table that was never run."""
        for own, (other, _) in self.draft.changed.items():
            if own[: len(keys)] == keys:
                raise self._error(f"it sets the same value as {other.path}", "Keep one of the two.")
        self.draft.changed[keys] = self.change, slot

    def _error(self, cause: str, remedy: str) -> InputError:
        return self.change.place.error(
            f"{self.change.path}, for {Path(self.draft.document.path.name).name}: {cause}", remedy
        )


def _dotted(keys: KeyPath) -> str:
    return ".".join(map(str, keys))


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _ids(entries: Any) -> list[str]:
    return [str(entry.get("id") or "") if isinstance(entry, dict) else "" for entry in _items(entries)]


def _ids_within(contents: Any, key: str) -> Iterator[str]:
    if isinstance(contents, dict):
        yield from filter(None, _ids(contents.get(key)))
        for block in _items(contents.get("blocks")):
            yield from _ids_within(block, key)


def _words_naming(words: Words, name: str) -> int:
    """How many of the first words name this id, or 0. An id may have dots, and * stands for any text."""
    count = name.count(".") + 1
    if name and _dotted(words[:count]) == name:
        return count
    return int("*" in words[0] and fnmatchcase(name, words[0].replace("[", "[[]")))


def _names_any(words: Words, ids: Iterator[str] | list[str]) -> bool:
    return any(_words_naming(words, name) for name in ids)


def _suggest_id(word: str, ids: list[str]) -> str:
    return f"{suggest(word, ids)} Ids are as the file writes them, before any repeat or mirror."
