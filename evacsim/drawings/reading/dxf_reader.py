"""Read the model space of a DXF file, with its blocks written out."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf import recover

from evacsim.drawings.items import Drawing, Item, is_finite, require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.dxf_entities import LINES, height_of, is_supported, read_entity
from evacsim.files.errors import InputError, Place

BINARY_MARK = b"AutoCAD Binary DXF"
DEEPEST_BLOCKS = 32
# Units are not known yet. Two decks are at least this share of the longest ship apart.
_DECK_HEIGHT_SHARE = 0.004
_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}

# What ezdxf would log reaches the user as notes instead.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read_dxf(path: Path, notes: Notes, *, is_binary: bool) -> Drawing:
    document = _load(path, notes, is_binary)
    reader = _Reader(path, document, notes)
    require_few_enough(path, reader.count(document.modelspace(), ())[0])
    hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    # A block on a frozen layer vanishes whole. On one that is off, its parts on other layers still show.
    frozen = {layer.dxf.name.casefold() for layer in document.layers if layer.is_frozen()}
    items = [
        replace(item, is_hidden=True) if item.layer.casefold() in hidden else item
        for item in reader.read(document.modelspace(), frozen)
    ]
    for sheet in document.layouts:
        if not sheet.is_modelspace and (count := sum(each.dxftype() != "VIEWPORT" for each in sheet)):
            notes.add("left_out", f"entities in paper space '{sheet.name}'", count=count)
    _note_heights(path, document.modelspace(), items, notes)
    return Drawing(path, items, _UNIT_CODES.get(document.header.get("$INSUNITS", 0)))


def _note_heights(path: Path, model: Any, items: list[Item], notes: Notes) -> None:
    heights = [height_of(entity) for entity in model.query("LINE LWPOLYLINE POLYLINE")]
    if items and heights and (spread := max(heights) - min(heights)):
        bounds = shapely.total_bounds([item.geometry for item in items])
        text = f"{path.name} has lines at several heights; all are taken as seen from above"
        if spread > _DECK_HEIGHT_SHARE * max(bounds[2:] - bounds[:2]):
            notes.add("problems", f"{text}. If they are decks, put each on layers of its own")
        else:
            notes.add("assumed", text)


def _load(path: Path, notes: Notes, is_binary: bool) -> Any:
    try:
        if is_binary:
            document = ezdxf.readfile(path)
            auditor = document.audit()
        else:
            document, auditor = recover.readfile(path)
        document.modelspace()
    except OSError:
        raise
    except RecursionError:
        raise _too_deep(path) from None
    except Exception as error:  # A damaged file can trip ezdxf anywhere.
        raise Place(path).error(
            f"the DXF cannot be read ({str(error).strip()[:120]!r})", "Save it again from your CAD program."
        ) from None
    for fault in (*auditor.fixes, *auditor.errors)[:20]:
        notes.add("repaired", f"damage in {path.name}: {fault.message.rstrip('.')[:120]}")
    if (more := len(auditor.fixes) + len(auditor.errors) - 20) > 0:
        notes.add("repaired", f"further damage in {path.name}", count=more)
    return document


def _too_deep(path: Path) -> InputError:
    return Place(path).error(f"blocks are nested more than {DEEPEST_BLOCKS} deep", "Explode the outer ones.")


class _Reader:
    def __init__(self, path: Path, document: Any, notes: Notes) -> None:
        self._path, self._blocks, self._notes = path, document.blocks, notes
        self._counts: dict[str, tuple[int, int]] = {}
        self._contents: dict[str, list[Item]] = {}

    def count(self, entities: Iterable[Any], inside: tuple[str, ...]) -> tuple[int, int]:
        """How many entities the blocks expand to, and how deep they go, found without expanding them."""
        total, depth = 0, 0
        for entity in entities:
            if (block := self._block_of(entity)) is None:
                total += 1
                continue
            if block.name in inside:
                raise Place(self._path).error(f"block {block.name!r} contains itself", "Redefine the block.")
            if block.name not in self._counts and len(inside) < DEEPEST_BLOCKS:
                self._counts[block.name] = self.count(block, (*inside, block.name))
            size, below = self._counts.get(block.name, (0, 0))
            total, depth = total + _copies(entity) * (1 + size + len(entity.attribs)), max(depth, below + 1)
            if len(inside) + depth > DEEPEST_BLOCKS:
                raise _too_deep(self._path)
        return total, depth

    def read(self, entities: Iterable[Any], frozen: set[str]) -> list[Item]:
        items: list[Item] = []
        points = 0
        for number, entity in enumerate(entities):
            if entity.dxftype() == "INSERT":
                found = self._insert(entity, number, frozen, points)
            else:
                found = self._entity(entity)
            points += _points_in(found)
            require_few_enough(self._path, 0, points)
            items += found
        return items

    def _block_of(self, entity: Any) -> Any:
        return self._blocks.get(entity.dxf.name) if entity.dxftype() == "INSERT" and entity.dxf.name else None

    def _leave_out(self, entity: Any, what: str) -> list[Item]:
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "?"
        self._notes.add("left_out", f"{what} on layer '{layer}'", count=1)
        return []

    def _damaged(self, entity: Any) -> list[Item]:
        self._notes.add("problems", f"damaged entities on layer '{entity.dxf.layer}', left out", count=1)
        return []

    def _entity(self, entity: Any) -> list[Item]:
        if entity.dxftype() == "ATTDEF":
            return []  # Only the pattern for each insert's own ATTRIB.
        if not is_supported(entity):
            return self._leave_out(entity, f"{entity.dxftype()} entities, which are not read,")
        if entity.dxf.invisible:
            return self._leave_out(entity, "invisible entities")
        try:
            items = read_entity(entity)
        except Exception:  # As in _load.
            return self._damaged(entity)
        return items or self._leave_out(
            entity, "lines of no length" if entity.dxftype() in LINES else "blanks"
        )

    def _insert(self, insert: Any, number: int, frozen: set[str], points: int) -> list[Item]:
        if (block := self._block_of(insert)) is None:
            return self._leave_out(insert, "inserts of a missing block")
        if block.block.is_xref or block.block.is_xref_overlay:
            self._notes.add("problems", f"external reference '{block.name}' is not followed; bind it in CAD")
            return []
        if insert.dxf.invisible:
            return self._leave_out(insert, "invisible entities")
        if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
            self._notes.add("problems", f"block '{block.name}' is clipped in CAD, but is read whole")
        if block.name not in self._contents:
            self._contents[block.name] = self.read(block, frozen)
        contents, layer, items = self._contents[block.name], str(insert.dxf.layer), []
        require_few_enough(self._path, 0, points + _copies(insert) * _points_in(contents))
        if not (copies := _placements(insert)):
            return self._damaged(insert)
        for index, (copy, matrix) in enumerate(copies):
            scale = float(np.sqrt(abs(np.linalg.det(matrix[:2]))))
            items += [
                item.moved(
                    lambda xy, matrix=matrix: xy @ matrix[:2] + matrix[2],  # type: ignore[misc]
                    scale,
                    layer=layer if item.layer == "0" else item.layer,
                    block=item.block or block.name,
                    insertion=(number, index, *item.insertion),
                    is_hidden=item.is_hidden or layer.casefold() in frozen,
                )
                for item in contents
            ]
            texts = [item for each in copy.attribs if each.is_alive for item in self._entity(each)]
            items += [replace(text, layer=layer) if text.layer == "0" else text for text in texts]
        if not is_finite(shapely.get_coordinates([item.geometry for item in items])):
            return self._damaged(insert)
        return items


def _copies(insert: Any) -> int:
    return max(1, insert.dxf.row_count) * max(1, insert.dxf.column_count)


def _points_in(items: list[Item]) -> int:
    return int(sum(shapely.get_num_coordinates(item.geometry) for item in items))


def _placements(insert: Any) -> list[tuple[Any, np.ndarray]]:
    """Each copy, with the images in plan of the block's x and y axes and of its origin. None if damaged."""
    try:
        copies = list(insert.multi_insert()) if insert.mcount > 1 else [insert]
        matrices = [np.array(list(copy.matrix44().rows()))[[0, 1, 3], :2] for copy in copies]
    except Exception:  # As in _load.
        return []
    return list(zip(copies, matrices, strict=True)) if is_finite(matrices) else []
