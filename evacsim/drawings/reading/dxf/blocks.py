"""Write out the blocks of a DXF file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from evacsim.drawings.items import Item, is_finite, require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.dxf.entities import LINES, is_supported, read_entity
from evacsim.drawings.vocabulary import role_of
from evacsim.files.errors import InputError, Place

DEEPEST_BLOCKS = 32
# Solids, meshes, and the walls and doors of architectural programs.
_BODIES = re.compile(r"3DSOLID|BODY|REGION|MESH|POLYLINE|\w*SURFACE|ACAD_PROXY_ENTITY|AEC\w*")


@dataclass(frozen=True)
class Part(Item):
    """An item whose layer and linetype may yet come from the blocks that hold it."""

    linetype: str = "bylayer"


def too_deep(path: Path) -> InputError:
    return Place(path).error(f"blocks are nested more than {DEEPEST_BLOCKS} deep", "Explode the outer ones.")


class BlockReader:
    """Reads entities, and each block once however often it is inserted."""

    def __init__(self, path: Path, document: Any, notes: Notes) -> None:
        self._path, self._blocks, self._notes = path, document.blocks, notes
        # A block on a frozen layer vanishes whole. On one that is off, its parts on other layers still show.
        self._frozen = {layer.dxf.name.casefold() for layer in document.layers if layer.is_frozen()}
        self._counts: dict[str, tuple[int, int]] = {}
        self._contents: dict[str, list[Part]] = {}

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
                raise too_deep(self._path)
        return total, depth

    def read(self, entities: Iterable[Any], *, is_in_block: bool) -> list[Part]:
        items: list[Part] = []
        points = 0
        for number, entity in enumerate(entities):
            if entity.dxftype() == "INSERT":
                found = self._insert(entity, number, is_in_block, points)
            else:
                found = self._entity(entity)
            points += _points_in(found)
            require_few_enough(self._path, 0, points)
            items += found
        return items

    def _block_of(self, entity: Any) -> Any:
        return self._blocks.get(entity.dxf.name) if entity.dxftype() == "INSERT" and entity.dxf.name else None

    def _leave_out(self, entity: Any, what: str) -> list[Part]:
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "?"
        self._notes.add("left_out", f"{what} on layer '{layer}'", count=1)
        return []

    def _damaged(self, entity: Any) -> list[Part]:
        self._notes.add("problems", f"damaged entities on layer '{entity.dxf.layer}', left out", count=1)
        return []

    def _entity(self, entity: Any) -> list[Part]:
        if entity.dxftype() == "ATTDEF" and not entity.is_const:
            return []  # Only the pattern for each insert's own ATTRIB.
        if not is_supported(entity):
            layer = entity.dxf.layer if entity.dxf.is_supported("layer") else ""
            if _BODIES.fullmatch(entity.dxftype()) and role_of(layer) not in ("ignore", "labels"):
                text = (
                    f"{entity.dxftype()} entities on layer '{layer}' are not read and may be walls or floors"
                )
                self._notes.add("problems", f"{text}; flatten or explode them in CAD", count=1)
            return self._leave_out(entity, f"{entity.dxftype()} entities, which are not read,")
        if entity.dxf.invisible:
            return self._leave_out(entity, "invisible entities")
        try:
            items = read_entity(entity)
        except Exception:  # As in _load.
            return self._damaged(entity)
        linetype = str(entity.dxf.linetype).casefold()
        return [Part(**vars(item), linetype=linetype) for item in items] or self._leave_out(
            entity, "lines of no length" if entity.dxftype() in LINES else "blanks"
        )

    def _insert(self, insert: Any, number: int, is_in_block: bool, points: int) -> list[Part]:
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
            self._contents[block.name] = self.read(block, is_in_block=True)
        contents, layer, items = self._contents[block.name], str(insert.dxf.layer), []
        require_few_enough(self._path, 0, points + _copies(insert) * _points_in(contents))
        if not (copies := _placements(insert)):
            return self._damaged(insert)
        # Within a block, layer 0 stands for the layer of the insert round it.
        is_frozen = layer.casefold() in self._frozen and not (is_in_block and layer == "0")
        linetype = str(insert.dxf.linetype).casefold()
        for index, (copy, matrix) in enumerate(copies):
            axes, origin, (z_scale, z_origin) = matrix[:2, :2], matrix[3, :2], matrix[2:, 2].tolist()
            scale = float(np.sqrt(abs(np.linalg.det(axes))))
            items += [
                item.moved(
                    lambda xy, axes=axes, origin=origin: xy @ axes + origin,  # type: ignore[misc]
                    scale,
                    layer=layer if item.layer == "0" else item.layer,
                    linetype=linetype if item.linetype == "byblock" else item.linetype,
                    block=item.block or block.name,
                    insertion=(number, index, *item.insertion),
                    is_hidden=item.is_hidden or is_frozen,
                    z=item.z * z_scale + z_origin,
                )
                for item in contents
            ]
            texts = [item for each in copy.attribs if each.is_alive for item in self._entity(each)]
            items += [
                replace(text, layer=layer if text.layer == "0" else text.layer, is_hidden=is_frozen)
                for text in texts
            ]
        if not is_finite(shapely.get_coordinates([item.geometry for item in items])):
            return self._damaged(insert)
        return items


def _copies(insert: Any) -> int:
    return max(1, insert.dxf.row_count) * max(1, insert.dxf.column_count)


def _points_in(items: list[Part]) -> int:
    return int(sum(shapely.get_num_coordinates(item.geometry) for item in items))


def _placements(insert: Any) -> list[tuple[Any, np.ndarray]]:
    """Each copy, with the images of the block's three axes and of its origin. None if damaged."""
    try:
        copies = list(insert.multi_insert()) if insert.mcount > 1 else [insert]
        matrices = [np.array(list(copy.matrix44().rows()))[:, :3] for copy in copies]
    except Exception:  # As in _load.
        return []
    return list(zip(copies, matrices, strict=True)) if is_finite(matrices) else []
