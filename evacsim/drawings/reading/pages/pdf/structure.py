"""What PDFium does not tell: how much a page holds, its unit, and the layers of its forms."""

import io
import logging
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import pypdf
import pypdfium2

from evacsim.drawings.reading.pages.pdf.layers import Layers, entry, listed
from evacsim.files.errors import InputError, Place

# Engineering judgement: this much would take more than a minute, or 1 GB.
MOST_CONTENT_MB = 30
DEEPEST_FORMS = 32
# What opening a form costs, in bytes of plain content.
_FORM_BYTES = 150
_CALL = re.compile(rb"/([^\s/<>\[\]()]{1,127})\s+Do\b")

logging.getLogger("pypdf").addHandler(logging.NullHandler())


class Comment(NamedTuple):
    """An annotation."""

    kind: str
    author: str
    text: str
    box: list[float]


@dataclass
class Form:
    """A page or a form XObject, with the forms that it draws, in order."""

    size: int = 0
    layer: str = ""  # its key in `Layers`
    forms: list["Form"] = field(default_factory=list)
    unit: float = 1.0  # of a page, in points
    comments: list[Comment] = field(default_factory=list)


class Structure:
    """The file's objects, as PDFium has repaired and decrypted them."""

    def __init__(self, document: pypdfium2.PdfDocument, path: Path) -> None:
        document.save(stream := io.BytesIO(), flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
        self._reader, self._path = pypdf.PdfReader(stream), path
        self._forms: dict[int, Form] = {}
        self._size = 0
        self.layers = Layers(self._reader.root_object)

    def with_layers_renamed(self) -> bytes:
        """The file, once the `content` of its pages has been seen."""
        pypdf.PdfWriter(clone_from=self._reader).write(stream := io.BytesIO())
        return stream.getvalue()

    def content(self, index: int) -> Form:
        page = self._reader.pages[index]
        data = bytearray()
        for stream in listed(page, "/Contents"):
            data += self._data(stream) + b"\n"
            self._require_small(len(data))
        content = self._form(bytes(data), entry(page, "/Resources", {}), 0)
        content.unit = float(entry(page, "/UserUnit", 1))
        content.comments = [_comment(each) for each in listed(page, "/Annots")]
        self._size += content.size
        self._require_small(0)
        return content

    def _form(self, data: bytes, resources: Any, depth: int) -> Form:
        if depth > DEEPEST_FORMS:
            raise Place(self._path).error("its forms are nested too deeply", "Print it to a new PDF.")
        form, known = Form(len(data) + _FORM_BYTES), entry(resources, "/XObject", {})
        for key in (properties := entry(resources, "/Properties", {})):
            self.layers.key_of(properties[key])
        for name in _CALL.findall(data):
            inner = entry(known, pypdf.generic.NameObject.unnumber(b"/" + name).decode(errors="replace"), {})
            if entry(inner, "/Subtype", "") == "/Form":
                if id(inner) not in self._forms:
                    self._forms[id(inner)] = self._form(
                        self._data(inner), entry(inner, "/Resources", resources), depth + 1
                    )
                    self._forms[id(inner)].layer = self.layers.key_of(entry(inner, "/OC", {}))
                form.forms.append(self._forms[id(inner)])
                form.size += form.forms[-1].size
                self._require_small(form.size)
        return form

    def _data(self, stream: Any) -> bytes:
        try:
            return bytes(stream.get_data())
        except pypdf.errors.LimitReachedError:
            raise self._too_large() from None

    def _require_small(self, more: int) -> None:
        if self._size + more > MOST_CONTENT_MB * 10**6:
            raise self._too_large()

    def _too_large(self) -> InputError:
        return Place(self._path).error(
            f"its pages expand to more than the limit of {MOST_CONTENT_MB} MB",
            "Print the deck plans without hatching and furniture, or give each deck's `page` in a mapping.",
        )


def _comment(note: Any) -> Comment:
    kind, author, text = (str(entry(note, key, "")) for key in ("/Subtype", "/T", "/Contents"))
    return Comment(kind, author, text, [float(each.get_object()) for each in entry(note, "/Rect", [])])
