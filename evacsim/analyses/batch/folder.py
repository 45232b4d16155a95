"""The results of a batch, and their files."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from evacsim.analyses.batch.table import FAILED, gather_warnings, tidy_table
from evacsim.ensemble.results import read_json, write_json
from evacsim.files.errors import Place
from evacsim.files.tables.stored import write_stored_table

SUMMARY, TABLE, MARK = "batch.json", "batch.csv", ".batch"
_RUN_AGAIN = "Give the same `evacsim batch` command again, to finish or rebuild it."


@dataclass(frozen=True, repr=False, eq=False)
class Batch:
    """The results of a batch. `summary` is batch.json, and `table` is batch.csv."""

    summary: dict[str, Any]
    _folder: Path | None = None

    @cached_property
    def table(self) -> pd.DataFrame:
        return _tidy(self)[0]

    @property
    def failures(self) -> list[dict[str, Any]]:
        """The entries of `summary["cases"]` that failed, each with its `message`."""
        return [case for case in self.summary["cases"] if case["status"] == FAILED]

    @property
    def warnings(self) -> list[str]:
        """Every warning of every case."""
        return gather_warnings(self.summary["cases"])

    def __repr__(self) -> str:
        cut = f", {count} cut short" if (count := (self.table["undecided"] > 0).sum()) else ""
        return f"<Batch {self.summary['name']!r}: {len(self.table)} cases, {len(self.failures)} failed{cut}>"


def _tidy(batch: Batch) -> tuple[pd.DataFrame, list[str]]:
    return tidy_table(batch.summary["cases"], [path for axis in batch.summary["axes"] for path in axis])


def is_batch_folder(path: Path) -> bool:
    """Finished or not."""
    return (path / SUMMARY).exists() or (path / MARK).exists()


def write_batch(batch: Batch, path: Path) -> None:
    write_stored_table(path / TABLE, *_tidy(batch))
    write_json(path / SUMMARY, batch.summary)


def load_batch(path: Path) -> Batch:
    if not (path / SUMMARY).exists():
        raise Place(path).error(f"the batch is not finished (no {SUMMARY})", _RUN_AGAIN)
    return Batch(read_json(path / SUMMARY, ("name", "axes", "sampled", "cases"), _RUN_AGAIN))
