"""Run the cases of a batch one after another, each into a results folder of its own."""

import json
import re
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any

from evacsim.analyses.batch.folder import MARK, SUMMARY, TABLE, Batch, write_batch
from evacsim.analyses.batch.plan import Plan
from evacsim.analyses.batch.table import DONE, FAILED, figures_of, gather_warnings, rank_correlations
from evacsim.analyses.batch.variant import Variant
from evacsim.ensemble.ensemble import Ensemble, check_counts, check_executor
from evacsim.ensemble.locking import own_folder
from evacsim.ensemble.precision import Precision, default_runs
from evacsim.ensemble.results import FORMAT
from evacsim.ensemble.workers.local_pool import KeptPool
from evacsim.files.atomic import remove
from evacsim.files.errors import InputError
from evacsim.scenario.inputs import input_hashes
from evacsim.scenario.loading import Scenario
from evacsim.version import __version__

LONGEST_NAME = 60


@dataclass
class BatchRunner:
    """Runs the cases of a plan. `progress` is told the case's label, its runs done, and of how many."""

    plan: Plan
    path: Path | None
    runs: int | None
    seed: int | None
    workers: int | None
    executor: Executor | None
    precision: Precision | None
    progress: Callable[[str, int, int], None] | None

    def __post_init__(self) -> None:
        check_counts(runs=self.runs, seed=self.seed, workers=self.workers)
        check_executor(self.executor)
        self.runs = self.runs or self.plan.runs
        self.seed = self.plan.seed if self.seed is None else self.seed

    def run(self, write_report: Callable[[Batch, Path], None]) -> Batch:
        if self.path is None:
            return self._run_cases()
        with own_folder(self.path, MARK, (SUMMARY, TABLE)):
            # An interrupted batch must not leave the table of an earlier one.
            remove(*(self.path / name for name in (SUMMARY, TABLE, "report.html")))
            write_batch(batch := self._run_cases(), self.path)
            write_report(batch, self.path / "report.html")
        return batch

    def _run_cases(self) -> Batch:
        with closing(KeptPool()) as pool:
            cases = [self._case(number, each, pool) for number, each in enumerate(self.plan.variants, 1)]
        summary = {
            "format": FORMAT,
            "version": __version__,
            "name": self.plan.name,
            "precision": self.precision and str(self.precision),
            "axes": self.plan.axes,
            "sampled": self.plan.sampled,
            "warnings": gather_warnings(cases),
            "cases": cases,
        }
        batch = Batch(summary)
        summary["correlations"] = rank_correlations(batch.table, self.plan.sampled)
        return batch

    def _case(self, number: int, variant: Variant, pool: KeptPool) -> dict[str, Any]:
        case = {"case": number, "scenario": variant.name, "values": variant.values, "status": FAILED}
        case |= {"message": "", "folder": "", "figures": {}, "warnings": []}
        try:
            ensemble = self._ensemble(number, variant, variant.load(), pool)
            if self.path is None:
                results = ensemble.run_in_memory()
            else:
                case["folder"] = folder = f"cases/{_folder_name(variant, ensemble)}"
                results = ensemble.run_into(self.path / folder, trajectories=False)
            return case | {"status": DONE, "figures": figures_of(results), "warnings": results.warnings}
        except (InputError, OSError) as error:
            return case | {"message": str(error)}
        except Exception as error:
            return case | {"message": f"evacsim failed with {type(error).__name__}: {error}"}

    def _ensemble(self, number: int, variant: Variant, scenario: Scenario, pool: KeptPool) -> Ensemble:
        seed = scenario.seed if self.seed is None or "seed" in variant.values else int(self.seed)
        runs = self.runs or default_runs(scenario, self.precision)
        runs = scenario.runs if "runs" in variant.values else runs
        progress = self.progress and partial(self.progress, f"Case {number} of {len(self.plan.variants)}")
        return Ensemble(scenario, runs, seed, self.workers, progress, self.executor, self.precision, pool)


def _folder_name(variant: Variant, ensemble: Ensemble) -> str:
    """It owes nothing to the other cases, and changes with any input."""
    values = sorted(variant.values.items())
    words = [variant.stem, *(f"{path.rpartition('.')[2]}_{text}" for path, text in values)]
    readable = "-".join(re.sub(r"[^a-z0-9.-]+", "_", word.lower()).strip("_.") for word in words)
    inputs = json.dumps([values, input_hashes(ensemble.scenario, ensemble.seed)], sort_keys=True)
    return f"{readable[:LONGEST_NAME]}-{sha256(inputs.encode()).hexdigest()[:10]}".lstrip("-")
