"""An interval allows for few histories, few samples, skew and events that no run has shown."""

import math

import numpy as np
import pytest
from ferryboat import histories, run, samples, scenario
from scipy import stats

import evacsim
from evacsim.ensemble.precision import read_precision
from evacsim.ensemble.statistics import bounded_interval, loss_interval, mean_interval

BAND = {"model": "band", "hs_crit": 2.0, "sea": 2.0, "horizon": 1800}  # An even chance of capsize.


def clopper_pearson(events, trials):
    return np.array(stats.binomtest(events, trials).proportion_ci())


@pytest.mark.parametrize(("events", "trials"), [(0, 5), (1, 2), (3, 40), (7, 7)])
def test_all_or_nothing_gives_the_exact_binomial_interval(events, trials):
    values = 30.0 * (np.arange(trials) < events)
    assert bounded_interval(values, 0, 30) == pytest.approx(30 * clopper_pearson(events, trials))


@pytest.mark.parametrize(
    ("draw", "truth", "unseen"),
    [
        (lambda stream, size: stream.normal(100, 10, size), 100, 0),
        (lambda stream, size: stream.lognormal(0, 1, size), math.exp(0.5), 0),
        (lambda stream, size: stream.normal(10, 1, size) + 150 * (stream.random(size) < 0.02), 13, 150),
    ],
)
def test_the_truth_is_held_95_times_in_100(draw, truth, unseen):
    ends = np.array([loss_interval(runs, unseen) for runs in draw(np.random.default_rng(4), (300, 30))])
    # Three standard errors below 95 %.
    assert ((ends[:, 0] <= truth) & (truth <= ends[:, 1])).mean() > 0.912


def test_runs_that_are_not_skewed_keep_students_interval():
    assert loss_interval(np.arange(20.0, 30)) == mean_interval(np.arange(20.0, 30))


@pytest.mark.parametrize(
    "changes", [{"hazards": histories(5, None, None)}, {"capsize": samples(5, math.inf, math.inf)}]
)
def test_one_capsize_in_three_is_a_sample_of_three(changes):
    results = run(runs=12, **changes)
    assert results.summary["expected_fatalities_ci95"] == pytest.approx(8 * clopper_pearson(1, 3))
    assert "3 flooding histories as a random" in str(results) or "3 capsize samples as a" in str(results)
    values = np.tile([8 / 3 - 0.01, 8 / 3 + 0.01], 20)
    found, warnings = read_precision("expected_fatalities=15%").describe(values, 40, results.summary)
    assert not found["reached"] and "Give more of them." in warnings[0]


def test_one_history_is_taken_as_given():
    assert "given this 1 flooding history" in str(run(runs=2, hazards=histories(5)))


def test_a_failure_of_craft_that_no_run_has_shown_stays_in_the_interval():
    results = run(runs=4, capsize=samples(1e5), craft={"failure_probability": 1e-6})
    # Whoever had no seat would be lost, and a boat has six.
    assert results.summary["expected_fatalities_ci95"] == pytest.approx(6 * clopper_pearson(0, 4))
    assert "too few to rule out a further failure of craft" in results.warnings[-1]


def test_runs_that_all_escape_narrowly_do_not_prove_that_all_will():
    slowest_s = run(runs=3).runs["evacuation_time_s"].max()
    near, far = (run(runs=3, capsize={"model": "fixed", "time": times * slowest_s}) for times in (1.1, 9))
    assert near.summary["expected_fatalities_ci95"] == pytest.approx(6 * clopper_pearson(0, 3))
    assert far.summary["expected_fatalities_ci95"] == [0, 0]


def test_no_precision_is_reached_on_a_figure_that_is_cut_short():
    late = scenario(count=1, response={"uniform": [0, 9]}, max_time=2, capsize=BAND)
    summary = evacsim.run(late, workers=1, precision="pll=90%").summary
    assert (summary["runs"], summary["precision"]["reached"]) == (30, False)
    assert summary["warnings"][0].startswith("Cut short") and "only a bound" in summary["warnings"][1]


def test_a_centile_from_few_runs_says_so():
    assert "too few runs for a 95th centile" in str(run(runs=2))
