"""When survival craft are lost: to heel and trim, by chance, or because the scenario says so."""

from collections.abc import Callable

import numpy as np
import shapely

from evacsim.files.errors import Place, suggest
from evacsim.hazards.attitude import Attitude
from evacsim.people.distributions import random_stream
from evacsim.ship.reading.schema import CRAFT_KINDS
from evacsim.ship.ship import Ship
from evacsim.simulation.inputs.schema import EVERY_CRAFT, CraftRules

# A craft whose boarding line faces this nearly abeam is on that side, wherever the drawing has its origin.
ABEAM_COSINE = 0.5


class CraftLosses:
    """When and why each craft may be lost. Arrays are in the layout's order of craft."""

    def __init__(self, rules: CraftRules, ship: Ship, locate: Callable[..., Place]) -> None:
        craft, self._rules = ship.layout.craft, rules
        self._ids = [each.id for each in craft]
        for key, known in (
            ("lost", self._ids),
            ("failure_probability", [*self._ids, *CRAFT_KINDS, EVERY_CRAFT]),
        ):
            for name in getattr(rules, key):
                if name not in known:
                    raise locate(key, name).error(f"there is no craft '{name}'", suggest(name, known))
        self.stated_s = np.array([rules.lost.get(name, np.inf) for name in self._ids])
        chances = rules.failure_probability
        self._chances = [
            chances.get(each.id, chances.get(each.kind, chances.get(EVERY_CRAFT, 0.0))) for each in craft
        ]
        self._to_port, self._forward = _sides(ship)

    def draw_failures(self, seed: int, run: int) -> np.ndarray:
        draws = [
            chance > 0 and random_stream(seed, run, f"craft {name}").random() < chance
            for name, chance in zip(self._ids, self._chances, strict=True)
        ]
        return np.array(draws, dtype=bool)

    def high_side_s(self, attitude: Attitude, order_s: float) -> np.ndarray:
        """The first time from the order on at which the ship is beyond a limit with the craft uphill."""
        rules = self._rules
        times_s = np.append(order_s, attitude.times_s[attitude.times_s > order_s])
        heel, trim = (
            np.interp(times_s, attitude.times_s, deg) for deg in (attitude.heel_deg, attitude.trim_deg)
        )
        return np.array(
            [
                min(
                    _first_above(times_s, port * heel - rules.heel_limit),
                    _first_above(times_s, -forward * trim - rules.trim_limit),
                )
                for port, forward in zip(self._to_port, self._forward, strict=True)
            ]
        )

    def is_ever_beyond_limits(self, attitude: Attitude, until_s: float) -> bool:
        heel, trim = attitude.largest_angles_deg(until_s)
        return bool(heel > self._rules.heel_limit or trim > self._rules.trim_limit)


def _first_above(times_s: np.ndarray, excess: np.ndarray) -> float:
    first = int((excess > 0).argmax())
    if excess[first] <= 0:
        return np.inf
    span = slice(max(first - 1, 0), first + 1)
    return float(np.interp(0, excess[span], times_s[span]))


def _sides(ship: Ship) -> tuple[np.ndarray, np.ndarray]:
    """1 for a craft to port and -1 for one to starboard; 1 for one forward of midships and -1 for one aft."""
    outlines = [ship.layout.hull] if ship.layout.hull else [space.polygon for space in ship.layout.spaces]
    middle = shapely.total_bounds(outlines).reshape(2, 2).mean(axis=0)
    portals = [portal for portal in ship.portals if portal.kind == "craft"]
    offsets = np.reshape([portal.line.centroid.coords[0] for portal in portals], (-1, 2)) - middle
    facing = np.array([portal.normal_leaving(max(portal.left, portal.right))[1] for portal in portals])
    to_port = np.where(np.abs(facing) >= ABEAM_COSINE, facing, offsets[:, 1].round(1))
    return np.sign(to_port), np.sign(offsets[:, 0].round(1))
