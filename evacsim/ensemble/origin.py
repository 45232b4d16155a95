"""Where results come from, so that they can be drawn on the decks, replayed and saved."""

from dataclasses import dataclass, replace
from pathlib import Path

from evacsim.ensemble.single_run import Run
from evacsim.files.text import read_text
from evacsim.scenario.inputs import scenario_text
from evacsim.scenario.loading import Scenario, load_scenario
from evacsim.ship.layout import Layout
from evacsim.ship.reading.reader import read_layout
from evacsim.simulation.model import EvacuationModel


@dataclass(frozen=True, eq=False, repr=False)
class Origin:
    """Results that were loaded have only a `folder`. Those in memory have none, and keep their `runs`."""

    folder: Path | None
    scenario: Scenario | None = None
    model: type[EvacuationModel] = EvacuationModel
    runs: tuple[Run, ...] = ()

    def scenario_with(self, seed: int) -> Scenario:
        """The inputs in a folder have the seed that was used already."""
        return (
            replace(self.scenario, seed=seed)
            if self.scenario
            else load_scenario(self._inputs / "scenario.yaml")
        )

    def layout(self) -> Layout | None:
        """None if the folder has lost its inputs."""
        if self.scenario:
            return self.scenario.ship.layout
        return read_layout(self._inputs / "layout.yaml") if self._inputs.is_dir() else None

    def require_layout(self) -> Layout:
        return self.layout() or read_layout(self._inputs / "layout.yaml")

    def settings(self, seed: int, runs: int) -> str:
        """The text of the scenario as it was run."""
        if self.scenario:
            return scenario_text(self.scenario, seed, runs)
        return read_text(self._inputs / "scenario.yaml", limit_mb=100) if self._inputs.is_dir() else ""

    @property
    def _inputs(self) -> Path:
        return (self.folder or Path()) / "inputs"
