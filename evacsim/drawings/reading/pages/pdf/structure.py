"""What PDFium does not tell: which layers are off, how much a page holds, and its unit."""

import io
import logging
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import pypdf
import pypdfium2
from pypdf.generic import ArrayObject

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
    layer: str = ""
    forms: list["Form"] = field(default_factory=list)
    has_memberships: bool = False  # content that shows by a rule over several layers
    unit: float = 1.0  # of a page, in points
    comments: list[Comment] = field(default_factory=list)


class Structure:
    """The file's objects, as PDFium has repaired and decrypted them."""

    def __init__(self, document: pypdfium2.PdfDocument, path: Path) -> None:
        document.save(stream := io.BytesIO(), flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
        self._reader, self._path = pypdf.PdfReader(stream), path
        self._forms: dict[int, Form] = {}
        self._size = 0
        options = _get(self._reader.root_object, "/OCProperties", {})
        view = _get(options, "/D", {})
        every, on, off = (
            {_name(group) for group in _get(source, key, [])}
            for source, key in ((options, "/OCGs"), (view, "/ON"), (view, "/OFF"))
        )
        self.hidden_layers = (every - on if _get(view, "/BaseState", "") == "/OFF" else off) - {""}

    def content(self, index: int) -> Form:
        page = self._reader.pages[index]
        streams = _get(page, "/Contents", [])
        data = bytearray()
        for stream in streams if isinstance(streams, list) else [streams]:
            data += self._data(stream.get_object()) + b"\n"
            self._require_small(len(data))
        content = self._form(bytes(data), _get(page, "/Resources", {}), 0)
        content.unit = float(_get(page, "/UserUnit", 1))
        comments = (each.get_object() for each in _get(page, "/Annots", []))
        content.comments = [_comment(each) for each in comments if isinstance(each, dict)]
        self._size += content.size
        self._require_small(0)
        return content

    def _form(self, data: bytes, resources: Any, depth: int) -> Form:
        if depth > DEEPEST_FORMS:
            raise Place(self._path).error("its forms are nested too deeply", "Print it to a new PDF.")
        form, known = Form(len(data) + _FORM_BYTES), _get(resources, "/XObject", {})
        properties = _get(resources, "/Properties", {})
        form.has_memberships = any(_get(properties[key], "/Type", "") == "/OCMD" for key in properties)
        for name in _CALL.findall(data):
            inner = _get(known, pypdf.generic.NameObject.unnumber(b"/" + name).decode(errors="replace"), {})
            if _get(inner, "/Subtype", "") == "/Form":
                if id(inner) not in self._forms:
                    self._forms[id(inner)] = self._form(
                        self._data(inner), _get(inner, "/Resources", resources), depth + 1
                    )
                    self._forms[id(inner)].layer = _name(_get(inner, "/OC", {}))
                form.forms.append(self._forms[id(inner)])
                form.size += form.forms[-1].size
                form.has_memberships |= form.forms[-1].has_memberships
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


def _get(source: Any, key: str, default: Any) -> Any:
    value = source[key] if isinstance(source, dict) and key in source else None
    return default if value is None or isinstance(value, pypdf.generic.NullObject) else value


def _comment(note: Any) -> Comment:
    kind, author, text = (str(_get(note, key, "")) for key in ("/Subtype", "/T", "/Contents"))
    return Comment(kind, author, text, [float(each.get_object()) for each in _get(note, "/Rect", [])])


def _name(group: Any) -> str:
    """Of a layer, or of the first in a membership."""
    group = group.get_object() if hasattr(group, "get_object") else group
    members = _get(group, "/OCGs", group)
    first = members[0].get_object() if isinstance(members, ArrayObject) and members else members
    return str(_get(first, "/Name", ""))
