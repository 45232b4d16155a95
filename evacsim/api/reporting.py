"""The function that rebuilds a report."""

from contextlib import nullcontext
from pathlib import Path

from evacsim.analyses.batch.folder import is_batch_folder, load_batch
from evacsim.analyses.comparison.folder import is_comparison_folder, load_comparison
from evacsim.analyses.imo.folder import is_analysis_folder, load_analysis
from evacsim.analyses.risk_study.folder import is_study_folder, load_assessment
from evacsim.api.paths import PathLike
from evacsim.ensemble.locking import LOCK, locked
from evacsim.ensemble.results import load_results
from evacsim.files.errors import Place


def report(folder: PathLike) -> Path:
    """Write report.html afresh from the results that a folder holds, and return its path."""
    from evacsim.viz.reports.batch import write_batch_report
    from evacsim.viz.reports.comparison import write_comparison_report
    from evacsim.viz.reports.ensemble import write_report
    from evacsim.viz.reports.imo import write_imo_report
    from evacsim.viz.reports.risk_study import write_risk_report

    path = Path(folder)
    try:
        with locked(path) if (path / LOCK).exists() else nullcontext():
            if is_batch_folder(path):
                write_batch_report(load_batch(path), path)
            elif is_comparison_folder(path):
                write_comparison_report(load_comparison(path), path)
            elif is_analysis_folder(path):
                write_imo_report(load_analysis(path), path)
            elif is_study_folder(path):
                write_risk_report(load_assessment(path), path)
            else:
                write_report(load_results(path), path / "report.html")
    except KeyError as error:
        remedy = "Give the command that made the folder again, to rebuild its tables."
        raise Place(path).error(f"a stored file has been changed, and lacks {error}", remedy) from None
    return path / "report.html"
