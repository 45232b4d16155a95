"""Make one deck's doors, exits and boarding lines fit its rooms."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import frame, is_straight, lines_in, long_axis, segments, tree_of, unit
from evacsim.drawings.items import GAP, WINDOW, Item
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.craft import CRAFT_REACH_M
from evacsim.drawings.recognising.doors.exits import ExitRules, is_named_door
from evacsim.drawings.recognising.doors.open_edges import open_edges, wall_tree
from evacsim.drawings.recognising.doors.seating import Floors, Stretch, distance_to_edge
from evacsim.drawings.recognising.doors.symbols import WIDEST_BLOCK_M
from evacsim.drawings.recognising.rooms.bodies import THICKEST_WALL_M
from evacsim.drawings.recognising.rooms.room import Room
from evacsim.ship.dimensions import NARROWEST_GAP_M

# All engineering judgement.
EXIT_AREA_REACH_M = 0.5
NARROWEST_EXIT_AREA_M = 0.8
# An exit in open floor stands in a slot this deep.
SLOT_M = 0.05


class Doorways:
    """Collects a deck's doors, exits and craft, as items whose lines lie on the edges of the rooms."""

    def __init__(self, floors: Floors, rules: ExitRules, notes: Notes) -> None:
        self.floors, self.rules, self.notes = floors, rules, notes
        self.items: list[Item] = []
        self.guessed_exits: list[LineString] = []
        self._through_thick_walls = Floors(floors.rooms, max(floors.reach_m, THICKEST_WALL_M))
        self._lines_of: dict[Room, list[LineString]] = {}

    def add_door(self, item: Item) -> None:
        line, what = item.geometry, "gaps in walls" if item.symbol == GAP else "doors"
        floors = self.floors
        pair = _facing_rooms(sides := floors.stretches(line))
        if item.symbol == WINDOW and not (pair and is_named_door(item)):
            self.notes.add("assumed", "openings with three or more lines, taken as windows", line)
            return
        if not self._is_wide_enough(line, what):
            return
        if not pair and item.symbol != GAP:
            floors = self._through_thick_walls
            pair = _facing_rooms(floors.stretches(line))
            sides = sides or floors.stretches(line)
        if pair:
            self._add_inner_door(item, what, floors, *pair)
        elif side := _outer_side(sides):
            self._add_outer_door(item, what, side)
        elif item.symbol != GAP and not self.rules.is_at_a_void(line):
            self.notes.add("problems", "doors that are not between two rooms, left out", line)

    def _add_inner_door(self, item: Item, what: str, floors: Floors, right: Stretch, left: Stretch) -> None:
        if self._is_taken(item, item.geometry, right.room, left.room, reach_m=floors.reach_m):
            return
        seat = floors.join(item.geometry, right, left)
        if self._keep(item, seat, what, right.room, left.room):
            if item.symbol == GAP:
                self.notes.add("assumed", "gaps in walls, taken as doors", seat)
            elif left.start_m - right.end_m > 0.01:
                self.notes.add("repaired", "doors carried through the thickness of their wall", seat)

    def _add_outer_door(self, item: Item, what: str, side: Stretch) -> None:
        line = item.geometry
        if self.rules.is_at_a_void(line):
            self.notes.add("left_out", "doors of lifts and shafts", line)
        elif objection := self.rules.objection(item, _way_out(line, side)):
            self.notes.add("problems", f"{objection}, taken as wall", line)
        elif self._keep(self.rules.as_exit(item), self.floors.edge(line, side), what, side.room):
            if doubt := self.rules.doubt(item):
                self.notes.add("problems", doubt, line)
            self.notes.add("assumed", f"{what.split()[0]} in the outer wall, taken as exits", line)
            self.guessed_exits.append(self.items[-1].geometry)

    def add_exit(self, item: Item) -> None:
        if not self._is_wide_enough(item.geometry, "exits"):
            return
        sides = self.floors.stretches(item.geometry)
        if side := _outer_side(sides):
            self._keep(item, self.floors.edge(item.geometry, side), "exits", side.room)
        else:
            self._add_free_exit(item, item.geometry)

    def add_exit_area(self, item: Item, area: shapely.Polygon) -> None:
        """JuPedSim removes whoever enters an area. Here an exit is a line, and its width limits the flow."""
        if found := self._wall_beside(area, EXIT_AREA_REACH_M):
            if self._keep(item, found[0], "exits", found[1]):
                text = f"exit areas by a wall, made an exit {found[0].length:.2f} m wide in that wall"
                self.notes.add("assumed", text, found[0])
            return
        ends, along, _ = frame(long_axis(area)[0])
        half = max(NARROWEST_EXIT_AREA_M, float(np.hypot(*(ends[1] - ends[0])))) / 2 * along
        self._add_free_exit(item, LineString([ends.mean(axis=0) - half, ends.mean(axis=0) + half]))

    def add_craft(self, item: Item) -> None:
        """Drawn as its boarding line, or as its own outline beside the deck's edge."""
        if isinstance(item.geometry, shapely.Polygon):
            if found := self._wall_beside(item.geometry, CRAFT_REACH_M):
                self.notes.add(
                    "assumed", "craft drawn in outline, boarded along the deck edge beside them", found[0]
                )
        elif len({s.room for s in self.floors.stretches(item.geometry) if distance_to_edge(s) < SLOT_M}) > 1:
            self.notes.add("problems", "craft between two rooms, left out", item.geometry)
            return
        else:
            found = self.floors.nearest_edge(item.geometry)
        if found:
            self._keep(item, found[0], "craft", found[1])
        else:
            self.notes.add("problems", "craft that are at no edge of a floor, left out", item.geometry)

    def open_up(self, rooms: list[Room], walls: list[LineString]) -> None:
        """Join outlined rooms to their neighbours wherever no wall stands."""
        if not rooms:
            return
        floors, lines = tree_of(room.floor for room in self.floors.rooms), wall_tree(walls)
        doors = tree_of(item.geometry for item in self.items if item.symbol != GAP)
        found = [
            (room, line, self.floors.rooms[other])
            for room in rooms
            for line, other in open_edges(room, floors, lines, self.floors.reach_m)
        ]
        for room, line, other in sorted(found, key=lambda edge: -edge[1].length):
            edge = Item(line, room.layer, role="doors", symbol=GAP)
            if room is other or self._is_beside_a_door(line, doors, room, other):
                continue
            if pair := _facing_rooms(self.floors.stretches(line)):
                self._add_inner_door(edge, "open edges of rooms", self.floors, *pair)

    def _is_beside_a_door(self, line: LineString, doors: shapely.STRtree, *rooms: Room) -> bool:
        """A door is drawn in this edge, so the rest of it is a wall that is not drawn, such as glass."""
        ends, along, _ = frame(line)
        longer = LineString([ends[0] - WIDEST_BLOCK_M * along, ends[1] + WIDEST_BLOCK_M * along])
        near = doors.geometries[
            doors.query(longer.buffer(self.floors.reach_m / 2, cap_style="flat"), "covers")
        ]
        own = [door for door in near if all(door in self._lines_of.get(room, []) for room in rooms)]
        if own and line.length > self.rules.widest_gap_m + sum(d.length for d in own if d.dwithin(line, 0.3)):
            self.notes.add("assumed", "edges of rooms that have a door but no wall, taken as wall", line)
        return bool(own)

    def _add_free_exit(self, item: Item, line: LineString) -> None:
        if len({side.room for side in self.floors.stretches(line)}) > 1:
            # A fire exit into a corridor is no way off the ship, and would end the evacuation early.
            text = "exits between two rooms, taken as doors; if one is the outside, remove the lines round it"
            self.notes.add("problems", text, line)
            self.add_door(replace(item, geometry=line, role="doors"))
            return
        ends, _, normal = frame(line)
        slot, count = line.buffer(SLOT_M / 2, cap_style="flat"), 0
        for sign in (1, -1):
            face = LineString(ends + sign * SLOT_M / 2 * normal)
            if room := self.floors.at(shapely.Point(ends.mean(axis=0) + sign * self.floors.reach_m * normal)):
                room.block([slot])
                if seated := self.floors.nearest_edge(face):
                    count += self._keep(item, seated[0], "exits", seated[1])
        if count:
            text = f"exits amid the floor, made a thin obstacle with {line.length:.2f} m of exit on each side"
            self.notes.add("assumed", text, line)
        else:
            self.notes.add("problems", "exits that are on no floor, left out", line)

    def _wall_beside(self, area: shapely.Polygon, reach_m: float) -> tuple[LineString, Room] | None:
        """The stretch of outer wall that an area stands at: the end of a corridor, or else the longest."""
        options = []
        for room in self.floors.near(area, reach_m):
            for first, last in segments(lines_in(shapely.boundary(room.outline))):
                along, length = unit(last - first), float(np.hypot(*(last - first)))
                shares = ((shapely.get_coordinates(area) - first) @ along).clip(0, length)
                line = LineString([first + shares.min() * along, first + shares.max() * along])
                if line.length >= NARROWEST_GAP_M and area.distance(line.centroid) <= reach_m:
                    side = _outer_side(self.floors.stretches(line))
                    if side and distance_to_edge(side) < SLOT_M:
                        options.append(((line.length > length - 2 * reach_m, line.length), line))
        return self.floors.nearest_edge(max(options, key=lambda option: option[0])[1]) if options else None

    def _is_wide_enough(self, line: LineString, what: str) -> bool:
        if line.length < NARROWEST_GAP_M - 1e-6:
            self.notes.add("problems", f"{what} narrower than {NARROWEST_GAP_M} m, left out", line)
        return bool(line.length >= NARROWEST_GAP_M - 1e-6)

    def _is_taken(self, item: Item, line: LineString, *rooms: Room, reach_m: float) -> bool:
        """Whether all the rooms already have a doorway on this stretch of wall."""
        for other in min((self._lines_of.get(room, []) for room in rooms), key=len):
            if not (other.dwithin(line, reach_m) and all(other in self._lines_of[room] for room in rooms)):
                continue
            stretch = line.buffer(reach_m, cap_style="flat")
            if abs(frame(other)[1] @ frame(line)[1]) > 0.9 and stretch.intersection(other).length > 0.1:
                if item.symbol != GAP:
                    self.notes.add("repaired", "doors drawn twice, taken once", line)
                return True
        return False

    def _keep(self, item: Item, seat: LineString | None, what: str, *rooms: Room) -> bool:
        if seat is None:
            self.notes.add("problems", f"{what} that do not fit their wall, left out", item.geometry)
            return False
        if not self._is_wide_enough(seat, what) or self._is_taken(item, seat, *rooms, reach_m=SLOT_M / 2):
            return False
        if is_straight(item.geometry) and seat.length < item.geometry.length - SLOT_M:
            self.notes.add("repaired", f"{what} wider than their wall, shortened to fit", seat)
        for room in rooms:
            room.is_entered = True
            self._lines_of.setdefault(room, []).append(seat)
        self.items.append(replace(item, geometry=seat))
        return True


def _outer_side(sides: list[Stretch]) -> Stretch | None:
    """The one floor beside a line, if it ends there."""
    return sides[0] if len(sides) == 1 and np.isfinite(distance_to_edge(sides[0])) else None


def _facing_rooms(sides: list[Stretch]) -> tuple[Stretch, Stretch] | None:
    pairs = [(right, left) for right, left in pairwise(sides) if right.room is not left.room]
    return min(pairs, key=lambda pair: abs(pair[0].end_m + pair[1].start_m), default=None)


def _way_out(line: LineString, side: Stretch) -> LineString:
    """From the edge of the floor through the thickest wall."""
    ends, _, normal = frame(line)
    is_leftward = abs(side.end_m) < abs(side.start_m)
    start = ends.mean(axis=0) + (side.end_m if is_leftward else side.start_m) * normal
    return LineString([start, start + (1 if is_leftward else -1) * (THICKEST_WALL_M + SLOT_M) * normal])
