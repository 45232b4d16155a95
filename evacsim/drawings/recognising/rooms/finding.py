"""Find one deck's rooms, from closed outlines and from loose wall lines."""

from collections import defaultdict
from dataclasses import dataclass, field

import shapely
from shapely import LineString, Polygon

from evacsim.drawings import geometry
from evacsim.drawings.geometry import as_polygon, closed_up, edges, is_closed, polygons_in, tidy, tree_of
from evacsim.drawings.items import Item, texts_of, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.doors.jambs import without_mullions
from evacsim.drawings.recognising.rooms import bodies, shaping
from evacsim.drawings.recognising.rooms.linework import Linework
from evacsim.drawings.recognising.rooms.mending import joined_up, mend
from evacsim.drawings.recognising.rooms.obstacles import add_obstacles, add_screens, with_width
from evacsim.drawings.recognising.rooms.outdoors import find_outdoors
from evacsim.drawings.recognising.rooms.outline import find_pockets, outline_of
from evacsim.drawings.recognising.rooms.room import Room, block_rooms, in_one_piece, is_too_narrow
from evacsim.drawings.recognising.rooms.voids import void_areas
from evacsim.drawings.vocabulary import names_a_void
from evacsim.ship.dimensions import EDGE_TOLERANCE_M, NARROWEST_GAP_M


@dataclass
class Ground:
    """A deck's outline, and what lies inside it besides its rooms."""

    outline: shapely.Geometry = field(default_factory=Polygon)
    walls: list[Polygon] = field(default_factory=list)
    furniture: list[Polygon] = field(default_factory=list)
    voids: list[Polygon] = field(default_factory=list)
    omitted: list[Polygon] = field(default_factory=list)
    outdoors: list[Polygon] = field(default_factory=list)  # floors that may lie in the open
    # Beside the outline: walls nearly surround these, so they may be rooms that were lost.
    unclosed: list[Polygon] = field(default_factory=list)


def wall_lines(items: list[Item]) -> list[LineString]:
    """Every line that bounds a floor."""
    shapes = [with_width(item) for item in with_role(items, "walls", "rooms", "obstacles", "towers")]
    return [line for shape in shapes for line in edges(shape)]


def thickest_wall(items: list[Item], doors: list[LineString], limits: MappingSpec) -> float:
    work = joined_up(wall_lines(with_role(items, "walls")), limits, Notes())
    work.dissolve(bodies.THICKEST_WALL_M / 2)
    return bodies.thickest_wall(work.faces(), bodies.signs_of_use(doors, name_places(items)))


def find_rooms(
    items: list[Item], doors: list[LineString], limits: MappingSpec, notes: Notes, *, is_complete: bool
) -> tuple[list[Room], list[LineString], Ground]:
    """The rooms, and the gaps in their walls that no door is drawn in.

    If the drawing `is_complete`, as an export is, its outlines are all the floor that there is.
    """
    items = items if is_complete else without_mullions(items, doors)
    outlined, ground = _outlined_rooms(items, notes), Ground(voids=void_areas(items))
    loose = [
        item for item in with_role(items, "rooms", "walls") if item.role == "walls" or not is_closed(item)
    ]
    bounds = tree_of(wall_lines(items))
    reach_m = limits.wall_m / 2 + EDGE_TOLERANCE_M
    in_gaps = [
        door for door in doors if not len(bounds.query(geometry.cross_line(door, reach_m), "intersects"))
    ]
    rooms, gaps, work, faces = outlined, list[LineString](), Linework([]), list[Polygon]()
    if loose:
        bare = [line for item in loose for line in edges(with_width(item))]
        walls = bare + [line for room in outlined for line in edges(room.floor)]
        walls += [line for item in with_role(items, "towers") for line in edges(item.geometry)]
        work, closing, gaps = mend(walls, in_gaps, limits, notes, has_doors=bool(with_role(items, "doors")))
        faces = work.faces()
        if outlined and not (is_complete or with_role(items, "doors")):  # An outline hides the gap beside it.
            gaps += [
                gap for gap in mend(bare, in_gaps, limits, Notes(), has_doors=True)[2] if gap not in gaps
            ]
    areas = faces + [room.outline for room in outlined] + ground.voids
    solid = shapely.union_all(areas)
    solid = shapely.union_all([solid, closed_up(solid, limits.wall_m)]) if outlined else solid
    pockets = [] if is_complete else find_pockets(solid, work, doors, limits.wall_m)
    ground.unclosed = [pocket.area for pocket in pockets if not pocket.is_floor]
    pockets = [pocket for pocket in pockets if pocket.is_floor]
    gaps += [mouth for pocket in pockets for mouth in pocket.mouths]
    if loose:
        ground.walls = _solid_walls(items, loose, outlined, faces, doors + gaps, limits)
        rooms = _enclosed_rooms(faces, outlined, loose, ground, limits, notes)
    for pocket in pockets:
        rooms = [*rooms, Room(pocket.area).with_floor(pocket.area)]
        if outlined:
            notes.add("problems", "floor that has no outline but has doors, made a space", pocket.area)
    ground.outline = outline_of(areas + [pocket.area for pocket in pockets], limits.wall_m)
    if loose:
        work.add([mouth for pocket in pockets for mouth in pocket.mouths])
        if not outlined:
            floors = [room.floor for room in rooms if isinstance(room.floor, Polygon)]
            windows = [item.geometry for item in with_role(items, "windows")]
            thick = ground.walls + list(shapely.buffer(windows, limits.wall_m / 2, cap_style="flat"))
            ground.outdoors = find_outdoors(
                floors, thick, doors + gaps, name_places(items), ground.outline, limits.wall_m
            )
        add_screens(rooms, work, doors + closing + gaps, notes)
        _note_walls_outside(work, ground.outline, limits, notes)
    block_rooms(rooms, ground.voids)
    ground.furniture = add_obstacles(rooms, with_role(items, "obstacles"), notes)
    shaping.part_overlaps(rooms, notes)
    return shaping.split_at_doors(in_one_piece(rooms, notes), in_gaps, limits.gap_m), gaps, ground


