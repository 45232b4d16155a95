"""The main figures of an ensemble in words: what to expect, and apart from it, what the runs show."""

import math
from typing import Any

from evacsim.ensemble.aggregation.fatality_interval import HISTORIES, sample_words

Rows = list[tuple[str, str]]
Summary = dict[str, Any]
# With fewer runs, the 95th centile is the slowest of them.
FEWEST_FOR_A_CENTILE = 20


def headlines(summary: Summary) -> Rows:
    """A row with no value is the heading of those after it. Give it the `full_summary` of stored results."""
    rows = [*_expected(summary), *_simulated(summary)]
    notes = [("Intervals cover", coverage(summary))] if summary["runs"] > 1 else []
    if (found := summary.get("precision")) and found["reached"]:
        reached = f"{found['figure']} is {found['value']:.4g}, within {found['half_width']:.2g}"
        notes.append(("Precision reached", reached))
    if summary.get("craft"):
        notes.append(("Craft", " ".join(summary["craft"])))
    if model := summary.get("model"):
        notes.append(("Model", f"the subclass {model['class']}, whose behaviour evacsim has not verified"))
    return rows + [("How far to trust this", "")] * bool(notes) + notes


def coverage(summary: Summary) -> str:
    text, sizes = "chance between runs", summary.get("sample_sizes")
    if sizes is None:  # Stored by an earlier release.
        text += ", given any flooding histories or capsize samples"
    elif sizes:
        if drawn := {name: size for name, size in sizes.items() if size > 1}:
            text += f" and, for fatalities and PLL, taking {sample_words(drawn)} as a random sample"
        if single := {name: size for name, size in sizes.items() if size == 1}:
            text += f", given this {sample_words(single)}"
    return f"{text}; not errors of the model or its inputs"


def _expected(summary: Summary) -> Rows:
    chance, fates = summary["capsize_probability"], summary["expected_outcomes"]
    if chance:
        rows = [("What to expect, allowing for capsize", ""), ("Chance of capsize", _per_cent(chance))]
    else:
        rows = [("What to expect (she does not capsize in this scenario)", "")]
    rows += _account(summary["persons"], fates)
    bound = "at least " if fates["undecided"] else "at most " if summary["undecided"] else ""
    cut = ", as the runs are cut short" * bool(bound)
    # An interval would pass for a bound on both sides.
    ends = None if bound else summary["expected_fatalities_ci95"]
    rows.append(("Expected fatalities", bound + _with_interval(summary["expected_fatalities"], ends) + cut))
    # Results stored by the first release have neither causes nor injuries.
    causes = {name: count for name, count in summary.get("fatalities_by_cause", {}).items() if count}
    if causes.keys() - {"capsize"}:
        rows.append(("By cause", ", ".join(f"{_number(count, 4)} {name}" for name, count in causes.items())))
    if summary.get("expected_injuries") is not None and _has_weighed_injuries(summary):
        rows.append(("Expected injuries", f"{_injuries(summary)}, among those not lost"))
    if summary["pll"] is not None:
        yearly = _with_interval(summary["pll"], ends and [summary["frequency"] * end for end in ends], 3)
        value, gap, interval = yearly.partition(" ")
        rows.append(("PLL", f"{bound}{value} lives per ship-year{gap}{interval}"))
    return rows


def _account(persons: int, fates: dict[str, float]) -> Rows:
    """The last figure of each row is what the others leave, so that they add up as printed."""
    least = min((count for count in fates.values() if count), default=1)
    decimals = min(max(1, 1 - math.floor(math.log10(least))), 3)
    lost, undecided, aboard = (round(fates[key], decimals) for key in ("lost", "undecided", "aboard"))
    saved = max(0.0, round(persons - lost - undecided, decimals))
    aboard = min(aboard, saved) if fates["evacuated"] else saved

    def count(value: float) -> str:
        return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")

    parts = [f"{count(lost)} lost", f"{count(saved)} saved"]
    parts += [f"{count(undecided)} undecided"] * bool(undecided)
    rows = [(f"Of {persons:,} aboard", f"{', '.join(parts)}, on average")]
    if aboard:
        rows.append(
            ("Of those saved", f"{count(saved - aboard)} leave the ship, {count(aboard)} stay aboard")
        )
    return rows


def _simulated(summary: Summary) -> Rows:
    outcomes, chance = dict(summary["outcomes"]), summary["capsize_probability"]
    if summary["outcomes_suppose_afloat"]:
        heading = "Only if she stays afloat" + " (in this scenario she never does)" * (chance == 1)
    else:
        heading = "How the runs end" + ", each with its own flooding history" * bool(chance)
    if capsized := summary.get("capsized_in_runs"):
        outcomes["incapacitated"] = round(outcomes["incapacitated"] - capsized, 9)
        outcomes["aboard at the capsize"] = capsized
    absent = "not reached in every run" if outcomes["unfinished"] else "none, in one run or more"
    rows = [
        (heading, ""),
        (
            "Mean outcome",
            ", ".join(f"{_number(count, 5)} {name}" for name, count in outcomes.items() if count),
        ),
    ]
    if summary.get("expected_injuries") is not None and summary["outcomes_suppose_afloat"]:
        injured = summary["injuries_if_afloat" if "injuries_if_afloat" in summary else "expected_injuries"]
        rows.append(("Injured among them", _number(injured, 4)))
    return rows + [
        (label, _times(summary[key], summary["runs"], _given(summary)) or absent)
        for label, key in (("Assembly time", "assembly_time_s"), ("Evacuation time", "evacuation_time_s"))
    ]


def _has_weighed_injuries(summary: Summary) -> bool:
    """Earlier releases counted the injured as if she stayed afloat."""
    return "injuries_if_afloat" in summary or not summary["outcomes_suppose_afloat"]


def _injuries(summary: Summary) -> str:
    given = ", given these samples" * bool(summary.get("sample_sizes"))
    ends = summary["expected_injuries_ci95"]
    return _with_interval(summary["expected_injuries"], ends, given=_given(summary) or given)


def _given(summary: Summary) -> str:
    return ", given these histories" * (HISTORIES in summary.get("sample_sizes", {}))


def _with_interval(value: float, ends: list[float] | None, digits: int = 4, given: str = "") -> str:
    text = _number(value, digits)
    if ends and ends[0] < ends[1]:
        text += f" (95 % confidence {_number(ends[0], digits)} to {_number(ends[1], digits)}{given})"
    return text


def _per_cent(chance: float) -> str:
    return "over 99.99 %" if 0.9999 < chance < 1 else f"{100 * chance:.4g} %"


def _number(value: float, digits: int) -> str:
    return f"{value:,.0f}" if value >= 10**digits else f"{value:,.{digits}g}"


def _times(times: dict[str, Any] | None, runs: int, given: str) -> str | None:
    if times is None:
        return None
    unit, seconds = ("min", 60) if times["mean"] > 300 else ("s", 1)
    text = f"mean {times['mean'] / seconds:.1f} {unit}"
    if not (interval := times["mean_ci95"]):
        return text
    text += f" (95 % confidence {interval[0] / seconds:.1f} to {interval[1] / seconds:.1f}{given})"
    centile, (low, high) = f"{times['p95'] / seconds:.1f} {unit}", times["p95_ci95"]
    if runs < FEWEST_FOR_A_CENTILE:
        return f"{text}, slowest {centile} (too few runs for a 95th centile)"
    if high is None:
        return f"{text}, 95th centile {centile} (too few runs to bound it from above)"
    return f"{text}, 95th centile {centile} ({low / seconds:.1f} to {high / seconds:.1f})"
