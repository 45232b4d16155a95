"""Find one deck's rooms, from closed outlines and from loose wall lines."""

from collections import defaultdict

import shapely
from shapely import LineString, Polygon

from evacsim.drawings import geometry
from evacsim.drawings.geometry import as_polygon, edges, is_closed, lines_in, polygons_in, tidy, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.rooms.linework import LONGEST_OVERSHOOT_M, Linework
from evacsim.drawings.recognising.rooms.mending import TRIMMED, mend
from evacsim.drawings.recognising.rooms.room import Room, block_rooms, in_one_piece, is_too_narrow
from evacsim.ship.dimensions import EDGE_TOLERANCE_M, NARROWEST_GAP_M

# Given to a wall or an obstacle that is drawn as one line and stands free. Engineering judgement.
SCREEN_THICKNESS_M = 0.05


def wall_lines(items: list[Item]) -> list[LineString]:
    """Every line that bounds a floor."""
    shapes = [_with_width(item) for item in with_role(items, "walls", "rooms", "obstacles", "towers")]
    return [line for shape in shapes for line in edges(shape)]


def find_rooms(
    items: list[Item], doors: list[LineString], limits: MappingSpec, notes: Notes
) -> tuple[list[Room], list[LineString]]:
    """The rooms, and the gaps in their walls that no door is drawn in."""
    outlined = _outlined_rooms(items, notes)
    loose = [
        item for item in with_role(items, "rooms", "walls") if item.role == "walls" or not is_closed(item)
    ]
    bounds = tree_of(wall_lines(items))
    reach_m = limits.wall_m / 2 + EDGE_TOLERANCE_M
    in_gaps = [
        door for door in doors if not len(bounds.query(geometry.cross_line(door, reach_m), "intersects"))
    ]
    rooms, openings = outlined, list[LineString]()
    if loose:
        walls = [line for item in loose for line in edges(_with_width(item))]
        walls += [line for room in outlined for line in edges(room.floor)]
        walls += [line for item in with_role(items, "towers") for line in edges(item.geometry)]
        work, openings = mend(walls, in_gaps, limits, notes, has_doors=bool(with_role(items, "doors")))
        rooms = _enclosed_rooms(work, outlined, loose, limits, notes)
        _add_screens(rooms, work, in_gaps + openings, limits, notes)
    _add_obstacles(rooms, with_role(items, "obstacles"), notes)
    _part_overlaps(rooms, notes)
    return _split_at_doors(in_one_piece(rooms, notes), in_gaps, limits), openings


def _with_width(item: Item) -> shapely.Geometry:
    if item.role in ("walls", "obstacles") and item.size > EDGE_TOLERANCE_M and not item.is_point:
        return item.geometry.buffer(item.size / 2, cap_style="flat", join_style="mitre")
    return item.geometry


def _outlined_rooms(items: list[Item], notes: Notes) -> list[Room]:
    rooms: dict[bytes, Room] = {}
    for item in filter(is_closed, with_role(items, "rooms")):
        polygon = as_polygon(item)
        if not polygon.is_valid:
            notes.add("repaired", "outlines that cross themselves, split there", item.geometry)
        whole = Room(polygon, layer=item.layer, name=item.text, attributes=item.attributes)
        if not (parts := whole.divided(tidy(polygon))):
            notes.add("left_out", "outlines with no area", item.geometry)
        for room in parts:
            if rooms.setdefault(room.floor.normalize().wkb, room) is not room:
                notes.add("repaired", "rooms drawn twice, taken once", room.outline)
    return list(rooms.values())


def _faces(work: Linework) -> list[Polygon]:
    return [part for face in polygons_in(shapely.polygonize(work.chains)) for part in tidy(face)]


