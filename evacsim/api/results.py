"""Results as the library hands them out: the tables, with plots, a summary in words, and saving."""

import dataclasses
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from evacsim.api.arguments import PathLike, as_path
from evacsim.ensemble import results as stored
from evacsim.ensemble.aggregation.fates import full_summary
from evacsim.ensemble.results import ResultTables
from evacsim.ensemble.saving import save_results
from evacsim.viz.reports.ensemble_words import headlines

if TYPE_CHECKING:  # Matplotlib is slow to load, so it waits for the first plot.
    from matplotlib.axes import Axes


class Results(ResultTables):
    """The results of an ensemble: the tables of docs/results.md, each None where it does not apply.

    Each `plot_` method draws on `ax`, or on a new pyplot figure, and returns the Axes. Several results can
    be drawn on the same Axes, each in the next colour. `label` is their name in the legend.

    >>> results = evacsim.run(evacsim.example_path("scenarios/small_ferry.yaml"), runs=2, workers=1)
    >>> results.plot_n_evac().get_ylabel()
    'People evacuated'
    >>> evacsim.load_results(results.save("first")).pll == results.pll
    True
    """

    @classmethod
    def _of(cls, found: ResultTables) -> "Results":
        return cls(**{field.name: getattr(found, field.name) for field in dataclasses.fields(found)})

    def plot_n_evac(self, ax: "Axes | None" = None, *, label: str | None = None) -> "Axes":
        """The mean number evacuated against seconds, with the band from 5 to 95 % of runs."""
        from evacsim.viz.plots.on_axes import draw_n_evac

        return draw_n_evac(self, ax, label)

    def plot_fatalities(self, ax: "Axes | None" = None, *, label: str | None = None) -> "Axes":
        """The probability of each number of fatalities."""
        from evacsim.viz.plots.on_axes import draw_fatalities

        return draw_fatalities(self, ax, label)

    def plot_f_n(self, ax: "Axes | None" = None, *, label: str | None = None) -> "Axes":
        """The yearly frequency of N or more fatalities. The scenario must have a `frequency`."""
        from evacsim.viz.plots.on_axes import draw_f_n

        return draw_f_n(self, ax, label)

    def plot_congestion(self, ax: "Axes | None" = None, *, deck: str | None = None) -> "Axes":
        """Where time is lost in queues, on the plan of one deck: by default the deck that loses most."""
        from evacsim.viz.plots.on_axes import draw_congestion

        return draw_congestion(self, ax, deck)

    def save(self, out: PathLike) -> Path:
        """Write the folder that `run(..., out=out)` would have written, and return its path."""
        from evacsim.viz.reports.ensemble import write_report

        save_results(self, path := as_path(out, "out"), write_report)
        return path

    def __repr__(self) -> str:
        summary, count = self.summary, len(self.warnings)
        words = [f"{summary['runs']} runs", f"{summary['persons']:,} persons"]
        for key in ("assembly_time_s", "evacuation_time_s"):
            words += [f"mean {key.partition('_')[0]} {summary[key]['mean']:.0f} s"] if summary[key] else []
        words.append(f"{self.expected_fatalities:.4g} expected fatalities")
        words += ["cut short"] if full_summary(self)["undecided"] else []
        words += [] if self.pll is None else [f"PLL {self.pll:.3g}"]
        words += [f"{count} warning{'s' * (count > 1)}"] if count else []
        return f"<Results {summary['name']!r}: {', '.join(words)}>"

    def __str__(self) -> str:
        lines = (f"  {label:<21}{value}" if value else label for label, value in self._rows())
        return "\n".join([self._title(), *lines])

    def _repr_html_(self) -> str:
        left = 'style="text-align: left"'
        cells = (
            f"<td {left}>{escape(label)}</td><td {left}>{escape(value)}</td>"
            if value
            else f'<th colspan="2" {left}>{escape(label)}</th>'
            for label, value in [(self._title(), ""), *self._rows()]
        )
        return f"<table>{''.join(f'<tr>{each}</tr>' for each in cells)}</table>"

    def _rows(self) -> list[tuple[str, str]]:
        return [*(("Warning", text) for text in self.warnings), *headlines(full_summary(self))]

    def _title(self) -> str:
        return "{name}: {persons:,} persons, {runs} runs, seed {seed}".format_map(self.summary)


def load_results(folder: PathLike) -> Results:
    """Open a folder that `run` or `Results.save` wrote. Raises InputError if it is not one.

    >>> scenario = evacsim.example_path("scenarios/small_ferry.yaml")
    >>> _ = evacsim.run(scenario, runs=2, workers=1, out="night")
    >>> len(evacsim.load_results("night").runs)
    2
    """
    return Results._of(stored.load_results(as_path(folder, "folder")))
