"""The ferry at night at 0, 10, 20 and 30 degrees of heel, beside its upright curve stretched by 1 / r.

Run with `python benchmarks/heeled_ferry.py PICTURE [RUNS]`.
"""

import sys

import numpy as np
from varied import run_varied

import evacsim
from evacsim.people.speed_laws import inclination_factor
from evacsim.viz.plots.results import PALETTE, new_axes

HEELS_DEG = (0, 10, 20, 30)
LONGEST_S = 10_800


def half_and_last_min(results: evacsim.Results, column: str) -> np.ndarray:
    by_run = results.people.groupby("run")[column]
    return np.array([by_run.median().mean(), by_run.max().mean()]) / 60


def main(picture: str, runs: int) -> None:
    figure, axes = new_axes("Time since the casualty, min", "People evacuated")
    ensembles = [
        run_varied("ferry_night", {"hazards": {"attitude": {"heel": heel}}, "max_time": LONGEST_S}, runs)
        for heel in HEELS_DEG
    ]
    upright = ensembles[0]
    print(
        "heel      r  assembled, min: half, all, all stretched  evacuated: half, all, all stretched  no seat"
    )
    for heel, results, colour in zip(HEELS_DEG, ensembles, PALETTE, strict=False):
        factor = float(inclination_factor(heel))
        times_min = [
            (*half_and_last_min(results, column), half_and_last_min(upright, column)[1] / factor)
            for column in ("assembled_s", "evacuated_s")
        ]
        print(
            f"{heel:4} {factor:.4f}",
            *(f"{time:13.1f}" for time in np.ravel(times_min)),
            results.runs["no_seat"].mean(),
        )
        axes.plot(results.n_evac["time_s"] / 60, results.n_evac["mean"], color=colour, label=f"{heel}°")
        if heel:
            stretched_min = upright.n_evac["time_s"] / 60 / factor
            axes.plot(stretched_min, upright.n_evac["mean"], "--", color=colour, linewidth=1)
    axes.plot([], [], "--", color="black", linewidth=1, label="Upright, stretched by 1 / r")
    axes.set(xlim=(0, None), ylim=(0, None))
    figure.legend(loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(picture, dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 10)
