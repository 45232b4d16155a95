"""Judge a design's risk by each criterion that the study gives the inputs for."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from evacsim.analyses.risk_study.schema import CriteriaSpec
from evacsim.risk import SocietalCriterion, fatal_accident_rate, individual_risk, individual_verdict


def group_f_n(f_n: np.ndarray, share: float) -> np.ndarray:
    """The curve of a group that bears this share of every loss. N is along the last axis."""
    numbers = np.arange(1, int(f_n.shape[-1] * share + 0.5 + 1e-9) + 1)
    return f_n[..., np.maximum(np.ceil((numbers - 0.5) / share - 1e-9).astype(int), 1) - 1]


def judge(
    curves: np.ndarray, plls: list[float], aboard: dict[str, int], criteria: CriteriaSpec
) -> dict[str, Any]:
    """`curves` and `plls` are the estimate, then the low and high ends of its sampling interval."""
    persons = sum(aboard.values())
    hours = persons * (criteria.hours_a_year or 0)
    return {
        "air": individual_risk(plls[0], persons) if persons else None,
        "far": fatal_accident_rate(plls[0], hours) if hours else None,
        "verdicts": [*_societal(curves, aboard, criteria), *_individual(plls, aboard, criteria)],
    }


def _societal(curves: np.ndarray, aboard: dict[str, int], criteria: CriteriaSpec) -> Iterator[dict[str, Any]]:
    lines = {"UK HSE, everyone": (SocietalCriterion.hse(), 1.0)}
    for group in (group for group in aboard if group in criteria.value_usd):
        by_value = SocietalCriterion.from_economic_value(criteria.value_usd[group], aboard[group], group)
        lines[f"IMO F-N, {group}"] = by_value, aboard[group] / sum(aboard.values())
    for name, (criterion, share) in lines.items():
        verdicts = [
            criterion.verdict(curve) if len(curve) else "negligible" for curve in group_f_n(curves, share)
        ]
        yield _entry(name, verdicts) | {"lines": asdict(criterion), "share_of_losses": share}


def _individual(
    plls: list[float], aboard: dict[str, int], criteria: CriteriaSpec
) -> Iterator[dict[str, Any]]:
    for group in aboard:
        risks = np.minimum(
            individual_risk(plls, sum(aboard.values()), criteria.share_of_year.get(group, 1)), 1
        )
        verdicts = individual_verdict(risks, group, new_ship=criteria.new_ship).tolist()
        yield _entry(f"Individual, {group}", verdicts) | {"risk": float(risks[0])}


def _entry(name: str, verdicts: list[str]) -> dict[str, Any]:
    return {"criterion": name, "verdict": str(verdicts[0]), "is_close": len(set(verdicts)) > 1}
