"""The report of an ensemble."""

from pathlib import Path

from evacsim.ensemble.aggregation.fates import full_summary
from evacsim.ensemble.results import ResultTables
from evacsim.viz.plots.muster import plot_convergence, plot_times
from evacsim.viz.plots.results import plot_f_n, plot_fatalities, plot_n_evac
from evacsim.viz.reports.craft_section import craft_section
from evacsim.viz.reports.ensemble_words import headlines
from evacsim.viz.reports.fire_section import fire_section
from evacsim.viz.reports.flooding_section import flooding_section
from evacsim.viz.reports.muster_section import muster_section
from evacsim.viz.reports.pages import write_page

TABLE_ROWS = 10
MOST_SETTINGS_SHOWN = 4000
_TIMES = {"Assembly": "assembly_time_s", "Evacuation": "evacuation_time_s"}


def write_report(results: ResultTables, path: Path) -> None:
    origin, summary = results._origin, full_summary(results)
    layout, settings = origin.layout(), origin.settings(summary["seed"], summary["runs"])
    if len(settings) > MOST_SETTINGS_SHOWN:
        settings = f"{settings[:MOST_SETTINGS_SHOWN]}\n... The rest is in inputs/scenario.yaml."
    times_s = {
        label: results.runs[column].to_numpy()
        for label, column in _TIMES.items()
        if len(results.runs) > 1 and results.runs[column].notna().all()
    }
    write_page(
        path,
        "report.html",
        title=results.summary["name"],
        summary=summary,
        has_inputs=(path.parent / "inputs").is_dir(),
        headlines=headlines(summary),
        settings=settings,
        n_evac=plot_n_evac(results),
        fatalities=plot_fatalities(results) if results.expected_fatalities else None,
        f_n=plot_f_n(results),
        losses=[] if results.losses is None else results.losses.to_dict("records"),
        flooding=flooding_section(results, layout),
        fire=fire_section(results, layout),
        muster=muster_section(results, layout, rows=TABLE_ROWS),
        times=times_s and plot_times(times_s),
        convergence=times_s and plot_convergence(times_s),
        craft=craft_section(results),
    )
