"""The toll of one hazard in each run, and what contributes to its PLL."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from evacsim.analyses.risk_study.designs import Design
from evacsim.analyses.risk_study.ensembles import Ensembles
from evacsim.analyses.risk_study.heel_classes import heel_class_weights
from evacsim.analyses.risk_study.schema import DamageSpec, HazardSpec
from evacsim.analyses.risk_study.tolls import EVERYONE, Toll, added, nobody_off, toll_of_runs, toll_of_totals
from evacsim.risk import CapsizeBand


class HazardRisk(NamedTuple):
    """One hazard's risk. `parts` has a row for each case or scenario."""

    toll: Toll
    parts: pd.DataFrame


def hazard_risk(
    hazard: HazardSpec, design: Design, ensembles: Ensembles, assumed: dict[str, Any]
) -> HazardRisk:
    """`assumed` replaces the study's own values, by the keys of its `sensitivity`."""
    if hazard.damage_cases:
        return _of_damage(hazard, hazard.damage_cases, design, ensembles, assumed)
    if hazard.scenarios:
        return _of_scenarios(hazard, design, ensembles, assumed.get("alarm_delay", 0))
    toll = toll_of_totals(ensembles.study.chances[hazard.name], hazard.frequency, design)
    parts = pd.DataFrame({"part": [hazard.name], "pll": toll.curves[EVERYONE].sum()})
    return HazardRisk(added([toll], design, ensembles.runs), parts)


def _of_scenarios(hazard: HazardSpec, design: Design, ensembles: Ensembles, delay_s: float) -> HazardRisk:
    tolls, names = [], []
    for entry in hazard.scenarios or ():
        scenario = design.scenarios[entry.file]
        times_s = scenario.procedure.model_dump(include={"alarm_at", "abandon_at"}, exclude_none=True)
        changes = {"procedure": {key: time_s + delay_s for key, time_s in times_s.items()}} if delay_s else {}
        label = f"{design.name}: {scenario.name}" + f", alarm {delay_s:g} s later" * bool(delay_s)
        fates = ensembles.fates(scenario, changes, label)
        capsizes = [scenario.capsize_in([run]) for run in range(ensembles.runs)]
        tolls.append(toll_of_runs(fates, capsizes, hazard.frequency * entry.share, scenario, design))
        names.append(scenario.name)
    plls = [toll.curves[EVERYONE].sum(axis=1).mean() for toll in tolls]
    return HazardRisk(added(tolls, design, ensembles.runs), pd.DataFrame({"part": names, "pll": plls}))


def _of_damage(
    hazard: HazardSpec, spec: DamageSpec, design: Design, ensembles: Ensembles, assumed: dict[str, Any]
) -> HazardRisk:
    """At a steady heel, a later alarm only shifts every time, so it needs no runs of its own.

    Nor does an assumed sea get any: it acts on the capsize, and the craft keep the hazard's own.
    """
    study, scenario = ensembles.study, design.scenarios[spec.scenario]
    cases = study.cases[hazard.name]
    settings: dict[str, Any] = {"max_time": max([spec.horizon, *study.spec.sensitivity.horizon])}
    if scenario.ship.layout.craft and scenario._spec.craft.sea is None:
        settings["craft"] = {"sea": spec.sea}
    spec = spec.model_copy(update={key: value for key, value in assumed.items() if key != "alarm_delay"})
    failures = np.broadcast_to(assumed.get("craft_failure", cases["craft_failure"].to_numpy()), len(cases))
    tolls, plls = [], np.zeros(len(cases))
    for heel_deg, weights in heel_class_weights(cases, spec.heel_classes, scenario).items():
        fates = nobody_off(scenario, ensembles.runs)
        if heel_deg is not None:
            changes = settings | {"hazards": {"attitude": {"heel": heel_deg}}}
            fates = ensembles.fates(scenario, changes, f"{design.name}: {scenario.name}, heel {heel_deg:g}°")
            fates = fates._replace(evacuated_s=fates.evacuated_s + assumed.get("alarm_delay", 0))
        own, frequency = np.flatnonzero(weights), hazard.frequency * weights.sum()
        band = CapsizeBand.from_s(
            cases["s"].to_numpy()[own],
            spec.sea,
            spec.horizon,
            weights=weights[own] / weights.sum(),
            craft_failure=failures[own],
        )
        tolls.append(
            toll_of_runs(fates, [band] * ensembles.runs, frequency, scenario, design, spec.fatality_fraction)
        )
        lost = band.case_fatalities(
            *_mean_curve(fates.evacuated_s),
            scenario.persons,
            incapacitated=fates.is_overcome.sum(axis=1).mean(),
            fatality_fraction=spec.fatality_fraction,
        )
        plls[own] += hazard.frequency * weights[own] * lost
    parts = cases[["draught", "p", "s", "heel_deg"]].assign(part=cases["case"], pll=plls)
    return HazardRisk(added(tolls, design, ensembles.runs), parts)


def _mean_curve(times_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    seconds = np.bincount(np.ceil(times_s[np.isfinite(times_s)]).astype(int), minlength=1)
    return np.arange(len(seconds)), seconds.cumsum() / len(times_s)
