"""One case of a batch: a scenario file with some values changed, in it or in its layout."""

import json
import re
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from evacsim.files.document import Document, as_yaml, read_document
from evacsim.files.errors import InputError, Place, Problem
from evacsim.files.schema import validate
from evacsim.scenario.changes.paths import Change, Draft
from evacsim.scenario.derived import KEYS_OF_FILES
from evacsim.scenario.loading import Scenario, load_scenario
from evacsim.scenario.schema import ScenarioSpec
from evacsim.ship.reading.schema import LayoutSpec

Reader = Callable[[Path], Document | None]


def value_text(value: Any) -> str:
    """As it could be typed in YAML, on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {value_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(value_text, value)) + "]"
    return "null" if value is None else str(value)


@dataclass(frozen=True)
class Variant:
    """One case. `name` is its file as the user named it. `read` gives None for an unreadable file."""

    file: Path
    name: str
    changes: tuple[Change, ...]
    read: Reader
    named_at: Place | None = None

    @property
    def values(self) -> dict[str, str]:
        return {change.path: value_text(change.value) for change in self.changes}

    @property
    def label(self) -> str:
        return ", ".join([self.name, *(f"{path} = {text}" for path, text in self.values.items())])

    def drafts(self) -> dict[str, Draft]:
        """The files that change. Raises InputError for a path that leads nowhere, and for nothing else."""
        if not self.changes or (document := self.read(self.file)) is None:
            return {}
        drafts = {"scenario": (scenario := Draft(document, ScenarioSpec))}
        ordered = sorted(self.changes, key=lambda change: change.path.count("."))
        for change in (change for change in ordered if not change.path.startswith("layout.")):
            words = tuple(change.path.split("."))
            value = _anchored(change.value, words[-1], Path(change.place.file).parent)
            scenario.apply(replace(change, value=value), words)
        of_layout, named = [c for c in ordered if c.path.startswith("layout.")], scenario.data.get("layout")
        if of_layout and isinstance(named, str) and (layout := self.read(document.find(named))):
            drafts["layout"] = Draft(layout, LayoutSpec)
            for change in of_layout:
                drafts["layout"].apply(change, tuple(change.path.split("."))[1:])
        return drafts

    def load(self) -> Scenario:
        """Errors and warnings name the user's own files and lines."""
        scenario = self._built(drafts := self.drafts())
        if not drafts.keys() >= {
            "layout" if path.startswith("layout.") else "scenario" for path in self.values
        }:
            # It has been mended since, and was built without the swept values.
            raise Place(self.file).error(
                "it or its layout could not be read as the batch began", "Run again."
            )
        return scenario

    def _built(self, drafts: dict[str, Draft]) -> Scenario:
        if not drafts:
            read_document(self.file, named_at=self.named_at)
            return load_scenario(self.file)
        for change in drafts["layout"].bad_widths if "layout" in drafts else ():
            raise change.place.error(
                f"a width cannot be '{value_text(change.value)}'", "Give metres, above 0."
            )
        for draft in drafts.values():
            if draft.document.doubtful:  # A copy would settle what 1,5 means, and not ask.
                validate(draft.document, draft.schema)
        with tempfile.TemporaryDirectory() as folder:
            copies = {Path(folder, f"{kind}.yaml"): draft for kind, draft in drafts.items()}
            settings = _anchored(drafts["scenario"].data, "", self.file.parent)
            settings["name"] = self.label.replace(self.name, str(settings.get("name") or self.file.stem), 1)
            if layout := drafts.get("layout"):
                # The trip through JSON leaves no shared values to become aliases.
                drawn = json.loads(json.dumps({"name": layout.document.path.stem} | layout.data))
                Path(folder, "layout.yaml").write_text(as_yaml(drawn), encoding="utf-8")
                settings["layout"] = "layout.yaml"
            # Each value gets a line of its own, by which an error is traced back.
            Path(folder, "scenario.yaml").write_text(json.dumps(settings, indent=1), encoding="utf-8")
            try:
                scenario = load_scenario(Path(folder, "scenario.yaml"))
            except InputError as error:
                raise InputError(_traced_problem(problem, copies) for problem in error.problems) from None
            return replace(scenario, warnings=tuple(_traced_text(text, copies) for text in scenario.warnings))


def _anchored(value: Any, key: str, folder: Path) -> Any:
    """With the files that it names made absolute, since a copy is read from elsewhere."""
    if isinstance(value, dict):
        return {own: _anchored(item, own, folder) for own, item in value.items()}
    if isinstance(value, list):
        return [_anchored(item, key, folder) for item in value]
    is_file = key in KEYS_OF_FILES and isinstance(value, str) and value
    return str(folder.absolute() / value.replace("\\", "/")) if is_file else value


def _traced(place: Place, copies: dict[Path, Draft]) -> Place:
    if (draft := copies.get(Path(place.file))) is None:
        return place
    on_the_line = [keys for keys, line in read_document(Path(place.file)).lines.items() if line == place.line]
    # A line may hold several values, of which a swept one is the likeliest to be at fault.
    places = [draft.place(keys) for keys in on_the_line]
    swept = (each for each in places if each.file != draft.document.path)
    return next(swept, places[0] if places else Place(draft.document.path))


def _traced_text(text: str, copies: dict[Path, Draft]) -> str:
    pattern = "({})(?:, line ([0-9]+))?".format("|".join(re.escape(str(path)) for path in copies))
    return re.sub(pattern, lambda m: str(_traced(Place(m[1], int(m[2]) if m[2] else None), copies)), text)


def _traced_problem(problem: Problem, copies: dict[Path, Draft]) -> Problem:
    return Problem(_traced(problem.place, copies), _traced_text(problem.cause, copies), problem.remedy)
