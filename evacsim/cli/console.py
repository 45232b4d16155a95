"""What the commands print. Results go to standard output; progress and warnings to standard error."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from rich.cells import cell_len
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

# Without a terminal, progress takes about this many lines.
PROGRESS_LINES = 10


def expanded(path: Path) -> Path:
    """For a path that a command prints or looks into. cmd.exe, or any shell within quotes, leaves the ~."""
    return Path(os.path.expanduser(path))


def padding(text: str, width: int) -> str:
    """The blanks that fill a column. A Chinese letter takes two places."""
    return " " * (width - cell_len(text))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def print_rows(rows: Iterable[tuple[str, str]]) -> None:
    for label, value in rows:
        print(f"  {label}{padding(label, 22)} {value}")


@contextmanager
def progress_display(label: str) -> Iterator[Callable[[int, int], None]]:
    with staged_progress_display() as progress:
        yield partial(progress, label)


@contextmanager
def staged_progress_display() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each label."""
    if not sys.stderr.isatty():

        def print_line(label: str, done: int, total: int) -> None:
            if done == total or done % max(1, total // PROGRESS_LINES) == 0:
                print(f"{label}: {done}/{total}", file=sys.stderr, flush=True)

        yield print_line
        return
    # Labels hold the user's names, in which [aft] is no style and :ship: no emoji.
    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=console, redirect_stdout=False) as bar:
        task_of = cache(bar.add_task)
        yield lambda label, done, total: bar.update(task_of(label), completed=done, total=total)
