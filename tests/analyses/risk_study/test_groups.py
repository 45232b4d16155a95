"""Each group is judged on its own people's deaths."""

from math import comb

import numpy as np
import pytest
from scipy import stats
from study_parts import assess, capsize_at, cohort, fire_in, group_plls, scenario, simulated, verdicts

from evacsim.risk.groups import group_chances

SLOW = {"response": 100, "speed": 0.1}


def test_a_small_group_has_its_chance_of_being_among_a_few_dead():
    criteria = {"aboard": {"passengers": 950, "crew": 50}, "value_usd": {"crew": 2e7}}
    result = assess({"name": "falls", "frequency": 0.5, "fatalities": 4}, criteria=criteria)
    assert result.f_n["crew"][0] == pytest.approx(0.5 * (1 - comb(950, 4) / comb(1000, 4)))
    assert group_plls(result) == pytest.approx({"passengers": 1.9, "crew": 0.1})
    assert verdicts(result)["IMO F-N, crew"] == "intolerable"


@pytest.mark.parametrize(
    ("total", "members", "persons"), [(3000, 400, 6000), (9, 9, 9), (7, 8, 10), (0, 1, 2)]
)
def test_a_group_s_part_of_a_total_is_hypergeometric(total, members, persons):
    wanted = stats.hypergeom.pmf(np.arange(total + 1), persons, members, total)
    assert group_chances(np.eye(1, total + 1, total)[0], members, persons) == pytest.approx(wanted, abs=1e-10)


def test_more_dead_than_aboard_are_still_all_counted_and_warned_of():
    criteria = {"aboard": {"passengers": 3, "crew": 1}}
    result = assess({"name": "blast", "frequency": 1e-3, "fatalities": 10}, criteria=criteria)
    assert group_plls(result) == pytest.approx({"passengers": 7.5e-3, "crew": 2.5e-3})
    assert "more can die than the 4 aboard" in result.summary["warnings"][0]


@pytest.mark.parametrize(
    "fate",
    [{"hazards": fire_in("galley", temperature_c=700)}, {"capsize": capsize_at(60)}],
    ids=["fire", "capsize"],
)
def test_where_only_crew_die_only_crew_bear_it(fate):
    given = scenario(cohort(6), cohort(2, "imo_crew", "galley") | SLOW, **fate)
    result = assess(simulated(given, 3e-3), criteria={"value_usd": {"passengers": 1e5, "crew": 1e5}})
    assert group_plls(result) == pytest.approx({"passengers": 0, "crew": 6e-3})
    assert result.f_n["crew"][:3].tolist() == pytest.approx([3e-3, 3e-3, 0])
    for criterion in ("Individual", "IMO F-N"):
        found = [verdicts(result)[f"{criterion}, {group}"] for group in ("passengers", "crew")]
        assert found == ["negligible", "intolerable"]


def test_crew_in_a_mixed_cohort_are_aboard_even_if_none_are_stated():
    given = scenario(cohort(8, {"crew_male": 0.25, "male_30_50": 0.75}), capsize=capsize_at(0))
    result = assess(simulated(given), criteria={"aboard": {"crew": 0}})
    assert result.summary["designs"][0]["aboard"] == {"passengers": 6, "crew": 2}
    assert group_plls(result) == pytest.approx({"passengers": 6e-3, "crew": 2e-3})
    assert "2 crew, more than the 0" in result.summary["warnings"][0]


def test_a_capsize_of_part_of_those_aboard_gives_no_verdict():
    given = scenario(cohort(4), capsize=capsize_at(0))
    result = assess(simulated(given, 1e-9), criteria={"aboard": {"passengers": 400}})
    assert set(verdicts(result).values()) == {"withheld"}
    assert result.summary["designs"][0]["pll_at_worst"] == pytest.approx(400e-9)
    assert "only part of those aboard" in result.summary["warnings"][0]


def test_a_fire_among_part_of_those_aboard_is_judged_with_a_warning():
    given = scenario(cohort(2, space="galley") | SLOW, hazards=fire_in("galley", temperature_c=700))
    result = assess(simulated(given), criteria={"aboard": {"passengers": 400}})
    assert verdicts(result)["Individual, passengers"] == "alarp"  # 2e-3 / 400
    assert "has 2 passengers, and `aboard` states 400" in result.summary["warnings"][0]


def test_a_scenario_without_crew_cannot_clear_the_crew():
    given = scenario(cohort(2, space="galley") | SLOW, hazards=fire_in("galley", temperature_c=700))
    result = assess(simulated(given), criteria={"aboard": {"crew": 2}})
    assert verdicts(result)["Individual, crew"] == "withheld"


@pytest.mark.parametrize(
    "fate",
    [{"hazards": fire_in("galley", temperature_c=700)}, {"capsize": capsize_at(0)}],
    ids=["fire", "capsize"],
)
def test_a_fuller_scenario_does_not_dilute_the_risk_in_another(fate):
    """Whoever is aboard dies at 4e-4 a year. Shared among ten, that would pass as 4e-5."""
    few = simulated(scenario(cohort(1, space="galley") | SLOW, **fate), 4e-4)
    result = assess(few, simulated(scenario(cohort(10)), name="drill"))
    assert verdicts(result)["Individual, passengers"] == "withheld"
    assert any("another scenario has 10" in text for text in result.summary["warnings"])
