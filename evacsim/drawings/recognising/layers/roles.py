"""What each layer is for, as far as the mapping or its name tells."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import shapely

from evacsim.drawings.geometry import edges
from evacsim.drawings.items import Drawing, Item, with_role
from evacsim.drawings.mapping import LayersSpec, MappingSpec, matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.measures import end_on
from evacsim.drawings.vocabulary import is_annotation, role_of, roles_of, space_kind_of

FLOOR_ROLES = ("rooms", "walls")
# Lines whose layer tells nothing. Their shapes settle their role, once they are in metres.
UNKNOWN_ROLE = "unknown"
_ROUTE_ROLES = (*FLOOR_ROLES, "doors", "exits", "stairs", "towers", "craft")
_BLOCK_ROLES = ("doors", "exits", "windows", "obstacles")
_NO_FLOOR_ROLES = ("zones", "labels", "obstacles")
# As a share of the distance across all walls. Engineering judgement.
_WIDEST_WINDOW = 0.12
MOST_LAYERS_NAMED = 8
GIVE_A_ROLE = "Give each a role, or `ignore`, in a mapping"
# An export holds the ship's particulars and each deck's height as points with these roles.
SHIP_ROLE, DECK_ROLE = "ship", "deck"


def assign_roles(drawing: Drawing, mapping: MappingSpec, notes: Notes) -> list[Item]:
    """The items that have a use, each with its `role`."""
    items = _split_exported_layers(drawing.items)
    mapped = {layer: _mapped_role(layer, mapping.layers) for layer in {item.layer for item in items}}
    held = {
        (i.insertion[:depth], role_of(i.layer)) for i in items for depth in range(2, len(i.insertion) + 1, 2)
    }
    roles = [mapped[item.layer] or _usual_role(item, held) for item in items]
    suspects = _ignored_layers_like_walls(
        [(i, role) for i, role in zip(items, roles, strict=True) if not (i.is_point or i.is_hidden)], mapped
    )
    span = _span([item.geometry for item, role in zip(items, roles, strict=True) if role == "walls"])
    kept, hidden = [], dict[str, None]()
    for item, role in zip(items, roles, strict=True):
        is_guessed = not (mapped[item.layer] or item.role)
        role = UNKNOWN_ROLE if item.layer in suspects and not item.is_point else role
        if item.is_hidden and not mapped[item.layer] and not _is_a_window(item, role, span):
            notes.add("left_out", f"entities on layer '{item.layer}', which is off or frozen", count=1)
            if not item.is_point and {role, *roles_of(item.layer)[:1]} & set(_ROUTE_ROLES):
                hidden[item.layer] = None
        elif role == "ignore":
            notes.add("left_out", f"entities on layer '{item.layer}', which is no part of a layout", count=1)
        elif role == "labels" and not item.is_point:
            notes.add("left_out", f"lines on the text layer '{item.layer}'", count=1)
        elif item.is_point and not item.text and role in ("doors", "exits", "stairs") and item.attributes:
            notes.add("problems", f"{role} that are only points, left out; draw them as lines", count=1)
        elif item.is_point and not (item.text or item.attributes):
            notes.add("left_out", f"bare points on layer '{item.layer}'", count=1)
        else:
            if role != UNKNOWN_ROLE:
                how = " (not in a mapping)" if is_guessed else ""
                notes.add("used", f"layer '{item.role or item.layer}' as {role}{how}", count=1)
            kept.append(replace(item, role=role, is_guessed=is_guessed))
    if hidden:
        notes.add(
            "problems", f"hidden layers may hold walls, doors or stairs: {listed(hidden)}. {GIVE_A_ROLE}"
        )
    return kept


def _span(shapes: list[shapely.Geometry]) -> float:
    return math.dist(*shapely.total_bounds(shapes).reshape(2, 2)) if shapes else 0.0


def _is_a_window(item: Item, role: str, walls_span: float) -> bool:
    """Even if it is hidden, it shuts its gap. The same word may stand for a large viewport."""
    return role == "windows" and not item.is_point and _span([item.geometry]) < _WIDEST_WINDOW * walls_span


def listed(layers: Iterable[str]) -> str:
    names = [f"'{layer}'" for layer in layers]
    return ", ".join(names[:MOST_LAYERS_NAMED] + ["..."] * (len(names) > MOST_LAYERS_NAMED))


def _ignored_layers_like_walls(drawn: list[tuple[Item, str]], mapped: dict[str, str | None]) -> set[str]:
    """Those that a word alone would drop, though their lines end on the walls or there are no others."""
    dropped: dict[str, list[shapely.LineString]] = defaultdict(list)
    for item, role in drawn:
        if role in ("ignore", "labels") and not (mapped[item.layer] or item.role):
            dropped[item.layer] += edges(item.geometry)
    walls = [line for item, role in drawn if role in FLOOR_ROLES for line in edges(item.geometry)]
    if not walls:
        return set() if any(role == UNKNOWN_ROLE for _, role in drawn) else set(dropped)
    return {layer for layer, lines in dropped.items() if end_on(lines, walls)}


def _split_exported_layers(items: list[Item]) -> list[Item]:
    """An exported DXF has the layers <deck>-<role>. Whatever is drawn on them later belongs there too."""
    markers = [item for item in items if item.is_point and "z" in item.attributes]
    decks = {
        item.layer.casefold().removesuffix(f"-{DECK_ROLE}"): str(item.attributes.get("id", ""))
        for item in markers
    }
    if not any(item.layer.casefold().endswith(DECK_ROLE) for item in markers):
        return items
    result = []
    for item in items:
        prefix, _, role = item.layer.casefold().rpartition("-")
        if role in (*LayersSpec.model_fields, DECK_ROLE, SHIP_ROLE) and (prefix in decks or not prefix):
            # Decks are switched off to look at one of them, not to remove them from the ship.
            item = replace(item, role=role, deck=decks.get(prefix, item.deck), is_hidden=False)
        result.append(item)
    return result


def _mapped_role(layer: str, spec: LayersSpec) -> str | None:
    """A layer's own name counts before a pattern that it matches."""
    roles = {role: patterns for role, patterns in spec if patterns}
    exact = (role for role, names in roles.items() if layer.casefold() in map(str.casefold, names))
    return next(exact, None) or next((role for role, names in roles.items() if matches(layer, names)), None)


