"""The functions that run and compare many designs."""

from pathlib import Path

from evacsim.api.paths import PathLike
from evacsim.study.comparison.comparing import Compared, compare_sides
from evacsim.study.comparison.costs import read_costs
from evacsim.study.comparison.folder import Comparison, write_comparison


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
        from evacsim.viz.comparison_report import write_comparison_report  # Matplotlib is slow to load.

        write_comparison(comparison, Path(out), write_comparison_report)
    return comparison
