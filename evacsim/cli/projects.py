"""The commands that start a project."""

import json
from pathlib import Path
from typing import Annotated

import typer

import evacsim
from evacsim.cli.console import expanded
from evacsim.files.errors import Place

commands = typer.Typer()


@commands.command()
def init(
    folder: Annotated[Path | None, typer.Argument(help="Folder for the project.", metavar="DIR")] = None,
    example: Annotated[str | None, typer.Option(help="Copy this bundled example.", metavar="NAME")] = None,
    list_examples: Annotated[bool, typer.Option("--list", help="List the bundled examples.")] = False,
) -> None:
    """Start a project: a small ship that runs, or a copy of a bundled example."""
    if list_examples:
        print("\n".join(evacsim.list_examples()))
        return
    if folder is None:
        raise Place("evacsim init").error("no folder is given", "Name one, as in `evacsim init my_ship`.")
    project = evacsim.init(expanded(folder), example=example)
    print(f"An invented example is in {project.folder.absolute()}")
    for file in project.files:
        print(f"  {file.relative_to(project.folder)}")
    print("Next:")
    for command in project.commands:
        print(f"  {command}")


@commands.command()
def schema(
    kind: Annotated[str, typer.Argument(help="The kind of file, such as layout or scenario.")],
) -> None:
    """Print a JSON Schema, from which an editor completes and checks a file."""
    print(json.dumps(evacsim.json_schema(kind.lower()), indent=1))
