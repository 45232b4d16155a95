"""A sweep of ten values over the small ferry: in memory, and as a batch that is written to a folder."""

import statistics
import tempfile
import time
from pathlib import Path

import evacsim

PATH, VALUES, RUNS, ROUNDS = "procedure.head_count", list(range(0, 600, 60)), 4, 3
FILE = evacsim.example_path("scenarios/small_ferry.yaml")


def in_memory() -> list[float]:
    scenario = evacsim.load_scenario(FILE)
    sweep = [evacsim.run(scenario.replace({PATH: value}), RUNS, workers=1) for value in VALUES]
    return [results.summary["evacuation_time_s"]["mean"] for results in sweep]


def as_batch() -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        plan = {"format": 1, "scenarios": [FILE], "grid": {PATH: VALUES}}
        table = evacsim.batch(plan, out=folder, runs=RUNS, workers=1).table
        print(f"A batch wrote {sum(path.is_file() for path in Path(folder).rglob('*'))} files.")
    return table["evacuation_time_s"].tolist()


def main() -> None:
    if in_memory() != as_batch():  # This round also compiles and loads what both need.
        raise SystemExit("The two ways give different times.")
    taken_s: dict[str, list[float]] = {"in memory": [], "as a batch": []}
    for _ in range(ROUNDS):
        for way, own in zip((in_memory, as_batch), taken_s.values(), strict=True):
            start = time.perf_counter()
            way()
            own.append(time.perf_counter() - start)
    memory_s, batch_s = map(statistics.median, taken_s.values())
    print(f"In memory {memory_s:.1f} s, as a batch {batch_s:.1f} s: a ratio of {memory_s / batch_s:.2f}.")


if __name__ == "__main__":
    main()
