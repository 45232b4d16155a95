"""Tables of results. Names survive the round trip, and no spreadsheet takes one for a formula."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from pyarrow import csv

from evacsim.files.atomic import write_text


def arrow_file(path: Path, mode: str = "rb") -> pa.NativeFile:
    """Given a path, pyarrow and pandas would take a folder such as heel:10 for a URI."""
    return pa.OSFile(os.fsencode(path), mode)


def read_parquet(path: Path, **options: Any) -> pd.DataFrame:
    with arrow_file(path) as file:
        return pd.read_parquet(file, **options)


def write_stored_table(path: Path, table: pd.DataFrame, names: Collection[str]) -> None:
    """`names` are the columns that hold the user's own words."""
    quoted = {
        column: table[column].str.replace(r"^([-=+@'\t\r])", r"'\1", regex=True)
        for column in table.columns.intersection(list(names))
    }
    write_text(path, table.assign(**quoted).to_csv(index=False, lineterminator="\n"))


def read_stored_table(path: Path, names: Collection[str]) -> pd.DataFrame:
    # Unlike pandas' own parser, this one reads back every digit.
    with arrow_file(path) as file:
        stored = csv.read_csv(
            file,
            parse_options=csv.ParseOptions(newlines_in_values=True),
            convert_options=csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    if stored.num_columns < 2:
        raise ValueError("its columns are not separated by commas")
    table = stored.to_pandas().astype(
        {field.name: float for field in stored.schema if field.type == pa.null()}
    )
    return table.assign(**{name: table[name].str.removeprefix("'") for name in names if name in table})
