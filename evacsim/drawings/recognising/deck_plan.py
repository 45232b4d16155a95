"""One deck while it is being imported."""

import math
from dataclasses import dataclass, field, replace

import shapely

from evacsim.drawings.corrections.gaps import with_gaps_closed
from evacsim.drawings.geometry import as_polygon, is_closed, is_straight, long_axis, tidy
from evacsim.drawings.items import GAP, SHUT_ROLE, WINDOW, Item, with_role
from evacsim.drawings.mapping import DrawnDeckSpec, MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.placement import Placement
from evacsim.drawings.recognising.craft import at_their_doors, find_craft, with_labelled_craft
from evacsim.drawings.recognising.decks.sheets import Sheet
from evacsim.drawings.recognising.doors.doorways import Doorways
from evacsim.drawings.recognising.doors.exits import ExitRules
from evacsim.drawings.recognising.doors.loose_symbols import with_pieces_as_swings, with_triangles_as_doors
from evacsim.drawings.recognising.doors.open_edges import are_walled
from evacsim.drawings.recognising.doors.seating import Floors, is_passable, on_edges
from evacsim.drawings.recognising.doors.symbols import THICKEST_SYMBOL_M, find_openings
from evacsim.drawings.recognising.doors.wall_swings import with_swings_as_doors
from evacsim.drawings.recognising.doors.windows import with_windows_as_walls
from evacsim.drawings.recognising.layers import overlays
from evacsim.drawings.recognising.layers.dimensions import without_dimensions
from evacsim.drawings.recognising.layers.roles import DECK_ROLE
from evacsim.drawings.recognising.layers.settling import settle_roles
from evacsim.drawings.recognising.rooms import shaping
from evacsim.drawings.recognising.rooms.finding import Ground, find_rooms, thickest_wall, wall_lines
from evacsim.drawings.recognising.rooms.hull_walls import hull_as_walls
from evacsim.drawings.recognising.rooms.open_outlines import close_outlines
from evacsim.drawings.recognising.rooms.room import Room, block_rooms, in_one_piece
from evacsim.drawings.recognising.rooms.voids import with_crosses_as_voids
from evacsim.drawings.recognising.stairs.treads.finding import with_treads_as_stairs
from evacsim.drawings.vocabulary import space_kind_of

# Beyond a wall's thickness, for doors drawn a little off it.
_SLACK_M = 0.05


