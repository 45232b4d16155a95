"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Out = Annotated[Path, typer.Option(help="Folder for the results. Given again, it resumes.", metavar="DIR")]
Runs = Annotated[int | None, typer.Option(help="Number of runs, in place of the scenario's.", min=1)]
Seed = Annotated[int | None, typer.Option(help="Random seed, in place of the scenario's.", min=0)]
Workers = Annotated[int | None, typer.Option(help="Number of processes. By default, one a core.", min=1)]
