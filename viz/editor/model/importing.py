"""Import the drawings again after each change, without holding up the window."""

from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from threading import Thread
from typing import Any

from evacsim.drawings.importer import read_all, recognise
from evacsim.drawings.items import Drawing
from evacsim.drawings.mapping import MappingSpec, with_scale
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.loading import load_picture
from evacsim.files.errors import InputError
from evacsim.viz.editor.model.pages import Page, pages_of_drawings, pages_of_layout

# Any length will do, to see a drawing whose scale is still to be set.
_SOME_LENGTH_M = 50.0
_NOT_FOR_READING = {"corrections", "spaces", "craft"}


@dataclass
class Outcome:
    """The import with one mapping. If it failed, the pages hold only the drawings, and `error` says why."""

    mapping: MappingSpec | None
    pages: list[Page]
    notes: Notes = field(default_factory=Notes)
    error: str = ""


class Importer:
    """Runs one import at a time. Drawings that cannot even be shown are refused at once."""

    def __init__(self, paths: Sequence[Path], mapping: MappingSpec) -> None:
        self._paths, self._thread = paths, Thread()
        self._read_with: dict[str, Any] | None = None
        self._drawings: list[Drawing] = []
        self._read(mapping)
        self.outcome = Outcome(None, pages_of_drawings(self._drawings))

    def want(self, mapping: MappingSpec) -> None:
        """To be called again and again. In time `outcome` is that of the last mapping."""
        if mapping is not self.outcome.mapping and not self._thread.is_alive():
            self._thread = Thread(target=self._import, args=(mapping,), daemon=True)
            self._thread.start()

    def _import(self, mapping: MappingSpec) -> None:
        try:
            self._read(mapping)
            if self._reading_error:
                raise self._reading_error
            notes = deepcopy(self._notes)
            found = recognise(self._drawings, mapping, None, None, notes)
            self.outcome = Outcome(mapping, pages_of_layout(found, self._drawings, self.outcome.pages), notes)
        except Exception as error:  # Whatever it is, the user must be able to undo the change and to save.
            text = str(error) if isinstance(error, InputError) else f"The import broke down: {error!r}"
            for path in self._paths:
                text = text.replace(str(path), path.name)
            self.outcome = Outcome(mapping, pages_of_drawings(self._drawings), error=text)

    def _read(self, mapping: MappingSpec) -> None:
        """Again only if a key has changed that may bear on the reading, as the scale does on a picture."""
        if (keys := mapping.model_dump(exclude=_NOT_FOR_READING)) == self._read_with:
            return
        self._notes, self._reading_error = Notes(), None
        try:
            self._drawings = read_all(self._paths, mapping, self._notes)
        except InputError as error:
            self._reading_error = error
            self._drawings = self._drawings or [
                drawing for path in self._paths for drawing in _only_to_show(path, mapping, error)
            ]
        self._read_with = keys


def _only_to_show(path: Path, mapping: MappingSpec, error: InputError) -> list[Drawing]:
    with suppress(InputError):
        return [Drawing(path, [], is_page=True, is_y_down=True, pixels=load_picture(path).pixels)]
    with suppress(InputError):
        return read_all([path], with_scale(mapping, None, _SOME_LENGTH_M), Notes())
    raise error
