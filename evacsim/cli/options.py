"""The options that several commands share."""

import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

Out = Annotated[Path, typer.Option(help="Folder for the results. Given again, it resumes.", metavar="DIR")]
Runs = Annotated[int | None, typer.Option(help="Number of runs, in place of the scenario's.", min=1)]
Seed = Annotated[int | None, typer.Option(help="Random seed, in place of the scenario's.", min=0)]
Workers = Annotated[int | None, typer.Option(help="Number of processes. By default, one a core.", min=1)]
Scheduler = Annotated[
    str | None,
    typer.Option(help="Send the runs to this Dask scheduler, such as tcp://host:8786.", metavar="ADDRESS"),
]


@contextmanager
def executor_at(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    from evacsim.ensemble.workers.cluster import connect

    with connect(address) as client:
        if not client.nthreads():
            print("The scheduler has no workers yet. The runs will wait for one.", file=sys.stderr)
        yield client.get_executor(pure=False)
