"""Compare two ensembles."""

import math
from dataclasses import replace

import numpy as np

from evacsim.analyses.comparison.differences import ABSENT, Difference, centile_difference
from evacsim.analyses.comparison.findings import PLL_UNIT, Findings, Side
from evacsim.analyses.comparison.run_fatalities import read_people, run_fatalities
from evacsim.ensemble.results import Results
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
