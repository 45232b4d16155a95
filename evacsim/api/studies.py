"""The functions that run and compare many designs."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from pathlib import Path

from evacsim.analyses.batch.folder import Batch
from evacsim.analyses.batch.plan import read_plan
from evacsim.analyses.batch.runner import BatchRunner
from evacsim.analyses.comparison.comparing import Compared, compare_sides
from evacsim.analyses.comparison.costs import read_costs
from evacsim.analyses.comparison.folder import Comparison, write_comparison
from evacsim.api.paths import PathLike, as_paths
from evacsim.ensemble.precision import read_precision


def batch(
    files: PathLike | Iterable[PathLike],
    *,
    out: PathLike,
    runs: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    precision: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Batch:
    """Run scenario files, or the cases of one batch file, into the folder `out`, from which it also resumes.

    A case that fails raises nothing: it has its row in `table`, and is listed in `failures`.
    `progress(case, done, total)` is called at the start of each case and after each run.
    """
    from evacsim.viz.reports.batch import write_batch_report  # Matplotlib is slow to load.

    wanted = None if precision is None else read_precision(precision)
    plan = read_plan(as_paths(files))
    return BatchRunner(plan, Path(out), runs, seed, workers, executor, wanted, progress).run(
        write_batch_report
    )


def compare(
    a: Compared | PathLike,
    b: Compared | PathLike,
    *,
    out: PathLike | None = None,
    cost: float | None = None,
    benefit: float | None = None,
    lifetime: float | None = None,
    criterion: float | None = None,
    designs: tuple[str, str] | None = None,
) -> Comparison:
    """B minus A, for two results, two risk studies or two IMO analyses: their folders, or the objects.

    `cost` and `benefit` are those of B over A, in US dollars over `lifetime` years (by default 25). They give
    GCAF and NCAF, judged by `criterion` (by default 3 million). `designs` names one of each risk study.
    With `out`, that folder gets the tables and a report.
    """
    costs = read_costs(cost, benefit, lifetime, criterion)
    first, second = (each if isinstance(each, Compared) else Path(each) for each in (a, b))
    comparison = compare_sides(first, second, costs, designs)
    if out is not None:
        from evacsim.viz.reports.comparison import write_comparison_report

        write_comparison(comparison, Path(out), write_comparison_report)
    return comparison
