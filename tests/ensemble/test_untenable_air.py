"""Air that incapacitates is untenable, whatever is in it. The times are those of Purser's formulae."""

from math import exp, expm1

import pandas as pd
import pytest
from ferryboat import STAY, hazard, run
from scipy.stats import norm

from evacsim.simulation.exposure.dose import SENSITIVE_SHARE

HCN_S = 60 * 220 / expm1(200 / 43)


@pytest.mark.parametrize(
    ("air", "rules", "aset_s", "criterion"),
    [
        ({"hcn_ppm": 200}, {}, HCN_S, "gas_dose"),
        ({"hcn_ppm": 200}, {"dose": {"threshold": 0.5}}, HCN_S / 2, "gas_dose"),
        ({"hcn_ppm": 200}, {"dose": {"threshold": 50}}, HCN_S, "gas_dose"),
        (
            {"hcn_ppm": 200},
            {"dose": {"threshold": "lognormal"}},
            HCN_S * exp(norm.ppf(SENSITIVE_SHARE)),
            "gas_dose",
        ),
        ({"hcn_ppm": 200}, {"limits": {"dose": 0.1}}, HCN_S / 10, "gas_dose"),
        ({"o2_pct": 7}, {}, 60 * exp(8.13 - 0.54 * 13.9), "gas_dose"),
        ({"o2_pct": 7}, {"dose": {"gas": "iso"}}, 60 * exp(8.13 - 0.54 * 13.9), "gas_dose"),
        ({"co2_pct": 10}, {}, 60 * exp(6.1623 - 5.189), "co2_dose"),
        ({"hcl_ppm": 1000}, {}, 0, "irritants"),
        ({"temperature_c": 150}, {"limits": {"temperature_c": 200}}, 60 * 4.1e8 / 150**3.61, "heat_dose"),
    ],
)
def test_an_empty_space_is_flagged_when_its_air_would_incapacitate(air, rules, aset_s, criterion):
    table = run(max_time=400, hazards=hazard("fire", "hold", rules=rules, **air)).tenability.set_index(
        "space"
    )
    assert tuple(table.loc["hold", ["aset_s", "criterion"]]) == (pytest.approx(aset_s, abs=0.01), criterion)
    assert table.loc["station", "criterion"] == "none"


def test_so_is_one_where_people_fall_to_a_dose_begun_elsewhere():
    table = pd.DataFrame({"time_s": 0, "space": ["saloon", "station"], "hcn_ppm": [200, 150]})
    fire = {"table": table, "after_end": "hold"}
    results = run(response=100, max_time=300, procedure=STAY, hazards={"fire": fire})
    # By itself the station's air takes 416 s, which is past the end.
    station = results.tenability.set_index("space").loc["station"]
    assert results.expected_fatalities == 8
    assert station["aset_s"] == pytest.approx(results.people["incapacitated_s"].min(), abs=0.01)
    assert (station["criterion"], station["exceeded_share"]) == ("gas_dose", 1)