def name_places(items: list[Item]) -> list[shapely.Geometry]:
    """Where the texts stand that may name a room."""
    return [text.geometry for text in texts_of(items, "labels", "rooms", "walls") if text.text]


def _outlined_rooms(items: list[Item], notes: Notes) -> list[Room]:
    rooms: dict[bytes, Room] = {}
    texts = texts_of(items, "labels", "rooms")
    labels = [text.geometry for text in texts if text.text and not names_a_void(text.text)]
    for item in filter(is_closed, with_role(items, "rooms")):
        polygon = as_polygon(item)
        if not polygon.is_valid:
            notes.add("repaired", "outlines that cross themselves, split there", item.geometry)
        for hole in map(Polygon, polygon.interiors if not item.attributes else ()):
            if shapely.contains(hole.convex_hull, labels).any():
                notes.add(
                    "problems", "holes in rooms that hold a text, and may be only the gap round it", hole
                )
        whole = Room(polygon, layer=item.layer, name=item.text, attributes=item.attributes, is_outlined=True)
        if not (parts := whole.divided(tidy(polygon))):
            notes.add("left_out", "outlines with no area", item.geometry)
        for room in parts:
            if (first := rooms.setdefault(room.floor.normalize().wkb, room)) is room:
                continue
            if first.attributes == room.attributes:
                notes.add("repaired", "rooms drawn twice, taken once", room.outline)
            else:
                text = "rooms with one outline and different properties, taken once; they may be on two decks"
                notes.add("problems", text, room.outline)
    return list(rooms.values())


def _solid_walls(
    items: list[Item],
    loose: list[Item],
    outlined: list[Room],
    faces: list[Polygon],
    doors: list[LineString],
    limits: MappingSpec,
) -> list[Polygon]:
    """Those that are hatched or wide, and the piers. Outlines of rooms would make false faces here."""
    if outlined:
        work = Linework([])
        work.add(wall_lines(loose))
        faces = work.faces()
    in_use = bodies.signs_of_use(doors, name_places(items))
    small = tree_of(room.outline for room in outlined)
    piers = [
        body
        for body in bodies.find_bodies(faces, in_use, limits.wall_m)
        if not any(
            room.area < 2 * body.intersection(room).area for room in small.geometries[small.query(body)]
        )
    ]
    return [part for item in loose for part in tidy(with_width(item))] + piers


def _enclosed_rooms(
    faces: list[Polygon],
    outlined: list[Room],
    loose: list[Item],
    ground: Ground,
    limits: MappingSpec,
    notes: Notes,
) -> list[Room]:
    solids = tree_of(ground.walls)
    outlines, lines = tree_of(room.outline for room in outlined), tree_of(item.geometry for item in loose)
    rooms, inside = [], defaultdict(list)
    for face in faces:
        point = face.point_on_surface()
        around = [outlined[hit] for hit in outlines.query(point, "within")]
        owners = [room for room in around if room.floor.contains(point)]
        is_narrow = is_too_narrow(face, max(limits.wall_m + 0.01, NARROWEST_GAP_M))
        if is_narrow or len(solids.query(point, "within")):
            ground.walls.append(face)
            if not is_narrow:
                notes.add("assumed", "piers and boxes with no door or name, taken as solid", face)
        elif owners:
            inside[min(owners, key=lambda room: room.outline.area)].append(face)
        elif not around:
            layers = {loose[hit].layer for hit in lines.query(face, "dwithin", geometry.GRID_M)}
            rooms.append(Room(face, layer=layers.pop() if len(layers) == 1 else "").with_floor(face))
    rooms.sort(key=lambda room: room.outline.bounds)
    return [part for room in outlined for part in room.divided(inside[room])] + rooms


def _note_walls_outside(work: Linework, outline: shapely.Geometry, limits: MappingSpec, notes: Notes) -> None:
    """They may show where a room has leaked."""
    near = outline.buffer(limits.wall_m + 0.1, join_style="mitre")
    shapely.prepare(near)
    apart = [chain.difference(near) for chain in work.chains if not near.covers(chain)]
    for part in polygons_in(shapely.union_all(shapely.buffer(apart, 0.1))):
        if part.length > 4 * NARROWEST_GAP_M:
            notes.add("problems", "walls that enclose no room; look for a gap, or raise `opening_m`", part)
