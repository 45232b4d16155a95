"""The commands that start a project."""

import typer

commands = typer.Typer()
