"""The air that people meet, from the layers of each room."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from evacsim.hazards.fire.layers import layer_flux_kw_m2
from evacsim.hazards.fire.quantities import LIMITS
from evacsim.hazards.fire.source import Air
from evacsim.hazards.models.smoke.case import Smoke
from evacsim.hazards.models.smoke.rooms import Rooms
from evacsim.hazards.series import blend
from evacsim.ship.ship import Ship

# Closer to the flames than this, the point source gives no more. Engineering judgement.
NEAREST_M = 0.5


class Locator:
    """Finds the room round a head. On a stair, that is the room above once the head passes the ceiling."""

    def __init__(self, ship: Ship, plan: Rooms) -> None:
        self.plan = plan
        columns = [(s.below, s.above, s.z, *s.origin, *s.slope) for s in ship.surfaces]
        below, above, z, x0, y0, self._rise_x, self._rise_y = np.array(columns).T
        self.below, self.above = below.astype(int), above.astype(int)
        self._deck_z, self._datum_z = z, z - self._rise_x * x0 - self._rise_y * y0
        self._stair_rooms = np.full((len(z), 2), -1)
        for index, surface in enumerate(ship.surfaces):
            if surface.stair:
                foot, head = shapely.centroid([surface.stair.lines[0], surface.stair.lines[-1]])
                self._stair_rooms[index] = (
                    plan.nearest(surface.below, foot),
                    plan.nearest(surface.above, head),
                )
        ceilings_z = [plan.ceiling_z(room) if room >= 0 else np.inf for room in self._stair_rooms[:, 0]]
        self._ceiling_z = np.minimum(ceilings_z, z[self.above])
        self.is_covered = plan.is_modelled | plan.is_open_air

    def __call__(
        self, surface: np.ndarray, x: np.ndarray, y: np.ndarray, height_m: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The space, the room (-1 for none) and the height over its floor."""
        z = self._datum_z[surface] + self._rise_x[surface] * x + self._rise_y[surface] * y + height_m
        below, above = self.below[surface], self.above[surface]
        is_up = z >= self._ceiling_z[surface]
        space = np.where(is_up, above, below)
        room = np.where(below == above, self.plan.find(space, x, y), self._stair_rooms[surface, 1 * is_up])
        return space, room, z - self._deck_z[space]


@dataclass(frozen=True)
class Flames:
    """Where the flames are, and the spaces that their radiant heat reaches."""

    space: int
    x: float
    y: float
    radiative_fraction: float
    seen_from: np.ndarray  # for each space


class Moment(NamedTuple):
    """All rooms at one time. `layers` are indexed [lower or upper, room]."""

    time_s: float
    interface_m: np.ndarray
    layers: Air
    layer_flux_kw_m2: np.ndarray


class SmokeField:
    """A fire field from the computed layers of each room, and from the flames."""

    corners_s = ()

    def __init__(self, smoke: Smoke, locator: Locator, flames: Flames, ambient_c: float) -> None:
        self.smoke, self._locator, self.flames, self._ambient_c = smoke, locator, flames, ambient_c
        # The last column stands for every clean room, and for the outside.
        self._column = np.full(len(locator.plan.all) + 1, len(smoke.rooms))
        self._column[smoke.rooms] = np.arange(len(smoke.rooms))
        self._moment: Moment | None = None
        self._clean = {"temperature_c": ambient_c, "o2_pct": 20.9}
        is_reached = flames.seen_from.copy()
        is_reached[[locator.plan.all[room].space for room in smoke.rooms]] = True
        self.affected = is_reached[locator.below] | is_reached[locator.above]

    def air(self, time_s: float, surface: np.ndarray, x: np.ndarray, y: np.ndarray, height_m: float) -> Air:
        space, room, over_floor_m = self._locator(surface, x, y, height_m)
        column, (_, interface_m, layers, layer_flux) = self._column[room], self._rooms_at(time_s)
        pick = column + len(interface_m) * (over_floor_m > interface_m[column])
        air = {name: values.ravel()[pick] for name, values in layers.items()}
        flux = layer_flux[column]
        flux += self.flames.seen_from[space] * self._flame_flux_kw_m2(time_s, x, y)
        return air | {"heat_flux_kw_m2": np.minimum(flux, LIMITS["heat_flux_kw_m2"][1])}

    def covers(self, surface: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        locator = self._locator
        return locator.is_covered[locator.below[surface]] & locator.is_covered[locator.above[surface]]

    def _rooms_at(self, time_s: float) -> Moment:
        """A tick asks about the same moment several times, so the last one is kept."""
        if (kept := self._moment) and kept.time_s == time_s:
            return kept
        history = self.smoke.history

        def now(frames: np.ndarray, clean: float) -> np.ndarray:
            return np.append(blend(history.times_s, frames, time_s), clean)

        layers = {
            name: np.stack(
                [now(layer[name], self._clean.get(name, 0.0)) for layer in (history.lower, history.upper)]
            )
            for name in history.upper
        }
        flux = layer_flux_kw_m2(layers["temperature_c"][1], np.array(self._ambient_c))
        self._moment = moment = Moment(time_s, now(history.interface_m, 0.0), layers, flux)
        return moment

    def _flame_flux_kw_m2(self, time_s: float, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """A point source. Some part of a body is level with the flames, so only distance in plan counts."""
        flames = self.flames
        radiated_kw = flames.radiative_fraction * np.interp(
            time_s, self.smoke.history.times_s, self.smoke.power_kw
        )
        squared_m2 = (x - flames.x) ** 2 + (y - flames.y) ** 2
        return radiated_kw / (4 * np.pi * np.maximum(squared_m2, NEAREST_M**2))
