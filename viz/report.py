"""The report of an ensemble."""

from pathlib import Path

from evacsim.study.results import Results
from evacsim.viz.headlines import headlines
from evacsim.viz.pages import write_page
from evacsim.viz.plots import plot_f_n, plot_fatalities, plot_n_evac


def write_report(results: Results, path: Path) -> None:
    write_page(
        path,
        "report.html",
        title=results.summary["name"],
        summary=results.summary,
        headlines=headlines(results.summary),
        n_evac=plot_n_evac(results),
        fatalities=plot_fatalities(results) if results.expected_fatalities else None,
        f_n=plot_f_n(results),
    )
