import numpy as np
import pytest
from scipy import stats

from evacsim.analyses.comparison.costs import read_costs
from evacsim.analyses.comparison.differences import centile_difference, mean_difference, resample_centiles


def correlated(stream, runs, shift=0.0):
    """Skewed times with a shared part, whose variance is four times that of each one's own."""
    shared = 600 + 20 * stream.gumbel(size=runs)
    return shared + 10 * stream.gumbel(size=runs), shared + 10 * stream.gumbel(size=runs) + shift


def test_means_agree_with_scipy():
    a, b = correlated(np.random.default_rng(1), 30, shift=-15)
    paired, unpaired = mean_difference(a, b, paired=True), mean_difference(a, b[:12], paired=False)
    assert paired.ci95 == pytest.approx(tuple(stats.ttest_rel(b, a).confidence_interval()))
    assert paired.verdict == "B is lower"
    welch = stats.ttest_ind(b[:12], a, equal_var=False)
    assert unpaired.ci95 == pytest.approx(tuple(welch.confidence_interval())) and unpaired.gain is None
    assert mean_difference(a, b[:12], paired=True) == mean_difference(a[:12], b[:12], paired=True)


def test_the_gain_is_one_over_one_less_the_correlation():
    found = mean_difference(*correlated(np.random.default_rng(2), 20_000), paired=True)
    assert found.gain == pytest.approx(1 / (1 - 0.8), rel=0.05)


def test_a_centiles_interval_agrees_with_scipys_bootstrap():
    a, b = correlated(np.random.default_rng(3), 400, shift=30)

    def gap(first, second, axis):
        return np.subtract(*(np.quantile(x, 0.95, axis=axis, method="inverted_cdf") for x in (second, first)))

    theirs = stats.bootstrap((a, b), gap, paired=True, method="percentile", random_state=1)
    found = centile_difference(a, b, paired=True)
    assert found.ci95 == pytest.approx(tuple(theirs.confidence_interval), abs=0.4 * theirs.standard_error)
    assert found == centile_difference(a, b, paired=True)
    assert centile_difference(a, a + 7, paired=True).ci95 == pytest.approx((7, 7))


def test_sets_of_unequal_size_are_resampled_together():
    times = np.arange(100.0)
    (short, long), (same,) = resample_centiles([times[:50], times], [times], paired=True)
    assert (short.value, long.value) == (47, 94) and short.resamples.max() == 49
    assert np.array_equal(long.resamples, same.resamples)


@pytest.mark.parametrize(
    ("difference", "trials", "least"), [(mean_difference, 1000, 0.03), (centile_difference, 200, 0)]
)
def test_no_more_than_about_one_false_alarm_in_twenty(difference, trials, least):
    stream = np.random.default_rng(4)
    verdicts = [difference(*correlated(stream, 50), paired=True).verdict for _ in range(trials)]
    assert least <= np.mean([verdict != "within noise" for verdict in verdicts]) <= 0.07


@pytest.mark.parametrize("paired", [True, False])
@pytest.mark.parametrize("difference", [mean_difference, centile_difference])
def test_no_claim_without_the_runs_for_one(difference, paired):
    one = difference(np.array([1.0]), np.array([900.0, 901]), paired=paired)
    assert (one.verdict, one.ci95) == ("too few runs to tell", None)
    assert difference(np.zeros(2), np.ones(2), paired=paired).ci95 is None
    gap = difference(np.arange(30.0), np.append(np.nan, np.arange(29.0)), paired=paired)
    assert (gap.verdict, gap.b, gap.difference) == ("not available", None, None)
    assert difference(np.ones(30), np.ones(30), paired=paired).verdict == "identical"


def test_gcaf_and_ncaf_take_their_interval_from_the_pll():
    # Differences of -0.09, -0.10 and -0.11 have a standard error of 0.01 / sqrt(3), and t is 4.3027.
    pll = mean_difference(np.array([0.19, 0.2, 0.21]), np.full(3, 0.1), paired=True)
    half = 4.3027 * 0.01 / 3**0.5
    costs = read_costs(6e6, 8e6, 20, None).judge(pll)
    assert (costs["gcaf"]["usd"], costs["ncaf"]["usd"]) == pytest.approx((3e6, -1e6))
    assert costs["gcaf"]["ci95_usd"] == pytest.approx([3e5 / (0.1 + half), 3e5 / (0.1 - half)], rel=1e-4)
    assert costs["ncaf"]["ci95_usd"] == pytest.approx([-1e5 / (0.1 - half), -1e5 / (0.1 + half)], rel=1e-4)
    assert costs["gcaf"]["is_close"] and not costs["ncaf"]["is_close"]


@pytest.mark.parametrize(
    ("b", "reason"),
    [([0.9, 2.1, 2.8], "within noise"), ([2, 3.1, 4], "higher"), ([1, 2, 3], "same"), ([0], "too few")],
)
def test_no_gcaf_unless_lives_are_surely_saved(b, reason):
    costs = read_costs(1e6, None, None, None).judge(
        mean_difference(np.arange(1.0, 4), np.array(b), paired=True)
    )
    assert costs["gcaf"] is costs["ncaf"] is None and reason in costs["reason"]
