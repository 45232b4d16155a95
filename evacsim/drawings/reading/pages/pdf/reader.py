"""Read a PDF file: a drawing for each page that holds one, whether drawn or scanned."""

from contextlib import closing
from pathlib import Path, PureWindowsPath
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium
import shapely

from evacsim.drawings.items import MOST_DECKS, Drawing, require_few_enough
from evacsim.drawings.mapping import MappingSpec, matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pages.ink import Page, Transform, as_points
from evacsim.drawings.reading.pages.painting import WHITE
from evacsim.drawings.reading.pages.pdf.layers import Layers
from evacsim.drawings.reading.pages.pdf.objects import Image, Setting, Walker
from evacsim.drawings.reading.pages.pdf.structure import Form, Structure
from evacsim.drawings.reading.pages.pdf.texts import read_labels, with_stroked_texts_read
from evacsim.drawings.reading.pages.sheet import drawing_of
from evacsim.drawings.reading.pages.stated_scale import stated_ratio
from evacsim.drawings.reading.pictures.loading import require_few_pixels
from evacsim.drawings.scale import ScaleSpec
from evacsim.files.errors import InputError, Place

POINT_M = 0.0254 / 72
# The largest page that Acrobat makes is 200 inches long. Engineering judgement allows for long plots.
LONGEST_PAGE_M = 20.0
_PRINT_AGAIN = "Copy it again, or print it to a new PDF."
# All engineering judgement. A smaller share of the page is a logo.
LARGE_IMAGE = 0.1
# A scan may have a few lines on it, and a frame with a title block round it.
_MOST_POINTS_ON, _MOST_POINTS_BESIDE = 12, 200


def read_pdf(path: Path, mapping: MappingSpec, notes: Notes) -> list[Drawing]:
    data = path.read_bytes()
    with closing(_open(data, path)) as document:
        indices = _wanted_pages(len(document), path, mapping)
        try:
            structure = Structure(document, path)
            contents, layers = {index: structure.content(index) for index in indices}, structure.layers
            data = structure.with_layers_renamed() if layers.by_key else data
        except (InputError, MemoryError):
            raise
        except Exception as error:  # A damaged file can trip pypdf anywhere.
            raise Place(path).error(f"the PDF is damaged ({str(error)[:120]!r})", _PRINT_AGAIN) from None
    del structure  # It holds all content again.
    with closing(_open(data, path)) as document:
        try:
            drawings: list[Drawing] = []
            for index, content in contents.items():
                drawings.append(_read_page(document, index, layers, content, path, mapping, notes))
                require_few_enough(path, sum(len(drawing.items) for drawing in drawings))
            return drawings
        except pypdfium2.PdfiumError as error:
            raise Place(path).error(f"the PDF is damaged ({error})", _PRINT_AGAIN) from None


def _open(data: bytes, path: Path) -> pypdfium2.PdfDocument:
    """PDFium would show what is left of a file that is cut short, without a word."""
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
        raise Place(path).error("the PDF is cut short" if data else "the PDF is empty", _PRINT_AGAIN)
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError:
        if b"/Encrypt" in data:
            raise Place(path).error(
                "the PDF is encrypted", "Open it with its password, and print it to a new PDF."
            ) from None
        raise Place(path).error("the PDF is damaged, or has no pages", _PRINT_AGAIN) from None


def _wanted_pages(count: int, path: Path, mapping: MappingSpec) -> list[int]:
    """From 0. Only those that the mapping names, if it gives each deck of this file a page."""
    decks = [
        deck
        for deck in mapping.decks
        if not deck.file or matches(path.name, [PureWindowsPath(deck.file).name])
    ]
    named = {deck.page or 0 for deck in decks}
    if named and 0 not in named and max(named) <= count:
        return sorted(page - 1 for page in named)
    if count > MOST_DECKS:
        raise Place(path).error(
            f"the PDF has {count:,} pages, over the limit of {MOST_DECKS}",
            "Give each deck's `page` in a mapping.",
        )
    return list(range(count))


