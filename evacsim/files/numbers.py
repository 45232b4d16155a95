"""Numbers as the cells of a table spell them."""

import re
from collections.abc import Callable
from itertools import chain

import numpy as np

from evacsim.files.errors import InputError, Place

# Fortran drops the E from an exponent of three digits.
_FORTRAN = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d{3}))?", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|\+?inf", re.IGNORECASE | re.ASCII)
_TIME_OR_DATE = re.compile(r"\d{1,4}(:\d\d|[-/.]\d\d?[-/.]\d)")
# Plain, no-break, figure, thin and narrow no-break spaces, and the apostrophes of the Swiss.
_GAP = re.compile("[ \xa0\u2007\u2009\u202f'\u2019]")
_GROUPED = re.compile(rf"[-+\u2212]?[1-9]\d{{0,2}}({_GAP.pattern}\d{{3}})+([.,]\d*)?", re.ASCII)
MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def ungrouped(text: str) -> str:
    """1 200.5 as 1200.5. Any other text stays as it is."""
    return _GAP.sub("", text).replace("\u2212", "-") if _GROUPED.fullmatch(text) else text


def plain_number(cell: str) -> str | None:
    """With a decimal point, or None if it is no number."""
    plain = cell.replace(",", ".").replace("\u2212", "-")
    if _NUMBER.fullmatch(plain):
        return plain
    return ungrouped(plain) if _GROUPED.fullmatch(plain) else None


def fortran_number(cell: str, decimal_mark: str) -> float:
    plain = cell.replace(decimal_mark, ".").replace("\u2212", "-")
    found = _FORTRAN.fullmatch(plain) or _FORTRAN.fullmatch(ungrouped(plain))
    return float(f"{found[1]}e{found[2] or found[3] or 0}") if found else np.nan


def not_a_number(place: Place, label: str, cell: str, remedy: str) -> InputError:
    if _TIME_OR_DATE.match(cell):
        # Typed into a spreadsheet, 10:00 becomes ten hours and 1.5 may become the first of May.
        remedy = "It reads as a time of day or a date. Format the cells as numbers, and type them again."
    return place.error(f"{label} is '{cell[:40]}', not a number" if cell else f"{label} is empty", remedy)


def check_decimal_mark(locate: Callable[[int], Place], columns: list[list[str]], delimiter: str) -> None:
    """Refuse 1,800 or 1.800 unless the rest of the table shows whether that is thousands or decimals."""
    text = "".join(map("".join, columns))
    for mark, other in (",.", ".,"):
        if mark not in text:
            continue
        marked = ((row, cell) for cells in columns for row, cell in enumerate(cells) if mark in cell)
        row, cell = next(marked)
        is_doubtful = all(MAYBE_THOUSANDS.fullmatch(each) for _, each in chain([(row, cell)], marked))
        other_in_use = other in text
        is_usual_mark = mark == "." and delimiter != ";" and not other_in_use
        if is_doubtful and not is_usual_mark:
            raise locate(row).error(
                f"'{cell}' could be a decimal or a number of thousands",
                "Save the table with commas between cells, decimal points and no thousands separators.",
            )
