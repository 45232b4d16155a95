"""What becomes of those aboard once the chance of capsize is weighed in."""

from typing import Any

from evacsim.ensemble.aggregation.undecided import capsize_chances, fatality_leeway, undecided_by_run
from evacsim.ensemble.results import ResultTables


def full_summary(results: ResultTables) -> dict[str, Any]:
    """The summary, with the keys that a folder of an earlier release lacks worked out from its tables."""
    return fates(results) | results.summary


def supposes_afloat(results: ResultTables) -> bool:
    """Whether the runs leave out a capsize that the fatalities weigh in. A history has its own in the run."""
    return bool(results.summary["capsize_probability"]) and "capsize_s" not in results.runs


def fates(results: ResultTables) -> dict[str, Any]:
    """The expected outcomes add up to those aboard."""
    runs, lost, undecided = results.runs, results.expected_fatalities, fatality_leeway(results)[1]
    staying = runs[["assembled", "trapped", "unfinished"]].sum(axis=1).to_numpy()
    aboard = float(((staying - undecided_by_run(results)) * (1 - capsize_chances(results))).mean())
    evacuated = round(results.summary["persons"] - lost - aboard - undecided, 9)
    return {
        "undecided": float(undecided_by_run(results).mean()),
        "outcomes_suppose_afloat": supposes_afloat(results),
        "expected_outcomes": {
            "lost": lost,
            "evacuated": max(0.0, evacuated),
            "aboard": aboard,
            "undecided": undecided,
        },
    }
