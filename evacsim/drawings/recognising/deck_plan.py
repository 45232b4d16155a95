"""One deck while it is being imported."""

from dataclasses import dataclass, field, replace

import shapely

from evacsim.drawings.geometry import as_polygon, is_closed, is_straight, long_axis, polygons_in, tidy
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import DrawnDeckSpec, MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.placement import Placement
from evacsim.drawings.recognising.decks.sheets import Sheet
from evacsim.drawings.recognising.doors.doorways import GAP_LAYER, Doorways
from evacsim.drawings.recognising.doors.seating import Floors
from evacsim.drawings.recognising.doors.symbols import THICKEST_SYMBOL_M, find_openings
from evacsim.drawings.recognising.doors.wall_swings import with_swings_as_doors
from evacsim.drawings.recognising.rooms.finding import find_rooms, wall_lines
from evacsim.drawings.recognising.rooms.hull_walls import hull_as_walls
from evacsim.drawings.recognising.rooms.open_outlines import close_outlines
from evacsim.drawings.recognising.rooms.room import Room, block_rooms, in_one_piece
from evacsim.drawings.vocabulary import space_kind_of

# Beyond a wall's thickness, for doors drawn a little off it.
_SLACK_M = 0.05
_PLAN_SPACING_M = 2.0


@dataclass(eq=False)
class DeckPlan:
    deck: DrawnDeckSpec
    items: list[Item]
    mapping: MappingSpec
    notes: Notes
    placement: Placement
    rooms: list[Room] = field(default_factory=list)
    openings: list[Item] = field(default_factory=list)  # doors and exits, as drawn
    exit_areas: list[Item] = field(default_factory=list)
    fittings: list[Item] = field(default_factory=list)  # doors, exits and craft, on the rooms' edges

    @classmethod
    def of(cls, sheet: Sheet, hull: list[Item], mapping: MappingSpec, notes: Notes) -> "DeckPlan":
        plan = cls(sheet.deck, sheet.items, mapping, notes.on_deck(sheet.deck.id), sheet.placement)
        plan.items = close_outlines(plan.items, mapping, plan.notes)
        plan.items = with_swings_as_doors(plan.items, plan.notes)
        plan.items += hull_as_walls(plan.items, hull, mapping, plan.notes)
        exits = with_role(plan.items, "exits")
        plan.exit_areas = [item for item in exits if is_closed(item) and not item.arcs and not item.insertion]
        is_area = set(map(id, plan.exit_areas))
        walls = wall_lines(plan.items)
        plan.openings = find_openings([item for item in exits if id(item) not in is_area], walls, plan.notes)
        plan.openings += find_openings(with_role(plan.items, "doors"), walls, plan.notes)
        closing = [item.geometry for item in plan.openings + with_role(plan.items, "craft")]
        closing += [
            axis
            for axis, width in map(long_axis, (i.geometry for i in plan.exit_areas))
            if width < THICKEST_SYMBOL_M and not plan._has_outlines
        ]
        closing = [line for line in closing if is_straight(line) and line.length]
        plan.rooms, gaps = find_rooms(plan.items, closing, mapping, plan.notes)
        plan.openings += [Item(gap, GAP_LAYER, role="doors") for gap in gaps]
        return plan

    @property
    def _has_outlines(self) -> bool:
        return any(map(is_closed, with_role(self.items, "rooms")))

    def floors(self) -> Floors:
        return Floors(self.rooms, self.mapping.wall_m + _SLACK_M)

    def cut(self, wells: list[shapely.Polygon]) -> None:
        if any(block_rooms(self.rooms, wells)):
            self.rooms = in_one_piece(self.rooms, self.notes, under_stairs=True)

    def fit_doors(self, *, outer_doors_are_exits: bool) -> None:
        doorways = Doorways(self.floors(), self.notes)
        for item in self.exit_areas:
            for area in tidy(as_polygon(item)) or [item.geometry.buffer(_SLACK_M)]:
                doorways.add_exit_area(item, area)
        for item in self._craft():
            doorways.add_craft(item)
        for item in self.openings:
            if item.role == "exits":
                doorways.add_exit(item)
            else:
                doorways.add_door(item, outer_doors_are_exits=outer_doors_are_exits)
        for room in self.rooms:
            if not room.is_entered and space_kind_of(room.layer) == "assembly":
                doorways.open_up(room, [item.geometry for item in with_role(self.items, "walls")])
        self.fittings = doorways.items
        self.rooms = in_one_piece(self.rooms, self.notes)

    def note_separate_plans(self) -> None:
        """Decks drawn side by side look like one deck in several parts."""
        if self.deck.window or any("id" in room.attributes for room in self.rooms):
            return
        halos = [room.outline.envelope.buffer(_PLAN_SPACING_M / 2) for room in self.rooms]
        parts = polygons_in(shapely.union_all(halos))
        for part in parts if len(parts) > 1 else []:
            text = "separate plans on one deck; if they are decks, give each a `window` in a mapping"
            self.notes.add("problems", text, part)

    def _craft(self) -> list[Item]:
        """Each lone straight line, and the outline of each cluster of other lines."""
        items = with_role(self.items, "craft")
        described = [item for item in items if "id" in item.attributes and is_straight(item.geometry)]
        items = [item for item in items if item not in described]
        shapes = (item.geometry.convex_hull.buffer(0.01) for item in items)
        found = []
        for cluster in polygons_in(shapely.union_all(list(shapes))):
            own = [item for item in items if cluster.intersects(item.geometry)]
            is_line = len(own) == 1 and is_straight(own[0].geometry)
            outline = shapely.GeometryCollection([item.geometry for item in own]).convex_hull
            found.append(own[0] if is_line else replace(own[0], geometry=outline))
        return described + sorted(found, key=lambda item: item.geometry.bounds)
