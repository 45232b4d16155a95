"""Tell what kind of file a drawing is, and read it."""

import re
from pathlib import Path

from evacsim.drawings.items import LIMIT_MB, Drawing
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.gis_reader import read_geojson, read_wkt
from evacsim.files.errors import Place

_FOREIGN = {
    b"AC1": ("a DWG file", "Save it as DXF from your CAD program, or convert it with LibreDWG's dwg2dxf."),
    b"%PDF": ("a PDF file", "Ask for the DXF that it was printed from, or trace it in a CAD program."),
    b"\x89PNG": ("a picture", "Trace it in a CAD program, and save that as DXF."),
    b"\xff\xd8\xff": ("a picture", "Trace it in a CAD program, and save that as DXF."),
    b"PK\x03\x04": ("an archive", "Unpack it, and give the DXF, WKT or GeoJSON file inside."),
}


def read_drawings(path: Path, mapping: MappingSpec, notes: Notes) -> list[Drawing]:
    """One for each page."""
    try:
        size = path.stat().st_size
        with path.open("rb") as stream:
            start = stream.read(32)
    except OSError as error:
        raise Place(path).error(f"cannot read it: {str(error.strerror).lower()}", "Check the path.") from None
    if size > LIMIT_MB * 10**6:
        raise Place(path).error(f"the file is larger than the limit of {LIMIT_MB} MB", "Purge unused layers.")
    for mark, (what, remedy) in _FOREIGN.items():
        if start.startswith(mark):
            raise Place(path).error(f"this is {what}, which cannot be imported", remedy)
    suffix = path.suffix.lower()
    if suffix == ".dxf":
        from evacsim.drawings.reading.dxf_reader import BINARY_MARK, read_dxf  # ezdxf is slow to load.

        _require_whole_dxf(path)
        drawing = read_dxf(path, notes, is_binary=start.startswith(BINARY_MARK))
    elif suffix in (".geojson", ".json"):
        drawing = read_geojson(path, notes)
    elif suffix in (".wkt", ".txt"):
        drawing = read_wkt(path, notes)
    else:
        raise Place(path).error(
            "the type of drawing is not known", "Give a .dxf, .wkt or .geojson file; save DWG or PDF as DXF."
        )
    if not drawing.items:
        skipped = "; ".join(notes.lines("problems") + notes.lines("left_out"))
        raise Place(path).error(
            f"the drawing holds no lines that can be read{f' ({skipped})' if skipped else ''}",
            "Draw the decks in plan, in model space, as lines and polylines.",
        )
    return [drawing]


def _require_whole_dxf(path: Path) -> None:
    """ezdxf drops a section that is cut short, without a word. Those after the entities are not needed."""
    data = path.read_bytes()
    entities = re.search(rb"\n\s?ENTITIES[ \r]*\n", data)
    if entities and b"ENDSEC" not in data[entities.end() :]:
        raise Place(path).error(
            "the DXF is cut short", "Copy it again, or save it again from your CAD program."
        )
