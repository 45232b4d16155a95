import numpy as np
import pytest
from support import CORRIDOR, write_scenario

import evacsim
from evacsim import risk
from evacsim.verification.setup_folder import people

CALM = np.exp(-np.exp(0.16))


@pytest.mark.parametrize("sea", [0, 0.05, "solas", "north_atlantic"])
def test_survival_rises_with_s_from_nothing_and_without_a_jump(sea):
    s = np.linspace(0, 0.6, 601)
    band = risk.CapsizeBand.from_s(s, sea, weights=np.full(len(s), 1 / len(s)))
    lasting = 1 - band.case_probabilities(1800)
    assert lasting[0] == pytest.approx(0, abs=1e-9)
    assert (np.diff(lasting) > -1e-12).all() and np.diff(lasting).max() < 0.02
    at_zero_height = risk.CapsizeBand(0, sea).sf(1800)
    assert lasting[s < CALM] == pytest.approx(at_zero_height * s[s < CALM] / CALM, abs=1e-9)


@pytest.mark.parametrize("s", [0.31, 0.5, 0.99, 1])
def test_higher_factors_are_those_of_the_critical_wave_height(s):
    times_s = [60, 1800, 9000]
    by_height = risk.CapsizeBand(risk.critical_wave_height_m(s))
    assert risk.CapsizeBand.from_s(s).cdf(times_s).tolist() == by_height.cdf(times_s).tolist()


@pytest.mark.parametrize("s", [0, 0.1])
def test_a_scenario_follows_a_low_factor(tmp_path, s):
    """In calm water, a ship with a critical height of zero has an even chance."""
    write_scenario(
        tmp_path, CORRIDOR, [people("corridor", count=1)], capsize={"model": "band", "s": s, "sea": 0}
    )
    capsize = evacsim.load_scenario(tmp_path / "scenario.yaml").capsize
    assert 1 - capsize.cdf([1800, 3600]) == pytest.approx((0.5 * s / CALM) ** np.array([1, 2]))
