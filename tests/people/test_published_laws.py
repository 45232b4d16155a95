import csv
import math

import numpy as np
import pytest
from support import CORRIDOR, SHARED_DATA, finish, load, needs_shared_data

from evacsim.people.dose import iso_heat_rate, purser_gas_rate
from evacsim.people.speed_laws import (
    frantzich_nilsson_factor,
    inclination_factor,
    postacchini_speed_m_s,
    water_factor,
)
from evacsim.verification.setup_folder import people


def test_inclination():
    assert inclination_factor([0, 10, -20, 30, 35, 90]) == pytest.approx(
        [1, 0.8075, 0.5514, 0.2106, 0, 0], abs=5e-5
    )


def test_water():
    assert postacchini_speed_m_s([0.2, 0.5, 0.7]) == pytest.approx([1.11, 0.79, 0.69], abs=0.005)
    assert water_factor([0, 0.05, 0.5, 1.2, 3]) == pytest.approx([1, 1, 0.79 / 1.34, 0.1, 0.1], abs=0.004)
    assert (np.diff(water_factor(np.linspace(0, 2, 200))) <= 1e-15).all()


def test_smoke():
    assert frantzich_nilsson_factor([0, 5, 50]) == pytest.approx([1, (0.706 - 0.057 * 5) / 0.706, 0.1])


def test_clean_air_gives_no_dose():
    air = {"temperature_c": 25, "o2_pct": 20.9, "co2_pct": 0.04, "heat_flux_kw_m2": 2.4}
    assert purser_gas_rate(air) == iso_heat_rate(air) == 0


def test_gas_terms_worked_by_hand():
    assert purser_gas_rate({"co_ppm": 1000}) == pytest.approx(2.7641667e-5 * 1282.33, rel=1e-5)
    assert purser_gas_rate({"hcn_ppm": 43}) == pytest.approx((math.e - 1) / 220)
    assert purser_gas_rate({"o2_pct": 10.9}) == pytest.approx(math.exp(-2.73))
    assert purser_gas_rate({"hcl_ppm": 1140, "co2_pct": 5}) == pytest.approx(0.01 * math.exp(2.9519) / 7.1)
    assert purser_gas_rate({"no_ppm": 150, "hcn_ppm": 100}) == pytest.approx(0.1)


def test_no_level_overflows():
    assert np.isfinite(purser_gas_rate({"hcn_ppm": 1e6, "co_ppm": 1e6, "co2_pct": 100, "o2_pct": 0}))


def test_heat():
    assert 1 / iso_heat_rate({"temperature_c": 100}) == pytest.approx(24.7, abs=0.05)
    assert 1 / iso_heat_rate({"heat_flux_kw_m2": 10}) == pytest.approx(10**-0.33)


@needs_shared_data
@pytest.mark.parametrize("row", range(4))
def test_the_fds_cases_through_a_whole_run(tmp_path, row):
    with (SHARED_DATA / "fire" / "fed_fic_cases.csv").open() as stream:
        case = list(csv.DictReader(stream))[row]
    air = {}
    for key, fraction in case.items():
        if key.startswith("X_"):
            gas = key[2:].lower().replace("acr", "acrolein")
            air |= (
                {f"{gas}_pct": 100 * float(fraction)}
                if gas in ("o2", "co2")
                else {f"{gas}_ppm": 1e6 * float(fraction)}
            )
    table = f"time_s,space,{','.join(air)}\n0,corridor,{','.join(map(str, air.values()))}\n"
    hazards = {"fire": {"file": "fire.csv", "after_end": "hold"}}
    sleeper = [people("corridor", count=1, response=999)]
    model = finish(load(tmp_path, CORRIDOR, sleeper, {"fire.csv": table}, hazards=hazards, max_time=100))
    assert model.people()["fed_gas"][0] == pytest.approx(float(case["FED_at_100s_FDS"]), rel=1e-3)
