"""Match the names in a table with the layout's, which a spreadsheet or a code page may have changed."""

import re
from collections.abc import Collection
from decimal import Decimal

from evacsim.files.errors import suggest
from evacsim.files.tables.reader import Table
from evacsim.files.text import other_readings

_NUMERIC = re.compile(r"[+-]?\d{1,15}([.,]\d{1,15})?([eE][+-]?\d{1,2})?", re.ASCII)


def match_spaces(table: Table, column: str, spaces: Collection[str]) -> tuple[dict[str, str], list[str]]:
    """The space for each name in the column, and warnings. One that the layout lacks is an error."""
    by_value: dict[Decimal | None, list[str]] = {}
    for space in filter(_NUMERIC.fullmatch, spaces):
        by_value.setdefault(_value(space), []).append(space)
    first_rows: dict[str, int] = {}
    for row, name in enumerate(table.columns[column]):
        first_rows.setdefault(name, row)
    keeps_zeros = any(re.fullmatch(r"0\d+", name) for name in first_rows)
    matches, warnings = {}, []
    for name, row in first_rows.items():
        place, alike = table.place(row), by_value.get(_value(name), [])
        choices = " or ".join(f"'{space}'" for space in alike)
        if table.is_code_page and (rivals := sorted(other_readings(name).intersection(spaces))):
            raise place.error(
                f"the file does not say which code page it is in, and '{name}' could be '{rivals[0]}'",
                "Save it as UTF-8 or as .xlsx.",
            )
        if name in spaces:
            matches[name] = name
            if not keeps_zeros and any(other.startswith("0") and other not in first_rows for other in alike):
                warnings.append(
                    f"{place}: '{name}' is taken as it stands, but if a spreadsheet has dropped a zero "
                    f"it could be {choices}."
                )
        elif not alike or not _is_as_spreadsheets_write(name):
            raise place.error(f"the layout has no space '{name[:200]}'", suggest(name[:200], spaces))
        elif len(alike) > 1:
            raise place.error(
                f"'{name}' could be the space {choices}", "Format the column as text, and retype it."
            )
        else:
            matches[name] = alike[0]
    return matches, warnings


def _value(name: str) -> Decimal | None:
    return Decimal(name.replace(",", ".")) if _NUMERIC.fullmatch(name) else None


def _is_as_spreadsheets_write(name: str) -> bool:
    """They make 712 or 712.0 of 0712, and 7.1 of 7.10, but never 7.10 of 7.1."""
    return not re.match(r"0\d|\+", name) and not re.search(r"[.,]\d*[1-9]0+$", name)
