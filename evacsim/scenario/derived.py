"""A scenario with some of its settings, or of its layout's, changed."""

from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from evacsim.files.atomic import replacing
from evacsim.files.document import as_yaml
from evacsim.scenario.inputs import input_files, standalone_settings
from evacsim.scenario.loading import Scenario

# The keys of a scenario whose values are paths.
KEYS_OF_FILES = ("layout", "file", "hrr_file")


class ScenarioFiles(NamedTuple):
    """The files of a scenario that stands alone, by name."""

    files: dict[str, bytes]

    @property
    def digest(self) -> str:
        return sha256(repr(sorted(self.files.items())).encode()).hexdigest()[:10]

    def write(self, folder: Path) -> Path:
        for name, data in self.files.items():
            with replacing(folder / name) as partial:
                partial.write_bytes(data)
        return folder / "scenario.yaml"


def derive(
    scenario: Scenario, *changes: Mapping[str, Any], layout: Mapping[str, Any] | None = None
) -> ScenarioFiles:
    """`layout` is all of another layout."""
    settings = {"format": 1, "name": scenario.name} | standalone_settings(scenario, scenario.seed)
    for change in changes:
        settings = merged(settings, change)
    texts = {"scenario.yaml": as_yaml(settings)} | ({"layout.yaml": as_yaml(layout)} if layout else {})
    return ScenarioFiles(
        input_files(scenario, scenario.seed, 1) | {name: text.encode() for name, text in texts.items()}
    )


def merged(settings: Any, changes: Any) -> Any:
    """Mappings are merged key by key, and None removes a key. Anything else is replaced whole."""
    if not isinstance(changes, Mapping):
        return changes
    settings = settings if isinstance(settings, Mapping) else {}
    merging = {**settings, **{key: merged(settings.get(key), value) for key, value in changes.items()}}
    return {key: value for key, value in merging.items() if value is not None}
