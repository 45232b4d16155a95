"""The functions that simulate."""

import tempfile
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path

import pandas as pd

from evacsim.analyses.imo.analysis import ImoRunner
from evacsim.analyses.imo.folder import ImoAnalysis
from evacsim.analyses.risk_study.assessment import assess
from evacsim.analyses.risk_study.folder import RiskAssessment
from evacsim.analyses.risk_study.reader import load_study
from evacsim.api.paths import PathLike
from evacsim.ensemble.ensemble import Ensemble
from evacsim.ensemble.precision import default_runs, read_precision
from evacsim.ensemble.results import Results
from evacsim.files.errors import Place
from evacsim.scenario.loading import Scenario, load_scenario
from evacsim.ship.ship import load_ship
from evacsim.simulation.model import EvacuationModel


def run(
    scenario: Scenario | PathLike,
    runs: int | None = None,
    *,
    seed: int | None = None,
    workers: int | None = None,
    out: PathLike | None = None,
    trajectories: bool = False,
    progress: Callable[[int, int], None] | None = None,
    executor: Executor | None = None,
    precision: str | None = None,
    model: type[EvacuationModel] = EvacuationModel,
) -> Results:
    """Run an ensemble. `runs` and `seed` default to the scenario's, and `workers` to all cores.

    With `out`, results are also written to that folder, and runs that it already holds are not repeated.
    `progress(done, total)` is called at the start and after each run.
    An `executor` makes the runs in place of local processes, and is left running.
    With a `precision` such as "pll=5%", it runs until the 95 % half-width is within that, or up to `runs`.
    """
    wanted = None if precision is None else read_precision(precision)
    if not isinstance(scenario, Scenario):
        scenario = load_scenario(scenario)
    runs = default_runs(scenario, wanted) if runs is None else runs
    seed = scenario.seed if seed is None else seed
    ensemble = Ensemble(scenario, runs, seed, workers, progress, executor, wanted, model=model)
    if out is not None:
        from evacsim.viz.reports.ensemble import write_report  # Matplotlib is slow to load.

        return ensemble.run_into(Path(out), trajectories, write_report)
    if trajectories:
        raise Place("trajectories").error("they are written to files", "Give `out` as well.")
    return ensemble.run_in_memory()


def imo(
    layout: PathLike,
    *,
    out: PathLike,
    runs: int | None = None,
    seed: int = 1,
    workers: int | None = None,
    progress: Callable[[str, int, int], None] | None = None,
    executor: Executor | None = None,
) -> ImoAnalysis:
    """The advanced analysis of MSC.1/Circ.1533, written to the folder `out`, from which it also resumes.

    Each case gets `runs`, or by default up to 500, stopping early once it has converged.
    `progress(case, done, total)` is called at the start of each batch and after each run.
    """
    from evacsim.viz.reports.imo import write_imo_report

    runner = ImoRunner(load_ship(Path(layout)), Path(out), runs, seed, workers, progress, executor)
    return runner.analyse(write_imo_report)


def assess_risk(
    study: PathLike,
    *,
    out: PathLike,
    runs: int | None = None,
    workers: int | None = None,
    progress: Callable[[str, int, int], None] | None = None,
    executor: Executor | None = None,
) -> RiskAssessment:
    """Combine a study's hazards into PLL, an F-N curve and verdicts, written to the folder `out`.

    It simulates what it needs, `runs` times each, and reuses the ensembles that the folder already has.
    """
    from evacsim.viz.reports.risk_study import write_risk_report

    return assess(load_study(Path(study)), Path(out), runs, workers, progress, executor, write_risk_report)


def verify(
    *, out: PathLike | None = None, seeds: int = 5, progress: Callable[[int, int], None] | None = None
) -> pd.DataFrame:
    """Run the twelve IMO tests, and compare with measured fires and, if PedPy is installed, crowds.

    Returns a row for each: test, title, criterion, measured and verdict ("pass", "FAIL" or "not run").
    With `out`, that folder gets the table, a report, and the layout and scenario of every set-up.
    """
    from evacsim.verification.suite import as_table, require_own_folder, run_checks
    from evacsim.viz.reports.verification import write_verification

    if out is None:
        with tempfile.TemporaryDirectory() as folder:
            return as_table(run_checks(Path(folder), seeds, progress))
    require_own_folder(Path(out))
    checks = run_checks(Path(out) / "setups", seeds, progress)
    write_verification(checks, seeds, Path(out))
    return as_table(checks)
