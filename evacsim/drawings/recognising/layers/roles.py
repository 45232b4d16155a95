"""Decide what each layer is for."""

from collections import Counter
from dataclasses import replace

from evacsim.drawings.items import Drawing, Item, with_role
from evacsim.drawings.mapping import LayersSpec, MappingSpec, matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.vocabulary import is_annotation, role_of, space_kind_of

FLOOR_ROLES = ("rooms", "walls")
# Lines whose layer tells nothing. Their shapes settle their role, once they are in metres.
UNKNOWN_ROLE = "unknown"
_ROUTE_ROLES = (*FLOOR_ROLES, "doors", "exits", "stairs", "towers", "craft")
MOST_LAYERS_NAMED = 8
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
    is_shown = [not item.is_hidden or mapped[item.layer] is not None for item in items]
    drawn = [
        (i, role) for i, role, shown in zip(items, roles, is_shown, strict=True) if shown and not i.is_point
    ]
    # Walls on the default layer are usual, as long as nothing else could be the walls.
    if {item.layer for item, role in drawn if role in (None, *FLOOR_ROLES)} == {"0"}:
        roles = [role or ("walls" if i.layer == "0" else None) for i, role in zip(items, roles, strict=True)]
    kept, doubtful = [], dict[str, None]()
    for item, role, shown in zip(items, roles, is_shown, strict=True):
        if not item.is_point and (role is None if shown else role in _ROUTE_ROLES):
            doubtful[item.layer] = None
        if not shown:
            notes.add("left_out", f"entities on layer '{item.layer}', which is off or frozen", count=1)
        elif role == "ignore":
            notes.add("left_out", f"entities on layer '{item.layer}', which is no part of a layout", count=1)
        elif role is None:
            notes.add("left_out", f"entities on layer '{item.layer}', whose use is not known", count=1)
        elif role == "labels" and not item.is_point:
            notes.add("left_out", f"lines on the text layer '{item.layer}'", count=1)
        elif item.is_point and not item.text and role in ("doors", "exits", "stairs") and item.attributes:
            notes.add("problems", f"{role} that are only points, left out; draw them as lines", count=1)
        elif item.is_point and not (item.text or item.attributes):
            notes.add("left_out", f"bare points on layer '{item.layer}'", count=1)
        else:
            how = "" if mapped[item.layer] or item.role else " (not in a mapping)"
            notes.add("used", f"layer '{item.role or item.layer}' as {role}{how}", count=1)
            kept.append(replace(item, role=role))
    if doubtful:
        names = ", ".join(f"'{layer}'" for layer in list(doubtful)[:MOST_LAYERS_NAMED])
        names += ", ..." if len(doubtful) > MOST_LAYERS_NAMED else ""
        text = f"unknown or hidden layers may hold walls, doors or stairs: {names}"
        notes.add("problems", f"{text}. Give each a role, or `ignore`, in a mapping")
    return kept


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


def _usual_role(item: Item, held: set[tuple[tuple[int, ...], str | None]]) -> str | None:
    """`held` pairs each copy of a block with the roles of the layers in it."""
    role, named = item.role or role_of(item.layer), role_of(item.block)
    if role != "ignore" and not (item.role or item.is_point) and is_annotation(item.layer):
        return "labels"
    # "Cabin, door left" is a whole cabin if its door is on a layer of its own.
    is_room = (item.insertion, named) in held and space_kind_of(item.block)
    if role in (None, *FLOOR_ROLES) and named in ("doors", "exits", "obstacles") and not is_room:
        return named
    return role or ("labels" if item.is_point and item.text else None)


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
