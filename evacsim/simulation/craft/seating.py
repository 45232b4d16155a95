"""Share the people at the stations among the craft, so that they board early and walk little."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

# Engineering judgement. A walk counts in full where it keeps a craft idle, and else by this share.
WALK_WEIGHT = 0.3
NO_SEAT_S = 1e7
# The seats of a craft are priced in at most this many blocks.
MOST_BLOCKS = 12


def plan_seats(
    waiting: np.ndarray, walks_s: np.ndarray, seats: np.ndarray, busy_s: np.ndarray, board_s: np.ndarray
) -> np.ndarray:
    """How many each station is to send to each craft. It and `walks_s` are indexed [station, craft].

    `busy_s` is how long it will be until a craft can take in one more.
    """
    quotas = np.zeros(walks_s.shape, int)
    station, craft = np.nonzero(np.isfinite(walks_s) & (waiting[:, None] > 0) & (seats > 0))
    if not len(station):
        return quotas
    walk_s = walks_s[station, craft]
    walk_costs_s = WALK_WEIGHT * walk_s + (1 - WALK_WEIGHT) * np.maximum(walk_s - busy_s[craft], 0)
    # Blocks are finest round the number that each craft takes if all finish together.
    owner, first, size = _blocks(seats, _even_shares(waiting.sum(), seats, busy_s, board_s))
    turn_costs_s = busy_s[owner] + (first + size / 2) * board_s[owner]
    pairs, blocks, stations = len(station), len(owner), len(waiting)
    rows = np.concatenate([station, stations + craft, stations + owner, np.arange(stations)])
    columns = np.concatenate([np.arange(pairs), np.arange(pairs + blocks + stations)])
    signs = np.concatenate([np.ones(2 * pairs), -np.ones(blocks), np.ones(stations)])
    most = np.concatenate([np.full(pairs, np.inf), size, waiting])
    solution = linprog(
        np.concatenate([walk_costs_s, turn_costs_s, np.full(stations, NO_SEAT_S)]),
        A_eq=coo_array((signs, (rows, columns)), shape=(stations + len(seats), len(most))),
        b_eq=np.concatenate([waiting, np.zeros(len(seats))]),
        bounds=np.column_stack([np.zeros(len(most)), most]),
        method="highs-ds",
    )
    quotas[station, craft] = solution.x[:pairs].round()
    return quotas


def _even_shares(people: int, seats: np.ndarray, busy_s: np.ndarray, board_s: np.ndarray) -> np.ndarray:
    start_s = np.where(seats > 0, busy_s, 0)
    times_s = np.unique([start_s, start_s + seats * board_s])
    taken = ((times_s[:, None] - start_s) / board_s).clip(0, seats).sum(axis=1)
    return ((np.interp(people, taken, times_s) - start_s) / board_s).clip(0, seats).round().astype(int)


def _blocks(seats: np.ndarray, middles: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The craft, the first seat and the size of each block."""
    steps = 2 * 3 ** np.arange(MOST_BLOCKS // 2 - 1)
    offsets = np.concatenate([[-seats.max()], -steps[::-1], [0], steps, [seats.max()]])
    edges = (middles[:, None] + offsets).clip(0, seats[:, None])
    owner, block = np.nonzero(np.diff(edges))
    return owner, edges[owner, block], np.diff(edges)[owner, block]
