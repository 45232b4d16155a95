"""The mapping while it is being edited."""

import json
import tempfile
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any

from ruamel.yaml import YAMLError

from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.writing.yaml_text import flow
from evacsim.files.atomic import write_text
from evacsim.files.document import LIMIT_MB, parse_document
from evacsim.files.errors import Place
from evacsim.files.schema import validate
from evacsim.files.text import read_text
from evacsim.viz.editor.model import splicing

Entry = dict[str, Any]
_NEW_FILE = "# How to read the drawing. The keys are in docs/import.md and docs/editor.md.\nformat: 1\n"


class Draft:
    """The mapping being edited, with a history. A change that is not valid raises and is not made."""

    def __init__(self, path: Path) -> None:
        self.path, self._is_json = path, path.suffix.lower() == ".json"
        self._on_disk = self._read()
        text = self._on_disk if (self._on_disk or "").strip() else None
        self._history = [self._checked(text or ('{"format": 1}\n' if self._is_json else _NEW_FILE))]
        self._now, self._saved = 0, self._history[0][0]

    @property
    def text(self) -> str:
        return self._history[self._now][0]

    @property
    def mapping(self) -> MappingSpec:
        return self._history[self._now][1]

    @property
    def is_saved(self) -> bool:
        return self.text == self._saved

    def change(self, key: str, *, add: Sequence[Entry] = (), drop: Sequence[int] = ()) -> None:
        """One step, in one of the mapping's lists."""
        text = self.text
        try:
            for index in sorted(drop, reverse=True):
                text = splicing.without_item(text, key, index)
            for entry in add:
                text = splicing.with_item(text, key, self._written(entry))
        except YAMLError:
            raise self._not_plain(key) from None
        self._step(text, key, len(getattr(self.mapping, key)) + len(add) - len(drop))

    def set(self, key: str, value: Any) -> None:
        try:
            self._step(splicing.with_value(self.text, key, self._written(value)), key)
        except YAMLError:
            raise self._not_plain(key) from None

    def undo(self) -> bool:
        return self._go_to(self._now - 1)

    def redo(self) -> bool:
        return self._go_to(self._now + 1)

    def follow_file(self) -> bool:
        """Takes up what another program has saved, as one more step, unless there are unsaved changes."""
        if not self.is_saved or not (text := self._read()) or text == self._on_disk:
            return False
        self._push(self._checked(text))
        self._on_disk = self._saved = text
        return True

    def save(self) -> None:
        """If another program has changed the file, or it cannot be written, `path` becomes a new one."""
        names = (f"{self.path.stem}.edited{number}{self.path.suffix}" for number in count(1))
        beside = next(path for path in map(self.path.with_name, names) if not path.exists())
        try:
            path = self.path if self._read() in (self._on_disk, None) else beside
            write_text(path.resolve(), self.text)
        except (OSError, ValueError):
            path = Path(tempfile.mkdtemp(prefix="evacsim-"), self.path.name)
            write_text(path, self.text)
        self.path, self._on_disk, self._saved = path, self.text, self.text

    def _read(self) -> str | None:
        return read_text(self.path, limit_mb=LIMIT_MB) if self.path.exists() else None

    def _written(self, value: Any) -> str:
        return json.dumps(value, ensure_ascii=False) if self._is_json else flow(value)

    def _checked(self, text: str) -> tuple[str, MappingSpec]:
        return text, validate(parse_document(self.path, text), MappingSpec)

    def _step(self, text: str, key: str, length: int | None = None) -> None:
        text, mapping = self._checked(text)
        is_rest_kept = all(value == getattr(self.mapping, name) for name, value in mapping if name != key)
        if not is_rest_kept or (length is not None and len(getattr(mapping, key)) != length):
            raise self._not_plain(key)
        self._push((text, mapping))

    def _push(self, state: tuple[str, MappingSpec]) -> None:
        self._now += 1
        self._history[self._now :] = [state]

    def _go_to(self, step: int) -> bool:
        if exists := 0 <= step < len(self._history):
            self._now = step
        return exists

    def _not_plain(self, key: str) -> ValueError:
        return Place(self.path).error(
            f"`{key}` is written in a way that the editor cannot change", "Write it out without aliases."
        )
