"""The volumes that the flooding model fills: one for each enclosed space."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
import shapely

from evacsim.files.errors import Place
from evacsim.hazards.models.flooding.schema import PERMEABILITY, ModelSpec
from evacsim.hazards.models.rooms.outlines import air_outlines
from evacsim.hazards.water.basins import Basins, Floor, ceiling_m
from evacsim.ship.selection import select_spaces
from evacsim.ship.ship import Ship
from evacsim.ship.surfaces import OFF_SHIP, Surface


class FloodRooms:
    """The ship's spaces as rooms that hold water.

    Furniture counts as volume, since permeability allows for it. Open decks are part of the sea.
    The sea is numbered after the rooms. A stair's well belongs to the room at its foot.
    """

    def __init__(self, spec: ModelSpec, ship: Ship, locate: Callable[..., Place]) -> None:
        layout, spaces = ship.layout, ship.layout.spaces
        is_open = np.array([space.kind == "open" for space in spaces])
        if spec.open_air:
            is_open[select_spaces(spec.open_air, layout, locate("open_air"))] = True
        self.spaces = np.flatnonzero(~is_open)
        self.sea = len(self.spaces)
        self.of_space = np.where(is_open, self.sea, np.cumsum(~is_open) - 1)
        self.outlines = air_outlines(ship)[0]
        self.height_m = np.array([ceiling_m(space, layout) for space in spaces])
        self.is_guessed = np.array([space.deck.height is None for space in spaces]) & ~is_open
        self._flights: dict[int, list[Surface]] = defaultdict(list)
        for flight in ship.surfaces[len(spaces) :]:
            self._flights[flight.below].append(flight)
        self._z = [space.deck.z for space in spaces]
        by_kind = PERMEABILITY | spec.permeability
        self._permeability = np.array([by_kind.get(space.kind, 1.0) for space in spaces])
        for number, entry in enumerate(spec.rooms):
            chosen = select_spaces(entry.spaces, layout, locate("rooms", number, "spaces"))
            if entry.height:
                self.height_m[chosen], self.is_guessed[chosen] = entry.height, False
            if entry.permeability:
                self._permeability[chosen] = entry.permeability

    def beside(self, space: int) -> int:
        return self.sea if space == OFF_SHIP else int(self.of_space[space])

    def basins(self) -> Basins:
        return Basins([self._floors(space) for space in self.spaces.tolist()])

    def _floors(self, space: int) -> list[Floor]:
        z, outline, permeability = self._z[space], self.outlines[space], self._permeability[space]
        floors = [Floor(outline, z, self.height_m[space], permeability)]
        if flights := self._flights.get(space):
            well = shapely.union_all([flight.polygon for flight in flights]).difference(outline)
            rise_m = max(self._z[flight.above] for flight in flights) - z
            floors += [Floor(well, z, rise_m, permeability)] if well.area > 1e-6 else []
        return floors
