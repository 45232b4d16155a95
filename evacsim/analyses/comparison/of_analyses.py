"""Compare two IMO analyses, case by case and in their totals."""

from typing import Any

import numpy as np

from evacsim.analyses.comparison.differences import Resampled, resample_centiles, resampled_difference
from evacsim.analyses.comparison.findings import Findings, Side
from evacsim.analyses.imo import standard
from evacsim.analyses.imo.cases import EMBARKATION
from evacsim.analyses.imo.caveats import warn_of_few_runs
from evacsim.analyses.imo.folder import ImoAnalysis
from evacsim.analyses.imo.verdict import LAST_CASE_IN_T, case_times_s, verdict_word

Json = dict[str, Any]


def compare_analyses(a: Side[ImoAnalysis], b: Side[ImoAnalysis], findings: Findings) -> None:
    """Centiles are of all the runs, so that they are the figures of the two verdicts."""
    cases = [{case["label"]: case for case in side.results.summary["cases"]} for side in (a, b)]
    times_s = [
        {label: case_times_s(case["case"], side.results.cases[case["name"]]) for label, case in own.items()}
        for side, own in zip((a, b), cases, strict=True)
    ]
    resampled = resample_centiles(
        list(times_s[0].values()), list(times_s[1].values()), paired=findings.paired
    )
    centiles = [dict(zip(own, each, strict=True)) for own, each in zip(cases, resampled, strict=True)]
    totals = [_totals(side.results, own) for side, own in zip((a, b), centiles, strict=True)]
    for figure in totals[0]:
        findings.add(
            *figure, "s", resampled_difference(*(own[figure] for own in totals), paired=findings.paired)
        )
    for label, case in (cases[0] | cases[1]).items():
        if not all(label in own for own in cases):
            findings.warnings.append(f"Only {'A' if label in cases[0] else 'B'} has {label.lower()}.")
            continue
        key = f"case_{case['case']}" + (f"_{case['alternative']}" if case["alternative"] else "")
        found = resampled_difference(centiles[0][label], centiles[1][label], paired=findings.paired)
        findings.add(f"{key}_p95_s", f"{label}, 95th centile", "s", found)
        findings.add_mean(f"{key}_s", f"{label}, mean", "s", times_s[0][label], times_s[1][label])
        _note_unlike(label, cases[0][label], cases[1][label], findings)
        for side, own in zip((a, b), times_s, strict=True):
            findings.warn_of_gaps(f"time for {label.lower()}", side.letter, own[label])
            findings.add_times(label, side.letter, own[label])
    for side, described in zip((a, b), findings.sides, strict=True):
        summary = side.results.summary
        verdict = verdict_word(summary).replace("PASS", "pass") + ", indicative only" * summary["indicative"]
        described["verdicts"] = {"MSC.1/Circ.1533": f"{verdict} (limit {summary['limit_s'] / 60:g} min)"}
        # An analysis stored by the first release has no warning of its own about few runs.
        few = [text for text in warn_of_few_runs(summary["cases"]) if text not in summary["warnings"]]
        findings.warnings[:0] = [
            *(f"{side.letter} fails. {text}" for text in summary["failures"]),
            *(f"{side.letter} has no verdict. {text}" for text in summary.get("withheld", [])),
            *(f"{side.letter}: {text}" for text in few),
        ]
    if a.results.summary["limit_s"] != b.results.summary["limit_s"]:
        findings.warnings.append("A and B are held to different limits, by their types or their zones.")


def _totals(analysis: ImoAnalysis, centiles: dict[str, Resampled]) -> dict[tuple[str, str], Resampled]:
    """Each resample has its own slowest case."""
    cases = analysis.summary["cases"]
    counted = [centiles[case["label"]] for case in cases if case["case"] <= LAST_CASE_IN_T]
    boarding = [centiles[case["label"]] for case in cases if case["case"] == EMBARKATION]
    t_s = np.max([np.append(each.value, each.resamples) for each in counted], axis=0)
    e_plus_l_s = analysis.summary["ship"]["stated_e_plus_l_s"] or standard.LONGEST_E_PLUS_L_S
    for each in boarding:
        e_plus_l_s = np.maximum(e_plus_l_s, np.append(each.value, each.resamples))
    total_s = np.asarray(standard.total_s(t_s, e_plus_l_s))
    sources = tuple(each.sources[0] for each in counted + boarding)
    return {
        ("total_s", "1.25 T + 2/3 (E + L)"): Resampled(float(total_s[0]), total_s[1:], sources),
        ("t_s", "T"): Resampled(float(t_s[0]), t_s[1:], sources[: len(counted)]),
    }


def _note_unlike(label: str, a: Json, b: Json, findings: Findings) -> None:
    if a["population"] != b["population"]:
        findings.warnings.append(
            f"{label}: the populations differ, with {a['persons']:,} persons in A and {b['persons']:,} in B."
        )
    if a["change"] != b["change"]:
        findings.warnings.append(f"{label} is not the same case. A: {a['change']} B: {b['change']}")
    if findings.paired and a["runs"] != b["runs"]:
        findings.notes.append(
            f"{label}: A has {a['runs']} runs and B has {b['runs']}. The means are of those that both have."
        )
