"""The record of what an import used, assumed, repaired and left out."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import shapely

Section = Literal["used", "assumed", "repaired", "left_out", "exits", "problems"]
MOST_PLACES_NAMED = 3


class Mark(NamedTuple):
    """A place that a note is about, in metres on the ship's axes."""

    deck: str
    shape: shapely.Geometry

    @property
    def point(self) -> shapely.Point:
        middle = self.shape.centroid
        is_off = self.shape.area and self.shape.is_valid and not self.shape.covers(middle)
        return self.shape.point_on_surface() if is_off else middle


@dataclass(frozen=True)
class Notes:
    """The remarks of an import. Those with the same words are one, with a count and a mark for each place."""

    entries: dict[tuple[Section, str], list[Mark]] = field(default_factory=dict)
    counts: dict[tuple[Section, str], int] = field(default_factory=dict)
    deck: str = ""
    checkable: set[str] = field(default_factory=set)  # the problems that a user may mark as checked

    def on_deck(self, deck: str) -> "Notes":
        """The same record, for notes about one deck."""
        return replace(self, deck=deck)

    def add(self, section: Section, text: str, where: shapely.Geometry | None = None, count: int = 0) -> None:
        marks = self.entries.setdefault((section, text), [])
        if where is not None and not where.is_empty:
            marks.append(Mark(self.deck, where))
            count = count or 1
        self.counts[section, text] = self.counts.get((section, text), 0) + count

    def marks(self, section: Section) -> list[list[Mark]]:
        """For each of the section's lines, the places that it is about."""
        return [marks for (own, _), marks in self.entries.items() if own == section]

    def lines(self, section: Section) -> list[str]:
        return [
            _printable(_line(text, 0 if own == "exits" else self.counts[own, text], marks))
            for (own, text), marks in self.entries.items()
            if own == section
        ]


def _line(text: str, count: int, marks: list[Mark]) -> str:
    places = [
        f"({mark.point.x:.1f}, {mark.point.y:.1f}) on {mark.deck}" for mark in marks[:MOST_PLACES_NAMED]
    ]
    more = ", ..." if len(marks) > MOST_PLACES_NAMED else ""
    return text + (f": {count:,}" if count else "") + (f", at {', '.join(places)}{more}" if places else "")


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)
