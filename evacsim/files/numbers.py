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
MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def plain_number(cell: str) -> str | None:
    """With a decimal point, or None if it is no number."""
    plain = cell.replace(",", ".").replace("\u2212", "-")
    return plain if _NUMBER.fullmatch(plain) else None


def fortran_number(cell: str, decimal_mark: str) -> float:
    found = _FORTRAN.fullmatch(cell.replace(decimal_mark, ".").replace("\u2212", "-"))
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
