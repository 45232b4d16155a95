"""From the results of the cases to the contents of imo.json."""

from typing import Any

import numpy as np
import pandas as pd

from evacsim.analyses.imo import standard
from evacsim.analyses.imo.cases import EMBARKATION, ImoCase
from evacsim.ensemble.aggregation.muster import USUAL_SHARE
from evacsim.ensemble.results import ResultTables
from evacsim.ensemble.statistics import centile, closed_centile_interval
from evacsim.ship.layout import Layout
from evacsim.simulation.craft.timings import timings_of

LAST_CASE_IN_T = 4
WORST_PLACES = 15
_FAULTS = {"trapped": "have no route", "unfinished": "have not finished in time", "no_seat": "find no seat"}


def case_times_s(number: int, results: ResultTables) -> np.ndarray:
    """NaN for a run in which someone never gets there: its time would leave them out."""
    runs = results.runs
    times_s = runs["evacuation_time_s" if number == EMBARKATION else "assembly_time_s"]
    return times_s.mask(runs[list(_FAULTS)].any(axis=1)).to_numpy()


def describe_case(case: ImoCase, name: str, results: ResultTables, allowed_s: float) -> dict[str, Any]:
    times_s = case_times_s(case.number, results)
    is_timed = not np.isnan(times_s).any()
    faults = [
        f"in {(counts > 0).sum()} of {len(counts)} runs, up to {counts.max()} people {words}"
        for key, words in _FAULTS.items()
        if (counts := results.runs[key]).any()
    ]
    return {
        "case": case.number,
        "alternative": case.alternative,
        "name": name,
        "label": case.label,
        "title": case.title,
        "change": case.change,
        "persons": results.summary["persons"],
        "population": {party.label: party.persons for party in case.parties},
        "runs": len(times_s),
        "t95_s": centile(times_s, standard.CENTILE) if is_timed else None,
        "t95_ci95_s": closed_centile_interval(times_s, standard.CENTILE) if is_timed else [None, None],
        "allowed_s": allowed_s,
        "converged": is_timed and standard.has_converged(times_s, allowed_s),
        "fault": None if is_timed else "; ".join(faults) or "nobody has anywhere to go",
    }


def is_settled(case: dict[str, Any]) -> bool:
    """Whether the case has all the runs that the circular asks for. More cannot mend a fault."""
    least = standard.BATCH_RUNS if case["fault"] else standard.FULL_RUNS
    return bool(case["converged"] or case["runs"] >= least)


def judge(
    cases: list[dict[str, Any]], e_plus_l_s: float, limit_s: float, shortfalls: list[str]
) -> dict[str, Any]:
    counted = [case for case in cases if case["case"] <= LAST_CASE_IN_T]
    failures = [f"{case['label']}: {case['fault']}." for case in cases if case["fault"]] + shortfalls
    t_s = total_s = None
    slowest = max(counted, key=lambda case: np.inf if case["fault"] else case["t95_s"])
    if not slowest["fault"]:
        t_s, total_s = slowest["t95_s"], standard.total_s(slowest["t95_s"], e_plus_l_s)
        if total_s > limit_s:
            failures.append(f"The total of {total_s / 60:.1f} min is over the limit of {limit_s / 60:g} min.")
    if e_plus_l_s > standard.LONGEST_E_PLUS_L_S:
        longest_min = standard.LONGEST_E_PLUS_L_S / 60
        failures.append(f"E + L of {e_plus_l_s / 60:.1f} min is over the limit of {longest_min:g} min.")
    return {
        "passed": not failures,
        "indicative": not all(map(is_settled, cases)),
        "failures": failures,
        "t_s": t_s,
        "governing_case": slowest["name"],
        "e_plus_l_s": e_plus_l_s,
        "total_s": total_s,
        "limit_s": limit_s,
    }


def warn_of_margins(cases: list[dict[str, Any]]) -> list[str]:
    warnings = []
    for case in cases:
        low_s, high_s = case["t95_ci95_s"]
        allowed = f"the {case['allowed_s'] / 60:.1f} min allowed"
        if high_s is not None and (low_s or 0) <= case["allowed_s"] < high_s:
            warnings.append(f"{case['label']}: {allowed} lie within the confidence interval of its time.")
        elif LAST_CASE_IN_T < case["case"] < EMBARKATION and (case["t95_s"] or 0) > case["allowed_s"]:
            warnings.append(f"{case['label']} takes longer than {allowed}, though it is no part of T.")
    return warnings


def craft_shortfall(layout: Layout, persons: int, within_s: float) -> list[str]:
    """A bound that needs no simulation, for a ship to which case 6 does not apply."""
    timings = map(timings_of, layout.craft)
    seated = sum(
        min(craft.capacity, int(max(within_s - own.prepare_s, 0) / own.board_s))
        for craft, own in zip(layout.craft, timings, strict=True)
    )
    if not layout.craft or seated >= persons:
        return []
    return [f"The craft can take in only {seated:,} of {persons:,} people within {within_s / 60:.3g} min."]


def describe_congestion(cases: list[dict[str, Any]], results: dict[str, ResultTables]) -> dict[str, Any]:
    """The worst places on the way to the stations, each with the case in which it costs most time."""
    tables = [
        table.assign(case=case["name"])
        for case in cases
        if case["case"] != EMBARKATION and (table := results[case["name"]].congestion) is not None
    ]
    if not tables:
        return {"congested_places": 0, "congestion": []}
    ranked = pd.concat(tables).sort_values("lost_person_s", ascending=False, kind="stable")
    return {
        "congested_places": ranked.loc[ranked["congested_share"] >= USUAL_SHARE, "place"].nunique(),
        "congestion": ranked.drop_duplicates("place").head(WORST_PLACES).to_dict("records"),
    }
