"""The items that a traced floor gives a drawing."""

from collections import defaultdict
from itertools import compress

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import lines_in, polygons_in, segments, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.floor import contents as parting
from evacsim.drawings.reading.pictures.floor import marks
from evacsim.drawings.reading.pictures.floor.faces import widest_circles
from evacsim.drawings.reading.pictures.floor.marks import outline
from evacsim.drawings.reading.pictures.floor.rooms import Floor
from evacsim.drawings.reading.pictures.floor.shut_rooms import IN_USE, find_suites
from evacsim.drawings.reading.pictures.outlines.contours import mean_width
from evacsim.drawings.reading.pictures.outlines.straightening import tolerance_m
from evacsim.drawings.reading.pictures.pixels.surface import Surface
from evacsim.ship.dimensions import NARROWEST_GAP_M

# The layers by which a mapping's rules can tell traced rooms apart.
DEAD_ENDS, OTHER_ROOMS = "dead ends", "traced"
# All engineering judgement.
LARGEST_DEAD_END_M2 = 40.0
NARROWEST_SURE_EXIT_M, DEEPEST_PORCH_M = 0.7, 1.5
FEWEST_SWINGS = 3  # that show a habit of drawing them
# Both engineering judgement. A colour that covers this much of a room is that of all of it.
WHOLE_SHARE = 0.8
SMALLEST_PART_M2 = 2.0
_GRID_M = 1e-6


def items_of(
    floor: Floor, surface: Surface, mapping: MappingSpec, step_m: float, widest_m: float, notes: Notes
) -> tuple[list[Item], list[list[Item]]]:
    """Those in use, and the rooms and doors of each suite that is shut."""
    # The widest circle is slow to find, and a room's mean width is hardly ever more than its diameter.
    is_wide = mean_width(np.array(floor.rooms, object)) > 2 * NARROWEST_GAP_M
    is_wide[~is_wide] = widest_circles(list(compress(floor.rooms, ~is_wide)))[1] >= NARROWEST_GAP_M
    floor.rooms = list(compress(floor.rooms, is_wide))
    if not floor.rooms:
        return [], []
    kinds = {kind: surface.marks[kind] for kind in (mapping.colours.kinds if mapping.colours else ())}
    parting.part_at_colours(floor, [mark for own in kinds.values() for mark in own], step_m)
    edges = marks.Edges(floor.rooms, step_m)
    floor.outer_gaps += _open_edges(surface.marks.get("outside", []), edges, widest_m, notes)
    items = marks.exit_items(surface.marks.get("exits", []), edges, notes)
    items += marks.craft_items(surface.marks.get("craft", []), edges) + marks.stair_items(
        surface.marks, step_m
    )
    painted = [mark for key in ("floor", *kinds) for mark in surface.marks.get(key, [])]
    suites = find_suites(floor, [item.geometry for item in items], painted, notes)
    gaps = list(compress(floor.outer_gaps, suites.outer_gaps == IN_USE))
    exits = _gap_exits(gaps, surface, mapping, widest_m, notes)
    if surface.is_painted and exits:
        _note_exits_amid(floor.rooms, exits, notes)
    found = defaultdict(list, {IN_USE: items + exits})
    for line, suite in zip(floor.doors, suites.doors, strict=True):
        found[suite].append(Item(line, "doors", role="doors"))
        if suite == IN_USE:
            notes.add("assumed", "gaps in walls, taken as doors", line)
    for room, suite, count in zip(floor.rooms, suites.rooms, suites.entries, strict=True):
        kind = next((kind for kind, own in kinds.items() if _share(room, own) > 0.5), None)
        layer = DEAD_ENDS if count == 1 and room.area <= LARGEST_DEAD_END_M2 else OTHER_ROOMS
        found[suite].append(Item(room, layer, role="rooms", attributes={"kind": kind} if kind else {}))
    return found.pop(IN_USE), [suite for suite in found.values() if with_role(suite, "rooms")]


