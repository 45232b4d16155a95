"""The import's problems and guesses, one place at a time."""

import re
from typing import NamedTuple

import shapely

from evacsim.drawings.notes import Mark, Notes, Section


class Doubt(NamedTuple):
    """A problem, by its `number` in the import's report. It has no `mark` if about the whole drawing."""

    number: int
    text: str
    mark: Mark | None
    place: int
    places: int
    point: tuple[float, ...] = ()  # on the mark

    @property
    def opening_words(self) -> str:
        """Enough to know it by. One with no place keeps its figures, so that it comes back if they change."""
        return (re.split(r"[;:] ", self.text)[0] if self.mark else self.text).strip()


def _point_on(shape: shapely.Geometry) -> tuple[float, ...]:
    """A line's end may be its neighbour's too."""
    is_line = isinstance(shape, shapely.LineString)
    return (shape.interpolate(0.5, normalized=True) if is_line else shape.point_on_surface()).coords[0]


def doubts_in(notes: Notes, section: Section) -> list[Doubt]:
    entries = [(text, marks) for (own, text), marks in notes.entries.items() if own == section]
    return [
        Doubt(number, text, mark, place, len(marks), _point_on(mark.shape) if mark else ())
        for number, (text, marks) in enumerate(entries, 1)
        for place, mark in enumerate(marks or [None], 1)  # type: ignore[list-item]
    ]
