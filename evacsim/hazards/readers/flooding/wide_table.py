"""Read chosen columns from a simulator's export, whatever else it holds."""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from evacsim.files.errors import InputError, Place, suggest
from evacsim.files.memory import File
from evacsim.files.numbers import check_decimal_mark, fortran_number, not_a_number
from evacsim.files.tables.reader import Table
from evacsim.files.tables.rows import Row, read_lines, split_rows, split_unit
from evacsim.hazards.readers.flooding.schema import ColumnSpec

MOST_HEADING_LINES = 500
_BLANK, _COMMENT_MARKS = " ", ("#", "%", "!", "//")
# Between blanks, a heading is quoted or is one word, and may be followed by a unit in brackets.
_BRACKETS = r"[\[(][^\[\]()]*[\])]"
_HEADING = re.compile(rf"""(?:"[^"]*"|{_BRACKETS}|[^\s\[(]+)(?:(?<![\])])\s*{_BRACKETS})?""")
_SPELLINGS = {
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "h": "h hr hrs hour hours",
    "deg": "deg degs degree degrees °",
    "rad": "rad radian radians",
    "m": "m metre metres meter meters",
    "ft": "ft foot feet",
} | {unit: unit for unit in ("cm", "mm", "ms", "in", "m3", "m³", "m^3", "%", "t", "kg", "deg/s", "rad/s")}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def read_wide(
    path: File, wanted: Sequence[tuple[ColumnSpec, str]], named_at: Place
) -> tuple[np.ndarray, Table]:
    """The values [row, column] of the `wanted` columns, each with its stated unit. The first is the time."""
    specs = [spec for spec, _ in wanted]
    lines = read_lines(path, partial(_has_columns, path, specs), named_at).lines
    header, delimiter, positions = _find_columns(path, lines, specs)
    rows = [
        (line, cells)
        for line, text in enumerate(lines[header:], header + 1)
        if not _is_comment(text, delimiter) and "".join(cells := _cells(text, delimiter)).strip()
    ]
    first = next((n for n, (_, cells) in enumerate(rows) if any(map(_is_number, cells))), len(rows))
    if len(rows := rows[first:]) < 2:
        raise Place(path, header or 1).error(
            "there are fewer than two rows of numbers", "Give the whole history."
        )
    named = any(spec.column for spec in specs)
    filled = [
        n for n, cell in enumerate(_headings(lines[header - 1], delimiter) if named else rows[0][1]) if cell
    ]
    _check_widths(path, rows, max(*filled, *positions) + 1)
    for line in range(header if named else max(header - 3, 1), rows[0][0]):
        if len(headings := _headings(lines[line - 1], delimiter)) >= max(positions) + 1:
            _check_units(
                Place(path, line), [headings[n] for n in positions], wanted, line != header or not named
            )
    table = Table(path, "", np.array([line for line, _ in rows]), {})
    every_column = list(zip(*(cells for _, cells in rows), strict=False))
    columns = [list(every_column[position]) for position in positions]
    check_decimal_mark(table.place, columns, delimiter)
    return np.column_stack([_numbers(table, *each) for each in zip(specs, columns, strict=True)]), table


def _has_columns(path: File, specs: list[ColumnSpec], lines: list[str]) -> bool:
    try:
        return bool(_find_columns(path, lines, specs))
    except InputError:
        return False


def _is_comment(text: str, delimiter: str) -> bool:
    """A row that starts with a spreadsheet's error, such as #N/A, is faulty data."""
    return text.lstrip().startswith(_COMMENT_MARKS) and not re.match(
        rf"#[A-Z/0]+[!?]?{re.escape(delimiter)}", text
    )


def _is_number(cell: str) -> bool:
    return not np.isnan(fortran_number(cell.strip(), ","))


def _cells(text: str, delimiter: str) -> list[str]:
    if delimiter == _BLANK:
        return re.findall(r'"[^"]*"|\S+', text) if '"' in text else text.split()
    if '"' in text:
        try:
            return split_rows(Path(), [text], delimiter)[0][1]
        except InputError:  # An endless quotation. As plain cells, the row is refused at its line.
            pass
    return text.split(delimiter)


def _headings(text: str, delimiter: str) -> list[str]:
    """A comment mark in front is dropped, since many tools write their headings as a comment."""
    text = re.sub(r"^ *(#+|%|!|//) *", "", text)
    cells = _HEADING.findall(text) if delimiter == _BLANK else _cells(text, delimiter)
    return [" ".join(cell.replace('"', "").split()) for cell in cells]


