"""The commands that run and compare many designs."""

import typer

commands = typer.Typer()