def _open_edges(
    outside: list[Polygon], edges: marks.Edges, widest_m: float, notes: Notes
) -> list[LineString]:
    """Where painted floor meets the outside with no wall between."""
    lines = [line for sea in outside for line, _ in edges.touching(sea)]
    for line in lines:
        if line.length > widest_m:
            notes.add(
                "problems", "floor open to the outside over more than `opening_m`, taken as walled", line
            )
    return [line for line in lines if line.length <= widest_m]


def _gap_exits(
    gaps: list[LineString], surface: Surface, mapping: MappingSpec, widest_m: float, notes: Notes
) -> list[Item]:
    is_marked = bool(mapping.colours and (mapping.colours.exits or mapping.colours.craft))
    if (mapping.outer_doors or ("wall" if is_marked else "exit")) == "wall":
        for gap in gaps:
            notes.add("assumed", "gaps in the outer wall, taken as wall; `outer_doors: exit` opens them", gap)
        return []
    for gap in gaps:
        if gap.length > widest_m:
            text = "openings in the outer wall wider than `opening_m`, taken as exits; check the scale"
            notes.add("problems", text, gap)
        elif shapely.dwithin(surface.forced_doorways, gap.centroid, 0.5).any():
            notes.add("problems", "exits with a swing and lines across them, which may be windows", gap)
        elif gap.length < NARROWEST_SURE_EXIT_M:
            notes.add("problems", "narrow exits, which may be only breaks in a line", gap)
        elif len(surface.hinges) >= FEWEST_SWINGS and not surface.has_hinge_at(gap):
            notes.add("problems", "exits with no swing where other doors have one, which may be windows", gap)
    return [Item(gap, "exits", role="exits", reason="it is a gap in the outer wall") for gap in gaps]


def _note_exits_amid(rooms: list[Polygon], exits: list[Item], notes: Notes) -> None:
    """A corridor that is left unpainted is one with the paper outside."""
    middle = shapely.GeometryCollection(rooms).convex_hull.buffer(-DEEPEST_PORCH_M)
    for item in exits:
        if middle.intersects(item.geometry):
            text = "exits onto unpainted paper amid the plan; if that is floor, paint it"
            notes.add("problems", text, item.geometry)


def _share(room: Polygon, patches: list[Polygon]) -> float:
    return sum(room.intersection(patch).area for patch in patches if patch.intersects(room)) / room.area


def part_at_colours(floor: Floor, marks: list[Polygon], step_m: float) -> None:
    """So that a station painted on a deck is a space of its own, open on every free side."""
    reach = 2 * tolerance_m(step_m)
    for mark in (outline(mark, step_m) for mark in marks if mark.area >= SMALLEST_PART_M2):
        for room in [floor.rooms[hit] for hit in tree_of(floor.rooms).query(mark, "intersects")]:
            if SMALLEST_PART_M2 <= room.intersection(mark).area < WHOLE_SHARE * room.area:
                # Strips between the paint and a wall, too narrow to stand in, go with the paint.
                rest = room.difference(mark).buffer(-NARROWEST_GAP_M / 2, join_style="mitre")
                rest = rest.buffer(NARROWEST_GAP_M / 2 + reach, join_style="mitre").difference(mark)
                _part(floor, room, rest)


def _part(floor: Floor, room: Polygon, knife: shapely.Geometry) -> None:
    one, other = (
        polygons_in(cut(room, knife, grid_size=_GRID_M)) for cut in (shapely.intersection, shapely.difference)
    )
    seams = (
        shapely.MultiPolygon(one).boundary.intersection(shapely.MultiPolygon(other).boundary)
        if one and other
        else None
    )
    straight = shapely.simplify(shapely.line_merge(shapely.MultiLineString(lines_in(seams))), 1e-3)
    sides: list[LineString] = list(shapely.linestrings(segments(lines_in(straight))))
    floor.doors += [side for side in sides if side.length > NARROWEST_GAP_M + 0.005]
    parts = list(shapely.set_precision(one + other, 0))
    floor.rooms = [each for each in floor.rooms if each is not room] + parts