def _matches(name: str, headings: list[str]) -> list[int]:
    """A heading matches in any case, with or without its unit."""
    name = " ".join(unicodedata.normalize("NFC", name).split())
    bare = [split_unit(cell)[0] for cell in headings]
    exact = [n for n, cell in enumerate(headings) if name in (cell, bare[n])]
    return exact or [n for n, cell in enumerate(headings) if name.lower() in (cell.lower(), bare[n].lower())]


def _find_columns(path: File, lines: list[str], specs: list[ColumnSpec]) -> tuple[int, str, list[int]]:
    """The last line before the data or its units, the delimiter, and the position of each column."""
    names = [spec.column for spec in specs if spec.column]
    if not names:
        positions = [(spec.number or 0) - 1 for spec in specs]
        return *_find_numbers(path, lines, positions), positions
    best: tuple[int, int, str, list[str]] = (0, 1, ",", [])
    for line, text in enumerate(lines[:MOST_HEADING_LINES], 1):
        for delimiter in [*(mark for mark in "\t;,|" if mark in text), _BLANK]:
            headings = _headings(text, delimiter)
            if (found := sum(bool(_matches(name, headings)) for name in names)) > best[0]:
                best = (found, line, delimiter, headings)
        if best[0] == len(names):
            break
    _, line, delimiter, headings = best
    for name in names:
        if not (matches := _matches(name, headings)):
            remedy = suggest(name, headings) if headings else "Check the name, or give the column's `number`."
            raise Place(path, line).error(f"no column is headed '{name}'", remedy)
        if len(matches) > 1:
            raise Place(path, line).error(f"{len(matches)} columns are headed '{name}'", "Give its `number`.")
    return (
        line,
        delimiter,
        [_matches(s.column, headings)[0] if s.column else (s.number or 0) - 1 for s in specs],
    )


def _find_numbers(path: File, lines: list[str], positions: list[int]) -> tuple[int, str]:
    for line, text in enumerate(lines[:MOST_HEADING_LINES]):
        # Blanks between numbers make any comma a decimal mark.
        marks = "\t;|" if re.search(r"\d +[-+]?\d+,\d", text) else "\t;|,"
        delimiter = next((mark for mark in marks if mark in text), _BLANK)
        cells = _cells(text, delimiter)
        if (
            not _is_comment(text, delimiter)
            and len(cells) > max(positions)
            and _is_number(cells[positions[0]])
        ):
            return line, delimiter
    raise Place(path, 1).error(
        f"no row has {max(positions) + 1} columns and a time in column {positions[0] + 1}",
        "Check the numbers of the columns, which count from 1.",
    )


def _check_widths(path: File, rows: list[Row], width: int) -> None:
    for line, cells in rows:
        if len(cells) < width or "".join(cells[width:]).strip():
            raise Place(path, line).error(
                f"this row has {len(cells)} cells where {width} are expected",
                "Complete or remove the row. Between blanks, put quotes round a heading of several words.",
            )


def _check_units(
    place: Place, cells: list[str], wanted: Sequence[tuple[ColumnSpec, str]], may_be_bare: bool
) -> None:
    # A heading such as T or H is no unit, unless it stands in a row of units.
    is_units_row = may_be_bare and all(cell.lower() in (*_UNITS, "", "-") for cell in cells)
    for cell, (spec, unit) in zip(cells, wanted, strict=True):
        word = split_unit(cell)[1] or (cell if is_units_row else "")
        if _UNITS.get(word.lower(), unit) != unit:
            raise place.error(
                f"the file gives {spec.label} in {word}, and the scenario says {unit}",
                "Correct the `unit`, or map another column.",
            )


def _numbers(table: Table, spec: ColumnSpec, cells: list[str]) -> np.ndarray:
    text = "\n".join(cells)
    # Python's float would take 1_000.
    plain = text.replace(",", ".").replace("_", "?").split("\n") if "," in text or "_" in text else cells
    try:
        values = np.fromiter(map(float, plain), float, len(cells))
    except ValueError:
        values = np.array([fortran_number(cell.strip(), ",") for cell in cells])
    for row in np.flatnonzero(~np.isfinite(values)).tolist():
        remedy = "Give a plain number, or remove the row."
        raise not_a_number(table.place(row), spec.label, cells[row].strip(), remedy)
    return values
