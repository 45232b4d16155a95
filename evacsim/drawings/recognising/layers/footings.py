"""Layers that are named as walls, but lie below or above the floor."""

from collections import defaultdict

import shapely
from shapely import LineString

from evacsim.drawings.geometry import cross_line, edges, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.doors.symbols import find_openings
from evacsim.drawings.recognising.layers.measures import BESIDE_M, OPENING_M, KnownWalls
from evacsim.drawings.recognising.layers.roles import GIVE_A_ROLE


def without_footings(items: list[Item], notes: Notes) -> list[Item]:
    """Such a layer follows the other walls, and runs on across their doorways."""
    layers: dict[str, list[LineString]] = defaultdict(list)
    for item in with_role(items, "walls"):
        layers[item.layer] += edges(item.geometry)
    for layer in sorted({item.layer for item in with_role(items, "walls") if item.is_guessed}):
        lines, others = layers[layer], [line for name in layers if name != layer for line in layers[name]]
        is_minor = sum(shapely.length(lines)) < sum(shapely.length(others))
        if (
            is_minor
            and KnownWalls(others).share_beside(lines) > 0.6
            and _doorways_barred(lines, others, items) > 1
        ):
            text = f"layer '{layer}' runs across the doorways, so it is taken for a footing and left out"
            notes.add("problems", f"{text}. {GIVE_A_ROLE}")
            del layers[layer]
            items = [item for item in items if (item.layer, item.role) != (layer, "walls") or item.is_point]
    return items


def _doorways_barred(lines: list[LineString], others: list[LineString], items: list[Item]) -> int:
    doors = [door.geometry for door in find_openings(with_role(items, "doors"), others, Notes())]
    probes = tree_of(cross_line(door, BESIDE_M) for door in doors if door.length > OPENING_M[0])
    return len(set(probes.query(lines, "intersects")[1]) - set(probes.query(others, "intersects")[1]))
