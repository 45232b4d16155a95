"""How often the 95 % interval of PLL holds the true value: python benchmarks/interval_coverage.py [POOL]

Each case is run POOL times, and many small ensembles are drawn from that pool, whose own mean is then their
true value. With histories, each ensemble also draws its own times to capsize, and the truth is a closed form.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import evacsim
from evacsim.ensemble.aggregation.fatality_interval import FatalityInterval
from evacsim.ensemble.single_run import Run, simulate
from evacsim.ensemble.statistics import mean_interval
from evacsim.hazards.fields import Hazards
from evacsim.scenario.loading import Scenario

ENSEMBLES, PERSONS = 1000, 10
BOAT = {"kind": "lifeboat", "deck": "d", "capacity": 6, "prepare_s": 5, "board_s": 1, "clear_s": 5}
BASE = {
    "format": 1,
    "layout": {
        "format": 1,
        "decks": [{"id": "d", "z": 2}],
        "spaces": [
            {"id": "room", "deck": "d", "rect": [0, -3, 4, 3], "door": [[4, -1], [4, 1]]},
            {"id": "station", "deck": "d", "kind": "assembly", "rect": [4, -3, 10, 3]},
        ],
        "craft": [BOAT | {"id": f"boat{y}", "line": [[6, y], [8, y]]} for y in (-3, 3)],
    },
    "population": [{"spaces": ["room"], "count": PERSONS, "response": {"uniform": [0, 30]}}],
    "capsize": {"model": "band", "hs_crit": 2.0, "sea": 2.0},
}
# A ship capsizes with this chance, at a time spread evenly up to this one.
CAPSIZE_CHANCE, LATEST_S = 0.3, 120.0
Trial = tuple[Scenario, list[Run], np.ndarray, float]


def pool_of(size: int, **changes: Any) -> tuple[Scenario, list[Run], np.ndarray]:
    """With the time at which each person of each run leaves."""
    scenario = evacsim.load_scenario(BASE | changes)
    runs = [simulate(scenario, 1, index) for index in range(size)]
    left_s = np.array([run.people["evacuated_s"].to_numpy() for run in runs])
    return scenario, runs, np.nan_to_num(left_s, nan=np.inf)


def plain(pool: tuple[Scenario, list[Run], np.ndarray], count: int) -> Iterator[Trial]:
    (scenario, runs, left_s), stream = pool, np.random.default_rng(count)
    assert scenario.capsize
    lost = scenario.capsize.cdf(left_s).sum(axis=1)
    for drawn in stream.integers(len(runs), size=(ENSEMBLES, count)):
        yield scenario, [runs[index] for index in drawn], lost[drawn], lost.mean()


def with_histories(
    pool: tuple[Scenario, list[Run], np.ndarray], count: int, histories: int
) -> Iterator[Trial]:
    """The ship stays upright until she goes over, so a history only cuts off a run of the pool."""
    (scenario, runs, left_s), stream = pool, np.random.default_rng(histories)
    truth = CAPSIZE_CHANCE * (left_s / LATEST_S).clip(max=1).sum(axis=1).mean()
    for drawn in stream.integers(len(runs), size=(ENSEMBLES, count)):
        times_s = np.where(
            stream.random(histories) < CAPSIZE_CHANCE, stream.uniform(0, LATEST_S, histories), np.inf
        )
        casualties = [replace(scenario.hazards.casualties[0], capsize_s=each, name="h") for each in times_s]
        lost = (left_s[drawn] > np.resize(times_s, count)[:, None]).sum(axis=1)
        yield (
            replace(scenario, capsize=None, hazards=Hazards(casualties)),
            [runs[i] for i in drawn],
            lost,
            truth,
        )


def report(name: str, trials: Iterator[Trial]) -> None:
    held, widths = [], []
    for scenario, runs, lost, truth in trials:
        interval = FatalityInterval(scenario)
        for run, own in zip(runs, lost, strict=True):
            interval.add(run, own, 0)
        # The frequency scales the interval and the truth alike.
        ends = np.array([mean_interval(lost), interval.describe()[0]["expected_fatalities_ci95"]])
        held.append((ends[:, 0] <= truth) & (truth <= ends[:, 1]))
        widths.append((ends[1, 1] - ends[1, 0]) / truth)
    student, ours = 100 * np.mean(held, axis=0)
    print(f"| {name} | {len(runs)} | {student:.0f} % | {ours:.1f} % | {np.median(widths):.2f} |", flush=True)


if __name__ == "__main__":
    size = int(sys.argv[1]) if sys.argv[1:] else 500
    print("| Case | Runs | Student's alone | evacsim's | Median width over PLL |")
    smooth = pool_of(size)
    cases = {
        "Smooth": smooth,
        "Each boat fails 1 time in 100": pool_of(size, craft={"failure_probability": 0.01}),
        "A fixed capsize, which catches only the slowest runs": (
            evacsim.load_scenario(
                BASE
                | {"capsize": {"model": "fixed", "time": float(np.quantile(smooth[2].max(axis=1), 0.97))}}
            ),
            *smooth[1:],
        ),
    }
    for name, pool in cases.items():
        for count in (10, 50):
            report(name, plain(pool, count))
    for histories in (2, 10, 50):
        report(f"{histories} flooding histories", with_histories(smooth, 50, histories))
