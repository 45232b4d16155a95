"""Resolve a cohort's duty against a ship: the spaces that each of its steps takes people to."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from evacsim.files.errors import Place, suggest
from evacsim.people.schema import DutySpec
from evacsim.ship.selection import select_spaces
from evacsim.ship.ship import Ship


class Step(NamedTuple):
    """One step of a duty, with the spaces that it takes people to."""

    kind: str  # a key of DutySpec
    spaces: np.ndarray


def resolve_duty(steps: list[DutySpec], ship: Ship, locate: Callable[..., Place]) -> list[Step]:
    return [_resolve(step, ship, locate("duty", index)) for index, step in enumerate(steps)]


def station_spaces(names: list[str], ship: Ship, place: Place) -> np.ndarray:
    stations = {ship.goals[goal].id: ship.goals[goal].surface for goal in ship.goals_of("station")}
    for name in names:
        if name not in stations:
            raise place.error(f"there is no assembly station '{name}'", suggest(name, stations))
    return np.array([stations[name] for name in names], dtype=int)


def _resolve(step: DutySpec, ship: Ship, place: Place) -> Step:
    if step.station:
        return Step("station", station_spaces(step.station, ship, place))
    if step.search:
        return Step("search", _tour(select_spaces(step.search, ship.layout, place), ship))
    if step.post:
        return Step("post", select_spaces(step.post, ship.layout, place))
    if step.farthest_cabin and not len(ship.goals_of("station")):
        raise place.error("the layout has no assembly station to have a farthest cabin", "Add one.")
    return Step("farthest_cabin" if step.farthest_cabin else "stay", np.empty(0, int))


def _tour(spaces: np.ndarray, ship: Ship) -> np.ndarray:
    """An order to search in: deck by deck and corridor by corridor, always the nearest door next."""
    doors: dict[int, list[tuple[int, np.ndarray]]] = {}
    for space in spaces.tolist():
        gates = ship.graph.gates_of(space)
        if gates.start < gates.stop:
            corridor = int(ship.graph.enters[gates].max())
            doors.setdefault(corridor, []).append((space, ship.floorplans[space].gate_points[0]))

    def rank(corridor: int) -> tuple[float, float]:
        space, point = doors[corridor][0]
        return ship.surfaces[space].z, point[0]

    tour, at = [], None
    for corridor in sorted(doors, key=rank):
        left, points = (np.array(column) for column in zip(*doors[corridor], strict=True))
        # Start at an end of the corridor: the one nearer to where the last corridor was left.
        first = np.linalg.norm(points - points.mean(axis=0), axis=1).argmax()
        ends = points[[first, np.linalg.norm(points - points[first], axis=1).argmax()]]
        at = ends[0] if at is None else ends[np.linalg.norm(ends - at, axis=1).argmin()]
        while len(left):
            nearest = np.linalg.norm(points - at, axis=1).argmin()
            tour.append(left[nearest])
            at, left, points = points[nearest], np.delete(left, nearest), np.delete(points, nearest, axis=0)
    return np.array(tour, dtype=int)
