"""Compare two ensembles. Each run's fatalities are worked out again from what results keep."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from evacsim.analyses.comparison.differences import ABSENT, ROUNDING, Difference, centile_difference
from evacsim.analyses.comparison.findings import PLL_UNIT, Findings, Side
from evacsim.ensemble.results import Results, read_stored
from evacsim.files.document import read_document
from evacsim.files.errors import Place
from evacsim.files.schema import validate
from evacsim.risk.capsize import CapsizeSamples, TimeToCapsize
from evacsim.risk.fatalities import fatality_distribution
from evacsim.scenario.named_files import NamedFiles, read_capsize
from evacsim.scenario.schema import ScenarioSpec
from evacsim.simulation.model import OUTCOMES

_TIMES = {"assembly_time": "Assembly time", "evacuation_time": "Evacuation time"}


def compare_results(a: Side[Results], b: Side[Results], findings: Findings) -> None:
    findings.note_unequal_runs(len(a.results.runs), len(b.results.runs))
    _compare_people(a, b, findings)
    for key, label in _TIMES.items():
        _compare_times(key, label, a, b, findings)
    for outcome in OUTCOMES:
        findings.add_mean(outcome, outcome.capitalize(), "persons", *_column(outcome, a, b))
    _compare_losses(a, b, findings)
    left_a, left_b = (_left_out(side.results) for side in (a, b))
    if not math.isclose(left_a, left_b):
        findings.warnings.append(
            f"The times leave out those who are trapped, incapacitated or without a seat: on average "
            f"{left_a:,.4g} people in A and {left_b:,.4g} in B. A shorter time need not be the better one."
        )
    for side, described in zip((a, b), findings.sides, strict=True):
        described |= {key: side.results.summary[key] for key in ("runs", "persons")}
        _add_curves(side, findings)


def _column(name: str, a: Side[Results], b: Side[Results]) -> tuple[np.ndarray, np.ndarray]:
    return a.results.runs[name].to_numpy(float), b.results.runs[name].to_numpy(float)


def _left_out(results: Results) -> float:
    return float(results.runs.filter(["trapped", "incapacitated", "no_seat"]).sum(axis=1).mean())


def _compare_people(a: Side[Results], b: Side[Results], findings: Findings) -> None:
    first, second = (read_people(side.results, side.folder, ["group", "start_space"], 1) for side in (a, b))
    if len(first) != len(second):
        findings.warnings.append(
            f"The populations differ: {len(first):,} persons in A and {len(second):,} in B."
        )
    elif findings.paired and (others := int((first.to_numpy() != second.to_numpy()).any(axis=1).sum())):
        findings.warnings.append(
            f"The populations differ: in the first run, {others:,} of {len(first):,} people are of another "
            "group or start in another space."
        )


def _compare_times(key: str, label: str, a: Side[Results], b: Side[Results], findings: Findings) -> None:
    times_s = _column(f"{key}_s", a, b)
    findings.add_mean(f"{key}_s", f"{label}, mean", "s", *times_s)
    findings.add(
        f"{key}_p95_s", f"{label}, 95th centile", "s", centile_difference(*times_s, paired=findings.paired)
    )
    if any(np.isfinite(own).any() for own in times_s):
        for side, own in zip((a, b), times_s, strict=True):
            findings.warn_of_gaps(label.lower(), side.letter, own)
            findings.add_times(label, side.letter, own)


def _compare_losses(a: Side[Results], b: Side[Results], findings: Findings) -> None:
    first, second = (run_fatalities(side.results, side.folder) for side in (a, b))
    frequencies = a.results.summary["frequency"], b.results.summary["frequency"]
    fatalities, pll = ("expected_fatalities", "Expected fatalities", "persons"), ("pll", "PLL", PLL_UNIT)
    unknown = Difference(a.results.pll, b.results.pll, ABSENT)
    if first is None or second is None:
        findings.add(
            *fatalities, replace(unknown, a=a.results.expected_fatalities, b=b.results.expected_fatalities)
        )
        findings.add(*pll, unknown)
        findings.warnings.append(
            "Results in memory keep the chance of capsize only at whole seconds, which is too coarse here "
            "for each run's fatalities. Compare their folders to get the intervals."
        )
        return
    findings.add_mean(*fatalities, first, second)
    if None in frequencies:
        findings.add(*pll, unknown)
    else:
        findings.add_mean(*pll, frequencies[0] * first, frequencies[1] * second)
    if (a.results.capsize is None) != (b.results.capsize is None):
        findings.warnings.append(f"Only {'B' if a.results.capsize is None else 'A'} can capsize.")


def _add_curves(side: Side[Results], findings: Findings) -> None:
    results = side.results
    findings.add_curve(
        "n_evac", side.letter, *(results.n_evac[key] for key in ("time_s", "mean", "p05", "p95"))
    )
    findings.add_curve("fatalities", side.letter, results.fatalities["n"], results.fatalities["probability"])
    if results.f_n is not None:
        findings.add_curve("f_n", side.letter, results.f_n["n"], results.f_n["frequency"])


def read_people(results: Results, folder: Path | None, columns: list[str], runs: int) -> pd.DataFrame:
    """Of the first runs. A folder is read only as far as need be."""
    if folder is None:
        return results.people.loc[results.people["run"] < runs, columns]
    return read_stored(
        lambda file: pd.read_parquet(file, columns=columns, filters=[("run", "<", runs)]),
        folder / "people.parquet",
    )


def run_fatalities(results: Results, folder: Path | None) -> np.ndarray | None:
    """Their mean is the summary's. None if that takes the inputs, which only a folder has."""
    for values in _attempts(results, folder):
        if math.isclose(values.mean(), results.expected_fatalities, rel_tol=ROUNDING / 10):
            return values
    if folder is None:
        return None
    raise Place(folder).error(
        "the people and the inputs do not give the expected fatalities of summary.json",
        "A file has been changed: run the scenario again.",
    )


