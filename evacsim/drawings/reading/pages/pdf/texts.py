"""Join the characters of a PDF page into labels."""

import cmath
import ctypes
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium
import shapely

from evacsim.drawings.items import Item
from evacsim.drawings.reading.pages.ink import CAPITAL_HEIGHT, Page, Transform, as_points
from evacsim.drawings.reading.pages.pdf.objects import Setting, address
from evacsim.drawings.reading.pages.pdf.structure import Comment

# Engineering judgement, as shares of the font's size: the gaps that part words and labels.
_WORD_GAP, _LABEL_GAP = 0.18, 0.8
_OFF_THE_LINE = 0.5


class _Character(NamedTuple):
    letter: str
    origin: complex
    along: complex  # as long as the font is large
    width: float  # in font sizes
    middle: complex
    setting: Setting


def read_labels(text_page: Any, settings: dict[int, Setting], transform: Transform) -> list[Item]:
    """A program may set each letter by itself, or the labels of many rooms as one string."""
    labels: list[tuple[list[str], list[_Character]]] = []
    has_space = False
    for character in _characters(text_page, settings, transform):
        if character.letter.isspace():
            has_space = True
            continue
        if labels and (gap := _gap(labels[-1][1][-1], character)) is not None:
            labels[-1][0].append(" " * (has_space or gap > _WORD_GAP) + character.letter)
            labels[-1][1].append(character)
        else:
            labels.append(([character.letter], [character]))
        has_space = False
    items = []
    for letters, (first, *others) in labels:
        middle = (first.middle + (others or [first])[-1].middle) / 2
        point, setting = shapely.Point(middle.real, middle.imag), first.setting
        text = "".join(letters).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        if setting.clip is None or setting.clip.covers(point):
            size = float(f"{CAPITAL_HEIGHT * abs(first.along):.3g}")
            items.append(Item(point, setting.layer, text, size=size, is_hidden=setting.is_hidden))
    return items


def _characters(text_page: Any, settings: dict[int, Setting], transform: Transform) -> Iterator[_Character]:
    x, y, box = ctypes.c_double(), ctypes.c_double(), pdfium.FS_RECTF()
    for index in range(pdfium.FPDFText_CountChars(text_page)):
        code = pdfium.FPDFText_GetUnicode(text_page, index)
        setting = settings.get(address(pdfium.FPDFText_GetTextObject(text_page, index)))
        if setting is None or pdfium.FPDFText_IsGenerated(text_page, index) == 1 or not 0 < code <= 0x10FFFF:
            continue
        pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
        pdfium.FPDFText_GetLooseCharBox(text_page, index, box)
        origin = transform(x.value, y.value)
        middle = transform((box.left + box.right) / 2, (box.bottom + box.top) / 2)
        along = setting.transform.x * pdfium.FPDFText_GetFontSize(text_page, index)
        if along and cmath.isfinite(along + middle + origin):
            letter = "-" if code == 2 else chr(code)  # PDFium's sign for a hyphen at the end of a line
            yield _Character(letter, origin, along, 2 * ((middle - origin) / along).real, middle, setting)


def _gap(before: _Character, after: _Character) -> float | None:
    """In font sizes. None if they are not in one label."""
    step, turn = (after.origin - before.origin) / before.along, after.along / before.along
    gap = step.real - before.width
    is_in_line = abs(step.imag) < _OFF_THE_LINE and abs(cmath.phase(turn)) < 0.1 and step.real > -0.1
    return gap if is_in_line and gap < _LABEL_GAP and before.setting.layer == after.setting.layer else None


def with_stroked_texts_read(page: Page, comments: list[Comment], transform: Transform) -> int:
    """AutoCAD plots its own fonts as lines, with their words in comments. Counts the other comments."""
    boxes, others = [], 0
    for comment in comments:
        if "SHX" in comment.author and len(comment.box) == 4:
            x0, y0, x1, y1 = comment.box
            box = shapely.MultiPoint(as_points([transform(x0, y0), transform(x1, y1)])).envelope
            height = min(abs(x1 - x0), abs(y1 - y0))
            page.texts.append(Item(box.centroid, "", comment.text, size=height))
            boxes.append(box.buffer(0.1 * height, join_style="mitre"))
        else:
            others += comment.kind not in ("/Link", "/Popup")
    if boxes:
        tree = shapely.STRtree(boxes)
        for mark in page.marks:
            if not mark.fill:
                lines = [shapely.linestrings(as_points(line)) for line in mark.lines]
                letters = set(tree.query(lines, "within")[0].tolist())
                mark.lines = [line for at, line in enumerate(mark.lines) if at not in letters]
    return others
