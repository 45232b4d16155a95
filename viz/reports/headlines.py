"""The main figures of an ensemble in words, for the terminal and the report."""

from typing import Any

from evacsim.analyses.imo.cases import EMBARKATION
from evacsim.analyses.imo.caveats import has_few_runs
from evacsim.analyses.imo.standard import LONGEST_E_PLUS_L_S
from evacsim.analyses.imo.verdict import in_minutes, verdict_word

VERDICT_WORDS = {
    "negligible": "negligible",
    "alarp": "tolerable if ALARP",
    "intolerable": "INTOLERABLE",
    "withheld": "NO VERDICT",
}


def headlines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    outcomes = summary["outcomes"]
    absent = "not reached in every run" if outcomes["unfinished"] else "none, in one run or more"
    rows = [
        (
            "Mean outcome",
            ", ".join(f"{_number(count, 5)} {name}" for name, count in outcomes.items() if count),
        ),
        ("Assembly time", _times(summary["assembly_time_s"]) or absent),
        ("Evacuation time", _times(summary["evacuation_time_s"]) or absent),
    ]
    if summary["capsize_probability"] is not None:
        rows.append(("Chance of capsize", f"{summary['capsize_probability']:.4g}"))
    rows.append(("Expected fatalities", _mean(summary, "expected_fatalities")))
    # Results stored by the first release have neither causes nor injuries.
    causes = {name: count for name, count in summary.get("fatalities_by_cause", {}).items() if count}
    if causes.keys() - {"capsize"}:
        rows.append(("By cause", ", ".join(f"{_number(count, 4)} {name}" for name, count in causes.items())))
    if summary.get("expected_injuries") is not None:
        rows.append(("Expected injuries", _mean(summary, "expected_injuries")))
    if summary["pll"] is not None:
        rows.append(("PLL", f"{summary['pll']:.3g} lives per ship-year"))
    if (found := summary.get("precision")) and found["reached"]:
        reached = f"{found['figure']} is {found['value']:.4g}, within {found['half_width']:.2g}"
        rows.append(("Precision reached", reached))
    if model := summary.get("model"):
        rows.append(("Model", f"the subclass {model['class']}, whose behaviour evacsim has not verified"))
    return rows


def imo_verdict(summary: dict[str, Any]) -> str:
    verdict = verdict_word(summary)
    if summary["indicative"]:
        return f"{verdict}, indicative only: there are fewer runs than the circular asks for"
    return verdict + ", but read the warnings" * bool(summary["passed"] and summary["warnings"])


def imo_headlines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    governing = next(case for case in summary["cases"] if case["name"] == summary["governing_case"])
    e_plus_l_s, total_s = summary["e_plus_l_s"], summary["total_s"]
    e_plus_l = "none" if e_plus_l_s is None else in_minutes(e_plus_l_s, LONGEST_E_PLUS_L_S)
    for case in summary["cases"]:
        if case["case"] == EMBARKATION and case["t95_s"] == e_plus_l_s:
            e_plus_l += f" (case {EMBARKATION}{_few_runs(case)})"
    return [
        ("T", f"{minutes(summary['t_s'])} ({governing['label'].lower()}{_few_runs(governing)})"),
        ("E + L", e_plus_l),
        ("1.25 T + 2/3 (E + L)", "none" if total_s is None else in_minutes(total_s, summary["limit_s"])),
        ("Limit", minutes(summary["limit_s"])),
    ]


def case_time(case: dict[str, Any]) -> str:
    low_s, high_s = case["t95_ci95_s"]
    if low_s is None or high_s is None:
        return minutes(case["t95_s"]) + _few_runs(case)
    return (
        f"{minutes(case['t95_s'])} (95 % confidence {low_s / 60:.1f} to {high_s / 60:.1f}){_few_runs(case)}"
    )


def _few_runs(case: dict[str, Any]) -> str:
    return ", from too few runs" * has_few_runs(case)


def risk_headlines(design: dict[str, Any]) -> list[tuple[str, str]]:
    rows = [("PLL", f"{yearly(design['pll'], design['pll_ci95'])} lives per ship-year")]
    rows += [
        (f"  {hazard['name']}", yearly(hazard["pll"], hazard["pll_ci95"])) for hazard in design["hazards"]
    ]
    rows += [
        (f"PLL of {each['name']}", yearly(each["pll"], each["pll_ci95"])) for each in design.get("groups", ())
    ]
    if worst := pll_at_worst(design):
        rows.append(("PLL at worst", f"{worst}, if all who are unaccounted for are lost"))
    return rows + [(each["criterion"], verdict_text(each)) for each in design["verdicts"]]


def pll_at_worst(design: dict[str, Any]) -> str | None:
    """None where it reads the same as the PLL."""
    worst = yearly(design.get("pll_at_worst", design["pll"]), None)
    return None if worst == yearly(design["pll"], None) else worst


def verdict_text(entry: dict[str, Any]) -> str:
    text = VERDICT_WORDS[entry["verdict"]]
    if "reason" in entry:
        if entry["at_best"] == "intolerable":
            return f"{text} (those simulated are enough to make it {VERDICT_WORDS['intolerable']})"
        return text + f" (it could be {VERDICT_WORDS[entry['at_worst']]})" * (
            entry["at_worst"] != entry["at_best"]
        )
    return text + " (within sampling error of a line)" * entry["is_close"]


def yearly(value: float, interval: list[float] | None) -> str:
    if interval and f"{interval[0]:.3g}" != f"{interval[1]:.3g}":
        return f"{value:.3g} (95 % confidence {interval[0]:.3g} to {interval[1]:.3g})"
    return f"{value:.3g}"


def minutes(time_s: float | None) -> str:
    return "none" if time_s is None else f"{time_s / 60:.1f} min"


def _mean(summary: dict[str, Any], key: str) -> str:
    text = _number(summary[key], 4)
    if (interval := summary[f"{key}_ci95"]) and interval[0] < interval[1]:
        text += f" (95 % confidence {_number(interval[0], 4)} to {_number(interval[1], 4)})"
    return text


def _number(value: float, digits: int) -> str:
    return f"{value:,.0f}" if value >= 10**digits else f"{value:,.{digits}g}"


def _times(times: dict[str, Any] | None) -> str | None:
    if times is None:
        return None
    unit, seconds = ("min", 60) if times["mean"] > 300 else ("s", 1)
    text = f"mean {times['mean'] / seconds:.1f} {unit}"
    if interval := times["mean_ci95"]:
        text += f" (95 % confidence {interval[0] / seconds:.1f} to {interval[1] / seconds:.1f})"
        text += f", 95th centile {times['p95'] / seconds:.1f} {unit}"
    return text
