"""Tell a row of totals under a table from its data."""

import math
import re
from collections.abc import Callable

from evacsim.files.tables.columns import Column

_SUM = re.compile(
    r"((grand|sub)[ -]?)?(total[se]?|totali|totaa?l[it]?|sum|sums|summ[ae]|suma|som|somm[ae]|soma"
    r"|gesamt(summe)?|insgesamt|i alt|yhteensä|razem|celkem|ukupno|összesen|(genel )?toplam|σύνολο"
    r"|итого|всего|сумма|[合总總][计計]|总和|計|합계|총계|Σ|∑)(?!\w)",
    re.IGNORECASE,
)
_MEAN = re.compile(r"(mean|average|avg|mittelwert|moyenne|media|gemiddelde|平均值?)(?!\w)", re.IGNORECASE)
# A spreadsheet saves its cells as it shows them, rounded.
_ROUNDING = 0.005

Reader = Callable[[Column, str], float]


def is_total(row: list[str], above: list[list[str]], positions: dict[Column, int], number: Reader) -> bool:
    """Whether the row sums up those above it. `number` reads a cell, and gives NaN if it is no number."""
    own = {column: row[at] if at < len(row) else "" for column, at in positions.items()}
    labels = [at for at, cell in enumerate(row) if _SUM.match(cell) or _MEAN.match(cell)]
    if any(at in labels and row[at] in column.names for column, at in positions.items()):
        return False
    if any(at in labels and not column.is_text for column, at in positions.items()):
        return True  # Where a number belongs, the word is no name.
    is_unnamed = not labels and any(not cell and not column.may_be_blank for column, cell in own.items())
    if not (is_unnamed or (labels and not _is_used_above(row, labels[0], above))):
        return False

    values = {column: number(column, cell) for column, cell in own.items() if not column.is_text}
    values = {column: value for column, value in values.items() if not math.isnan(value)}
    is_mean = bool(labels) and not _SUM.match(row[labels[0]])
    terms = {column: _terms(column, positions[column], above, number) for column in values}
    agreeing = [
        column
        for column, value in values.items()
        if math.isclose(value, sum(terms[column]) / (len(above) if is_mean else 1), rel_tol=_ROUNDING)
    ]
    if not is_mean and (shares := next((column for column in values if column.adds_up_to_one), None)):
        # As data, it would take the sum beyond 1.
        return shares in agreeing and 2 * values[shares] > 1 + 2 * _ROUNDING
    # A row of data may well repeat the only value above it that is not zero.
    is_telling = any(len(terms[column]) > 1 for column in agreeing)
    do_all_agree = bool(values) and len(agreeing) == len(values)
    if not labels:
        return do_all_agree and is_telling
    return (do_all_agree and len(above) > 1) or (is_telling and not _could_be_data(own, values))


def _is_used_above(row: list[str], at: int, above: list[list[str]]) -> bool:
    return any(other[at : at + 1] == [row[at]] for other in above)


def _terms(column: Column, at: int, rows: list[list[str]], number: Reader) -> list[float]:
    values = (number(column, row[at]) for row in rows if at < len(row))
    return [value for value in values if value and not math.isnan(value)]


def _could_be_data(cells: dict[Column, str], values: dict[Column, float]) -> bool:
    is_filled = all(cell or column.may_be_blank for column, cell in cells.items())
    return is_filled and all(each.low <= value <= each.high for each, value in values.items())
