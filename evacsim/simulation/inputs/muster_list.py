"""The ship's muster list: the station of each cabin, and how firmly each person is held to a station."""

from functools import cached_property

import numpy as np
import shapely

from evacsim.ship.ship import Ship
from evacsim.ship.spelling import CREW_TAG
from evacsim.simulation.inputs.allotment import OVERFLOW_COSTS_M, allot

# What a station counts as, on top of the walk, for someone who is meant to go to another. The first two give
# way to a station's capacity, and a station that the scenario names does not.
OTHER_ZONE_M = OVERFLOW_COSTS_M[0] / 10
NOT_LISTED_M = OVERFLOW_COSTS_M[0] / 4
NOT_NAMED_M = OVERFLOW_COSTS_M[0] * 3


class MusterList:
    """Which station people are meant to go to. Stations are the ship's first goals, and numbered alike."""

    def __init__(self, ship: Ship, *, by_zone: bool) -> None:
        self._ship, spaces = ship, ship.layout.spaces
        self.stations = ship.goals_of("station")
        self.surfaces = np.array([ship.goals[goal].surface for goal in self.stations], dtype=int)
        self.capacity = np.array([ship.station_capacity(surface) for surface in self.surfaces], dtype=int)
        self.standing_room = np.array([len(ship.standing_places[s]) for s in self.surfaces], dtype=int)
        # Indexed [space, station].
        self.costs_m = np.zeros((len(spaces), len(self.stations)))
        for column, station in enumerate(spaces[surface] for surface in self.surfaces):
            for row, space in enumerate(spaces):
                is_in_other_zone = by_zone and space.zone not in (None, station.zone)
                is_unlisted = space.station not in (None, station.id)
                self.costs_m[row, column] = NOT_LISTED_M * is_unlisted + OTHER_ZONE_M * is_in_other_zone * (
                    space.station != station.id
                )

    @cached_property
    def cabins(self) -> dict[int, tuple[int, float]]:
        """For each cabin, its station and the walk to it, when every berth is taken."""
        ship, found, walks_m = self._ship, [], []
        for index, space in enumerate(ship.layout.spaces):
            if space.kind == "cabin":
                point = shapely.get_coordinates(space.polygon.point_on_surface())
                if np.isfinite(own_m := ship.distances_to_goals(index, point)[0, self.stations]).any():
                    found.append(index)
                    walks_m.append(own_m)
        if not found:
            return {}
        berths = np.repeat(range(len(found)), [ship.layout.spaces[index].capacity or 1 for index in found])
        lengths_m = (np.array(walks_m) + self.costs_m[found])[berths]
        stations = allot(lengths_m, self.capacity, self.standing_room, together=berths)
        stations = stations[np.searchsorted(berths, range(len(found)))].tolist()
        return {
            cabin: (own, walk_m[own]) for cabin, own, walk_m in zip(found, stations, walks_m, strict=True)
        }

    @cached_property
    def farthest_cabins(self) -> dict[int, int]:
        """By station. A crew cabin is taken only if the station has no passenger cabin."""
        spaces = self._ship.layout.spaces
        ranked = sorted(
            self.cabins, key=lambda cabin: (CREW_TAG not in spaces[cabin].tags, self.cabins[cabin][1])
        )
        return {self.cabins[cabin][0]: cabin for cabin in ranked}
