"""The tools that add doors, exits, walls, craft and stations, and the one that sets the scale."""

import math
from functools import partial
from typing import Any

import numpy as np
import shapely

from evacsim.drawings.geometry import polygons_in
from evacsim.drawings.placement import GeographicPlacement
from evacsim.ship.dimensions import NARROWEST_GAP_M, STANDING_AREA_M2
from evacsim.ship.reading.schema import CRAFT_KINDS
from evacsim.viz.editor.model.session import Refusal
from evacsim.viz.editor.tools import snapping
from evacsim.viz.editor.tools.tool import Option, TwoPointTool, area_keys, box_between

# Of a door that is placed by a double click. Engineering judgement.
USUAL_DOOR_M = 0.9
_SAME_POINT_PX = 3


class OpeningTool(TwoPointTool):
    """A tool that adds a line along a wall."""

    def place(self, first: np.ndarray | None, point: np.ndarray) -> np.ndarray:
        if first is None:
            return snapping.snap(self.session, point)
        return snapping.along_wall(self.session, first, point)

    def line(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        session, ends = self.session, np.array([first, second])
        if session.page.is_deck and math.dist(first, second) * session.camera.px_per_m <= _SAME_POINT_PX:
            usual = snapping.centred(session, first, USUAL_DOOR_M)
            ends = ends if usual is None else shapely.get_coordinates(usual)
        if session.page.is_deck and math.dist(*ends) < NARROWEST_GAP_M:
            raise Refusal(f"Nobody passes less than {NARROWEST_GAP_M} m. Click two points on a wall.")
        return ends

    def add(self, ends: np.ndarray, **keys: Any) -> None:
        session = self.session
        session.correct(session.entry("add", self.name.lower(), line=session.page.in_drawing(ends), **keys))

    def finish(self, first: np.ndarray, second: np.ndarray) -> None:
        self.add(self.line(first, second))


class DoorTool(OpeningTool):
    """Adds a door between two spaces."""

    name, key = "Door", "d"
    hint = f"Click its two posts on a wall between two spaces. A double click gives {USUAL_DOOR_M} m."


class ExitTool(OpeningTool):
    """Adds an exit in an outer wall."""

    name, key = "Exit", "e"
    hint = "Click its two posts on an outer wall. It replaces a door or an exit that is there."


class CraftTool(OpeningTool):
    """Adds a survival craft at the edge of a deck."""

    name, key = "Craft", "c"
    hint = "Click the two ends of the line across which it is boarded, on the edge of the deck."
    _kind, _seats = CRAFT_KINDS[0], ""

    def options(self) -> list[Option]:
        return [Option(k, partial(setattr, self, "_kind", k), k == self._kind) for k in CRAFT_KINDS]

    def finish(self, first: np.ndarray, second: np.ndarray) -> None:
        ends = self.line(first, second)

        def add(seats: float | None) -> None:
            if seats is None:
                raise Refusal("Type the number of seats.")
            self.add(ends, kind=self._kind, capacity=seats)
            self._seats = f"{seats:.0f}"

        self.ask_number(f"Seats in this {self._kind}", add, typed=self._seats)


class WallTool(TwoPointTool):
    """Adds a wall."""

    name, key = "Wall", "w"
    hint = "Click its two ends. They snap to walls and to the drawing's lines."

    def place(self, first: np.ndarray | None, point: np.ndarray) -> np.ndarray:
        return snapping.snap(
            self.session, point if first is None else snapping.squared(first, point), drawn_too=True
        )

    def finish(self, first: np.ndarray, second: np.ndarray) -> None:
        session = self.session
        session.correct(session.entry("add", "wall", line=session.page.in_drawing([first, second])))


class ScaleTool(WallTool):
    """Sets the drawing's scale from a known length."""

    name, key = "Scale", "l"
    hint = "Click two points whose distance you know, as far apart as you can. Then type that length."

    def finish(self, first: np.ndarray, second: np.ndarray) -> None:
        page = self.session.page
        if isinstance(page.sheet.placement, GeographicPlacement):
            raise Refusal("A drawing in longitude and latitude has its scale already.")
        line = page.in_drawing([first, second])

        def set_scale(length: float | None) -> None:
            if length is None:
                raise Refusal("Type the length in metres.")
            self.session.draft.set("scale", {"length": length, "line": line})

        now = f" (now {math.dist(first, second):.2f})" if page.is_deck else ""
        self.ask_number(f"True length in metres{now}", set_scale)


class StationTool(TwoPointTool):
    """Adds an assembly station, drawn as a box."""

    name, key = "Station", "a"
    hint = "Draw a box on the floor of one space. For a whole space, select it and make its kind assembly."

    def shape(self, first: np.ndarray, second: np.ndarray) -> shapely.Geometry:
        return box_between(first, second)

    def finish(self, first: np.ndarray, second: np.ndarray) -> None:
        session, box = self.session, box_between(first, second)
        if not (floors := polygons_in(shapely.intersection(session.page.floors.geometries, box))):
            raise Refusal("There is no floor in that box.")
        # A box that is drawn a little too far must not reach into the next room.
        box = max(floors, key=lambda floor: floor.area).envelope
        self.ask_number(
            f"Places at this station (blank: one to {STANDING_AREA_M2} m²)",
            lambda places: session.correct(
                session.entry("add", "station", **area_keys(session, box), capacity=places)
            ),
        )
