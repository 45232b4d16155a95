"""The F-N curve of one hazard in each run, and what contributes to its PLL."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from evacsim.analyses.risk_study.damage_table import heel_class_weights
from evacsim.analyses.risk_study.designs import Design
from evacsim.analyses.risk_study.ensembles import Ensembles
from evacsim.analyses.risk_study.schema import DamageSpec, HazardSpec
from evacsim.risk import CapsizeBand, critical_wave_height_m, fatality_distribution, frequency_of_n_or_more


class HazardRisk(NamedTuple):
    """One hazard's risk. `f_n` is indexed [run, N - 1]; `parts` has a row for each case or scenario."""

    f_n: np.ndarray
    parts: pd.DataFrame


def hazard_risk(
    hazard: HazardSpec, design: Design, ensembles: Ensembles, assumed: dict[str, Any]
) -> HazardRisk:
    """`assumed` replaces the study's own values, by the keys of its `sensitivity`."""
    if hazard.damage_cases:
        return _of_damage(hazard, hazard.damage_cases, design, ensembles, assumed)
    if hazard.scenarios:
        return _of_scenarios(hazard, design, ensembles, assumed.get("alarm_delay", 0))
    f_n = frequency_of_n_or_more(ensembles.study.chances[hazard.name], hazard.frequency)
    return HazardRisk(
        np.tile(f_n, (ensembles.runs, 1)), pd.DataFrame({"part": [hazard.name], "pll": f_n.sum()})
    )


def added(curves: Iterable[np.ndarray], runs: int) -> np.ndarray:
    """The sum of curves of different lengths, run by run."""
    total = np.zeros((runs, 1))
    for curve in curves:
        total = np.pad(total, ((0, 0), (0, max(curve.shape[1] - total.shape[1], 0))))
        total[:, : curve.shape[1]] += curve
    return total


def _of_scenarios(hazard: HazardSpec, design: Design, ensembles: Ensembles, delay_s: float) -> HazardRisk:
    curves, names = [], []
    for entry in hazard.scenarios or ():
        scenario = design.scenarios[entry.file]
        times_s = scenario.procedure.model_dump(include={"alarm_at", "abandon_at"}, exclude_none=True)
        changes = {"procedure": {key: time_s + delay_s for key, time_s in times_s.items()}} if delay_s else {}
        label = f"{design.name}: {scenario.name}" + f", alarm {delay_s:g} s later" * bool(delay_s)
        departures = ensembles.departures(scenario, changes, label)
        chances = (
            fatality_distribution(times_s, capsize, incapacitated=overcome)
            for times_s, overcome, capsize in zip(*departures, strict=True)
        )
        curves.append(
            np.array([frequency_of_n_or_more(own, hazard.frequency * entry.share) for own in chances])
        )
        names.append(scenario.name)
    plls = [curve.sum(axis=1).mean() for curve in curves]
    return HazardRisk(added(curves, ensembles.runs), pd.DataFrame({"part": names, "pll": plls}))


def _of_damage(
    hazard: HazardSpec, spec: DamageSpec, design: Design, ensembles: Ensembles, assumed: dict[str, Any]
) -> HazardRisk:
    """At a steady heel, a later alarm only shifts every time, so it needs no runs of its own."""
    study, scenario = ensembles.study, design.scenarios[spec.scenario]
    cases = study.cases[hazard.name]
    longest_s = max([spec.horizon, *study.spec.sensitivity.horizon])
    spec = spec.model_copy(update={key: value for key, value in assumed.items() if key != "alarm_delay"})
    critical_m = critical_wave_height_m(cases["s"].to_numpy())
    failures = np.broadcast_to(assumed.get("craft_failure", cases["craft_failure"].to_numpy()), len(cases))
    curves, plls = [], np.zeros(len(cases))
    for heel_deg, weights in heel_class_weights(cases, spec.heel_classes).items():
        times_s = np.full((ensembles.runs, scenario.persons), np.nan)
        if heel_deg is not None:
            changes = {"hazards": {"attitude": {"heel": heel_deg}}, "max_time": longest_s}
            label = f"{design.name}: {scenario.name}, heel {heel_deg:g}°"
            times_s = ensembles.departures(scenario, changes, label).evacuated_s + assumed.get(
                "alarm_delay", 0
            )
        own, frequency = np.flatnonzero(weights), hazard.frequency * weights.sum()
        band = CapsizeBand(
            critical_m[own],
            spec.sea,
            spec.horizon,
            weights=weights[own] / weights.sum(),
            craft_failure=failures[own],
        )
        chances = (
            fatality_distribution(row, band, fatality_fraction=spec.fatality_fraction) for row in times_s
        )
        curves.append(np.array([frequency_of_n_or_more(each, frequency) for each in chances]))
        lost = band.case_fatalities(
            *_mean_curve(times_s), times_s.shape[1], fatality_fraction=spec.fatality_fraction
        )
        plls[own] += hazard.frequency * weights[own] * lost
    parts = cases[["draught", "p", "s", "heel_deg"]].assign(part=cases["case"], pll=plls)
    return HazardRisk(added(curves, ensembles.runs), parts)


def _mean_curve(times_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    seconds = np.bincount(np.ceil(times_s[np.isfinite(times_s)]).astype(int), minlength=1)
    return np.arange(len(seconds)), seconds.cumsum() / len(times_s)
