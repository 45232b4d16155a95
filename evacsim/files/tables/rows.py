"""The lines and cells of any table, whether it was saved as text or as a workbook."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

from evacsim.files.errors import Place
from evacsim.files.memory import File
from evacsim.files.tables.workbook import is_workbook, read_workbook
from evacsim.files.text import as_text, is_code_page, read_bytes

LIMIT_MB = 200
MOST_ROWS = 10_000_000
LONGEST_ROW = 2_000_000  # characters
MOST_TITLE_LINES = 50
DELIMITERS = ",;\t|"
_UNIT = re.compile(r"[\[(]([^\[\]()]*)[\])]$")

Row = tuple[int, list[str]]


class SavedLines(NamedTuple):
    """A table as lines of text, whatever it was saved as."""

    text: str
    lines: list[str]
    is_code_page: bool


def read_lines(path: File, fits: Callable[[list[str]], bool], named_at: Place | None = None) -> SavedLines:
    """A workbook gives CSV, a line for each row. `fits` tells the wanted sheet by its first lines."""
    data = read_bytes(path, limit_mb=LIMIT_MB, named_at=named_at)
    if is_workbook(data):
        text = join_rows(read_workbook(path, data, lambda rows: fits(_lines(join_rows(rows, ",")))), ",")
    else:
        text = as_text(path, data)
    if text.count("\n") > MOST_ROWS:
        raise Place(path).error(f"the table has more than the limit of {MOST_ROWS:,} rows", "Thin it out.")
    lines = _lines(text)
    if len(longest := max(lines, key=len)) > LONGEST_ROW:
        raise Place(path, lines.index(longest) + 1).error(
            f"this row is longer than the limit of {LONGEST_ROW:,} characters", "Export fewer columns."
        )
    return SavedLines(text, lines, not is_workbook(data) and is_code_page(data))


def split_rows(path: File, lines: Iterable[str], delimiter: str, skipped: int = 0) -> list[Row]:
    """`skipped` is the number of the file's lines that come before these."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(skipped + reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise Place(path, skipped + reader.line_num).error(str(error), "Check the quotes.") from None


def join_rows(rows: Iterable[list[str]], delimiter: str) -> str:
    csv.writer(stream := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
    return stream.getvalue()


def split_unit(heading: str) -> tuple[str, str]:
    """The name and the unit of a heading such as Time (s). The unit is empty if there is none."""
    heading = heading.strip('" \t')
    found = _UNIT.search(heading)
    return (heading[: found.start()].rstrip(), found[1].strip()) if found else (heading, "")


def _lines(text: str) -> list[str]:
    return unicodedata.normalize("NFC", text).split("\n")
