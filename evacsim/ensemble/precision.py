"""Decide, from the runs so far, whether a figure is known well enough and how many runs to make next."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from evacsim.ensemble.single_run import Run
from evacsim.ensemble.statistics import centile, centile_interval, mean_interval
from evacsim.files.errors import Place, suggest
from evacsim.risk.fatalities import fatality_distribution
from evacsim.scenario.loading import Scenario

_TIMES = ("assembly_time_s", "evacuation_time_s")
FIGURES = (*_TIMES, *(f"{time}.p95" for time in _TIMES), "expected_fatalities", "pll")

# These are engineering judgement.
DEFAULT_CAP = 1000
FEWEST_RUNS = 30
# Fewer may well miss an outcome that has a chance of 1 %.
RUNS_FOR_RARE_LOSSES = 300
# Student's interval is trusted from this many runs for each unit of squared skewness: 25 or so rare events.
RUNS_PER_SQUARED_SKEW = 25
LEAST_GROWTH, MOST_GROWTH = 1.2, 2.0


class Estimate(NamedTuple):
    """A figure so far. No `value` if it is null, and no `half_width` while the runs are too few."""

    value: float | None
    half_width: float | None


@dataclass(frozen=True)
class Precision:
    """The 95 % half-width wanted of a figure: in its own unit or, if `relative`, as a share of it."""

    figure: str
    half_width: float
    relative: bool = False

    def __post_init__(self) -> None:
        place = Place("precision")
        if self.figure not in FIGURES:
            raise place.error(f"there is no figure '{self.figure}'", suggest(self.figure, FIGURES))
        if not 0 < self.half_width < math.inf:
            raise place.error("the half-width must be a number above zero", f"Try {self.figure}=2%.")

    def __str__(self) -> str:
        return f"{self.figure}=" + (
            f"{100 * self.half_width:g}%" if self.relative else f"{self.half_width:g}"
        )

    def value_in(self, run: Run, scenario: Scenario) -> float:
        """What one run adds to the figure. NaN if it has none."""
        figures, name = run.figures(), self.figure.removesuffix(".p95")
        if name in _TIMES:
            return float(figures[name])
        evacuated_s, capsize = run.people["evacuated_s"].to_numpy(), scenario.capsize_in([run.index])
        chances = fatality_distribution(evacuated_s, capsize, incapacitated=figures["incapacitated"])
        expected = float(chances @ np.arange(len(chances)))
        if name == "pll":
            return math.nan if scenario.frequency is None else scenario.frequency * expected
        return expected

    def estimate(self, values: np.ndarray) -> Estimate:
        if np.isnan(values).any():
            return Estimate(None, None)
        if self.figure.endswith(".p95"):
            value, (low, high) = centile(values, 0.95), centile_interval(values, 0.95)
            # The interval is lopsided, so its longer arm counts.
            return Estimate(value, None if low is None or high is None else max(value - low, high - value))
        value, interval = float(values.mean()), mean_interval(values)
        if interval is None or len(values) < FEWEST_RUNS or np.ptp(values) <= 1e-9 * value:
            return Estimate(value, None)
        is_trusted = len(values) >= RUNS_PER_SQUARED_SKEW * stats.skew(values / values.max()) ** 2
        return Estimate(value, interval[1] - value if is_trusted else None)

    def runs_wanted(self, values: np.ndarray, step: int = 1) -> int:
        """A multiple of `step`, or as many as there are if no more would help."""
        if not len(values):
            return step * math.ceil(FEWEST_RUNS / step)
        value, half_width = self.estimate(values)
        if value is None or self._is_met(value, half_width):
            return len(values)
        allowed = self._allowed(value)
        growth = min(half_width / allowed, MOST_GROWTH) ** 2 if half_width and allowed else 1.5
        return step * math.ceil(len(values) * min(max(growth, LEAST_GROWTH), MOST_GROWTH) / step)

    def describe(self, values: np.ndarray, cap: int) -> tuple[dict[str, Any], list[str]]:
        """Its entry in summary.json, and a warning if it was not reached."""
        value, half_width = self.estimate(values)
        entry = {
            "figure": self.figure,
            "requested": str(self),
            "value": value,
            "half_width": half_width,
            "allowed_half_width": None if value is None else self._allowed(value),
            "reached": value is not None and self._is_met(value, half_width),
            "cap": cap,
        }
        if entry["reached"]:
            return entry, self._warn_of_unseen_losses(len(values))
        if value is None:
            lack = "the scenario has no frequency" if self.figure == "pll" else "a run lacks that time"
            reason = f"the figure is null, since {lack}. More runs would not help."
        elif half_width is not None:
            reason = f"the half-width is {half_width:.3g}, not {self._allowed(value):.3g}. Allow more runs."
        elif len(values) >= FEWEST_RUNS and np.ptp(values) <= 1e-9 * value:
            reason = f"every run gave {value:.4g}, which does not rule out a rare run that differs."
        else:
            reason = "they are too few, or too few of them differ, to trust an interval. Allow more runs."
        return entry, [f"The precision {self} was not reached in {len(values)} runs: {reason}"]

    def _warn_of_unseen_losses(self, runs: int) -> list[str]:
        if self.figure.startswith(_TIMES) or runs >= RUNS_FOR_RARE_LOSSES:
            return []
        # An outcome with a chance of 3 in n is absent from n runs once in twenty times.
        return [
            f"The precision {self} was reached in {runs} runs, which can miss an outcome rarer than 1 in "
            f"{runs // 3}. If such a run could cost many more lives, ask for a number of runs instead."
        ]

    def _allowed(self, value: float) -> float:
        return self.half_width * value if self.relative else self.half_width

    def _is_met(self, value: float, half_width: float | None) -> bool:
        return half_width is not None and half_width <= self._allowed(value)


@dataclass
class Stages:
    """Where each stage of runs ends. It follows from whole earlier stages, so workers cannot move it."""

    precision: Precision
    step: int
    held: int
    cap: int
    _was_met: bool = False

    def next_end(self, values: np.ndarray) -> int:
        wanted = self.precision.runs_wanted(values, self.step)
        if wanted == len(values):
            self._was_met = True
            return max(wanted, self.held)
        if self._was_met:
            # The folder's further runs have undone it. One at a time, it ends alike wherever it resumes.
            wanted = len(values) + 1
        return min(wanted, self.cap)


def default_runs(scenario: Scenario, precision: Precision | None) -> int:
    return max(scenario.runs, DEFAULT_CAP) if precision else scenario.runs


def read_precision(text: str) -> Precision:
    """From `FIGURE=2%`, or `FIGURE=5` in the figure's own unit."""
    figure, _, amount = (part.strip() for part in str(text).partition("="))
    try:
        number = float(amount.removesuffix("%"))
    except ValueError:
        raise Place("precision").error(
            f"cannot read {text!r}", f"Write FIGURE=2% or FIGURE=5, with one of {', '.join(FIGURES)}."
        ) from None
    relative = amount.endswith("%")
    return Precision(figure, number / 100 if relative else number, relative)
