"""Tell what kind of file a drawing is, and read it."""

import re
from pathlib import Path

from evacsim.drawings.items import LIMIT_MB, Drawing
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.gis.geojson import read_geojson
from evacsim.drawings.reading.gis.wkt import read_wkt
from evacsim.files.errors import Place

_START_BYTES = 4096
_SAVE_AS_DXF = "Save it as DXF from your CAD program"
_FOREIGN = {
    rb"AC1\d{3}|AC[12]\.\d": (
        "a DWG file",
        f"{_SAVE_AS_DXF} (Save As), or convert it with the ODA File Converter, "
        "or with LibreDWG: `dwg2dxf -o plan.dxf plan.dwg`.",
    ),
    rb"\(DWF V": ("a DWF file", "Print it to PDF, or ask for a DXF."),
    rb"ISO-10303-21": ("an IFC or STEP model", "Export each deck's plan from it as DXF."),
    rb"%!PS": ("a PostScript file", "Convert it with `ps2pdf`."),
    rb"PK\x03\x04|\x1f\x8b|7z\xbc\xaf|Rar!": ("an archive", "Unpack it, and give the drawing inside."),
    rb"\x00\x00\x27\x0a|SQLite format 3": ("a shapefile or GeoPackage", "Save it as GeoJSON from your GIS."),
}
# How each kind starts. These outrank the suffix.
_SURE_STARTS = {
    "picture": rb"\x89PNG|\xff\xd8\xff|II\*\x00|MM\x00\*|GIF8[79]a|BM.{4}\x00{4}|RIFF.{4}WEBP",
    "pdf": rb".{0,1024}?%PDF-\d",
    "svg": rb"(?!.*<html)\s*(<[?!].*)?<(\w+:)?svg[\s>]",
    "dxf": rb"AutoCAD Binary DXF|\s*(999\s.*?[\r\n] *)?0\s+SECTION",
    "geojson": rb"\s*(\[\s*)?\{\s*\"",
    "wkt": rb"(?i)\s*(SRID=\d+;)?(MULTI|GEOMETRYCOLLECTION|POLYGON|LINESTRING)\w*[\sZM]*\(",
}
_SUFFIXES = {
    "dxf": (".dxf",),
    "pdf": (".pdf",),
    "svg": (".svg",),
    "geojson": (".geojson", ".json"),
    "wkt": (".wkt", ".txt"),
    "picture": (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif", ".webp"),
}


def read_drawings(path: Path, mapping: MappingSpec, notes: Notes) -> list[Drawing]:
    """One for each page."""
    try:
        size = path.stat().st_size
        with path.open("rb") as stream:
            start = stream.read(_START_BYTES)
    except OSError as error:
        raise Place(path).error(f"cannot read it: {str(error.strerror).lower()}", "Check the path.") from None
    if size > LIMIT_MB * 10**6:
        raise Place(path).error(f"the file is larger than the limit of {LIMIT_MB} MB", "Purge unused layers.")
    kind = _kind_of(path, start)
    drawings = [each for each in _read(kind, path, start, mapping, notes) if each.items]
    if not drawings:
        skipped = "; ".join(notes.lines("problems") + notes.lines("left_out"))
        raise Place(path).error(
            f"the drawing holds no lines that can be read{f' ({skipped})' if skipped else ''}",
            "Give a page that shows a deck's plan."
            if kind in ("pdf", "svg", "picture")
            else "Draw the decks in plan, in model space, as lines and polylines.",
        )
    return drawings


def _kind_of(path: Path, start: bytes) -> str:
    start, suffix = start.removeprefix(b"\xef\xbb\xbf"), path.suffix.lower()
    for mark, (what, remedy) in _FOREIGN.items():
        if re.match(mark, start):
            raise Place(path).error(f"this is {what}, not a type of drawing that can be imported", remedy)
    kinds = [kind for kind, mark in _SURE_STARTS.items() if re.match(mark, start, re.DOTALL)]
    kinds += [kind for kind, suffixes in _SUFFIXES.items() if suffix in suffixes]
    if not kinds:
        raise Place(path).error(
            "the type of drawing is not known",
            "Give a DXF, PDF, SVG, GeoJSON or WKT file, or a PNG, JPEG or TIFF picture. Save a DWG as DXF.",
        )
    return kinds[0]


def _read(kind: str, path: Path, start: bytes, mapping: MappingSpec, notes: Notes) -> list[Drawing]:
    """Each reader's library is slow to load, so only the one that is needed is loaded."""
    if kind == "dxf":
        from evacsim.drawings.reading.dxf.reader import BINARY_MARK, read_dxf

        return [read_dxf(path, notes, is_binary=start.startswith(BINARY_MARK))]
    if kind == "pdf":
        from evacsim.drawings.reading.pages.pdf.reader import read_pdf

        return read_pdf(path, mapping, notes)
    if kind == "svg":
        from evacsim.drawings.reading.pages.svg.reader import read_svg

        return [read_svg(path, mapping, notes)]
    if kind == "picture":
        from evacsim.drawings.reading.pictures.tracing import read_picture

        return [read_picture(path, mapping, notes)]
    return [read_geojson(path, notes) if kind == "geojson" else read_wkt(path, notes)]
