"""The commands that read and write CAD drawings."""

from pathlib import Path
from typing import Annotated

import typer

import evacsim
from evacsim.cli.console import expanded

commands = typer.Typer()

Force = Annotated[bool, typer.Option("--force", help="Replace the file even if it may hold edits.")]


@commands.command("import")
def import_drawing(
    drawings: Annotated[
        list[Path],
        typer.Argument(help="DXF, PDF, SVG, a picture, GeoJSON or WKT; or one a deck.", metavar="DRAWING..."),
    ],
    out: Annotated[Path, typer.Option(help="The layout to write.", metavar="LAYOUT")],
    mapping: Annotated[
        Path | None, typer.Option(help="What the layers and decks are.", metavar="FILE")
    ] = None,
    units: Annotated[
        str | None, typer.Option(help="The unit that the drawing is really in.", metavar="mm|cm|dm|m|in|ft")
    ] = None,
    scale: Annotated[
        str | None,
        typer.Option(help="Metres to a pixel or unit, or a page's scale, as in 1:100.", metavar="METRES"),
    ] = None,
    length: Annotated[
        float | None, typer.Option(help="The true length of the plan, for its scale.", metavar="METRES")
    ] = None,
    draw: Annotated[
        Path | None, typer.Option(help="The PNG, SVG or PDF picture. By default it is beside the layout.")
    ] = None,
    force: Force = False,
) -> None:
    """Turn a drawing into a layout, and say what became of its floor and what is in doubt."""
    print(
        evacsim.import_drawing(
            drawings,
            out=out,
            mapping=mapping,
            units=units and units.lower(),
            scale=scale,
            length=length,
            draw=draw,
            force=force,
        )
    )


@commands.command()
def export(
    layout: Annotated[Path, typer.Argument(help="A layout.")],
    out: Annotated[Path, typer.Option(help="The .dxf or .geojson file to write.", metavar="FILE")],
    force: Force = False,
) -> None:
    """Write a layout as DXF or GeoJSON, to be edited and imported again."""
    evacsim.export_layout(layout, out, force=force)
    print(f"The drawing is {expanded(out)}")
