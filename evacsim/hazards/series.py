"""Values that change over time, for one space or many: read from a table, or saved as frames."""

from collections.abc import Mapping

import numpy as np

from evacsim.files.errors import Place
from evacsim.files.tables.names import match_spaces
from evacsim.files.tables.reader import Column, Table

TIME = Column("time_s", -1e7, 1e7, ("s", "sec", "seconds"), required=True)
SPACE = Column("space", required=True, is_text=True)


class Series:
    """A table's values for each space: linear between that space's own times, and level beyond them.

    `spaces` lists the layout's spaces that the table has; a table with no `space` column has a single one.
    """

    def __init__(self, table: Table, space_index: Mapping[str, int]) -> None:
        self.names = [name for name in table.columns if name not in (TIME.name, SPACE.name)]
        if not self.names:
            raise Place(table.path, 1).error("the table has no column of values", "Add one.")
        self._table = table
        spaces, self.warnings = _look_up_spaces(table, space_index)
        times = table.columns[TIME.name]
        values = np.column_stack([table.columns[name] for name in self.names])
        self._rows = _sorted_rows(table, spaces, times, values)
        self.times, self.values = times[self._rows], values[self._rows]
        self.spaces, self._first, counts = np.unique(
            spaces[self._rows], return_index=True, return_counts=True
        )
        self._last = self._first + counts - 1
        # Shifting each space's times past the previous one's lets a single search serve them all.
        self._shifts = np.arange(len(self.spaces)) * (np.ptp(self.times) + 1)
        self._keys = self.times + np.repeat(self._shifts, counts)
        self._starts_s, self._ends_s = self.times[self._first], self.times[self._last]
        gaps_s = np.diff(self.times, append=np.inf)
        gaps_s[self._last] = np.inf
        self._slopes = np.diff(self.values, axis=0, append=self.values[-1:]) / gaps_s[:, None]

    def at(self, time_s: float) -> np.ndarray:
        """Indexed [space, name]."""
        held_s = np.minimum(np.maximum(time_s, self._starts_s), self._ends_s)
        rows = self._keys.searchsorted(held_s + self._shifts, "right") - 1
        return self.values[rows] + self._slopes[rows] * (held_s - self.times[rows])[:, None]

    def require_start(self, harmless: Mapping[str, tuple[float, float]]) -> None:
        """Refuse a late first row, unless its values lie in their `harmless` range (by default, zero)."""
        low, high = np.array([harmless.get(name, (0, 0)) for name in self.names]).T
        first = self.values[self._first]
        for row in self._first[(self._starts_s > 0) & ((first < low) | (first > high)).any(axis=1)]:
            raise self._table.place(self._rows[row]).error(
                f"the rows{self._whose(row)} start at {self.times[row]:g} s with the hazard already there",
                "Add a row for time 0.",
            )

    def require_end(self, max_time_s: float, place: Place) -> None:
        row = self._last[self._ends_s.argmin()]
        if self.times[row] < max_time_s:
            raise place.error(
                f"max_time is {max_time_s:g} s, but the rows{self._whose(row)} end at {self.times[row]:g} s "
                f"({self._table.place(self._rows[row])})",
                "Extend the table, lower max_time, or add `after_end: hold` to keep the last values.",
            )

    def _whose(self, row: int) -> str:
        names = self._table.columns.get(SPACE.name)
        return "" if names is None else f" for '{names[self._rows[row]]}'"


def _look_up_spaces(table: Table, space_index: Mapping[str, int]) -> tuple[np.ndarray, list[str]]:
    if SPACE.name not in table.columns:
        return np.zeros(len(table.lines), int), []
    matches, warnings = match_spaces(table, SPACE.name, space_index)
    return np.array([space_index[matches[name]] for name in table.columns[SPACE.name]]), warnings


def _sorted_rows(table: Table, spaces: np.ndarray, times: np.ndarray, values: np.ndarray) -> np.ndarray:
    rows = np.lexsort((times, spaces))
    repeats = (np.diff(spaces[rows]) == 0) & (np.diff(times[rows]) == 0)
    for position in np.flatnonzero(repeats & np.diff(values[rows], axis=0).any(axis=1)):
        first, second = rows[position : position + 2]
        raise table.place(second).error(
            f"time {times[first]:g} s already has other values on line {table.lines[first]}",
            "Keep one of the two rows; for a sudden change, put them a moment apart.",
        )
    return rows[np.append(True, ~repeats)]


def bracket(times_s: np.ndarray, time_s: float) -> tuple[int, int, float]:
    """The frames before and after a time, and the weight of the later one. Level beyond the ends."""
    after = int(times_s.searchsorted(time_s, "right"))
    if after in (0, len(times_s)):
        nearest = max(after - 1, 0)
        return nearest, nearest, 0.0
    return after - 1, after, float((time_s - times_s[after - 1]) / (times_s[after] - times_s[after - 1]))


def blend(times_s: np.ndarray, frames: np.ndarray, time_s: float) -> np.ndarray:
    before, after, weight = bracket(times_s, time_s)
    return frames[before] + weight * (frames[after] - frames[before])