@dataclass(eq=False)
class DeckPlan:
    """A deck's rooms and openings, from the lines of its sheet to their places in the layout."""

    deck: DrawnDeckSpec
    items: list[Item]
    mapping: MappingSpec
    notes: Notes
    placement: Placement
    is_traced: bool = False
    is_complete: bool = False  # an export or a traced picture: its outlines are all the floor there is
    ground: Ground = field(default_factory=Ground)
    rooms: list[Room] = field(default_factory=list)
    openings: list[Item] = field(default_factory=list)  # doors and exits, as drawn
    exit_areas: list[Item] = field(default_factory=list)
    fittings: list[Item] = field(default_factory=list)  # doors, exits and craft, on the rooms' edges
    wells: list[shapely.Polygon] = field(default_factory=list)  # what stairs have taken out of the floor
    guessed_exits: list[shapely.LineString] = field(default_factory=list)

    @classmethod
    def of(cls, sheet: Sheet, hull: list[Item], mapping: MappingSpec, notes: Notes) -> "DeckPlan":
        plan = cls(sheet.deck, sheet.items, mapping, notes.on_deck(sheet.deck.id), sheet.placement)
        plan.is_traced = all(drawing.pixels is not None for drawing, _ in sheet.sources) and bool(
            sheet.sources
        )
        plan.is_complete = plan.is_traced or any(item.role == DECK_ROLE for item in sheet.items)
        plan.items = with_treads_as_stairs(plan.items, plan.notes)
        plan._settle_items(hull)
        plan._find_openings()
        plan._find_rooms()
        return plan

    def _settle_items(self, hull: list[Item]) -> None:
        items = with_crosses_as_voids(with_labelled_craft(self.items, self.notes), self.notes)
        items = with_swings_as_doors(with_pieces_as_swings(items), self.notes)
        items = with_triangles_as_doors(items, self.notes)
        items = overlays.without_dashed_lines(without_dimensions(items, self.notes), self.notes)
        items = overlays.without_floor_finishes(settle_roles(items, self.notes), self.notes)
        items = overlays.without_door_tags(items, self.notes)
        items = close_outlines(items, self.mapping, self.notes)
        items = with_windows_as_walls(items, wall_lines(items))
        self.items = with_gaps_closed(items + hull_as_walls(items, hull, self.mapping, self.notes))

    def _find_openings(self) -> None:
        exits, walls = with_role(self.items, "exits"), wall_lines(self.items)
        self.exit_areas = [item for item in exits if is_closed(item) and not item.arcs and not item.insertion]
        is_area = set(map(id, self.exit_areas))
        self.openings = find_openings([item for item in exits if id(item) not in is_area], walls, self.notes)
        doors = with_role(self.items, "doors")
        self.openings += doors if self.is_traced else find_openings(doors, walls, self.notes)

    def _find_rooms(self) -> None:
        closing = [item.geometry for item in self.openings + with_role(self.items, "craft")]
        closing += [
            axis
            for axis, width in map(long_axis, (i.geometry for i in self.exit_areas))
            if width < THICKEST_SYMBOL_M and not self._has_outlines
        ]
        closing = [line for line in closing if is_straight(line) and line.length]
        if "wall_m" not in self.mapping.model_fields_set and not self._has_outlines:
            wall_m = round(thickest_wall(self.items, closing, self.mapping) + 0.02, 2)
            if wall_m > self.mapping.wall_m + 0.02:
                self.notes.add("assumed", f"the walls of deck '{self.deck.id}' are up to {wall_m:g} m thick")
                self.mapping = self.mapping.model_copy(update={"wall_m": wall_m})
        rooms, gaps, self.ground = find_rooms(
            self.items, closing, self.mapping, self.notes, is_complete=self.is_complete
        )
        self.ground.omitted += [item.geometry for item in with_role(self.items, SHUT_ROLE)]
        windows = [item.geometry for item in with_role(self.items, "windows")]
        for gap in gaps:  # A window's sill may stand beside its gap.
            if not shapely.dwithin(windows, gap.centroid, self.mapping.wall_m).any():
                self.openings.append(Item(gap, "", role="doors", symbol=GAP))
        for room in rooms:
            self._add_shaped(room)

    def _add_shaped(self, room: Room) -> None:
        if "id" in room.attributes and self.is_complete:
            self.rooms.append(room)
            return
        solid = shaping.without_wall_cavities(room)
        for part in (part for each in solid for part in shaping.split_at_necks(each)):
            parts, lines = shaping.with_few_corners(
                part, [item.geometry for item in self.openings], self.notes
            )
            self.rooms += parts
            self.openings += [Item(line, "", role="doors", symbol=GAP) for line in lines]

    @property
    def _has_outlines(self) -> bool:
        return any(map(is_closed, with_role(self.items, "rooms")))

    def floors(self) -> Floors:
        return Floors(self.rooms, self.mapping.wall_m + _SLACK_M)

    def cut(self, wells: list[shapely.Polygon]) -> None:
        self.wells += wells
        near = [room for room in self.rooms if shapely.intersects(room.outline, wells).any()]
        if any(block_rooms(near, wells)):
            parts = {room: in_one_piece([room], self.notes, under_stairs=True) for room in near}
            self.rooms = [part for room in self.rooms for part in parts.get(room, [room])]

    def fit_doors(self, *, has_other_way_out: bool) -> None:
        if self.wells and not self.is_complete:
            self._split_beside_stairs()
        rules = ExitRules(self.ground, self.items, self.openings, self.mapping, has_other_way_out)
        doorways = Doorways(self.floors(), rules, self.notes)
        for item in self.exit_areas:
            for area in tidy(as_polygon(item)) or [item.geometry.buffer(_SLACK_M)]:
                doorways.add_exit_area(item, area)
        craft, openings = at_their_doors(find_craft(self.items), self.openings, self.floors())
        for item in craft:
            doorways.add_craft(item)
        for item in openings:
            if item.role == "exits":
                doorways.add_exit(item)
            else:
                doorways.add_door(item)
        self._open_up(doorways)
        self.fittings, self.guessed_exits = doorways.items, doorways.guessed_exits
        for sign in rules.unanswered_signs(self.fittings):
            self.notes.add("problems", "signs for an exit at which no door or exit is found", sign)
        shaping.part_overlaps(self.rooms, self.notes)
        self.rooms = in_one_piece(self.rooms, self.notes)

    def _split_beside_stairs(self) -> None:
        """Two rooms seem one if both reach a stair, until its well is cut."""
        floors = self.floors()
        doors = [item.geometry for item in self.openings if item.role == "doors" and item.symbol != WINDOW]
        amid = [door for door in doors if [s[:2] for s in floors.stretches(door)] == [(-math.inf, math.inf)]]
        self.rooms = shaping.split_at_doors(self.rooms, amid, self.mapping.gap_m)

    def _open_up(self, doorways: Doorways) -> None:
        walls = wall_lines(with_role(self.items, "walls"))
        outlined = [room for room in self.rooms if room.is_outlined and not self.is_complete]
        stations = [
            room for room in outlined if not room.is_entered and space_kind_of(room.layer) == "assembly"
        ]
        doorways.open_up(stations, walls)
        for room in (room for room in stations if room.is_entered):
            self.notes.add(
                "assumed", "stations with no walls or doors, open on every free side", room.outline
            )
        if are_walled(outlined, walls, self.ground.outline):
            doorways.open_up(outlined, walls)

    def keep_only(self, rooms: list[Room]) -> None:
        """Drop the other rooms, and the doors, exits and craft that no longer lie on the edges they need."""
        gone = Floors(list(set(self.rooms) - set(rooms)), _SLACK_M)
        self.rooms = rooms
        floors, kept = self.floors(), []
        for item in self.fittings:
            sides = floors.along(item.geometry)
            line = (
                on_edges(item.geometry, sides) if len(sides) == (2 if item.role == "doors" else 1) else None
            )
            if "id" in item.attributes and self.is_complete and not gone.along(item.geometry):
                kept.append(item)
            elif line and is_passable(line, sides):
                kept.append(replace(item, geometry=line))
            elif line or not gone.along(item.geometry):
                why = "walls or furniture block" if line else "do not fit their wall"
                self.notes.add("problems", f"{item.role} that {why}, left out", item.geometry)
        self.fittings = kept
