"""The commands, and their exit status: 0 done, 1 a verdict failed, 2 bad input, 130 interrupted."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

import evacsim
from evacsim.cli import checking, drawings, editing, projects, running, studies, viewing
from evacsim.files.errors import InputError
from evacsim.projects.examples import EXAMPLES_ROOT

INTERRUPTED = 130

app = typer.Typer(
    help="Simulate ship evacuations, from deck plan to F-N curve.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)

for module in (running, studies, viewing, checking, drawings, editing, projects):
    app.add_typer(module.commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"evacsim {evacsim.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _examples_meant(words: list[str]) -> list[str]:
    """The manual names examples by their paths in a clone, which an installed package does not have."""
    return [
        f"{word} is a bundled example. `evacsim init DIR --example {Path(word).stem}` copies it."
        for word in words
        if word.endswith(".yaml") and not os.path.exists(word) and os.path.isfile(EXAMPLES_ROOT / word)
    ]


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A name need not fit the terminal's encoding.
    try:
        app()
    except (KeyboardInterrupt, SystemExit) as stop:
        # Typer turns Ctrl-C into that status, and says nothing.
        if isinstance(stop, SystemExit) and stop.code != INTERRUPTED:
            raise
        print("Interrupted. Any finished runs are kept, and the same command resumes.", file=sys.stderr)
        sys.exit(INTERRUPTED)
    except (InputError, ChildProcessError) as error:
        print(error, *_examples_meant(sys.argv[1:]), sep="\n", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        remedy = "Check the path, its permissions and the free space, then give the same command again."
        print(f"{where}{error.strerror or error}. {remedy}", file=sys.stderr)
        sys.exit(2)
