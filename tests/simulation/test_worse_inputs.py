"""On generated ships, a worse input never lowers the expected fatalities beyond noise."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from small_ships import boat_deck

import evacsim
from evacsim.verification.setup_folder import DECK, door, people, space

RUNS = 4
# Smooth, so that no second decides a boatload.
CAPSIZES_S = stats.lognorm(0.5, scale=700).ppf((np.arange(400) + 0.5) / 400)


def generated(seed):
    """Two to four craft with seats for all, and a cabin whose sleepers the order may have to wait for."""
    random = np.random.default_rng(seed)
    awake, asleep = random.integers(12, 30), random.integers(1, 8)
    kinds = random.choice(["lifeboat", "liferaft", "slide"], random.integers(2, 5))
    crafts = [
        {
            "id": f"c{n}",
            "deck": DECK,
            "kind": kind,
            "line": [[4 * n, 5 * (-1) ** n], [4 * n + 1.5, 5 * (-1) ** n]],
        }
        | {
            "capacity": (awake + asleep) // len(kinds) + random.integers(1, 6),
            "prepare_s": {"uniform": [60, 120]},
        }
        for n, kind in enumerate(kinds)
    ]
    layout = {"format": 1} | boat_deck(*crafts)
    layout["spaces"].append(space("cabin", 20, -2, 24, 2))
    layout["doors"].append(door("cabin_door", 20, -0.5, 20, 0.5))
    sleepers = people("cabin", count=asleep, response={"uniform": [50, random.uniform(100, 500)]})
    return {
        "format": 1,
        "seed": seed,
        "layout": layout,
        "max_time": 1500,
        "population": [people("saloon", count=awake, response="imo_day"), sleepers],
        "procedure": {"abandon_within": 600},
        "hazards": {"attitude": {"heel": random.uniform(0, 12)}},
        "capsize": {"model": "samples", "table": {"time_s": CAPSIZES_S}},
    }


def gas(where, ppm):
    return {"hazards.fire": {"table": pd.DataFrame({"time_s": [0, 1500], "space": where, "co_ppm": ppm})}}


WORSE = {
    "a later alarm": {"procedure.alarm_at": 90},
    "gas in the cabin": gas("cabin", 30_000),
    "gas at the station": gas("station", 8000),
    "a shut door": {"events": [{"at": 0, "close": {"door": "cabin_door"}}]},
    "a lost craft": {"craft.lost": "c1"},
    "more heel": {"hazards.attitude.heel": 18},
    "heel past the davits": {"hazards.attitude.heel": 22},
    "rolling": {"hazards.attitude.roll": 8},
    "a rougher sea": {"craft.sea": 3},
    "an earlier capsize": {"capsize.table": {"time_s": 0.8 * CAPSIZES_S}},
    "losses at sea": {"craft.loss_at_sea": 0.1},
}


@pytest.mark.parametrize("seed", range(3))
def test_a_worse_input_never_saves_lives(seed):
    scenario = evacsim.load_scenario(generated(seed))
    base, gains = evacsim.run(scenario, RUNS, workers=1), {}
    for name, changes in WORSE.items():
        worse = evacsim.run(scenario.replace(changes), RUNS, workers=1)
        assert (
            worse.runs[["evacuated", "assembled", "incapacitated", "trapped", "unfinished"]]
            .sum(axis=1)
            .eq(scenario.persons)
            .all()
        )
        row = evacsim.compare(base, worse).table.set_index("figure").loc["expected_fatalities"]
        if row["difference"] < 0 and not row["high"] >= 0:
            gains[name] = row["difference"]
    assert gains == {}
