"""The cells of an xlsx workbook, as the texts that a CSV file would hold."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from evacsim.files.errors import InputError, Place
from evacsim.files.memory import File
from evacsim.files.numbers import MAYBE_THOUSANDS

UNPACKED_LIMIT_MB = 100
MOST_CELLS = 5_000_000
MOST_SHEETS = 200
_LAST_ROW = 2**20
_ROWS_TO_TELL_A_SHEET = 500
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')  # in a number format
_SAVE_AGAIN = "Open it in a spreadsheet, and save it as .xlsx or CSV."

Cells = list[list[str]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(path: File, data: bytes, fits: Callable[[Cells], bool]) -> Cells:
    """The rows of the only visible sheet with anything on it, or else of the only one that `fits`."""
    if data.startswith(_OLD_OFFICE):
        raise Place(path).error("this is an .xls workbook, or one with a password", _SAVE_AGAIN)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            is_uncalculated = _check_archive(path, data)
            _limit_cells(path, _count_tags(data, b"c"))
            sheet = _choose(path, _open(data, values=True), fits)
            rows = _trimmed(path, [list(map(_text, row)) for row in _rows(path, sheet)])
            if _count_tags(data, b"f"):
                _require_values(path, sheet, _open(data, values=False)[sheet.title], is_uncalculated)
    except InputError:
        raise
    except Exception as error:  # A damaged file raises a dozen kinds, from zlib, expat and openpyxl.
        raise Place(path).error(f"the workbook is damaged ({str(error)[:80]})", _SAVE_AGAIN) from None
    return rows


def _check_archive(path: File, data: bytes) -> bool:
    """Whether the program that wrote the workbook left its formulas for a spreadsheet to work out."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    # No member is unpacked beyond the size that it declares.
    if sum(member.file_size for member in archive.infolist()) > UNPACKED_LIMIT_MB * 10**6:
        raise Place(path).error(
            f"the workbook unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB", "Save the table as CSV."
        )
    if "xl/workbook.xml" not in archive.namelist():
        raise Place(path).error("this is not .xlsx, but .ods, .xlsb or some other archive", _SAVE_AGAIN)
    with archive.open("xl/workbook.xml") as stream:
        contents = stream.read(UNPACKED_LIMIT_MB * 10**6)
    if len(re.findall(rb"<(?:\w+:)?sheet\s", contents)) > MOST_SHEETS:
        raise Place(path).error(f"the workbook has over {MOST_SHEETS} sheets", "Save the table on its own.")
    return bool(re.search(rb'fullCalcOnLoad="(1|true)"', contents))


def _count_tags(data: bytes, tag: bytes) -> int:
    """In all the sheets. Counting is far faster than parsing."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    sheets = (archive.read(name) for name in archive.namelist() if "sheet" in name.lower())
    return sum(len(re.findall(rb"<(?:\w+:)?%b[\s>/]" % tag, sheet)) for sheet in sheets)


def _open(data: bytes, *, values: bool) -> Any:
    from openpyxl import load_workbook  # It is slow to load, and most tables are text.

    return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _choose(path: File, book: Any, fits: Callable[[Cells], bool]) -> Any:
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    tops = {
        sheet: _trimmed(
            path, [list(map(_text, r)) for r in islice(_rows(path, sheet), _ROWS_TO_TELL_A_SHEET)]
        )
        for sheet in visible
    }
    filled = [sheet for sheet in visible if tops[sheet]] or visible[:1]
    fitting = filled if len(filled) == 1 else [sheet for sheet in filled if fits(tops[sheet])]
    if len(fitting) == 1:
        return fitting[0]
    titles = ", ".join(f"'{sheet.title}'" for sheet in fitting or filled)
    if fitting:
        raise Place(path).error(
            f"the sheets {titles} could each be the table",
            "Hide the others, or save the right one on its own.",
        )
    raise Place(path).error(
        f"none of the sheets {titles} has the columns of this table",
        "Check the headers. With the other sheets hidden, the message says which one is missing.",
    )


def _rows(path: File, sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs state them wrongly, which would cut the table short.
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > _LAST_ROW:
            raise ValueError(f"it has a row beyond {_LAST_ROW:,}")
        _limit_cells(path, cells := cells + len(row))
        yield row


def _limit_cells(path: File, count: int) -> None:
    if count > MOST_CELLS:
        raise Place(path).error(
            f"the workbook spans more than the limit of {MOST_CELLS:,} cells",
            "Delete stray cells far from the table, or save it as CSV.",
        )


def _trimmed(path: File, rows: Cells) -> Cells:
    """Rows of one width, without the empty cells below and to the right."""
    for row in rows:
        while row and not row[-1]:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    _limit_cells(path, width * len(rows))
    if width == 1:
        # With no comma in sight, a reader of text could take 1.234 for thousands.
        rows = [[f"{cell}e0" if isinstance(cell, _Exact) else cell for cell in row] for row in rows]
    return [row + [""] * (width - len(row)) for row in rows]


class _Exact(str):
    """A number such as 1.234 that the workbook holds as a number, and not as text."""


def _text(cell: Any) -> str:
    """Times, dates and percentages stay recognisable, for the reader of each column to judge."""
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else " ".join(str(value).splitlines()).strip()
    style = cell.number_format or ""
    if "%" in style and "%" in _LITERALS.sub("", style):
        return f"{Decimal(repr(value)).scaleb(2):f}%"
    text = repr(value).removesuffix(".0")
    if text.isdigit():
        return text if style.strip("0") else text.zfill(len(style))
    return _Exact(text) if MAYBE_THOUSANDS.fullmatch(text) else text


def _require_values(path: File, values: Any, formulas: Any, is_uncalculated: bool) -> None:
    for stored_row, row in zip(_rows(path, values), _rows(path, formulas), strict=True):
        for stored, cell in zip(stored_row, row, strict=True):
            # Some libraries store a zero for every formula. An empty text is a value.
            is_missing = (
                stored.data_type != "str" if stored.value is None else is_uncalculated and not stored.value
            )
            if cell.data_type == "f" and is_missing:
                raise Place(path, cell.row).error(
                    f"the formula in cell {cell.coordinate} of sheet '{values.title}' has no stored value",
                    "Open the workbook in a spreadsheet, recalculate it and save it.",
                )
