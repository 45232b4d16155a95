"""Plan the sparse solve for the rooms' pressures. Ships are nearly trees, so it takes about linear time."""

import heapq
from collections.abc import Iterable
from itertools import combinations

import numpy as np


class Elimination:
    """The order in which a solver eliminates rooms: those with the fewest remaining neighbours first.

    Turn t removes room `order[t]`, whose edges are `starts[t]` to `starts[t + 1]` and lead to `neighbours`.
    `fills` holds, for each pair of those edges in turn, the edge that joins their far ends.
    """

    def __init__(self, rooms: int, pairs: Iterable[tuple[int, int]]) -> None:
        around: list[set[int]] = [set() for _ in range(rooms)]
        for first, second in pairs:
            around[first].add(second)
            around[second].add(first)
        queue = sorted((len(others), room) for room, others in enumerate(around))
        remaining: dict[int, list[int]] = {}
        while queue:
            degree, room = heapq.heappop(queue)
            if room in remaining or degree != len(around[room]):
                continue
            remaining[room] = sorted(around[room])
            for other in remaining[room]:
                around[other] |= around[room]
                around[other] -= {room, other}
                heapq.heappush(queue, (len(around[other]), other))
        edges = [(room, other) for room, others in remaining.items() for other in others]
        self._edges = {frozenset(pair): index for index, pair in enumerate(edges)}
        self.order = np.array(list(remaining), np.int64)
        self.starts = np.cumsum([0, *map(len, remaining.values())], dtype=np.int64)
        self.neighbours = np.array([other for _, other in edges], np.int64)
        fills = [self.edge(*pair) for others in remaining.values() for pair in combinations(others, 2)]
        self.fills = np.array(fills, np.int64)

    def edge(self, first: int, second: int) -> int:
        """-1 if the two are not joined."""
        return self._edges.get(frozenset((first, second)), -1)
