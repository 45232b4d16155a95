"""The commands that read and write CAD drawings."""

import typer

commands = typer.Typer()
