"""A run that max_time cuts short says whose fate is open."""

import math

import pytest
from ferryboat import STAY, hazard, histories, run, samples

GAS = hazard("fire", "station", co_ppm=300)  # A dose of 1 in 98 minutes.
THREATS = {
    "gas": GAS,
    "lack of oxygen": hazard("fire", "station", o2_pct=14),
    "heat": hazard("fire", "station", temperature_c=55),
    "warming, but harmless so far": hazard("fire", "station", (0, 120), temperature_c=[20, 30]),
    "a fire growing next door": hazard("fire", "lobby", (0, 120), temperature_c=[20, 300]),
    "gas that the table brings later": hazard("fire", "station", (0, 500, 600), co_ppm=[0, 0, 9000]),
    "standing water": hazard("flood", "station", depth_m=0.2),
    "water that the table brings later": hazard("flood", "station", (0, 500, 600), depth_m=[0, 0, 2]),
    "a ship still filling": hazard("flood", "hold", (0, 120), depth_m=[0, 0.5]),
}
NO_THREATS = {
    "nothing": {},
    "a trace of gas": hazard("fire", "station", co_ppm=5),
    "gas that has cleared": hazard("fire", "station", (0, 50, 51), co_ppm=[900, 900, 0]),
    "a fire far off": hazard("fire", "hold", (0, 120), temperature_c=[20, 300]),
    "water that has settled elsewhere": hazard("flood", "hold", (0, 30), depth_m=[0, 0.5]),
}


@pytest.mark.parametrize("name", THREATS)
def test_those_who_stay_under_threat_are_undecided(name):
    results = run(hazards=THREATS[name], procedure=STAY)
    assert results.runs.loc[0, ["assembled", "undecided"]].tolist() == [8, 8]
    assert "PLL are a lower bound: up to 8 more" in results.warnings[0]


@pytest.mark.parametrize("name", NO_THREATS)
def test_those_who_stay_in_safety_are_not(name):
    results = run(hazards=NO_THREATS[name], procedure=STAY)
    assert results.runs.loc[0, ["assembled", "undecided"]].tolist() == [8, 0]
    assert not any("Cut short" in warning for warning in results.warnings)


@pytest.mark.parametrize(
    ("changes", "undecided", "words"),
    [
        ({"response": 500}, 8, "lower bound: up to 8 more"),
        ({"response": 500, "capsize": {"model": "fixed", "time": 100}}, 0, "has capsized"),
        ({"response": 500, "capsize": {"model": "fixed", "time": 900}}, 8, "upper bound"),
        ({"response": 500, "hazards": histories(60)}, 0, "at the capsize"),
        ({"response": 500, "capsize": samples(60, 900, math.inf, math.inf)}, 8, "lost (or 2 fewer"),
        ({"procedure": STAY, "hazards": GAS, "capsize": {"model": "fixed", "time": 900}}, 0, "any capsize"),
        ({"procedure": STAY, "hazards": GAS, "capsize": samples(60, math.inf)}, 8, "up to 4 more"),
    ],
)
def test_only_a_certain_capsize_settles_a_fate(changes, undecided, words):
    results = run(**changes)
    assert results.runs.loc[0, "undecided"] == results.summary["undecided"] == undecided
    assert words in results.warnings[0]
