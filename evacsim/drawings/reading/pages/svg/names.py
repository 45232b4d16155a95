"""Which of the names round an SVG element is its layer."""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from evacsim.drawings.vocabulary import deck_of, role_of

# What Inkscape, Illustrator, matplotlib, cairo, LibreOffice and others make up.
_MADE_UP = re.compile(
    r"(g|svg|use|path|rect(angle)?|line|circle|ellipse|poly(line|gon)|text|tspan|group|layer|ebene"
    r"|calque|vector|frame|shape|page|slide|surface|id|st|cls|c|s|fil|str|xmlid|artboard|figure|patch|line2d"
    r"|\w*collection|matplotlib\.axis|[xy]tick|com\.sun\.star\.[\w.]+|boundingbox|slidegroup)"
    r"[-_ ]*[\d_-]*|axes_\d+|\w?[\da-f]{8,}",
    re.IGNORECASE,
)


def name_of(element: Element) -> str:
    """Empty if nobody chose one."""
    keys = ("label", "data-layer", "data-name", "class", "id")
    given = [name for key in keys if key in element.attrib and (name := _chosen(element.attrib[key], key))]
    return next(filter(role_of, given), given[0] if given else "")


@lru_cache(maxsize=4096)
def _chosen(name: str, key: str) -> str:
    name = re.sub(r"_x([0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), name)  # Illustrator's escapes
    parts = name.split() if key == "class" else [name.strip()]
    return " ".join(part for part in parts if not _MADE_UP.fullmatch(part))[:200]


def layer_of(groups: tuple[str, ...], element: Element) -> tuple[str, dict[str, str]]:
    """Its layer, and the other fields of its items. `groups` are the names round it, from the outermost.

    The nearest name that has a meaning counts. A shape's own id is only its name, if its group has a meaning.
    """
    own = name_of(element)
    is_id = own == _chosen(element.get("id", ""), "id")
    meant = [name for name in groups if role_of(name)]
    if role_of(own) and (not meant or not is_id or (role_of(own), role_of(meant[-1])) == ("exits", "doors")):
        layer = own
    else:
        layer = (meant or [name for name in groups if not deck_of(name)] or groups or [own * (not is_id)])[-1]
    keys = {"deck": deck} if (deck := next(filter(None, map(deck_of, groups)), "")) else {}
    label = _chosen(element.get("label") or element.get("id", ""), "id")
    if label and role_of(layer) == "rooms" and element.tag != "text":
        keys["text"] = label
    return layer, keys
