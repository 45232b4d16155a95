"""Laws that hold for any study, tried on generated ones."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from study_parts import (
    assess,
    capsize_at,
    cohort,
    damaged,
    fire_in,
    group_plls,
    scenario,
    simulated,
    verdicts,
)

SEEDS = range(2)
# The most by which docs/risk-study.md says that the classes move a PLL.
GRID_TOLERANCE = 0.02


@dataclass(frozen=True)
class Generated:
    """A study drawn from a seed, with what a law changes."""

    seed: int
    s_scale: float = 1.0
    more_heel_deg: float = 0.0
    frequency_scale: float = 1.0
    alarm_s: float = 0.0
    capsize_scale: float = 1.0
    heel_classes: tuple[float, ...] = ()
    is_rewritten: bool = False


@cache
def assessed(study):
    rng = np.random.default_rng(study.seed)
    population = (
        cohort(int(rng.integers(3, 7)), response={"uniform": [0, 20]}),
        cohort(int(rng.integers(1, 4)), "imo_crew", "galley", response={"uniform": [5, 20]}),
    )
    base = scenario(*population, procedure={"alarm_at": study.alarm_s})
    cases = pd.DataFrame(
        {
            "p": rng.dirichlet(np.ones(5)),
            "s": rng.uniform(0.05, 0.95, 5) * study.s_scale,
            "heel_deg": (rng.uniform(1, 14, 5) + study.more_heel_deg) * rng.choice([-1, 1]),
        }
    )
    if study.is_rewritten:
        cases.loc[0, "p"] /= 2
        cases = pd.concat([cases, cases.head(1)])[::-1].rename(columns={"p": "PFAC", "heel_deg": "Heel"})
    frequencies = 10 ** rng.uniform(-6, -3, 4) * study.frequency_scale
    hazards = [
        damaged(base, cases, frequencies[0], sea=0.5, heel_classes=list(study.heel_classes)),
        simulated(base | {"capsize": capsize_at(25 * study.capsize_scale)}, frequencies[1], "grounding"),
        simulated(base | {"hazards": fire_in("galley", temperature_c=300)}, frequencies[2], "fire"),
        {"name": "falls", "frequency": frequencies[3], "fatalities": {"poisson": rng.uniform(0.1, 0.5)}},
    ]
    if study.is_rewritten:
        hazards = [each | {"name": each["name"].upper() + " é"} for each in hazards[::-1]]
    return assess(*hazards, seed=study.seed, criteria={"value_usd": {"passengers": 1e6, "crew": 1e6}})


@pytest.mark.parametrize("seed", SEEDS)
def test_groups_hazards_and_contributors_each_add_up_to_the_whole(seed):
    result = assessed(Generated(seed))
    assert sum(group_plls(result).values()) == pytest.approx(result.pll, rel=1e-9)
    assert result.f_n[["passengers", "crew"]].sum().to_dict() == pytest.approx(group_plls(result))
    assert result.hazards["pll"].sum() == pytest.approx(result.pll)
    assert result.contributors["pll"].sum() == pytest.approx(result.pll, rel=1e-2)


@pytest.mark.parametrize("seed", SEEDS)
def test_order_spelling_and_splitting_a_case_change_nothing(seed):
    first, second = assessed(Generated(seed)), assessed(Generated(seed, is_rewritten=True))
    assert verdicts(first) == verdicts(second)
    assert group_plls(first) == pytest.approx(group_plls(second), rel=1e-9)


@pytest.mark.parametrize(("seed", "classes"), [(0, (0,)), (1, (3, 6, 9, 12, 40))])
def test_the_grid_of_heels_hardly_matters(seed, classes):
    first, second = assessed(Generated(seed)), assessed(Generated(seed, heel_classes=classes))
    assert verdicts(first) == verdicts(second)
    assert first.hazards["pll"][0] == pytest.approx(second.hazards["pll"][0], rel=GRID_TOLERANCE)


@pytest.mark.parametrize(
    ("seed", "worse"),
    [
        (0, {"s_scale": 0.3}),
        (1, {"more_heel_deg": 15}),
        (0, {"frequency_scale": 1.5}),
        (1, {"alarm_s": 10}),
        (0, {"capsize_scale": 0.2}),
    ],
)
def test_a_worse_input_raises_the_pll_and_lowers_no_hazard_s(seed, worse):
    first, second = assessed(Generated(seed)), assessed(replace(Generated(seed), **worse))
    assert second.pll > first.pll
    assert (second.hazards["pll"] >= first.hazards["pll"] * (1 - 1e-9)).all()


def test_every_warning_of_an_ensemble_reaches_the_top():
    summary = assessed(Generated(1, more_heel_deg=15)).summary
    texts = [text for ensemble in summary["ensembles"] for text in ensemble["warnings"]]
    assert texts and all(text in " ".join(summary["warnings"]) for text in texts)
