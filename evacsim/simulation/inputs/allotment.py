"""Share people among the assembly stations: the least walking in all that keeps within capacity."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

# People whose detours to every station agree to this much are allotted as one party.
DETOUR_STEP_M = 4.0
# The cost, as a detour, of each person beyond a station's capacity, and then beyond its standing room.
OVERFLOW_COSTS_M = (1e4, 1e6)


def allot(
    lengths_m: np.ndarray, capacity: np.ndarray, standing_room: np.ndarray, together: np.ndarray | None = None
) -> np.ndarray:
    """Each person's station. `lengths_m` is indexed [person, station], and everyone can reach one.

    People with the same label in `together` share a station, if they can reach the same ones.
    """
    if together is None:
        return _allot_singly(lengths_m, capacity, standing_room)
    keys = np.column_stack([together, np.packbits(np.isfinite(lengths_m), axis=1)])
    _, first, household = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    household = household.ravel()
    lengths_m, order = lengths_m[first[household]], np.argsort(household, kind="stable")
    stations = np.empty(len(order), int)
    stations[order] = _allot_singly(lengths_m[order], capacity, standing_room)
    parted = np.unique(household[stations != stations[first[household]]])
    taken = np.bincount(stations[~np.isin(household, parted)], minlength=len(capacity))
    for members in (np.flatnonzero(household == each) for each in parted):
        excess = np.maximum(taken + len(members) - np.array([capacity, standing_room]), 0)
        stations[members] = best = (lengths_m[members[0]] + OVERFLOW_COSTS_M @ excess).argmin()
        taken[best] += len(members)
    return stations


def _allot_singly(lengths_m: np.ndarray, capacity: np.ndarray, standing_room: np.ndarray) -> np.ndarray:
    nearest = lengths_m.argmin(axis=1)
    if (np.bincount(nearest, minlength=len(capacity)) <= capacity).all():
        return nearest
    detours_m = lengths_m - lengths_m.min(axis=1, keepdims=True)
    steps, party_of, sizes = np.unique(
        np.ceil(detours_m / DETOUR_STEP_M), axis=0, return_inverse=True, return_counts=True
    )
    party, station = np.nonzero(np.isfinite(steps))
    counts = _transport(steps[party, station] * DETOUR_STEP_M, party, station, sizes, capacity, standing_room)
    stations = np.empty(len(lengths_m), int)
    stations[np.argsort(party_of.ravel(), kind="stable")] = np.repeat(station, counts)
    return stations


def _transport(
    costs: np.ndarray,
    party: np.ndarray,
    station: np.ndarray,
    sizes: np.ndarray,
    capacity: np.ndarray,
    standing_room: np.ndarray,
) -> np.ndarray:
    """How many go by each pair of party and station. The optimum of a transport problem is whole."""
    pairs, stations = len(costs), len(capacity)
    unknowns = pairs + 2 * stations
    rows = np.concatenate([station, np.tile(np.arange(stations), 2)])
    signs = np.concatenate([np.ones(pairs), -np.ones(2 * stations)])
    most = np.concatenate([np.full(pairs, np.inf), standing_room - capacity, np.full(stations, np.inf)])
    solution = linprog(
        np.concatenate([costs, np.repeat(OVERFLOW_COSTS_M, stations)]),
        A_ub=coo_array((signs, (rows, np.arange(unknowns)))),
        b_ub=capacity,
        A_eq=coo_array((np.ones(pairs), (party, np.arange(pairs))), shape=(len(sizes), unknowns)),
        b_eq=sizes,
        bounds=np.column_stack([np.zeros(unknowns), most]),
        method="highs-ds",
    )
    return solution.x[:pairs].round().astype(int)
