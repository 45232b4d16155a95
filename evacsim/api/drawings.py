"""The functions that turn drawings into layouts, correct them, and turn layouts into drawings."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from evacsim.api.arguments import (
    Given,
    PathLike,
    as_document,
    as_path,
    as_paths,
    require_picture_type,
)
from evacsim.drawings.auditing.faults import note_faults
from evacsim.drawings.importer import Recognition, read_all, recognise
from evacsim.drawings.mapping import METRES_PER_UNIT, MappingSpec, with_scale
from evacsim.drawings.notes import Notes
from evacsim.drawings.writing import saving
from evacsim.drawings.writing.export_files import dxf_text, geojson_text
from evacsim.drawings.writing.export_items import layout_items
from evacsim.drawings.writing.report import ImportReport
from evacsim.files.atomic import write_text
from evacsim.files.document import Document, read_document
from evacsim.files.errors import Place, suggest
from evacsim.files.schema import validate
from evacsim.projects.inspection import inspect
from evacsim.ship.drawing_checks import off_centre_warnings
from evacsim.ship.reading.reader import read_layout

_WRITERS = {".dxf": dxf_text, ".geojson": geojson_text, ".json": geojson_text}


def import_drawing(
    drawing: PathLike | Sequence[PathLike],
    *,
    out: PathLike,
    mapping: Given | None = None,
    units: str | None = None,
    scale: float | str | None = None,
    length: float | None = None,
    draw: PathLike | Literal[False] | None = None,
    force: bool = False,
) -> ImportReport:
    """Turn a drawing, or one for each deck, into the layout `out`, and check it.

    It may be DXF, PDF, SVG, a picture, GeoJSON or WKT. `scale` is the metres to a pixel or unit, or a scale
    on paper such as "1:100". `length` is the plan's true length in metres, which gives the scale too.
    The picture goes to `draw`, by default beside the layout; `draw=False` makes none.
    An existing layout that has been edited is replaced only with `force`.

    >>> evacsim.export_layout(evacsim.example_path("layouts/small_ferry.yaml"), "plan.dxf")
    >>> found = evacsim.import_drawing("plan.dxf", out="imported.yaml", draw=False)
    >>> found.lost_m2, found.problems
    (0.0, [])
    """
    paths = as_paths(drawing, "drawing")
    out, notes = as_path(out, "out"), Notes()
    if not paths:
        raise Place("drawing").error("none is given", "Give at least one file.")
    if units is not None and units not in METRES_PER_UNIT:
        raise Place("units").error(f"'{units}' is not known", suggest(units, METRES_PER_UNIT))
    if out.is_dir():
        raise Place(out).error("this is a folder", "Give the name of the layout, such as ship.yaml.")
    picture = None if draw is False else as_path(draw or out.with_name(f"{out.stem}.import.png"), "draw")
    if picture:
        require_picture_type(picture)
    document = read_document(as_document(mapping, "mapping")) if mapping else None
    saving.require_not_an_input(out, [*paths, *_files_of(document)])
    spec = validate(document, MappingSpec) if document else MappingSpec(format=1)
    spec = with_scale(spec, scale, length)
    starter = out.with_name(f"{out.stem}.mapping.yaml")
    recognition = recognise(read_all(paths, spec, notes), spec, units, starter, notes)
    text = saving.layout_file_text(recognition.layout, paths, out)
    if not force:
        saving.require_nothing_lost(out, text)
    write_text(out, text)
    return _report(out, recognition, picture, notes)


def _report(out: Path, recognition: Recognition, picture: Path | None, notes: Notes) -> ImportReport:
    inspection, content, audit = inspect(out), recognition.layout, recognition.audit
    layout = inspection.layout
    cut_off_m2 = audit.cut_off_m2 | note_faults(layout, inspection.errors, inspection.warnings, audit, notes)
    exits = sum(door.get("kind") == "exit" for door in content.get("doors", []))
    off_centre = off_centre_warnings([space.polygon for space in layout.spaces]) if layout else []
    if picture:
        from evacsim.viz.plots.import_plan import draw_import  # Matplotlib is slow to load.

        picture.parent.mkdir(parents=True, exist_ok=True)
        draw_import(layout, notes, faulty=inspection.faulty_spaces(), sheets=recognition.sheets).savefig(
            picture
        )
    counts = {
        key: len(content.get(key, [])) for key in ("decks", "spaces", "doors", "stairs", "towers", "craft")
    }
    counts |= {"doors": counts["doors"] - exits, "exits": exits}
    return ImportReport(
        layout=out,
        picture=picture,
        walkable_m2=sum(space.polygon.area for space in layout.spaces)
        if layout
        else audit.total_m2("spaces"),
        summary=", ".join(f"{key} {count:,}" for key, count in counts.items()),
        used=notes.lines("used"),
        assumed=notes.lines("assumed") + [f"{line} Set each deck's `origin`." for line in off_centre],
        repaired=notes.lines("repaired"),
        left_out=notes.lines("left_out"),
        problems=notes.lines("problems"),
        floor=list(map(str, audit.accounts)),
        exits=notes.lines("exits"),
        outline_m2=sum(account.outline_m2 for account in audit.accounts),
        lost_m2=audit.total_m2("lost"),
        unreachable_m2=sum(cut_off_m2.values()),
    )


def _files_of(document: Document | None) -> list[Path]:
    return [document.path] if document and isinstance(document.path, Path) else []


def export_layout(layout: Given, out: PathLike, *, force: bool = False) -> None:
    """Write a layout as DXF or GeoJSON, by the suffix of `out`. Only `force` replaces a different file.

    >>> evacsim.export_layout(evacsim.example_path("layouts/small_ferry.yaml"), "small_ferry.geojson")
    """
    out = as_path(out, "out")
    if out.suffix.lower() not in _WRITERS:
        raise Place(out).error("the type of drawing is not known", "Use .dxf or .geojson.")
    document = read_document(as_document(layout, "layout"))
    saving.require_not_an_input(out, _files_of(document))
    text = _WRITERS[out.suffix.lower()](layout_items(read_layout(document)))
    if not force:
        saving.require_nothing_lost(out, text)
    write_text(out, text)


def edit_drawing(drawing: PathLike | Sequence[PathLike], *, mapping: PathLike) -> Path | None:
    """Open a window in which to correct the import of a drawing, or of one for each deck. See docs/editor.md.

    The corrections go into `mapping`, which need not exist yet. Returns the mapping to import with: that
    one, or a copy if it could not be replaced, or None if there is still none.

    >>> evacsim.export_layout(evacsim.example_path("layouts/small_ferry.yaml"), "plan.dxf")
    >>> mapping = evacsim.edit_drawing("plan.dxf", mapping="plan.mapping.yaml")
    >>> found = evacsim.import_drawing("plan.dxf", mapping=mapping, out="corrected.yaml", draw=False)
    """
    from evacsim.viz.editor.model.session import Session  # pygame is loaded only here.
    from evacsim.viz.editor.window import EditorWindow
    from evacsim.viz.viewer.display import require_display

    if not (paths := as_paths(drawing, "drawing")):
        raise Place("drawing").error("none is given", "Give at least one file.")
    require_display(
        "edit",
        "Connect with `ssh -X`, or write the `corrections` in the mapping by hand: see docs/editor.md.",
    )
    session = Session(paths, as_path(mapping, "mapping"))
    EditorWindow(session, f"edit {paths[0].name}").run()
    return session.draft.path if session.draft.path.exists() else None
