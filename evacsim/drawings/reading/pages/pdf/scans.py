"""Tell a scanned page from a drawn one, and trace it."""

from pathlib import Path
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium
import shapely

from evacsim.drawings.items import Drawing
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pages.ink import Page, as_points
from evacsim.drawings.reading.pages.painting import WHITE
from evacsim.drawings.reading.pages.pdf.objects import Image
from evacsim.drawings.reading.pages.stated_scale import stated_ratio
from evacsim.drawings.reading.pictures.loading import require_few_pixels
from evacsim.drawings.scale import ScaleSpec

# All engineering judgement. A smaller share of the page is a logo.
LARGE_IMAGE = 0.1
# A scan may have a few lines on it, and a frame with a title block round it.
_MOST_POINTS_ON, _MOST_POINTS_BESIDE = 12, 200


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
