"""The report of an IMO analysis."""

from pathlib import Path

from evacsim.analyses.imo.cases import EMBARKATION
from evacsim.analyses.imo.caveats import warn_of_few_runs
from evacsim.analyses.imo.folder import ImoAnalysis
from evacsim.analyses.imo.verdict import case_times_s
from evacsim.viz.plots.muster import plot_assembly, plot_convergence, plot_times
from evacsim.viz.reports.craft_section import craft_section
from evacsim.viz.reports.headlines import case_time, imo_headlines, imo_verdict
from evacsim.viz.reports.muster_section import muster_section
from evacsim.viz.reports.pages import write_page

TABLE_ROWS = 6


def write_imo_report(analysis: ImoAnalysis, path: Path) -> None:
    summary, layout = (
        analysis.summary,
        analysis.cases[analysis.summary["cases"][0]["name"]]._origin.require_layout(),
    )
    cases = [(case, analysis.cases[case["name"]]) for case in summary["cases"]]
    curves = {
        case["label"]: results.assembly.groupby("time_s")["mean"].sum()
        for case, results in cases
        if case["case"] != EMBARKATION and results.assembly is not None
    }
    times_s = {
        case["label"]: case_times_s(case["case"], results) for case, results in cases if not case["fault"]
    }
    write_page(
        path,
        "imo.html",
        title=f"{summary['name']}: IMO evacuation analysis",
        summary=summary,
        verdict=imo_verdict(summary),
        headlines=imo_headlines(summary),
        case_time=case_time,
        few_runs=warn_of_few_runs(summary["cases"]),
        labels={case["name"]: case["label"] for case, _ in cases},
        layout_hash=cases[0][1].summary["input_hashes"]["layout"],
        assembly=curves and plot_assembly(curves),
        times=times_s and plot_times(times_s, {case["label"]: case["allowed_s"] for case, _ in cases}),
        convergence=max(map(len, times_s.values()), default=0) > 1 and plot_convergence(times_s),
        details=[(case, muster_section(results, layout, rows=TABLE_ROWS)) for case, results in cases],
        craft=next((craft_section(results) for case, results in cases if case["case"] == EMBARKATION), None),
    )