def _usual_role(item: Item, held: set[tuple[tuple[int, ...], str | None]]) -> str:
    """`held` pairs each copy of a block with the roles of the layers in it."""
    hints, named = roles_of(item.layer), role_of(item.block)
    if item.role:
        return item.role
    if item.is_point:
        return _role_of_text(item, hints, named)
    if is_annotation(item.layer) and not set(hints) & set(FLOOR_ROLES):
        return "ignore" if "ignore" in hints else "labels"
    # "Cabin, door left" is a whole cabin if its door is on a layer of its own.
    is_room = (item.insertion, named) in held and space_kind_of(item.block)
    if named in _BLOCK_ROLES and not is_room and (named == "windows" or set(hints) <= set(FLOOR_ROLES)):
        return named
    return UNKNOWN_ROLE if not hints or _is_disputed(hints) else hints[0]


def _role_of_text(item: Item, hints: tuple[str, ...], named: str | None) -> str:
    if named in _BLOCK_ROLES and set(hints) <= set(FLOOR_ROLES) and not space_kind_of(item.block):
        return named
    return "labels" if not hints or hints[0] in ("windows", "voids") else hints[0]


def _is_disputed(hints: tuple[str, ...]) -> bool:
    """As in 'Escape route bulkheads' or 'Exit signs', where the words disagree."""
    if "walls" in hints:
        return hints[0] != "walls" or bool(set(hints) - {"walls", "rooms", "hull"})
    return len(hints) > 1 and (hints[0] == "ignore" or ("rooms" in hints and hints[0] in _NO_FLOOR_ROLES))


def has_floor(items: list[Item]) -> bool:
    """Or may have."""
    return bool(with_role(items, *FLOOR_ROLES, UNKNOWN_ROLE))


def note_unmatched_patterns(drawings: list[Drawing], mapping: MappingSpec, notes: Notes) -> None:
    layers = {item.layer for drawing in drawings for item in drawing.items}
    for role, patterns in mapping.layers:
        for pattern in patterns or []:
            if role != "ignore" and not any(matches(layer, [pattern]) for layer in layers):
                notes.add(
                    "problems", f"the mapping's layer '{pattern}' ({role}) holds nothing in the drawing"
                )


def list_layers(drawings: list[Drawing]) -> dict[str, str]:
    """For each layer, what it holds."""
    items = [item for drawing in drawings for item in drawing.items]
    counts, texts = Counter(item.layer for item in items), Counter(i.layer for i in items if i.is_point)
    shown = {item.layer for item in items if not item.is_hidden}
    return {
        layer: f"{count:,} {'entity' if count == 1 else 'entities'}"
        + (f", {texts[layer]:,} of them text or points" if texts[layer] else "")
        + ("" if layer in shown else ", off or frozen")
        for layer, count in counts.most_common()
    }
