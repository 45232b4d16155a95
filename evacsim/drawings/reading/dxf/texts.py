"""What a DXF text says, and where it is seen."""

import re
from typing import Any

from ezdxf.lldxf.encoding import decode_mif_to_unicode
from ezdxf.math import Vec3
from ezdxf.tools.text import plain_mtext, plain_text

from evacsim.drawings.reading.labels import LETTER_WIDTH

# CAD's default. A text of this height was not sized to its room, so only its anchor means anything.
_DEFAULT_HEIGHT = 2.5
_LINE_SPACING = 5 / 3
_PARAGRAPH = re.compile(r"\\p[^;\\]{0,80}q([lcrjd])")
# The tags of a block's attributes that say something of the room that it stands in.
_TAGS = {tag: tag for tag in ("kind", "zone", "capacity", "station", "tags")} | dict.fromkeys(
    ("seats", "berths", "beds", "pax", "persons", "occupancy", "occupants"), "capacity"
)


def decoded(text: str) -> str:
    r"""Before 2007, a letter outside the file's code page is written as \U+041A or as \M+1826E."""
    if "\\" not in text:
        return text
    text = re.sub(r"\\U\+[0-9a-fA-F]{4}", lambda code: chr(int(code[0][3:], 16)), text)
    text = re.sub(r"\\M\+[1-5][0-9a-fA-F]{4}", lambda code: decode_mif_to_unicode(code[0].upper()), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def read_text(entity: Any) -> tuple[str, float, list[Vec3]]:
    """Its words, its height, and its anchor with the corner of the text that is farthest from that."""
    has_lines = getattr(entity, "has_embedded_mtext_entity", False)
    shown = entity.virtual_mtext_entity() if has_lines else entity
    words, height, anchor, reach = _paragraphs(shown) if shown.dxftype() == "MTEXT" else _line(shown)
    words = words.strip()
    if words and entity.dxf.is_supported("tag") and (key := _key_of(entity.dxf.tag.lower())):
        words = f"{key}={words}" if key == entity.dxf.tag.lower() or words.isdigit() else words
    return words, height, [anchor, anchor if height == _DEFAULT_HEIGHT else anchor + reach]


def _line(entity: Any) -> tuple[str, float, Vec3, Vec3]:
    words, height = plain_text(decoded(entity.dxf.text)), entity.dxf.height
    _, first, second = entity.get_placement()
    along = Vec3.from_deg_angle(entity.dxf.rotation) * (-1 if entity.is_backward else 1)
    up = Vec3.from_deg_angle(entity.dxf.rotation + 90) * (-1 if entity.is_upside_down else 1)
    width = LETTER_WIDTH * height * entity.dxf.width * len(words.rstrip())
    reach = along * width * {0: 1, 2: -1}.get(entity.dxf.halign, 0)
    reach += up * height * (0 if entity.dxf.halign == 4 else {2: 0, 3: -1}.get(entity.dxf.valign, 1))
    anchor = first if second is None else first.lerp(second)
    return words, height, entity.ocs().to_wcs(anchor), entity.ocs().to_wcs(reach)


def _paragraphs(entity: Any) -> tuple[str, float, Vec3, Vec3]:
    """The insertion point holds a box. Within it, a paragraph may be set to another side."""
    content, height, box = decoded(entity.text), entity.dxf.char_height, max(entity.dxf.get("width", 0), 0)
    lines = plain_mtext(content, split=True)
    row, column = divmod(min(max(entity.dxf.attachment_point, 1), 9) - 1, 3)
    paragraph = _PARAGRAPH.search(content)
    side = {"c": 1, "r": 2}.get(paragraph[1], 0) if paragraph and box else column
    axes, step = entity.ucs(), _LINE_SPACING * height * entity.dxf.line_spacing_factor
    filled = [number for number, line in enumerate(lines) if line.strip()] or [0]
    # Empty lines push the words away from the insertion point.
    above, below = filled[0], len(lines) - 1 - filled[-1]
    drop = step * (above, (above - below) / 2, -below)[row]
    anchor = Vec3(entity.dxf.insert) + axes.ux * box * (side - column) / 2 - axes.uy * drop
    width = LETTER_WIDTH * height * max((len(line.rstrip()) for line in lines), default=0)
    depth = height + step * (filled[-1] - filled[0])
    reach = axes.ux * min(width, box or width) * (1 - side) + axes.uy * depth * (row - 1)
    return "\n".join(lines), height, anchor, reach


def _key_of(tag: str) -> str | None:
    """MAX_CAPACITY and NO_OF_BERTHS are capacities too."""
    is_capacity = any(_TAGS.get(word) == "capacity" for word in re.findall("[a-z]+", tag))
    return "capacity" if is_capacity else _TAGS.get(tag)
