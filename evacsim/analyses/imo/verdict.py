"""From the results of the cases to the contents of imo.json."""

from typing import Any

import numpy as np
import pandas as pd

from evacsim.analyses.imo import standard
from evacsim.analyses.imo.cases import EMBARKATION, ImoCase
from evacsim.ensemble.aggregation.muster import USUAL_SHARE
from evacsim.ensemble.results import ResultTables
from evacsim.ensemble.statistics import centile, closed_centile_interval

LAST_CASE_IN_T = 4
WORST_PLACES = 15
_FAULTS = {"trapped": "have no route", "unfinished": "have not finished in time", "no_seat": "find no seat"}


def case_times_s(number: int, results: ResultTables) -> np.ndarray:
    """NaN for a run in which someone never gets there: its time would leave them out."""
    times_s = results.runs["evacuation_time_s" if number == EMBARKATION else "assembly_time_s"]
    return times_s.mask(_left_out(number, results.runs).any(axis=1)).to_numpy()


def _left_out(number: int, runs: pd.DataFrame) -> pd.DataFrame:
    """How many in each run, by what became of them."""
    counts = runs[list(_FAULTS)].rename(columns=_FAULTS)
    if number == EMBARKATION:
        counts["stay aboard"] = (runs["persons"] - runs["evacuated"] - counts.sum(axis=1)).clip(lower=0)
    return counts


def describe_case(case: ImoCase, name: str, results: ResultTables, allowed_s: float) -> dict[str, Any]:
    times_s = case_times_s(case.number, results)
    is_timed = not np.isnan(times_s).any()
    faults = [
        f"in {(counts > 0).sum()} of {len(counts)} runs, up to {counts.max()} people {words}"
        for words, counts in _left_out(case.number, results.runs).items()
        if counts.any()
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


def e_plus_l_s(stated_s: float | None, cases: list[dict[str, Any]]) -> float | None:
    """Never less than the layout states, nor than the craft take. None if they leave anyone behind."""
    simulated_s = [case["t95_s"] for case in cases if case["case"] == EMBARKATION]
    return None if None in simulated_s else max([stated_s or standard.LONGEST_E_PLUS_L_S, *simulated_s])


def judge(
    cases: list[dict[str, Any]], e_plus_l_s: float | None, limit_s: float, doubts: list[str]
) -> dict[str, Any]:
    """`doubts` withhold a pass, and leave a fail as it is."""
    failures = [f"{case['label']}: {case['fault']}." for case in cases if case["fault"]]
    slowest = max((case for case in cases if case["case"] <= LAST_CASE_IN_T), key=time_or_never_s)
    t_s = slowest["t95_s"]
    total_s = None if t_s is None or e_plus_l_s is None else standard.total_s(t_s, e_plus_l_s)
    for name, time_s, most_s in (
        ("The total", total_s, limit_s),
        ("E + L", e_plus_l_s, standard.LONGEST_E_PLUS_L_S),
    ):
        if time_s is not None and standard.is_over(time_s, most_s):
            failures.append(
                f"{name} of {in_minutes(time_s, most_s)} is over the limit of {most_s / 60:g} min."
            )
    return {
        "passed": not (failures or doubts),
        "indicative": not all(map(is_settled, cases)),
        "failures": failures,
        "withheld": [] if failures else doubts,
        "t_s": t_s,
        "governing_case": slowest["name"],
        "e_plus_l_s": e_plus_l_s,
        "total_s": total_s,
        "limit_s": limit_s,
    }


def time_or_never_s(case: dict[str, Any]) -> float:
    return np.inf if case["fault"] else case["t95_s"]


def verdict_word(summary: dict[str, Any]) -> str:
    # Analyses stored by the first release have no `withheld`.
    return "PASS" if summary["passed"] else "NO VERDICT" if summary.get("withheld") else "FAIL"


def in_minutes(time_s: float, limit_s: float) -> str:
    """With as many decimals as it takes to show that a time is over its limit."""
    decimals = 1
    while standard.is_over(time_s, limit_s) and round(time_s / 60, decimals) <= round(limit_s / 60, decimals):
        decimals += 1
    return f"{time_s / 60:.{decimals}f} min"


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
