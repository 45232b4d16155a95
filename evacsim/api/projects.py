"""The functions that start a project, and look at its input without running it."""

from pathlib import Path

import pandas as pd

from evacsim.api.paths import PathLike, require_picture_type
from evacsim.projects.inspection import Inspection, inspect
from evacsim.projects.starter.contents import examples
from evacsim.projects.starter.project import Project, start_project
from evacsim.ship.ship import load_ship


def init(folder: PathLike, *, example: str | None = None) -> Project:
    """Write a small project that runs, or a copy of a bundled example with all the files that it names.

    Returns its `folder`, its `files` and the next `commands` to type. If a different file already has one
    of their names, it raises InputError and writes nothing.
    """
    return start_project(Path(folder), example)


def list_examples() -> list[str]:
    """The names that `init` takes as `example`."""
    return list(examples())


def check(path: PathLike, *, draw: PathLike | None = None) -> Inspection:
    """Check a layout, scenario, study or batch, and return its `facts`, `errors` and `warnings`.

    `draw` names a PNG, SVG or PDF file for a drawing of the decks, with faulty spaces marked.
    """
    if draw is not None:
        require_picture_type(Path(draw))
    inspection = inspect(Path(path))
    if draw is not None and inspection.layout:
        from evacsim.viz.plots.decks import draw_decks

        Path(draw).parent.mkdir(parents=True, exist_ok=True)
        draw_decks(inspection.layout, faulty=inspection.faulty_spaces()).savefig(draw)
    return inspection


def spaces(layout: PathLike) -> pd.DataFrame:
    """A row for each space of a layout: space, deck, zone, kind, area_m2 (less obstacles) and capacity."""
    rows = [
        (space.id, space.deck.id, space.zone, space.kind, space.polygon.area, space.capacity)
        for space in load_ship(Path(layout)).layout.spaces
    ]
    table = pd.DataFrame(rows, columns=["space", "deck", "zone", "kind", "area_m2", "capacity"])
    return table.astype({"capacity": "Int64"})