def _attempts(results: Results, folder: Path | None) -> Iterator[np.ndarray]:
    runs = results.runs
    if "capsize_s" in runs:
        yield _expected(results, folder, [CapsizeSamples(time_s) for time_s in runs["capsize_s"]])
    elif results.capsize is None:
        yield runs["incapacitated"].to_numpy(float)
    elif folder is not None:
        document = read_document(folder / "inputs" / "scenario.yaml")
        if spec := validate(document, ScenarioSpec).capsize:
            yield _expected(results, folder, [read_capsize(spec, NamedFiles(document))] * len(runs))
    else:
        for is_smooth in (False, True):
            curve = _StoredCurve(results.capsize, results.summary["capsize_probability"], is_smooth)
            yield _expected(results, folder, [curve] * len(runs))


def _expected(results: Results, folder: Path | None, capsizes: list[TimeToCapsize]) -> np.ndarray:
    people = read_people(results, folder, ["run", "evacuated_s"], len(capsizes))
    times_s = {run: own.to_numpy() for run, own in people.groupby("run")["evacuated_s"]}
    if len(times_s) != len(capsizes):
        return np.array([math.nan])
    chances = (
        fatality_distribution(times_s[run], capsizes[run], incapacitated=overcome)
        for run, overcome in enumerate(results.runs["incapacitated"])
    )
    return np.array([own @ np.arange(len(own)) for own in chances])


class _StoredCurve:
    """The chance of capsize between the whole seconds of its table: in steps, or smooth."""

    def __init__(self, table: pd.DataFrame, in_the_end: float, is_smooth: bool) -> None:
        self._chances, self._in_the_end = table["probability"].to_numpy(), in_the_end
        self._smooth = CubicSpline(table["time_s"], self._chances) if is_smooth and len(table) > 1 else None

    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        """Of times in rising order."""
        times_s = np.asarray(time_s, float)
        within_s = times_s.clip(0, len(self._chances) - 1)
        chances = self._smooth(within_s) if self._smooth else self._chances[within_s.astype(int)]
        chances = np.where(times_s == np.inf, self._in_the_end, chances.clip(0, self._in_the_end))
        return np.maximum.accumulate(chances)  # A spline may overshoot.
