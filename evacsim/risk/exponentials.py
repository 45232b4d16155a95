"""Fast sums of w (1 - exp(-r t)) over very many rates r.

The term is concave in both r and t. Between two nodes in the ratio 1 + d, a straight line falls short
of it by at most d^2 / 8 * max(x^2 / (e^x - 1)) = 0.081 d^2 of its value. Below the first node, where
r t < LINEAR_BELOW, it falls short by at most LINEAR_BELOW / 2. So with a grid in each of r and t, the
relative error of the sum is under 2e-5, however small the sum is.
"""

from typing import NamedTuple

import numpy as np

RATIO = 1.01
LINEAR_BELOW = 1e-6
_BLOCK = 2**14  # Terms at a time: few enough to stay in the processor's cache.


class Terms(NamedTuple):
    """Sums of exponentials, a row of rates and chances a case. From its `ends_s` on, a row is `final`."""

    rates_1_s: np.ndarray
    chances: np.ndarray
    ends_s: np.ndarray
    final: np.ndarray


def exact_sum(weights: np.ndarray, rates: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The sum at each of a row of times. Rates and times may swap roles."""
    rates, weights = rates[weights > 0], weights[weights > 0]
    sums, step = np.zeros(len(times)), max(1, _BLOCK // max(1, len(rates)))
    with np.errstate(over="ignore"):
        for start in range(0, len(times), step):
            terms = np.expm1(-times[start : start + step, None] * rates)
            sums[start : start + step] -= (terms * weights).sum(axis=1)
    return sums


def _grid(largest: float, largest_partner: float) -> np.ndarray:
    """Zero, then geometric steps from where every term is still linear up to `largest`."""
    largest = max(largest, 1e-100)
    span = max(largest * largest_partner / LINEAR_BELOW, RATIO)
    return np.append(0, largest * RATIO ** np.arange(-np.ceil(np.log(span) / np.log(RATIO)), 1))


def _rows_by_end(terms: Terms) -> list[tuple[float, np.ndarray]]:
    order = np.argsort(terms.ends_s, kind="stable")
    ends_s, starts = np.unique(terms.ends_s[order], return_index=True)
    return list(zip(ends_s, np.split(order, starts[1:]), strict=True))


def tabulate(terms: Terms, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Times and the weighted sum over all the rows, to be joined by straight lines."""
    fastest_1_s, longest_s = terms.rates_1_s.max(), terms.ends_s.max()
    grid_1_s = _grid(fastest_1_s, longest_s)
    # A row has a corner at its end, which a straight line would cut.
    times_s = np.union1d(_grid(longest_s, fastest_1_s), terms.ends_s)
    last = times_s.searchsorted(terms.ends_s)
    sums = np.bincount(last, weights * terms.final, len(times_s)).cumsum()
    groups = _rows_by_end(terms)
    stops = [0, *times_s.searchsorted([end_s for end_s, _ in groups])]
    merged = np.zeros(len(grid_1_s))
    # Backwards in time, so that rows only ever join the sum and nothing cancels.
    for index in reversed(range(len(groups))):
        rows, span = groups[index][1], slice(stops[index], stops[index + 1])
        rates_1_s, masses = terms.rates_1_s[rows].ravel(), (weights[rows, None] * terms.chances[rows]).ravel()
        above = grid_1_s.searchsorted(rates_1_s).clip(min=1)
        to_above = (rates_1_s - grid_1_s[above - 1]) / np.diff(grid_1_s)[above - 1]
        merged += np.bincount(above, masses * to_above, len(merged))
        merged += np.bincount(above - 1, masses * (1 - to_above), len(merged))
        sums[span] += exact_sum(merged, grid_1_s, times_s[span])
    return times_s, np.maximum.accumulate(sums)


def sum_by_row(terms: Terms, times_s: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """For each row, the sum over the rising, finite `times_s` of the count times the row's value then."""
    grid_1_s = _grid(terms.rates_1_s.max(), times_s.max(initial=0))
    on_grid, sums, done = np.zeros(len(grid_1_s)), np.zeros(len(terms.final)), 0
    for end_s, rows in _rows_by_end(terms):
        stop = int(times_s.searchsorted(end_s, "right"))
        on_grid += exact_sum(counts[done:stop], times_s[done:stop], grid_1_s)
        before_end = terms.chances[rows] * np.interp(terms.rates_1_s[rows], grid_1_s, on_grid)
        sums[rows], done = before_end.sum(axis=1) + counts[stop:].sum() * terms.final[rows], stop
    return sums
