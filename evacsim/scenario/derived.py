"""The files of a scenario that stands alone, with some of its settings changed."""

from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from evacsim.files.atomic import write_bytes
from evacsim.files.document import as_yaml
from evacsim.scenario.changes.applying import merged
from evacsim.scenario.inputs import input_files, standalone_settings
from evacsim.scenario.loading import Scenario


class ScenarioFiles(NamedTuple):
    """The files of a scenario that stands alone, by name."""

    files: dict[str, bytes]

    @property
    def digest(self) -> str:
        return sha256(repr(sorted(self.files.items())).encode()).hexdigest()[:10]

    def write(self, folder: Path) -> Path:
        for name, data in self.files.items():
            write_bytes(folder / name, data)
        return folder / "scenario.yaml"


def derive(scenario: Scenario, changes: Mapping[str, Any]) -> ScenarioFiles:
    settings = {"format": 1, "name": scenario.name} | standalone_settings(scenario, scenario.seed)
    files = input_files(scenario, scenario.seed, 1)
    return ScenarioFiles(files | {"scenario.yaml": as_yaml(merged(settings, changes)).encode()})
