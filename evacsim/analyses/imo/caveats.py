"""What a reader of the verdict must be told, and which of it withholds a pass."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from evacsim.analyses.imo import standard
from evacsim.analyses.imo.cases import EMBARKATION
from evacsim.analyses.imo.complement import Complement
from evacsim.analyses.imo.verdict import LAST_CASE_IN_T, in_minutes
from evacsim.ensemble.results import ResultTables
from evacsim.ship.route_checks import check_routes

# Engineering judgement: a case that is known to run too fast must pass even at this many times its time.
FLATTERY_FACTOR = 2
# The words by which the warnings of such a case are known.
STEEP_STAIR, OVERFULL_STATION = "is walked like any other", "than can stand in it"
# Engineering judgement: half of the 40 m that SOLAS gives as the usual most.
SHORT_ZONE_M = 20.0


@dataclass
class Caveats:
    """The `warnings` of an analysis, and the `doubts` that could turn a pass into a fail."""

    complement: Complement
    cases: list[dict[str, Any]]
    results: Mapping[str, ResultTables]
    limit_s: float
    e_plus_l_s: float | None
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        of_layout = list(map(str, check_routes(self.complement.ship).warnings))
        self.warnings += of_layout
        self._check_limit()
        for case in self.cases:
            self._check_margin(case)
            if case["case"] <= LAST_CASE_IN_T or case["case"] == EMBARKATION:
                self.doubts += self._flattery(case, of_layout)
        self.warnings += warn_of_few_runs(self.cases)
        numbers: dict[str, dict[str, None]] = {}
        for case in self.cases:
            for warning in self.results[case["name"]].warnings:
                if warning not in of_layout:
                    numbers.setdefault(warning, {})[str(case["case"])] = None
        self.warnings += [f"Case {' and '.join(own)}: {warning}" for warning, own in numbers.items()]

    def _check_limit(self) -> None:
        if self.limit_s == standard.HOUR_S:
            return
        zones, limit = self.complement.zones, f"The limit of {self.limit_s / 60:g} min"
        short = [zone.name for zone in zones if round(zone.length_m, 3) < SHORT_ZONE_M]
        if len(zones) - len(short) <= standard.MOST_ZONES_FOR_AN_HOUR:
            self.warnings.append(
                f"{limit} rests on zones under {SHORT_ZONE_M:g} m long: {', '.join(short)}. "
                "Check that they are main vertical zones."
            )
        if any(space.kind == "vehicle" for space in self.complement.layout.spaces):
            text = (
                f"{limit} is not for a ro-ro ship, yet the layout has vehicle spaces. "
                "Give `type: ro_ro_passenger`, or another kind to those spaces."
            )
            allowed_s = standard.longest_t_s(standard.HOUR_S, self.e_plus_l_s or 0)
            times_s = [case["t95_s"] or 0 for case in self.cases if case["case"] <= LAST_CASE_IN_T]
            self.warnings.append(text)
            self.doubts += [text] * standard.is_over(max(times_s), allowed_s)

    def _check_margin(self, case: dict[str, Any]) -> None:
        label, time_s, stated_s = (
            case["label"],
            case["t95_s"] or 0,
            self.complement.layout.particulars.e_plus_l_s,
        )
        allowed, is_aside = (
            f"the {case['allowed_s'] / 60:.1f} min allowed",
            LAST_CASE_IN_T < case["case"] < EMBARKATION,
        )
        if standard.is_open(case["t95_ci95_s"], case["allowed_s"]):
            self.warnings.append(
                text := f"{label}: {allowed} lie within the confidence interval of its time."
            )
            # With the full number of runs, the circular goes by the centile itself.
            if case["runs"] < standard.FULL_RUNS and not is_aside:
                self.doubts.append(f"{text} Make up to {standard.FULL_RUNS} runs.")
        elif is_aside and standard.is_over(time_s, case["allowed_s"]):
            self.warnings.append(f"{label} takes longer than {allowed}, though it is no part of T.")
        if case["case"] == EMBARKATION and stated_s and standard.is_over(time_s, stated_s):
            self.warnings.append(
                f"The layout states an E + L of {stated_s / 60:.1f} min, but its craft take "
                f"{in_minutes(time_s, stated_s)}, which is used. Check the times of the craft."
            )

    def _flattery(self, case: dict[str, Any], of_layout: list[str]) -> Iterator[str]:
        results, label = self.results[case["name"]], case["label"]
        if case["case"] != EMBARKATION and (most := results.runs["evacuated"].max()):
            text = f"{label}: up to {most} people reach no station, and are timed only as far as an exit."
            self.warnings.append(text)
            yield text
        if standard.is_over(FLATTERY_FACTOR * (case["t95_s"] or 0), case["allowed_s"]):
            used = [] if results.flows is None else results.flows["place"]
            steep = [
                text for text in of_layout if STEEP_STAIR in text and any(f"'{p}'" in text for p in used)
            ]
            for text in steep + [text for text in results.warnings if OVERFULL_STATION in text]:
                yield f"{label} may take longer than it seems, and has little time to spare. {text}"


def has_few_runs(case: dict[str, Any]) -> bool:
    return case["t95_s"] is not None and case["runs"] < standard.BATCH_RUNS


def warn_of_few_runs(cases: list[dict[str, Any]]) -> list[str]:
    if not (runs := min((case["runs"] for case in cases if has_few_runs(case)), default=0)):
        return []
    text = (
        f"Too few runs for a 95th centile: {runs}, where the circular asks for {standard.BATCH_RUNS} or more."
    )
    if runs * (1 - standard.CENTILE) < 1:
        chance = 100 * standard.CENTILE**runs
        text += (
            f" It is only the longest run, which falls short of the true centile {chance:.0f} times in 100."
        )
    return [text]
