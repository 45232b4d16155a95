"""Read the model space of a DXF file, with its blocks written out."""

import io
import logging
import re
from functools import cache, partial
from pathlib import Path
from typing import Any

import ezdxf
from ezdxf import recover

from evacsim.drawings.items import Drawing, Item, require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.dxf.blocks import BlockReader, too_deep
from evacsim.drawings.reading.dxf.texts import decoded
from evacsim.drawings.reading.labels import as_points_among
from evacsim.files.errors import Place

BINARY_MARK = b"AutoCAD Binary DXF"
# The US survey units differ from the others by two parts in a million.
_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 13: "um", 14: "dm"}
_UNIT_CODES |= {15: "dam", 16: "hm", 21: "ft", 22: "in", 23: "yd"}
_MOST_FAULTS_NAMED = 3
_DASHED_NAMES = re.compile("dash|dot|hidden|cent(er|re)|phantom|divide|border|acad_iso")

# What ezdxf would log reaches the user as notes instead.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read_dxf(path: Path, notes: Notes, *, is_binary: bool) -> Drawing:
    document = _load(path, notes, is_binary)
    expander = BlockReader(path, document, notes)
    require_few_enough(path, expander.count(document.modelspace(), ())[0])
    hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    linetypes = {layer.dxf.name.casefold(): layer.dxf.linetype.casefold() for layer in document.layers}
    is_dashed = cache(partial(_has_gaps, document))
    items = []
    for part in expander.read(document.modelspace(), is_in_block=False):
        keys, layer = dict(vars(part)), part.layer.casefold()
        linetype = keys.pop("linetype")
        keys["is_dashed"] = not part.text and is_dashed(
            linetypes.get(layer, "") if linetype == "bylayer" else linetype
        )
        keys |= {"layer": decoded(part.layer), "block": decoded(part.block)}
        keys["is_hidden"] |= layer in hidden
        items.append(Item(**keys))
    for sheet in document.layouts:
        if not sheet.is_modelspace and (count := sum(each.dxftype() != "VIEWPORT" for each in sheet)):
            notes.add("left_out", f"entities in paper space '{sheet.name}'", count=count)
    items = as_points_among(items, [item for item in items if not item.text])
    return Drawing(path, items, _UNIT_CODES.get(document.header.get("$INSUNITS", 0)))


def _has_gaps(document: Any, linetype: str) -> bool:
    """By its pattern, or by its name if the file does not define it."""
    if not document.linetypes.has_entry(linetype):
        return bool(_DASHED_NAMES.search(linetype))
    return any(tag.code == 49 and tag.value < 0 for tag in document.linetypes.get(linetype).pattern_tags.tags)


def _whole_text(path: Path) -> bytes:
    """ezdxf drops a section that is cut short, or whose name is padded, without a word."""
    data = path.read_bytes()
    data = data if b"\n" in data[:1000] else data.replace(b"\r", b"\n")
    if re.search(rb"\nENTITIES[ \t]+\r?\n", data):
        data = b"\n".join(line.rstrip() for line in data.split(b"\n"))
    entities = re.search(rb"\n\s?ENTITIES[ \r]*\n", data)
    if entities and b"ENDSEC" not in data[entities.end() :]:  # Those after the entities are not needed.
        raise Place(path).error(
            "the DXF is cut short", "Copy it again, or save it again from your CAD program."
        )
    return data


def _load(path: Path, notes: Notes, is_binary: bool) -> Any:
    stream = io.BytesIO(b"" if is_binary else _whole_text(path))
    try:
        if is_binary:
            document = ezdxf.readfile(path)
            auditor = document.audit()
        else:
            document, auditor = recover.read(stream)
        document.modelspace()
    except OSError:
        raise
    except RecursionError:
        raise too_deep(path) from None
    except Exception as error:  # A damaged file can trip ezdxf anywhere.
        raise Place(path).error(
            f"the DXF cannot be read ({str(error).strip()[:120]!r})", "Save it again from your CAD program."
        ) from None
    for fault in (*auditor.errors, *auditor.fixes)[:_MOST_FAULTS_NAMED]:
        notes.add("repaired", f"damage in {path.name}: {fault.message.rstrip('.')[:120]}")
    if (more := len(auditor.fixes) + len(auditor.errors) - _MOST_FAULTS_NAMED) > 0:
        notes.add("repaired", f"further damage in {path.name}", count=more)
    return document
