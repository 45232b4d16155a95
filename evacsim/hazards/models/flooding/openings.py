"""The breaches, doors and stairs that water passes through, cut into upright strips."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
import shapely

from evacsim.files.errors import Place, suggest
from evacsim.hazards.models.flooding.flow import OPENING, STRIP
from evacsim.hazards.models.flooding.rooms import FloodRooms
from evacsim.hazards.models.flooding.schema import BreachSpec, FloodDoorSpec, ModelSpec
from evacsim.hazards.models.rooms.door_states import OPEN, SHUT, WIDEST_FIRE_DOOR_M, Timing, settings_by_id
from evacsim.hazards.water.field import UsualDoors
from evacsim.ship.dimensions import EDGE_TOLERANCE_M
from evacsim.ship.ship import Ship
from evacsim.ship.surfaces import OFF_SHIP, Portal

WIDEST_STRIP_M = 0.5
# A hole that has only an area is a slot of this height, so that its flow has no jump.
SLOT_M = 0.01
NO_PORTAL = -1


class Openings:
    """All that water can flow through, breaches first in `table`. `locate` finds a key of `hazards.flood`."""

    def __init__(
        self,
        breaches: list[BreachSpec],
        spec: ModelSpec,
        ship: Ship,
        rooms: FloodRooms,
        locate: Callable[..., Place],
    ) -> None:
        self._spec, self._ship, self._rooms = spec, ship, rooms
        self._rows: list[tuple[float, ...]] = []
        self._strips: list[tuple[float, ...]] = []
        for number, breach in enumerate(breaches):
            self._add_breach(breach, partial(locate, "breaches", number))
        settings = settings_by_id(spec.doors, ship, partial(locate, "model"))
        self._tight = {door.id for door in ship.layout.doors if door.kind == "watertight"}
        is_shut = UsualDoors(ship).shut(0)
        for index, portal in enumerate(ship.portals):
            if portal.kind in ("door", "exit", "head"):
                self._add_portal(index, portal, settings.get(portal.id, FloodDoorSpec()), is_shut[index])
        self.table, self.strips = np.array(self._rows, OPENING), np.array(self._strips, STRIP)

    def _add_breach(self, breach: BreachSpec, locate: Callable[..., Place]) -> None:
        ship, rooms, name = self._ship, self._rooms, breach.space
        if name not in ship.space_index:
            raise locate("space").error(f"the layout has no space '{name}'", suggest(name, ship.space_index))
        space = ship.space_index[name]
        if rooms.of_space[space] == rooms.sea:
            raise locate("space").error(f"'{name}' is in the open air", "Breach an enclosed space.")
        outline, floor_z = rooms.outlines[space], ship.layout.spaces[space].deck.z
        if breach.line:
            assert breach.bottom is not None and breach.top is not None
            shape, bottom, top = shapely.LineString(breach.line), breach.bottom, breach.top
        else:
            shape = shapely.Point(breach.at) if breach.at else outline.centroid
            bottom = top = floor_z if breach.z is None else breach.z
        if (breach.line or breach.at) and not outline.buffer(2 * EDGE_TOLERANCE_M).covers(shape):
            raise locate("line" if breach.line else "at").error(
                f"the breach is not within '{name}' in plan",
                "Put it on the space's own wall, and give each space that the damage opens its own breach.",
            )
        ceiling_z = floor_z + rooms.height_m[space]
        if bottom < floor_z - 1e-6 or top > ceiling_z + 1e-6:
            raise locate().error(
                f"the breach reaches beyond '{name}', which lies from z = {floor_z:g} to {ceiling_z:g} m",
                "Give heights as the layout's z, and only the part of the hole that opens this space.",
            )
        area_m2 = breach.area or shape.length * (top - bottom)
        self._add(
            (rooms.of_space[space], rooms.sea, NO_PORTAL),
            (shape, bottom, max(top - bottom, SLOT_M), area_m2, breach.discharge or self._spec.discharge),
            Timing(breach.opens_at, math.inf),
            (0.0, 0.0, math.inf),
        )

    def _add_portal(self, index: int, portal: Portal, stated: FloodDoorSpec, is_usually_shut: bool) -> None:
        spec, rooms, spaces = self._spec, self._rooms, (portal.left, portal.right)
        is_tight = portal.id in self._tight
        if portal.kind == "head":
            flight = self._ship.surfaces[max(spaces)]
            spaces, is_tight = (flight.below, flight.above), any(portal.closure)
        is_tight = is_tight if stated.watertight is None else stated.watertight
        timing = stated.timing(SHUT if is_usually_shut or is_tight else OPEN)
        sides = [space for space in spaces[portal.kind == "head" :] if space != OFF_SHIP]
        headroom_m = min(rooms.height_m[space] for space in sides)
        is_gap = portal.kind == "door" and portal.line.length > WIDEST_FIRE_DOOR_M and timing == OPEN
        height_m = min(stated.height or (headroom_m if is_gap else spec.door_height), headroom_m)
        area_m2, z = portal.line.length * height_m, self._ship.surfaces[sides[0]].z
        leak_m2 = (0.0 if is_tight else spec.door_leak_m2) if stated.leak_m2 is None else stated.leak_m2
        collapse_m = stated.collapse_head or (math.inf if is_tight else spec.collapse_head)
        self._add(
            (rooms.beside(spaces[0]), rooms.beside(spaces[1]), index),
            (portal.line, z, height_m, area_m2, spec.discharge),
            timing,
            (stated.closing_s, min(leak_m2 / area_m2, 1), collapse_m),
        )

    def _add(
        self,
        ends: tuple[int, int, int],
        hole: tuple[shapely.Geometry, float, float, float, float],
        timing: Timing,
        leaf: tuple[float, float, float],
    ) -> None:
        """The tuples follow the fields of OPENING."""
        shape, z, height_m, area_m2, discharge = hole
        first, last = shapely.get_coordinates(shape)[[0, -1]]
        count, start = max(math.ceil(shape.length / WIDEST_STRIP_M - 1e-6), 1), len(self._strips)
        self._strips += [(*(first + (last - first) * (n + 0.5) / count), z) for n in range(count)]
        size = (start, start + count, height_m, discharge * area_m2 / count)
        self._rows.append((*ends, *size, *timing, *leaf, math.inf))
