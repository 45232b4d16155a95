"""Draw the people of one run."""

from dataclasses import dataclass

import numpy as np

from evacsim.people.cohorts import Cohort, Population
from evacsim.people.groups import GROUPS
from evacsim.people.streams import random_stream

GROUP_NAMES = list(GROUPS)
# Indexed [group, flat or down or up, low or high].
_SPEED_RANGES = np.array(list(GROUPS.values()))


@dataclass(frozen=True)
class Manifest:
    """One row a person, in the order of the scenario's entries."""

    space: np.ndarray
    position: np.ndarray
    group: np.ndarray
    speeds_m_s: np.ndarray  # flat, down, up
    response_s: np.ndarray
    goal: np.ndarray


def draw_manifest(population: Population, seed: int, run: int) -> Manifest:
    is_free = np.ones(len(population.points), bool)
    columns = []
    for index, cohort in enumerate(population.cohorts):
        places, groups, speeds, responses = (
            random_stream(seed, run, f"population {index} {name}")
            for name in ("place", "group", "speed", "response")
        )
        space, position = _place(cohort, population, is_free, places)
        group = _draw_groups(cohort, groups)
        speeds_m_s = _draw_speeds(cohort, group, speeds)
        response_s = cohort.spec.response.quantile(responses.random(cohort.count))
        columns.append((space, position, group, speeds_m_s, response_s, np.full(cohort.count, cohort.goal)))
    return Manifest(*(np.concatenate(column) for column in zip(*columns, strict=True)))


def _round_fairly(expected: np.ndarray, stream: np.random.Generator) -> np.ndarray:
    """Whole numbers with the same total and the same means, each less than one from its expected value."""
    running = np.cumsum(expected).round(6)
    return np.diff(np.floor(running + stream.random()), prepend=0).astype(int)


def _place(
    cohort: Cohort, population: Population, is_free: np.ndarray, stream: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    counts = _round_fairly(cohort.expected, stream)
    spaces = np.repeat(cohort.spaces, counts)
    if cohort.spec.positions:
        return spaces, np.array(cohort.spec.positions)
    candidates = stream.permutation(np.flatnonzero(is_free & np.isin(population.point_spaces, cohort.spaces)))
    candidates = candidates[np.argsort(population.point_spaces[candidates], kind="stable")]
    rank_in_space = np.arange(len(spaces)) - np.searchsorted(spaces, spaces)
    chosen = candidates[np.searchsorted(population.point_spaces[candidates], spaces) + rank_in_space]
    is_free[chosen] = False
    return spaces, population.points[chosen]


def _draw_groups(cohort: Cohort, stream: np.random.Generator) -> np.ndarray:
    shares = np.array([cohort.spec.group.get(name, 0) for name in GROUP_NAMES])
    counts = _round_fairly(cohort.count * shares / shares.sum(), stream)
    return stream.permutation(np.repeat(np.arange(len(shares)), counts))


def _draw_speeds(cohort: Cohort, group: np.ndarray, stream: np.random.Generator) -> np.ndarray:
    # One draw serves all three speeds: who is quick on the flat is quick on stairs.
    shares = stream.random((cohort.count, 1))
    if cohort.spec.speed:
        return np.repeat(cohort.spec.speed.quantile(shares), 3, axis=1)
    low, high = _SPEED_RANGES[group, :, 0], _SPEED_RANGES[group, :, 1]
    return low + shares * (high - low)