def _enclosed_rooms(
    work: Linework, outlined: list[Room], loose: list[Item], limits: MappingSpec, notes: Notes
) -> list[Room]:
    solids = tree_of(part for item in loose for part in tidy(_with_width(item)))
    outlines, lines = tree_of(room.outline for room in outlined), tree_of(item.geometry for item in loose)
    rooms, inside = [], defaultdict(list)
    for face in _faces(work):
        point = face.point_on_surface()
        around = [outlined[hit] for hit in outlines.query(point, "within")]
        owners = [room for room in around if room.floor.contains(point)]
        if is_too_narrow(face, max(limits.wall_m + 0.01, NARROWEST_GAP_M)) or len(
            solids.query(point, "within")
        ):
            notes.add("left_out", "bodies of walls, and slivers too narrow to stand in", face)
        elif owners:
            inside[min(owners, key=lambda room: room.outline.area)].append(face)
        elif not around:
            layers = {loose[hit].layer for hit in lines.query(face, "dwithin", geometry.GRID_M)}
            rooms.append(Room(face, layer=layers.pop() if len(layers) == 1 else "").with_floor(face))
    rooms.sort(key=lambda room: room.outline.bounds)
    return [part for room in outlined for part in room.divided(inside[room])] + rooms


def _add_screens(
    rooms: list[Room], work: Linework, doors: list[LineString], limits: MappingSpec, notes: Notes
) -> None:
    """Walls that enclose nothing still stand in the way, or else show where a room has leaked."""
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
    near_rooms = shapely.union_all(
        [room.outline.buffer(limits.wall_m + 0.1, join_style="mitre") for room in rooms]
    )
    shapely.prepare(near_rooms)
    apart = [chain.difference(near_rooms) for chain in work.chains if not near_rooms.covers(chain)]
    for part in polygons_in(shapely.union_all(shapely.buffer(apart, 0.1))):
        if part.length > 4 * NARROWEST_GAP_M:
            notes.add("problems", "walls that enclose no room; look for a gap, or raise `opening_m`", part)


def _screen(line: LineString) -> Polygon:
    return line.buffer(SCREEN_THICKNESS_M / 2, cap_style="flat", join_style="mitre")


def _add_obstacles(rooms: list[Room], items: list[Item], notes: Notes) -> None:
    by_id = {str(room.attributes["id"]): room for room in rooms if "id" in room.attributes}
    shapes, work, strokes = [], Linework([]), []
    for item in items:
        if isinstance(wide := _with_width(item), LineString) and not is_closed(item):
            strokes.append(wide)
            continue
        parts = tidy(as_polygon(item) if wide is item.geometry else wide)
        # An exported obstacle may be the well in which another space stands, so it names its own.
        owner = by_id.get(str(item.attributes.get("space")))
        if owner and parts and owner.outline.buffer(EDGE_TOLERANCE_M).covers(item.geometry):
            owner.block(parts)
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


def _part_overlaps(rooms: list[Room], notes: Notes) -> None:
    """The larger room gives way."""
    cores = tree_of(room.floor.buffer(-EDGE_TOLERANCE_M / 2) for room in rooms)
    for first, second in cores.query(cores.geometries, "intersects").T:
        if first < second:
            small, large = sorted((rooms[first], rooms[second]), key=lambda room: room.outline.area)
            shared = small.floor.intersection(large.floor)
            if shared.area < 0.99 * small.floor.area:
                notes.add("repaired", "overlaps of two rooms, given to the smaller", shared)
            large.block([small.outline])


def _split_at_doors(rooms: list[Room], doors: list[LineString], limits: MappingSpec) -> list[Room]:
    """An outline may take in several rooms, with a door drawn across each neck."""
    tree, result = tree_of(door.centroid for door in doors), []
    for room in rooms:
        cuts = []
        for hit in tree.query(room.floor.buffer(-EDGE_TOLERANCE_M), "contains"):
            ends, along, _ = geometry.frame(doors[hit])
            cuts.append(LineString([ends[0] - limits.gap_m * along, ends[1] + limits.gap_m * along]))
        work = Linework([])
        work.add([*edges(room.floor), *cuts] if cuts else [])
        faces = [face for face in _faces(work) if room.floor.contains(face.point_on_surface())]
        result += room.divided(faces) if len(faces) > 1 else [room]
    return result
