"""Find a deck's survival craft, and the doors by which they are boarded."""

from dataclasses import replace

import shapely

from evacsim.drawings.geometry import as_polygon, is_closed, is_straight, polygons_in
from evacsim.drawings.items import WINDOW, Item, texts_of, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.doors.seating import Floors
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE
from evacsim.drawings.vocabulary import has_word, roles_of, space_kind_of

# Both engineering judgement. A craft's outline is within this distance of the deck's edge.
CRAFT_REACH_M = 2.0
_CRAFT_M2 = (1.0, 120.0)


def with_labelled_craft(items: list[Item], notes: Notes) -> list[Item]:
    """An outline that is no rectangle is a craft if its label says so. A craft's label is its text."""
    labels = texts_of(items, "labels")
    places, changed = shapely.STRtree([text.geometry for text in labels]), dict[int, Item | None]()
    for item in filter(is_closed, with_role(items, "craft", "walls", UNKNOWN_ROLE)):
        area = as_polygon(item).convex_hull
        if not _CRAFT_M2[0] <= area.area <= _CRAFT_M2[1]:
            continue
        inside = [
            labels[hit] for hit in sorted(places.query(area, "contains")) if id(labels[hit]) not in changed
        ]
        text = " ".join(label.text for label in inside)
        if item.role != "craft":
            is_boat_shaped = area.area < 0.95 * shapely.oriented_envelope(area).area
            if not (item.is_guessed and is_boat_shaped and _names_a_craft(text)):
                continue
            notes.add("assumed", "outlines that are labelled as craft, taken as craft", area)
        changed |= dict.fromkeys(map(id, inside)) | {
            id(item): replace(item, role="craft", text=item.text or text)
        }
    return [kept for item in items if (kept := changed.get(id(item), item))]


def _names_a_craft(text: str) -> bool:
    return "craft" in roles_of(text) and not space_kind_of(text) and not has_word(text, "station|deck|to")


def at_their_doors(craft: list[Item], openings: list[Item], floors: Floors) -> tuple[list[Item], list[Item]]:
    """A craft beside a door in the outer wall is boarded by it. Returns the craft and the other openings."""
    boarded = []
    for item in craft:
        beside = [
            door
            for door in (openings if item.geometry.area else [])
            if door.role == "doors"
            and door.symbol != WINDOW
            and door.geometry.centroid.dwithin(item.geometry, CRAFT_REACH_M)
            and len(floors.stretches(door.geometry)) == 1
        ]
        if door := min(beside, key=lambda each: each.geometry.distance(item.geometry.centroid), default=None):
            openings = [each for each in openings if each is not door]
        boarded.append(replace(item, geometry=door.geometry) if door else item)
    return boarded, openings


def find_craft(items: list[Item]) -> list[Item]:
    """Each lone straight line, and the outline of each cluster of other lines."""
    items = with_role(items, "craft")
    described = [item for item in items if "id" in item.attributes and is_straight(item.geometry)]
    items = [item for item in items if item not in described]
    shapes = (item.geometry.convex_hull.buffer(0.01) for item in items)
    found = []
    for cluster in polygons_in(shapely.union_all(list(shapes))):
        own = [item for item in items if cluster.intersects(item.geometry)]
        is_line = len(own) == 1 and is_straight(own[0].geometry)
        outline = shapely.GeometryCollection([item.geometry for item in own]).convex_hull
        text = next((item.text for item in own if item.text), "")
        found.append(own[0] if is_line else replace(own[0], geometry=outline, text=text))
    return described + sorted(found, key=lambda item: item.geometry.bounds)
