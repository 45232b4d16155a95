"""The command that opens the editor."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Annotated

import typer

import evacsim
from evacsim.cli.console import warn

commands = typer.Typer()


@commands.command()
def edit(
    drawings: Annotated[
        list[Path],
        typer.Argument(help="A drawing, or one for each deck, as for `import`.", metavar="DRAWING..."),
    ],
    mapping: Annotated[
        Path, typer.Option(help="Where the corrections are kept. It need not exist yet.", metavar="FILE")
    ],
) -> None:
    """Correct the import of a drawing in a window, which steps through the doubts."""
    saved = evacsim.edit_drawing(drawings, mapping=mapping)
    if saved and saved != mapping:
        warn([f"{mapping} was changed elsewhere or cannot be written, so your work is in {saved}."])
    layout = Path(f"{drawings[0].stem}.yaml")
    if layout.resolve() == mapping.resolve():
        layout = layout.with_suffix(".layout.yaml")
    words = ["evacsim", "import", *drawings, *(["--mapping", saved] if saved else []), "--out", layout]
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    print(f"The mapping is {saved}. Next:" if saved else "Nothing was changed. Next:")
    print(f"  {join(list(map(str, words)))}")
