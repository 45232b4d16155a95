"""A flooding simulator's compartments, laid over the layout's spaces."""

from dataclasses import dataclass

import numpy as np

from evacsim.hazards.attitude import Attitude
from evacsim.hazards.readers.flooding.schema import METRES, WaterSpec
from evacsim.hazards.series import blend
from evacsim.hazards.water.basins import Basins
from evacsim.hazards.water.field import DRY, UsualDoors, Water, WetPlan
from evacsim.hazards.water.source import FloodContext
from evacsim.ship.selection import as_named_by, select_spaces

# Histories are kept in single precision, which would lift a depth of 1.2 m just over a limit of 1.2 m.
DECIMALS = 5
_SAME_M = 1e-4


@dataclass(frozen=True)
class _Depths:
    times_s: np.ndarray
    depths_m: np.ndarray
    basins: Basins

    def at(self, time_s: float, up: np.ndarray) -> np.ndarray:
        return self.basins.levels_m(
            blend(self.times_s, self.depths_m, time_s).astype(float).round(DECIMALS), up
        )


@dataclass(frozen=True)
class _Levels:
    """Each origin is on the baseline, under the point at which the level is read."""

    times_s: np.ndarray
    readings_m: np.ndarray
    empty_m: np.ndarray

    def at(self, time_s: float, up: np.ndarray) -> np.ndarray:
        readings_m = blend(self.times_s, self.readings_m, time_s).astype(float).round(DECIMALS)
        return np.where(readings_m > self.empty_m + _SAME_M, up[2] * readings_m, -np.inf)


class Compartments:
    """Turns the columns of a flooding simulator's compartments into water in the layout's spaces."""

    def __init__(self, spec: WaterSpec, baseline_z: float, context: FloodContext) -> None:
        ship, self._spec = context.ship, spec
        body, groups = np.full(len(ship.layout.spaces), DRY), []
        layout = as_named_by((each.spaces for each in spec.compartments), ship.layout)
        for number, compartment in enumerate(spec.compartments):
            place = context.locate("history", "water", "compartments", number, "spaces")
            groups.append(spaces := select_spaces(compartment.spaces, layout, place))
            for space in spaces[body[spaces] != DRY]:
                owner = spec.compartments[body[space]].label
                raise place.error(
                    f"'{ship.layout.spaces[space].id}' already belongs to {owner}",
                    "Put each space in one compartment.",
                )
            body[spaces] = number
        self.spaces = int((body != DRY).sum())
        self._basins = Basins.of_spaces(ship, groups)
        origins = self._basins.origins.copy()
        self._floors_m = origins[:, 2] - baseline_z
        if spec.kind == "level":
            for origin, compartment in zip(origins, spec.compartments, strict=True):
                origin[:] = *(compartment.at or origin[:2]), baseline_z
        self._plan, self._doors = WetPlan(ship, body, origins), UsualDoors(ship)

    def water(self, times_s: np.ndarray, readings_m: np.ndarray, attitude: Attitude) -> Water:
        if self._spec.kind == "depth":
            return Water(self._plan, attitude, _Depths(times_s, readings_m, self._basins), self._doors)
        return Water(
            self._plan, attitude, _Levels(times_s, readings_m, self._empty_m(readings_m[0])), self._doors
        )

    def _empty_m(self, first_m: np.ndarray) -> np.ndarray:
        """Tools write zero or the floor for an empty compartment. As a plane, that would wet its low side."""
        is_empty = (abs(first_m) < _SAME_M) | (abs(first_m - self._floors_m) < _SAME_M)
        empty_m = np.where(is_empty, first_m, -np.inf)
        for number, compartment in enumerate(self._spec.compartments):
            if compartment.empty is not None:
                empty_m[number] = compartment.empty * METRES[self._spec.unit]
        return empty_m

    def never_reached(self, highest_m: np.ndarray) -> list[str]:
        """The columns of levels that rise, but never to their floor: they may be depths."""
        if self._spec.kind == "depth":
            return []
        is_low = (highest_m > _SAME_M) & (highest_m < self._floors_m - _SAME_M)
        return [self._spec.compartments[number].label for number in np.flatnonzero(is_low)]
