"""The command that shows a run."""

import re
from pathlib import Path
from typing import Annotated

import typer

import evacsim
from evacsim.cli.console import expanded, progress_display, warn
from evacsim.files.errors import Place

commands = typer.Typer()


@commands.command()
def view(
    source: Annotated[Path, typer.Argument(help="A scenario to run live, or a results folder to replay.")],
    run: Annotated[
        str | None, typer.Option(help="A run's number or, from a folder, median (the default), p95 or worst.")
    ] = None,
    at: Annotated[float, typer.Option(help="The time to show or to start at.", metavar="SECONDS")] = 0.0,
    snapshot: Annotated[
        Path | None, typer.Option(help="Write a picture, with no window.", metavar="PNG")
    ] = None,
    record: Annotated[
        Path | None, typer.Option(help="Write a film, with no window.", metavar="GIF|MP4")
    ] = None,
    until: Annotated[
        float | None, typer.Option(help="The time at which a film ends.", metavar="SECONDS")
    ] = None,
    speed: Annotated[float | None, typer.Option(help="Times as fast as real time.")] = None,
    deck: Annotated[str | None, typer.Option(help="Show only this deck.", metavar="ID")] = None,
    colour: Annotated[str, typer.Option(help="Colour people by state, speed, dose or group.")] = "state",
    overlay: Annotated[
        list[str] | None,
        typer.Option(help="density, water, visibility, temperature, routes or none. May be repeated."),
    ] = None,
    band: Annotated[
        Path | None, typer.Option(help="Results to draw N_evac(t) against.", metavar="DIR")
    ] = None,
    size: Annotated[str | None, typer.Option(help="In pixels, such as 1920x1080.")] = None,
) -> None:
    """Watch a scenario live, or replay a stored run. In the window, `?` lists the keys."""
    with progress_display("Frames") as progress:
        viewing = evacsim.view(
            source,
            run=run,
            at=at,
            snapshot=snapshot,
            record=record,
            until=until,
            speed=speed,
            deck=deck,
            colour=colour.lower(),
            overlays=[name.lower() for name in overlay] if overlay else None,
            band=band,
            size=_read_size(size) if size else None,
            progress=progress,
        )
    warn(viewing.warnings)
    for path in filter(None, (snapshot, record)):
        print(f"Run {viewing.run} is in {expanded(path).absolute()}")
    for path in viewing.saved:
        print(f"Saved {path}. Give it to `evacsim run`: its run {viewing.run} is the one that was shown.")


def _read_size(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"\s*(\d{1,9})\s*[xX,]\s*(\d{1,9})\s*", text)):
        raise Place("size").error(f"it cannot be '{text}'", "Give width and height, as in 1920x1080.")
    return int(match[1]), int(match[2])
