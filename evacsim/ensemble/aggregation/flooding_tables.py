"""The ship's motion over time, and when each space becomes impassable, over the casualties of an ensemble."""

import numpy as np
import pandas as pd

from evacsim.hazards.water.source import Casualty, WaterField
from evacsim.scenario.loading import Scenario

STEP_S = 5.0


def flooding_tables(scenario: Scenario, runs: int) -> dict[str, pd.DataFrame | None]:
    """By their names in `Results`. One with nothing to say is None."""
    casualties = scenario.hazards.casualties[:runs]
    weights = np.bincount(np.arange(runs) % len(casualties)) / runs
    return {
        "attitude": _attitude(scenario, list(casualties)),
        "impassable": _impassable(scenario, list(casualties), weights),
    }


def _times_s(scenario: Scenario, casualty: Casualty) -> np.ndarray:
    end_s = min(scenario.max_time_s, casualty.capsize_s)
    return np.append(np.arange(0, end_s, STEP_S), end_s)


def _attitude(scenario: Scenario, casualties: list[Casualty]) -> pd.DataFrame | None:
    tables = []
    for casualty in casualties:
        attitude, times_s = casualty.attitude, _times_s(scenario, casualty)
        angles = {
            name: np.interp(times_s, attitude.times_s, getattr(attitude, name))
            for name in ("heel_deg", "trim_deg", "roll_deg")
        }
        tables.append(pd.DataFrame({"history": casualty.name, "time_s": times_s} | angles))
    table = pd.concat(tables, ignore_index=True).round(3)
    return table if table.filter(like="_deg").any(axis=None) else None


def _impassable(scenario: Scenario, casualties: list[Casualty], weights: np.ndarray) -> pd.DataFrame | None:
    rules, spaces = scenario.hazards.flood, scenario.ship.layout.spaces
    if rules is None:
        return None
    times_s = np.full((len(casualties), len(spaces)), np.inf)
    for row, casualty in zip(times_s, casualties, strict=True):
        if casualty.water:
            _first_deep_s(scenario, casualty.water, _times_s(scenario, casualty), rules.closing_depth, row)
    table = pd.DataFrame(
        {
            "space": [space.id for space in spaces],
            "deck": [space.deck.id for space in spaces],
            "first_s": times_s.min(axis=0),
            "share": weights @ np.isfinite(times_s),
        }
    )
    table = table[table["share"] > 0].sort_values("first_s", kind="stable", ignore_index=True)
    return table.round(3) if len(table) else None


def _first_deep_s(
    scenario: Scenario, water: WaterField, times_s: np.ndarray, closing_m: float, found_s: np.ndarray
) -> None:
    """Fill in when the water passes the closing depth at the middle of each space."""
    left = np.flatnonzero(water.affected[: len(found_s)])
    before_m, before_s = np.zeros(len(left)), 0.0
    for now_s in times_s.tolist():
        if not len(left):
            return
        now_m = water.depth_m(now_s, left, *scenario.ship.middles[left].T)
        is_deep = now_m > closing_m
        share = (closing_m - before_m[is_deep]) / (now_m - before_m)[is_deep]
        found_s[left[is_deep]] = before_s + share * (now_s - before_s)
        left, before_m, before_s = left[~is_deep], now_m[~is_deep], now_s
