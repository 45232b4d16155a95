"""One case of a batch: a scenario file with some values changed, in it or in its layout."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from evacsim.files.document import Document, read_document
from evacsim.files.errors import Place
from evacsim.scenario.changes.applying import draft_changes, drafted_document, value_text
from evacsim.scenario.changes.paths import Change, Draft
from evacsim.scenario.loading import Scenario, Source, build_scenario

Reader = Callable[[Any], Document | None]


@dataclass(frozen=True)
class Variant:
    """One case. `name` is its file as the user named it. `read` gives None for an unreadable file."""

    source: Source
    name: str
    changes: tuple[Change, ...]
    read: Reader
    batch: Document | None = None
    named_at: Place | None = None

    @property
    def stem(self) -> str:
        return self.source.stem if isinstance(self.source, Path) else self.name

    @property
    def values(self) -> dict[str, str]:
        return {change.path: value_text(change.value) for change in self.changes}

    @property
    def label(self) -> str:
        return ", ".join([self.name, *(f"{path} = {text}" for path, text in self.values.items())])

    def drafts(self) -> dict[str, Draft]:
        """The files that change. Raises InputError for a path that leads nowhere, and for nothing else."""
        if not (self.batch and self.changes) or (document := self.read(self.source)) is None:
            return {}
        return draft_changes(document, self.changes, self.batch, self.read)

    def load(self) -> Scenario:
        """Errors and warnings name the user's own files and lines."""
        drafts, like = self.drafts(), self.source if isinstance(self.source, Scenario) else None
        if drafts:
            document = drafted_document(drafts)
            name = self.label.replace(self.name, str(document.data.get("name") or document.path.stem), 1)
            scenario = build_scenario(replace(document, data=document.data | {"name": name}), like)
        elif isinstance(self.source, Scenario):
            scenario = self.source
        else:
            scenario = build_scenario(read_document(self.source, named_at=self.named_at))
        if not drafts.keys() >= {
            "layout" if path.startswith("layout.") else "scenario" for path in self.values
        }:
            # It has been mended since, and was built without the swept values.
            raise Place(str(self.source)).error(
                "it or its layout could not be read as the batch began", "Run again."
            )
        return scenario
