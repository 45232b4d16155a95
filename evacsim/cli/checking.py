"""The commands that check the input, and the model itself."""

from pathlib import Path
from typing import Annotated

import typer

import evacsim
from evacsim.cli.console import expanded, progress_display, warn
from evacsim.files.errors import InputError

commands = typer.Typer()


@commands.command()
def check(
    file: Annotated[Path, typer.Argument(help="A layout, a scenario, a study or a batch.")],
    draw: Annotated[Path | None, typer.Option(help="Draw the decks into this PNG, SVG or PDF file.")] = None,
) -> None:
    """Find the faults of a layout, scenario, study or batch, without running it."""
    inspection = evacsim.check(file, draw=draw)
    warn(inspection.warnings)
    for fact in inspection.facts:
        print(fact)
    if draw and inspection.layout:
        print(f"The decks are drawn in {expanded(draw)}")
    if inspection.errors:
        raise InputError(inspection.errors)
    print("No errors found.")


@commands.command()
def verify(
    out: Annotated[
        Path | None, typer.Option(help="Folder for a report and the input files.", metavar="DIR")
    ] = None,
    seeds: Annotated[int, typer.Option(help="Number of seeds for each set-up.", min=1, max=1000)] = 5,
) -> None:
    """Run the twelve IMO tests, and compare the models with measured crowds and fires."""
    with progress_display("Checks") as progress:
        checks = evacsim.verify(out=out, seeds=seeds, progress=progress)
    for row in checks.itertuples():
        print(f"{row.verdict:<9}{row.test:<12} {row.title}")
        print(f"{'wanted:':>21} {row.criterion}\n{'measured:':>21} {row.measured}")
    print(", ".join(f"{count} {verdict}" for verdict, count in checks["verdict"].value_counts().items()))
    if out:
        print(f"The report is {(expanded(out) / 'report.html').absolute()}")
    if (checks["verdict"] == "FAIL").any():
        raise typer.Exit(1)
