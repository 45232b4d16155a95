"""What all tools have in common."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely

from evacsim.viz.editor.model.session import Question, Refusal, Session


class Option(NamedTuple):
    """A button in the panel."""

    label: str
    press: Callable[[], object]
    is_on: bool = False
    colour: str = ""


class Tool:
    """What clicks and drags on a deck do. Points are in metres on the deck."""

    name, key, hint = "", "", ""

    def __init__(self, session: Session) -> None:
        self.session = session

    def click(self, point: np.ndarray) -> None:
        raise NotImplementedError

    def drag(self, start: np.ndarray, end: np.ndarray) -> None:
        raise NotImplementedError

    def preview(self, start: np.ndarray | None, point: np.ndarray) -> list[shapely.Geometry]:
        """What the pointer is about to do. `start` is where a drag began."""
        return []

    def options(self) -> list[Option]:
        return []

    def cancel(self) -> bool:
        """Returns whether something was half done."""
        return False

    def ask_number(self, text: str, then: Callable[[float | None], None], *, typed: str = "") -> None:
        """`then` gets None if nothing is typed."""

        def answer(words: str) -> None:
            try:
                number = float(words) if words else None
            except ValueError:
                number = math.nan
            if number is not None and not math.isfinite(number):
                raise Refusal("Type a plain number, with a point for decimals.")
            then(number)

        self.session.question = Question(text, answer, typed)


class TwoPointTool(Tool):
    """A tool that takes two clicks, or a drag."""

    _first: np.ndarray | None = None

    def place(self, first: np.ndarray | None, point: np.ndarray) -> np.ndarray:
        """Where a point is meant to be."""
        return point

    def shape(self, first: np.ndarray, second: np.ndarray) -> shapely.Geometry:
        return shapely.LineString([first, second])

    def finish(self, first: np.ndarray, second: np.ndarray) -> None:
        raise NotImplementedError

    def click(self, point: np.ndarray) -> None:
        if self._first is None:
            self._first = self.place(None, point)
        else:
            first, self._first = self._first, None
            self.finish(first, second := self.place(first, point))
            if self.session.question:
                self.session.question.about = self.shape(first, second)

    def drag(self, start: np.ndarray, end: np.ndarray) -> None:
        if self._first is None:
            self.click(start)
        self.click(end)

    def preview(self, start: np.ndarray | None, point: np.ndarray) -> list[shapely.Geometry]:
        first = self._first if self._first is not None or start is None else self.place(None, start)
        second = self.place(first, point)
        return [shapely.Point(second)] + ([] if first is None else [self.shape(first, second)])

    def cancel(self) -> bool:
        had_begun, self._first = self._first is not None, None
        return had_begun


def box_between(first: np.ndarray, second: np.ndarray) -> shapely.Polygon:
    return shapely.box(*np.minimum(first, second), *np.maximum(first, second))


def area_keys(session: Session, box: shapely.Polygon) -> dict[str, list]:
    """A box on the ship's axes is no `rect` in a drawing that is turned."""
    corners = np.array(session.page.in_drawing(shapely.get_coordinates(box)[:4]))
    if (area := shapely.Polygon(corners - corners[0])).area > 0.999 * area.envelope.area:
        return {"rect": [*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist()]}
    return {"polygon": corners.tolist()}
