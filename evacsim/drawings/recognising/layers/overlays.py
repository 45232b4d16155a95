"""What is drawn among the walls but stands in nobody's way: things overhead, floor finishes and tags."""

import numpy as np
import shapely
from shapely import Polygon

from evacsim.drawings.geometry import as_polygon, clusters, edges, is_closed, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.measures import TOUCH_M
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE
from evacsim.drawings.recognising.rooms.bodies import WIDEST_PIER_M
from evacsim.drawings.vocabulary import roles_of

# All engineering judgement. If more of the lines are dashed, that is the office's way to draw a wall.
_MOST_DASHED_SHARE = 0.6
_LONGEST_LINTEL_M = 2.5
_WIDEST_TAG_M = 1.0


def without_dashed_lines(items: list[Item], notes: Notes) -> list[Item]:
    """They show what is above or below. On a layer of walls only the short ones go, which are lintels."""
    lines = with_role(items, "walls", UNKNOWN_ROLE)
    dashed = [item for item in lines if item.is_dashed and item.is_guessed]
    solid = [item.geometry for item in lines if not item.is_dashed]
    if _length(dashed) > _MOST_DASHED_SHARE * _length(lines):
        return items
    walls, gone = tree_of(solid), set[int]()
    for own in clusters([item.geometry for item in dashed], TOUCH_M):
        group = [dashed[index] for index in own]
        whole = shapely.GeometryCollection([item.geometry for item in group])
        is_long = 2 * shapely.minimum_bounding_radius(whole) > _LONGEST_LINTEL_M
        if is_long and any("walls" in roles_of(item.layer) for item in group):
            notes.add("assumed", "dashed lines on a layer of walls, taken as walls", whole)
            continue
        gone |= set(map(id, group))
        if is_long and len(walls.query(whole, "dwithin", TOUCH_M)):
            notes.add("problems", "dashed lines that meet the walls, taken as overhead and left out", whole)
        else:
            notes.add("left_out", "dashed lines, taken as overhead", whole)
    return [item for item in items if id(item) not in gone]


def _length(items: list[Item]) -> float:
    return sum(item.geometry.length for item in items)


def without_floor_finishes(items: list[Item], notes: Notes) -> list[Item]:
    """A hatch that is wider than any pier may be a carpet as well as a casing. Its layer decides."""
    gone = set[int]()
    for item in with_role(items, "walls"):
        shape = item.geometry
        if item.is_guessed and isinstance(shape, Polygon) and not shape.buffer(-WIDEST_PIER_M / 2).is_empty:
            is_wall = "walls" in roles_of(item.layer)
            gone |= set() if is_wall else {id(item)}
            notes.add("problems", f"wide hatched areas, taken as {'solid' if is_wall else 'floor'}", shape)
    return [item for item in items if id(item) not in gone]


def without_door_tags(items: list[Item], notes: Notes) -> list[Item]:
    """The circle or the box round a door's number."""
    texts = tree_of(item.geometry for item in items if item.is_point and item.text)
    gone = set[int]()
    for item in with_role(items, "doors"):
        if is_closed(item) and not (item.arcs or item.attributes):
            sides = np.ptp(shapely.get_coordinates(edges(item.geometry)), axis=0)
            is_small = sides.max() <= _WIDEST_TAG_M and sides.min() > sides.max() / 3
            if is_small and len(texts.query(as_polygon(item).convex_hull, "contains")):
                notes.add("left_out", "frames round the tags of doors", item.geometry)
                gone.add(id(item))
    return [item for item in items if id(item) not in gone]
