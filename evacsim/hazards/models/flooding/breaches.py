"""Floodwater that the built-in model carries from breaches through the layout."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from evacsim.hazards.attitude import Attitude
from evacsim.hazards.models.flooding.openings import NO_PORTAL, Openings
from evacsim.hazards.models.flooding.progression import Progression, flood, midships_x, sea_level_m
from evacsim.hazards.models.flooding.rooms import FloodRooms
from evacsim.hazards.models.flooding.schema import BreachSpec, ModelSpec
from evacsim.hazards.series import bracket
from evacsim.hazards.source_input import HazardInput
from evacsim.hazards.water.field import DRY, Water, WetPlan
from evacsim.hazards.water.source import Casualty, FloodContext
from evacsim.ship.ship import Ship

# Beyond this the model's rooms, which stand on their floors, are no picture of the ship.
STEEPEST_DEG = 85.0


@dataclass(frozen=True)
class _ModelLevels:
    """The rooms that are ever wet, and then the sea."""

    times_s: np.ndarray
    levels_m: np.ndarray
    is_wet: np.ndarray
    attitude: Attitude
    middle_x: float

    def at(self, time_s: float, up: np.ndarray) -> np.ndarray:
        before, after, weight = bracket(self.times_s, time_s)
        levels_m = self.levels_m[before] + weight * (self.levels_m[after] - self.levels_m[before])
        levels_m[~(self.is_wet[before] | self.is_wet[after])] = -np.inf
        return np.append(levels_m, np.float64(sea_level_m(self.attitude, self.middle_x, time_s, up)))


class _ModelDoors:
    def __init__(self, openings: np.ndarray, portals: int) -> None:
        doors = openings[openings["portal"] != NO_PORTAL]
        self._opens_s, self._shut_s, self._collapsed_s = np.zeros((3, portals))
        self._opens_s[doors["portal"]] = doors["opens_s"]
        self._shut_s[doors["portal"]] = doors["shuts_s"] + doors["closing_s"]
        self._collapsed_s[doors["portal"]] = doors["collapsed_s"]
        self._starts_open = np.zeros(portals, bool)
        self._starts_open[doors["portal"]] = doors["shuts_s"] < doors["opens_s"]

    def shut(self, time_s: float) -> np.ndarray:
        is_early, is_late = time_s < self._opens_s, time_s >= self._shut_s
        is_shut = np.where(self._starts_open, is_early & is_late, is_early | is_late)
        return is_shut & (time_s < self._collapsed_s)


def read_breaches(
    breaches: list[BreachSpec], spec: ModelSpec, context: FloodContext
) -> HazardInput[list[Casualty]]:
    ship, attitude, middle_x = context.ship, context.attitude, midships_x(context.ship.layout)
    if attitude.steepest_deg(context.max_time_s) > STEEPEST_DEG:
        raise context.locate("breaches").error(
            f"the deck inclines more than {STEEPEST_DEG:g} degrees, where the flooding model does not hold",
            "End the attitude's table before that, with `after_end: hold`, or lower max_time.",
        )
    rooms = FloodRooms(spec, ship, partial(context.locate, "model"))
    openings, basins = Openings(breaches, spec, ship, rooms, context.locate), rooms.basins()
    try:
        found = flood(basins, openings, attitude, middle_x, context.max_time_s, spec.step_s)
    except ArithmeticError as error:
        raise context.locate("breaches").error(str(error), "Try a shorter `model.step_s`.") from None
    wet = np.flatnonzero(found.is_wet.any(axis=0))
    body = np.full(len(ship.layout.spaces), DRY)
    body[rooms.spaces[wet]] = np.arange(len(wet))
    ups = np.array([attitude.up(time_s) for time_s in found.times_s])
    seas_m = np.array(
        [sea_level_m(attitude, middle_x, *each) for each in zip(found.times_s, ups, strict=True)]
    )
    for space in np.flatnonzero(rooms.of_space == rooms.sea):
        floor = ship.surfaces[space]
        corners = shapely.get_coordinates(
            shapely.force_3d(floor.polygon.convex_hull, floor.z), include_z=True
        )
        if (corners @ ups.T < seas_m).any():
            body[space] = len(wet)
    levels = _ModelLevels(found.times_s, found.levels_m[:, wet], found.is_wet[:, wet], attitude, middle_x)
    plan = WetPlan(ship, body, np.vstack([basins.origins[wet], np.zeros(3)]))
    water = Water(plan, attitude, levels, _ModelDoors(found.openings, len(ship.portals)), _hatches(ship))
    return HazardInput(
        [Casualty(attitude, water)],
        [breach.model_dump(mode="json", exclude_unset=True) for breach in breaches],
        facts=_facts(found, rooms, ship, middle_x),
        warnings=_warnings(openings, rooms, context, ups, seas_m),
    )


def _hatches(ship: Ship) -> np.ndarray:
    heads = {portal.id: index for index, portal in enumerate(ship.portals) if portal.kind == "head"}
    return np.array([heads[surface.id] if surface.stair else NO_PORTAL for surface in ship.surfaces])


def _facts(found: Progression, rooms: FloodRooms, ship: Ship, middle_x: float) -> list[str]:
    wet, collapsed_s = rooms.spaces[found.is_wet.any(axis=0)], found.openings["collapsed_s"]
    facts = [
        f"The built-in flooding model wets {len(wet):,} of the {rooms.sea:,} enclosed spaces, and has "
        f"{found.taken_in_m3:,.0f} m³ aboard at {found.times_s[-1]:g} s.",
        f"Heel, trim and draught (at x = {middle_x:g} m) are inputs. The ship's stability is not computed.",
    ]
    if count := int(np.isfinite(collapsed_s).sum()):
        first = ship.portals[found.openings["portal"][collapsed_s.argmin()]].id
        facts.append(f"Doors that collapse: {count:,}. The first is '{first}', at {collapsed_s.min():.0f} s.")
    if decks := sorted({ship.layout.spaces[space].deck.id for space in wet[rooms.is_guessed[wet]]}):
        facts.append(f"No height is given for {', '.join(decks)}: water rises to the next deck, if any.")
    return facts


def _warnings(
    openings: Openings, rooms: FloodRooms, context: FloodContext, ups: np.ndarray, seas_m: np.ndarray
) -> list[str]:
    warnings, sills = [], openings.strips.view(float).reshape(-1, 3)
    for number, opening in enumerate(openings.table):
        if (opening["first"] == rooms.sea) == (opening["second"] == rooms.sea):
            continue
        is_under = (sills[opening["start"] : opening["end"]] @ ups.T < seas_m).any(axis=0)
        if opening["portal"] == NO_PORTAL and not is_under.any():
            warnings.append(
                f"The breach at {context.locate('breaches', number)} is never under the sea. "
                "Check its height, and the draught or the layout's waterline."
            )
        elif opening["portal"] != NO_PORTAL and is_under[0] and opening["opens_s"] == 0:
            warnings.append(
                f"'{context.ship.portals[opening['portal']].id}' is open and under the sea from the start, "
                "so it floods the ship like a breach. Shut it in `model.doors` if it should not."
            )
    return warnings
