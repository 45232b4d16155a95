"""The columns that a table may have, and the headers that people give them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from evacsim.files.errors import Place, suggest
from evacsim.files.tables.rows import split_unit

_UNIT_IN_NAME = re.compile(r"_(1_m|kw_m2|kw|s|m|deg|c|pct|ppm)$")
# Any other unknown column may be a misspelt quantity, which would be taken as absent.
_REMARKS = re.compile(r"(remark|note|comment|description|source)s?")
_OTHER_UNITS = ("rad", "cm", "mm", "ft")


@dataclass(frozen=True)
class Column:
    """A column that a table may have. `units` are the spellings accepted in a row of units.

    `headers` are those that it goes by, if not its name.
    With `may_be_blank`, a cell may be empty or a dash, which in a column of numbers is NaN.
    `names`, which are all that a column of text can hold, and `adds_up_to_one` tell totals from data.
    """

    name: str
    low: float = 0.0
    high: float = np.inf
    units: tuple[str, ...] = ()
    required: bool = False
    is_text: bool = False
    headers: tuple[str, ...] = ()
    may_be_blank: bool = False
    names: frozenset[str] = frozenset()
    adds_up_to_one: bool = False

    def has_unit(self, unit: str) -> bool:
        return _plain_unit(unit) in map(_plain_unit, self.units)


class Headers:
    """Matches a table's headers with its columns.

    `known` are the headers that state the unit or need none. A stem, such as Time, needs one beside it.
    """

    def __init__(self, columns: Sequence[Column], strict: bool) -> None:
        self._columns, self._strict = columns, strict
        self.known = {_plain(name): each for each in columns for name in each.headers or [each.name]}
        self._stems = {
            _UNIT_IN_NAME.sub("", each.name): each for each in columns if each.units and not each.headers
        }

    def column(self, cell: str) -> Column | None:
        if found := self.known.get(_plain(cell)):
            return found
        stem, unit = split_unit(cell)
        found = self.known.get(_plain(stem)) or self._stems.get(_plain(stem))
        # Among columns that are passed over, brackets may hold anything: heel (first stage).
        return found if found and found.units and (self._strict or found.has_unit(unit)) else None

    def lacks_unit(self, cell: str) -> bool:
        return _plain(cell) not in self.known and not split_unit(cell)[1]

    def score(self, cells: list[str]) -> float:
        """How much a row looks like the header. A title may well be a stem."""
        return sum(0.6 if self.lacks_unit(cell) else 1 for cell in set(cells) if self.column(cell))

    def are_meant(self, cells: list[str]) -> bool:
        """Whether a row tries to be the header, even with a slip or a column too many."""
        found = {self.column(cell) for cell in cells}
        for cell in (cell for cell in cells if not self.column(cell)):
            found |= {self.known[name] for name in get_close_matches(_plain(cell), self.known, 1, 0.85)}
        values = {each for each in self._columns if not (each.required or each.is_text)}
        has_required = found >= {each for each in self._columns if each.required}
        return has_required and (not values or not values.isdisjoint(found))

    def positions(self, place: Place, cells: list[str]) -> dict[Column, int]:
        positions: dict[Column, int] = {}
        for position, cell in enumerate(cells):
            if column := self.column(cell):
                self._check_unit(place, cell, column)
                if positions.setdefault(column, position) != position:
                    raise place.error(f"the column '{column.name}' appears twice", "Keep one of the two.")
            elif self._strict and _plain(cell) and not _REMARKS.fullmatch(_plain(cell)):
                raise place.error(f"unknown column '{cell[:60]}'", suggest(_plain(cell)[:60], self.known))
        for column in self._columns:
            if column.required and column not in positions:
                remedy = f"Add it, headed {' or '.join(column.headers[:3])}." if column.headers else "Add it."
                raise place.error(f"the column '{column.name}' is missing", remedy)
        return positions

    def _check_unit(self, place: Place, cell: str, column: Column) -> None:
        unit = split_unit(cell)[1]
        if _plain(cell) in self.known and unit.lower() not in _OTHER_UNITS:
            unit = "%" * ("%" in cell)  # Matching ignores signs, so that p (%) would pass for p.
        if unit and not column.is_text and not column.has_unit(unit):
            wanted = f"in {column.units[0]}" if column.units else "as plain numbers, such as 0.25 for 25 %"
            raise place.error(
                f"the column '{cell}' is in {unit}, which is not the unit of {column.name}",
                f"Give the values {wanted}, and correct the header.",
            )


def _plain(cell: str) -> str:
    return re.sub(r"[\W_]+", "_", _fold(cell)).strip("_")


def _plain_unit(unit: str) -> str:
    return _fold(unit).replace(" ", "").replace("\u2212", "-")


def _fold(text: str) -> str:
    """Subscripts and superscripts become digits. The ordinal sign is often typed for degrees."""
    return unicodedata.normalize("NFKC", text.replace("\xba", "\xb0")).lower()
