"""The ensembles that a study needs, each in a folder named after its inputs, so that it is made only once."""

import re
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from evacsim.analyses.risk_study.reader import Study
from evacsim.ensemble.ensemble import Ensemble
from evacsim.risk.distribution import TimeToCapsize
from evacsim.scenario.changes.applying import merged_document
from evacsim.scenario.derived import derive
from evacsim.scenario.loading import Scenario, build_scenario


class Departures(NamedTuple):
    """When people left, indexed [run, person]. The other two have an entry for each run."""

    evacuated_s: np.ndarray
    incapacitated: np.ndarray
    capsizes: list[TimeToCapsize | None]


@dataclass
class Ensembles:
    """Runs each ensemble that a study asks for, once."""

    study: Study
    path: Path | None
    runs: int
    workers: int | None
    progress: Callable[[str, int, int], None] | None
    executor: Executor | None = None
    described: list[dict[str, Any]] = field(default_factory=list)
    _made: dict[str, Departures] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for file, scenario in self.study.scenarios.items():
            if self.runs % (histories := len(scenario.hazards.casualties)):
                raise self.study.document.place("runs").error(
                    f"{self.runs} runs do not use the {histories} flooding histories of {file} equally",
                    f"Make the runs a multiple of {histories}.",
                )

    def departures(self, base: Scenario, changes: dict[str, Any], label: str) -> Departures:
        changes = changes | {"seed": self.study.spec.seed, "frequency": None}
        derived = derive(base, changes)
        if derived.digest not in self._made:
            name = f"{re.sub('[^a-z0-9]+', '_', base.name.lower())[:40]}-{derived.digest}"
            scenario = build_scenario(merged_document(base._document, changes, {}, self.study.document), base)
            if self.path:
                derived.write(self.path / "scenarios" / name)
            self._made[derived.digest] = self._run(scenario, name, label)
        return self._made[derived.digest]

    def _run(self, scenario: Scenario, name: str, label: str) -> Departures:
        progress = self.progress and partial(self.progress, label)
        ensemble = Ensemble(scenario, self.runs, scenario.seed, self.workers, progress, self.executor)
        if self.path:
            results = ensemble.run_into(self.path / "ensembles" / name, trajectories=False)
        else:
            results = ensemble.run_in_memory()
        runs = results.runs.head(self.runs)
        evacuated_s = results.people["evacuated_s"].to_numpy().reshape(-1, scenario.persons)[: self.runs]
        self.described.append(
            {
                "label": label,
                "folder": f"ensembles/{name}" if self.path else "",
                "persons": scenario.persons,
                **{
                    key: float(runs[key].mean())
                    for key in ("evacuated", "incapacitated", "trapped", "unfinished")
                },
                "last_evacuated_s": float(np.nanmax(evacuated_s)) if runs["evacuated"].any() else None,
                "warnings": results.warnings,
            }
        )
        capsizes = [scenario.capsize_in([run]) for run in range(self.runs)]
        return Departures(evacuated_s, runs["incapacitated"].to_numpy(), capsizes)
