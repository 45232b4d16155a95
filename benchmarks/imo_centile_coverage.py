"""How often the 95 % interval of an IMO case's 95th centile holds the true value.

Run with `python benchmarks/imo_centile_coverage.py DIR [RUNS]`. A pool of runs of each of two tiny cases
stands for the truth, and analyses are drawn from it with replacement. DIR keeps the pools for next time.
"""

import sys
from pathlib import Path

import numpy as np

import evacsim
from evacsim.analyses.imo import standard
from evacsim.ensemble.statistics import centile, closed_centile_interval

POOL_RUNS, DRAWS = 4000, 1000
# Where the time allowed lies among the runs. The nearer to the centile, the more stopping early may bias it.
LIMIT_SHARES = (0.9, 0.95, 0.98)
LAYOUT = {
    "format": 1,
    "decks": [{"id": "main", "z": 6}],
    "spaces": [
        {"id": "lounge", "deck": "main", "rect": [0, 0, 30, 4], "door": [[30, 1], [30, 2]]},
        {"id": "station", "deck": "main", "kind": "assembly", "rect": [30, 0, 36, 4]},
    ],
}
CASES = ("night", "day")


def pool_of(name: str, runs: int, folder: Path) -> np.ndarray:
    file = folder / f"{name}_{runs}.npy"
    if not file.exists():
        population = [{"spaces": ["lounge"], "count": 12, "response": f"imo_{name}"}]
        scenario = {"format": 1, "layout": LAYOUT, "procedure": {"abandon": False}, "population": population}
        np.save(file, evacsim.run(scenario, runs, workers=1).runs["assembly_time_s"].to_numpy())
    return np.load(file)


def until_settled(times_s: np.ndarray, allowed_s: float) -> np.ndarray:
    batches = (times_s[:runs] for runs in range(standard.BATCH_RUNS, len(times_s), standard.BATCH_RUNS))
    return next((runs for runs in batches if standard.has_converged(runs, allowed_s)), times_s)


def coverage(ensembles: list[np.ndarray], true_s: float) -> str:
    intervals = [closed_centile_interval(times_s, standard.CENTILE) for times_s in ensembles]
    return f"holds it in {np.mean([low_s <= true_s <= high_s for low_s, high_s in intervals]):.1%}"


def main(folder: Path, pool_runs: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name in CASES:
        pool_s = pool_of(name, pool_runs, folder)
        true_s = centile(pool_s, standard.CENTILE)
        draws_s = np.random.default_rng(1).choice(pool_s, (DRAWS, standard.FULL_RUNS))
        print(f"{name}: the 95th centile is {true_s:.1f} s")
        for runs in (20, 50, 100, 500):
            print(f"  {runs} runs: {coverage(list(draws_s[:, :runs]), true_s)}")
        for share in LIMIT_SHARES:
            allowed_s = centile(pool_s, share)
            stopped = [until_settled(times_s, allowed_s) for times_s in draws_s]
            passes = np.mean([centile(times_s, standard.CENTILE) <= allowed_s for times_s in stopped])
            print(
                f"  limit at centile {100 * share:g}: {coverage(stopped, true_s)}, "
                f"after {np.mean(list(map(len, stopped))):.0f} runs; {passes:.1%} pass"
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else POOL_RUNS)