def _read_page(
    document: Any,
    index: int,
    layers: Layers,
    content: Form,
    path: Path,
    mapping: MappingSpec,
    notes: Notes,
) -> Drawing:
    number = index + 1 if len(document) > 1 else None
    name = f"page {number} of {path.name}" if number else path.name
    width, height = document.get_page_size(index)
    page = Page(shapely.box(0, 0, width, height), POINT_M * content.unit)
    if not 0 < (length_m := page.size * POINT_M * content.unit) <= LONGEST_PAGE_M:
        raise Place(path).error(
            f"page {index + 1} is {length_m:,.0f} m long, over the limit of {LONGEST_PAGE_M:g} m",
            "Print it on smaller paper.",
        )
    with closing(document[index]) as source:
        upright, count = _upright(source), pdfium.FPDFPage_CountObjects(source)
        require_few_enough(path, count)
        walker = Walker(path, page, layers.by_key)
        walker.walk([pdfium.FPDFPage_GetObject(source, at) for at in range(count)], content, Setting(upright))
        with closing(source.get_textpage()) as text_page:
            page.texts = read_labels(text_page.raw, walker.texts, upright)
        pictured = shapely.union_all([image.area for image in walker.images])
        if walker.images and is_scanned(page, pictured):
            return trace_scan(source, page, walker.images, path, number, mapping, notes)
    if others := with_stroked_texts_read(page, content.comments, upright):
        notes.add(
            "problems",
            f"comments and mark-ups on {name}, left out; print them in if they count",
            count=others,
        )
    if walker.has_lost_layers or layers.has_expressions:
        notes.add(
            "problems", f"some layers of {name} cannot be told apart, so hidden lines may be read as shown"
        )
    if walker.images:
        is_large = pictured.area > LARGE_IMAGE * page.frame.area
        text = (
            f"pictures among the lines of {name}"
            + is_large * ", left out; if they hold the plan, save it as PNG"
        )
        notes.add("problems" if is_large else "left_out", text, count=len(walker.images))
    return drawing_of(page, path, number, mapping, notes)


def _upright(source: Any) -> Transform:
    """To points from the lower left corner of the page as it is shown."""
    left, bottom, right, top = source.get_bbox()
    turns = source.get_rotation() // 90
    corner = [complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)][turns]
    turn = (1, -1j, -1, 1j)[turns]
    return Transform(turn, 1j * turn, -corner * turn)


def is_scanned(page: Page, pictured: shapely.Geometry) -> bool:
    inked = [
        m for m in page.marks if not m.is_hidden and any(ink and ink != WHITE for ink in (m.stroke, m.fill))
    ]
    if not inked or pictured.area < LARGE_IMAGE * page.frame.area:
        return bool(pictured.area) and not inked
    points = as_points([point for mark in inked for line in mark.lines for point in line])
    on = shapely.contains_xy(pictured.buffer(-0.01 * page.size), *points.T).sum()
    # A frame goes round the picture. Lines that stand only beside it are the plan.
    is_framed = shapely.MultiPoint(points).envelope.covers(pictured.centroid)
    return bool(
        on <= _MOST_POINTS_ON and len(points) - on <= (_MOST_POINTS_BESIDE if is_framed else _MOST_POINTS_ON)
    )


def trace_scan(
    source: Any,
    page: Page,
    images: list[Image],
    path: Path,
    number: int | None,
    mapping: MappingSpec,
    notes: Notes,
) -> Drawing:
    """The part of the page that its images cover, in the pixels of the largest."""
    from evacsim.drawings.reading.pictures.tracing import trace_pixels  # It is slow to load.

    name = f"page {number} of {path.name}" if number else path.name
    largest = max(image.area.area for image in images)
    large = [image for image in images if image.area.area > LARGE_IMAGE * largest]
    # Some scanners put a coarse background under a sharp black layer.
    density = max(image.density for image in large)
    x0, y0, x1, y1 = shapely.total_bounds([image.area for image in large])
    width, height = max(1, round((x1 - x0) * density)), max(1, round((y1 - y0) * density))
    for size in ((width, height), *(image.pixels for image in images)):
        require_few_pixels(path, *size)
    _, _, right, top = page.frame.bounds
    place = [round(length * density) for length in (-x0, y1 - top, right, top)]
    bitmap = pypdfium2.PdfBitmap.new_native(width, height, pdfium.FPDFBitmap_BGR, rev_byteorder=True)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
    pdfium.FPDF_RenderPageBitmap(bitmap, source, *place, 0, pdfium.FPDF_REVERSE_BYTE_ORDER)
    source.close()  # It holds the decoded images.
    paper_m = page.paper_m or 0.0
    notes.add("used", f"{name} as a scan of {width:,} by {height:,} pixels")
    if sum(len(line) for mark in page.marks if mark.stroke for line in mark.lines) > _MOST_POINTS_ON:
        notes.add("problems", f"{name} is traced from its picture; the lines beside that are left out")
    if ratio := stated_ratio(page.texts, page.size * paper_m, name, mapping.scale, notes):
        mapping = mapping.model_copy(update={"scale": ScaleSpec(ratio=ratio)})
    return trace_pixels(bitmap.to_numpy(), path, mapping, notes, paper_m=paper_m / density, page=number)
