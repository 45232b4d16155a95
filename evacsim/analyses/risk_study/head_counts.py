"""Who is aboard in a design, and where its scenarios disagree with that."""

from collections.abc import Iterable

from evacsim.analyses.risk_study.schema import GROUPS
from evacsim.people.groups import CREW_GROUPS
from evacsim.scenario.loading import Scenario


def head_count(scenario: Scenario) -> dict[str, int]:
    """By group. A cohort that mixes the two counts by its shares, and a group that may appear is never 0."""
    crew = 0.0
    for cohort in scenario.population.cohorts:
        shares = cohort.spec.group
        crew += cohort.count * (
            sum(shares[name] for name in shares if name in CREW_GROUPS) / sum(shares.values())
        )
    whole = max(round(crew), int(crew > 0))
    return {"passengers": max(scenario.persons - whole, int(crew < scenario.persons)), "crew": whole}


def count_aboard(scenarios: Iterable[Scenario], stated: dict[str, int]) -> dict[str, int]:
    """For each group that has anyone, the most that are stated or simulated."""
    counts = [stated, *map(head_count, scenarios)]
    most = {group: max(each.get(group, 0) for each in counts) for group in GROUPS}
    return {group: count for group, count in most.items() if count}


def head_count_warnings(scenario: Scenario, aboard: dict[str, int], stated: dict[str, int]) -> list[str]:
    warnings = []
    for group, count in head_count(scenario).items():
        has = f"'{scenario.name}' has {count:,} {group}"
        if count > stated.get(group, count):
            warnings.append(f"{has}, more than the {stated[group]:,} of `aboard`. The larger number is used.")
        elif count < aboard.get(group, 0):
            source = "`aboard` states" if stated.get(group) == aboard[group] else "another scenario has"
            warnings.append(
                f"{has}, and {source} {aboard[group]:,}. The rest are counted as unharmed in it, which "
                "lowers the individual risk."
            )
    return warnings
