"""Join a layout's spaces and stairs into walking surfaces and the portals between them."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.files.errors import InputError, Place, Problem
from evacsim.ship.dimensions import EDGE_TOLERANCE_M, NARROWEST_GAP_M, SIGHT_INSET_M
from evacsim.ship.layout import NO_CLOSURE, Closure, Craft, Deck, Door, Layout, Stair

OFF_SHIP = -1
# Drops the vertices that only rounding keeps off a straight edge.
_STRAIGHTEN_M = 1e-3


@dataclass(frozen=True)
class Surface:
    """A space, a flight or a half landing. Spaces come first, in the layout's order.

    The floor is at height `z` at `origin` and rises by `slope` per metre in x and y. A part of a stair
    shares the air and water of the spaces at the stair's ends, `below` and `above`.
    """

    id: str
    place: Place
    polygon: Polygon
    z: float
    below: int
    above: int
    origin: tuple[float, float] = (0.0, 0.0)
    slope: tuple[float, float] = (0.0, 0.0)
    stair: Stair | None = None


@dataclass(frozen=True)
class Portal:
    """A line that people may cross, between the surfaces on its left and right."""

    id: str
    place: Place
    kind: str  # door, exit, craft, foot or head of a stair, or a joint between its parts
    line: LineString
    left: int
    right: int
    closure: Closure = NO_CLOSURE
    far_line: LineString | None = None  # of a seam: where the surface on the right has it

    def seen_from(self, surface: int) -> "Portal":
        return replace(self, line=self.far_line) if self.far_line and surface == self.right else self

    def carried(self, points: np.ndarray, *, to: int) -> np.ndarray:
        """Points by one edge of a seam, as they lie to the edge that surface `to` has."""
        if self.far_line is None:
            return points
        edges = np.array([self.line.coords, self.far_line.coords]) @ [1, 1j]
        (start, end), (far_start, far_end) = edges if to == self.right else edges[::-1]
        moved = far_start + (points @ [1, 1j] - start) * (far_end - far_start) / (end - start)
        return np.stack([moved.real, moved.imag], axis=-1)

    def other_side(self, surface: int) -> int:
        return self.right if surface == self.left else self.left

    def normal_leaving(self, surface: int) -> np.ndarray:
        return -_left_normal(self.line) if surface == self.left else _left_normal(self.line)


def join_surfaces(layout: Layout) -> tuple[list[Surface], list[Portal]]:
    """Raises InputError, listing every door, stair and craft that does not fit its spaces."""
    joiner = _Joiner(layout)
    problems: list[Problem] = []
    fittings: list[Door | Stair | Craft] = [*layout.doors, *layout.stairs, *layout.craft]
    for fitting in fittings:
        try:
            joiner.add(fitting)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return joiner.surfaces, joiner.portals


class _Joiner:
    def __init__(self, layout: Layout) -> None:
        self.surfaces = [
            Surface(space.id, space.place, _tidy(space.polygon), space.deck.z, index, index)
            for index, space in enumerate(layout.spaces)
        ]
        self.portals: list[Portal] = []
        self._on_deck: dict[str, list[int]] = defaultdict(list)
        for index, space in enumerate(layout.spaces):
            self._on_deck[space.deck.id].append(index)
        self._trees = {
            deck: shapely.STRtree([self.surfaces[index].polygon for index in self._on_deck[deck]])
            for deck in layout.decks
        }

    def add(self, fitting: Door | Stair | Craft) -> None:
        if isinstance(fitting, Stair):
            self._add_stair(fitting)
            return
        kind, closure = "craft", NO_CLOSURE
        if isinstance(fitting, Door):
            kind, closure = "exit" if fitting.kind == "exit" else "door", fitting.closure
        label = f"{kind} '{fitting.id}'"
        left, right = self._spaces_beside(fitting.line, fitting.deck, label, fitting.place)
        if kind == "door" and OFF_SHIP in (left, right):
            raise fitting.place.error(
                f"{label} has space '{self.surfaces[max(left, right)].id}' on one side and none on the other",
                "Put it on an edge that two spaces share, or add `kind: exit` if it leaves the ship.",
            )
        if kind != "door" and OFF_SHIP not in (left, right):
            raise fitting.place.error(
                f"{label} lies between spaces '{self.surfaces[left].id}' and '{self.surfaces[right].id}'",
                "Move it to an edge with a space on one side only.",
            )
        self.portals.append(Portal(fitting.id, fitting.place, kind, fitting.line, left, right, closure))

    def _spaces_beside(self, line: LineString, deck: Deck, label: str, place: Place) -> tuple[int, int]:
        if line.length < NARROWEST_GAP_M - 1e-6:
            raise place.error(
                f"{label} is {line.length:.2f} m wide, too narrow to pass",
                f"Make it at least {NARROWEST_GAP_M} m wide.",
            )
        sides = {True: OFF_SHIP, False: OFF_SHIP}
        for hit in self._trees[deck.id].query(line, "dwithin", EDGE_TOLERANCE_M):
            space = self._on_deck[deck.id][hit]
            polygon = self.surfaces[space].polygon
            if _runs_along(line, polygon):
                sides[_is_on_left(polygon, line)] = space
        if sides[True] == sides[False] == OFF_SHIP:
            raise place.error(
                f"{label} is on no wall of deck '{deck.id}'",
                f"Put its whole length on the edge of one space, within {EDGE_TOLERANCE_M} m.",
            )
        return sides[True], sides[False]

    def _stair_end(self, stair: Stair, end: int, deck: Deck) -> int:
        label = f"the {'upper' if end else 'lower'} line of stair '{stair.id}'"
        left, right = self._spaces_beside(stair.lines[end], deck, label, stair.place)
        space = right if _is_on_left(stair.parts[end], stair.lines[end]) else left
        if space == OFF_SHIP:
            raise stair.place.error(
                f"at {label} the flight runs back over space '{self.surfaces[max(left, right)].id}'",
                "Let the flight lead away from the space, or cut a well for it with `obstacles`.",
            )
        return space

    def _add_stair(self, stair: Stair) -> None:
        below, above = self._stair_end(stair, 0, stair.lower), self._stair_end(stair, -1, stair.upper)
        chain = [below]
        for index, part in enumerate(stair.parts):
            first = stair.far_seam if index and stair.far_seam else stair.lines[index]
            foot, head = (np.array(line.centroid.coords[0]) for line in (first, stair.lines[index + 1]))
            run = head - foot
            z, rise = stair.heights[index], stair.heights[index + 1] - stair.heights[index]
            slope = run * rise / (run @ run)
            chain.append(len(self.surfaces))
            self.surfaces.append(
                Surface(stair.id, stair.place, _tidy(part), z, below, above, tuple(foot), tuple(slope), stair)
            )
        chain.append(above)
        kinds = ["foot", *["joint"] * (len(stair.parts) - 1), "head"]
        for index, (line, kind) in enumerate(zip(stair.lines, kinds, strict=True)):
            lower, upper = chain[index : index + 2]
            sides = (lower, upper) if _is_on_left(self.surfaces[lower].polygon, line) else (upper, lower)
            closure = stair.hatch if kind == "head" else NO_CLOSURE
            far_line = stair.far_seam if kind == "joint" else None
            self.portals.append(Portal(stair.id, stair.place, kind, line, *sides, closure, far_line))


def _tidy(polygon: Polygon) -> Polygon:
    """The polygon with its floor to the left of every edge."""
    return shapely.orient_polygons(polygon.simplify(_STRAIGHTEN_M))


def _left_normal(line: LineString) -> np.ndarray:
    (x0, y0), (x1, y1) = shapely.get_coordinates(line)
    return np.array([y0 - y1, x1 - x0]) / line.length


def _runs_along(line: LineString, polygon: Polygon) -> bool:
    points = shapely.points(shapely.get_coordinates(shapely.segmentize(line, max(0.1, line.length / 1000))))
    return bool(shapely.dwithin(polygon.boundary, points, EDGE_TOLERANCE_M + 1e-6).all())


def _is_on_left(polygon: Polygon, line: LineString) -> bool:
    probe = shapely.get_coordinates(line).mean(axis=0) + SIGHT_INSET_M * _left_normal(line)
    return bool(shapely.contains_xy(polygon, *probe))
