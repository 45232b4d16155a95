"""What stands on the floor of a room: furniture, pillars and free-standing walls."""

import shapely
from shapely import LineString, Polygon

from evacsim.drawings import geometry
from evacsim.drawings.geometry import as_polygon, edges, is_closed, lines_in, polygons_in, tidy
from evacsim.drawings.items import Item
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.rooms.linework import LONGEST_OVERSHOOT_M, Linework
from evacsim.drawings.recognising.rooms.mending import TRIMMED
from evacsim.drawings.recognising.rooms.room import Room, block_rooms
from evacsim.ship.dimensions import EDGE_TOLERANCE_M

# Given to a wall or an obstacle that is drawn as one line and stands free. Engineering judgement.
SCREEN_THICKNESS_M = 0.05


def with_width(item: Item) -> shapely.Geometry:
    if item.role in ("walls", "obstacles") and item.size > EDGE_TOLERANCE_M and not item.is_point:
        return item.geometry.buffer(item.size / 2, cap_style="flat", join_style="mitre")
    return item.geometry


def add_screens(rooms: list[Room], work: Linework, doors: list[LineString], notes: Notes) -> None:
    """Walls that enclose nothing still stand in the way."""
    _, cuts, dangles, _ = shapely.polygonize_full(work.chains)
    doorways = shapely.union_all(shapely.buffer(doors, 2 * geometry.GRID_M))
    free = [
        part for line in lines_in(cuts) + lines_in(dangles) for part in lines_in(line.difference(doorways))
    ]
    for line in free:
        if 5 * geometry.GRID_M < line.length <= LONGEST_OVERSHOOT_M:
            notes.add("repaired", TRIMMED, line)
    screens = [line for line in free if line.length > LONGEST_OVERSHOOT_M]
    for line, is_used in zip(screens, block_rooms(rooms, list(map(_screen, screens))), strict=True):
        if is_used:
            notes.add(
                "repaired", f"free-standing wall lines, kept as obstacles {SCREEN_THICKNESS_M} m thick", line
            )


def _screen(line: LineString) -> Polygon:
    return line.buffer(SCREEN_THICKNESS_M / 2, cap_style="flat", join_style="mitre")


def add_obstacles(rooms: list[Room], items: list[Item], notes: Notes) -> list[Polygon]:
    """Returns their shapes."""
    by_id = {str(room.attributes["id"]): room for room in rooms if "id" in room.attributes}
    shapes, owned, work, strokes = [], [], Linework([]), []
    for item in items:
        if isinstance(wide := with_width(item), LineString) and not is_closed(item):
            strokes.append(wide)
            continue
        parts = tidy(as_polygon(item) if wide is item.geometry else wide)
        # An exported obstacle may be the well in which another space stands, so it names its own.
        owner = by_id.get(str(item.attributes.get("space")))
        if owner and parts and owner.outline.buffer(EDGE_TOLERANCE_M).covers(item.geometry):
            owner.block(parts)
            owned += parts
        else:
            shapes += parts
            strokes += [] if parts else edges(item.geometry)
    work.add(strokes)
    areas, cuts, dangles, _ = shapely.polygonize_full(work.chains)
    shapes += polygons_in(shapely.union_all(polygons_in(areas)))
    shapes += [_screen(line) for line in lines_in(cuts) + lines_in(dangles)]
    for shape, is_used in zip(shapes, block_rooms(rooms, shapes), strict=True):
        if not is_used:
            notes.add("left_out", "obstacles that stand on no free floor", shape)
    return shapes + owned
