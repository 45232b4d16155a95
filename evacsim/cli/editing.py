"""The command that opens the editor."""

from pathlib import Path
from typing import Annotated

import typer

import evacsim
from evacsim.cli.console import expanded, warn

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
    from evacsim.projects.starter.shell import command_line

    drawings, mapping = list(map(expanded, drawings)), expanded(mapping)
    saved = evacsim.edit_drawing(drawings, mapping=mapping)
    if saved and saved != mapping:
        warn([f"{mapping} was changed elsewhere or cannot be written, so your work is in {saved}."])
    layout = Path(f"{drawings[0].stem}.yaml")
    if layout.resolve() == mapping.resolve():
        layout = layout.with_suffix(".layout.yaml")
    option: list[str | Path] = ["--mapping", saved] if saved else []
    print(f"The mapping is {saved}. Next:" if saved else "Nothing was changed. Next:")
    print(f"  {command_line(['import', *drawings, *option, '--out', layout])}")
