"""Pick a run of a stored ensemble, and hold its replay against what was stored."""

import math

import numpy as np
import pandas as pd

from evacsim.ensemble.results import ResultTables
from evacsim.files.errors import Place, suggest

RANKS = {"median": 0.5, "p95": 0.95, "worst": 1.0}
_TIMES = ["assembled_s", "evacuated_s", "incapacitated_s"]


def read_run_choice(run: int | str) -> int | str:
    """A number, or a key of RANKS."""
    word = str(run).strip().lower()
    if word.isdecimal() and len(word) < 10:
        return int(word)
    if word not in RANKS:
        raise Place("run").error(f"it cannot be {run!r}", f"Give a number from 0. {suggest(word, RANKS)}")
    return word


def choose_run(runs: pd.DataFrame, choice: int | str, place: Place) -> int:
    """Runs rank by how many people do not get to safety, then by evacuation time, then by assembly time."""
    if isinstance(choice, int):
        if choice >= len(runs):
            raise place.error(f"there is no run {choice}", f"Choose from 0 to {len(runs) - 1}.")
        return choice
    left_behind = runs.filter(["incapacitated", "trapped", "unfinished", "no_seat"]).sum(axis=1)
    times = (runs[name].fillna(np.inf) for name in ("assembly_time_s", "evacuation_time_s"))
    ranked = np.lexsort([*times, left_behind])
    return int(runs["run"].iloc[ranked[math.ceil(RANKS[choice] * len(runs) - 1e-9) - 1]])


def count_differences(people: pd.DataFrame, results: ResultTables, run: int) -> int:
    """How many people have another outcome, or other times, than the results have for them."""
    stored = results._people_in(range(run, run + 1), ["outcome", *_TIMES])
    if len(stored) != len(people):
        return len(people)
    is_on_time = np.isclose(stored[_TIMES], people[_TIMES], rtol=0, atol=1e-6, equal_nan=True).all(axis=1)
    return int((~is_on_time | (stored["outcome"].to_numpy() != people["outcome"].to_numpy())).sum())
