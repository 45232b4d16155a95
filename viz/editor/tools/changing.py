"""The tools that move and remove what is there."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.corrections.openings import overlaps
from evacsim.drawings.corrections.placing import REACH_M, Change
from evacsim.drawings.corrections.walls import wall_at
from evacsim.drawings.geometry import frame
from evacsim.viz.editor.model.draft import Entry
from evacsim.viz.editor.model.session import Refusal, Session
from evacsim.viz.editor.tools import snapping
from evacsim.viz.editor.tools.tool import Tool

_PICK_PX = 8


class Target(NamedTuple):
    """Something under the pointer. `change` is the correction that added it, if one did."""

    thing: str
    shape: shapely.Geometry
    change: Change | None = None
    kind: str | None = None


def _targets(session: Session, things: tuple[str, ...]) -> list[Target]:
    added = [Target(str(c.correction.add), c.shape, c, c.correction.kind) for c in session.changes]
    added = [target for target in added if target.thing in things]
    found = [
        Target(part.thing, part.shape, None, part.entry.get("kind")) for part in session.page.of(*things)
    ]
    return added + [target for target in found if not any(_stands_for(own, target) for own in added)]


def target_at(session: Session, point: np.ndarray, things: tuple[str, ...]) -> Target | None:
    """What stands in a wall comes before the wall, and a line before an area."""
    at, reach_m, page = shapely.Point(point), _PICK_PX / session.camera.px_per_m, session.page
    near = [each for each in _targets(session, things) if each.shape.dwithin(at, reach_m)]
    if lines := [each for each in near if not each.shape.area]:
        return min(lines, key=lambda each: (each.thing == "wall", each.shape.distance(at)))
    if near and near[0].change:
        return near[0]
    if page.parts and (face := snapping.nearest_wall(session, point)):
        on_face = shapely.get_point(shapely.shortest_line(face, at), 0)
        floors = page.floors.geometries[page.floors.query(on_face, "dwithin", REACH_M)]
        if wall := wall_at(on_face, list(floors)):
            return Target("wall", wall)
    return near[0] if near else None


def _stands_for(added: Target, found: Target) -> bool:
    return added.thing == found.thing and added.shape.dwithin(found.shape.centroid, REACH_M / 2)


def _removal(session: Session, target: Target) -> tuple[list[Entry], list[int]]:
    """The entries to add, and those to drop."""
    page = session.page
    if change := target.change:
        decks = change.correction.deck or []
        if target.thing != "stair" and decks not in ([], [page.id]):
            raise Refusal(f"Correction {change.number} adds this on several decks. Change it in the mapping.")
        return [], [change.number - 1]
    if target.thing == "wall":
        return [session.entry("remove", "wall", line=page.in_drawing(target.shape.coords))], []
    thing = "stair" if target.thing == "tower" else target.thing
    return [session.entry("remove", thing, at=page.in_drawing(target.shape.centroid.coords[0]))], []


class RemoveTool(Tool):
    """Removes what is clicked, or the part of a wall that is dragged along."""

    name, key = "Remove", "x"
    hint = "Click a door, exit, wall, stair, craft or station. To take out a part of a wall, drag along it."
    _THINGS = ("door", "exit", "wall", "stair", "tower", "craft", "station")

    def click(self, point: np.ndarray) -> None:
        if not (target := target_at(self.session, point, self._THINGS)):
            raise Refusal("There is nothing to remove here. To leave out a space, select it.")
        self._remove(target)

    def drag(self, start: np.ndarray, end: np.ndarray) -> None:
        self._remove(Target("wall", self._stretch(start, end)))

    def preview(self, start: np.ndarray | None, point: np.ndarray) -> list[shapely.Geometry]:
        if start is not None:
            return [self._stretch(start, point)]
        return [target.shape] if (target := target_at(self.session, point, self._THINGS)) else []

    def _stretch(self, start: np.ndarray, end: np.ndarray) -> LineString:
        first = snapping.snap(self.session, start)
        return LineString([first, snapping.along_wall(self.session, first, end)])

    def _remove(self, target: Target) -> None:
        entries, drop = _removal(self.session, target)
        self.session.correct(*entries, drop=drop)


class MoveTool(Tool):
    """Moves a door, an exit or a wall."""

    name, key = "Move", "m"
    hint = "Drag a door or an exit to its place on any wall, or drag a wall sideways."
    _THINGS = ("door", "exit", "wall")

    def click(self, point: np.ndarray) -> None:
        raise Refusal(self.hint)

    def drag(self, start: np.ndarray, end: np.ndarray) -> None:
        session = self.session
        if not (target := target_at(session, start, self._THINGS)):
            raise Refusal("There is no door, exit or wall where the drag began.")
        if (line := self._moved(target, start, end)) is None:
            raise Refusal(f"Drop the {target.thing} on a wall.")
        moves = [(target, line), *(self._doors_with(target.shape, line) if target.thing == "wall" else [])]
        entries, drop = list[Entry](), list[int]()
        for old, new in moves:
            removal, dropped = _removal(session, old)
            keys = {
                "line": session.page.in_drawing(new.coords),
                "id": old.change and old.change.correction.id,
            }
            keys |= {"kind": old.kind} if old.kind == "watertight" else {}
            entries, drop = [*entries, *removal, session.entry("add", old.thing, **keys)], drop + dropped
        session.correct(*entries, drop=drop)

    def _doors_with(self, wall: LineString, moved: LineString) -> Iterator[tuple[Target, LineString]]:
        """A wall takes its doors along."""
        for door in _targets(self.session, ("door",)):
            if overlaps(door.shape, wall):
                posts = shapely.points(door.shape.coords)
                yield door, LineString(moved.interpolate(moved.project(posts)))

    def preview(self, start: np.ndarray | None, point: np.ndarray) -> list[shapely.Geometry]:
        target = target_at(self.session, point if start is None else start, self._THINGS)
        shape = target and (target.shape if start is None else self._moved(target, start, point))
        return [shape] if shape else []

    def _moved(self, target: Target, start: np.ndarray, end: np.ndarray) -> LineString | None:
        ends, _, normal = frame(target.shape)
        if target.thing == "wall":
            return LineString(ends + normal * ((end - start) @ normal))
        return snapping.centred(self.session, end, target.shape.length)
