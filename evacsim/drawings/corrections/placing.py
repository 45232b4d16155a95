"""Find the deck and the place on the ship that each correction is for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import shapely

from evacsim.drawings.corrections.schema import Correction
from evacsim.drawings.items import CORRECTED_LAYER, Item
from evacsim.drawings.mapping import matches
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.sheets import Sheet

# How far a correction may lie from what it is about: a thick wall and a little more. Engineering judgement.
REACH_M = 0.5
_NUMBER = "(correction)"


@dataclass(frozen=True, eq=False)
class Change:
    """A correction at one place on one deck. `shape` is in metres on the ship's axes."""

    number: int
    correction: Correction
    shape: shapely.Geometry
    notes: Notes

    @property
    def deck(self) -> str:
        return self.notes.deck

    def item(self, role: str, **attributes: Any) -> Item:
        """What the correction adds, as if it were drawn."""
        given = self.correction.model_dump(include={"id", "kind", "capacity"}, exclude_none=True)
        return Item(
            self.shape,
            CORRECTED_LAYER,
            attributes=given | attributes | {_NUMBER: self.number},
            role=role,
            reason=f"added by correction {self.number}" if role in ("exits", "craft") else "",
        )

    def made(self, item: Item) -> bool:
        return item.attributes.get(_NUMBER) == self.number

    def report(self, why: str) -> None:
        self.notes.add("problems", _misfit(self.number, self.correction, why), self.shape)


def is_added(item: Item) -> bool:
    return _NUMBER in item.attributes


def _misfit(number: int, correction: Correction, why: str) -> str:
    return f"correction {number} ({correction.action}) does not fit: {why}"


def misfit_number(problem: str) -> int | None:
    """The number of the correction that a problem is about, from 1."""
    found = re.match(r"correction (\d+) \(", problem)
    return int(found[1]) if found else None


def place_all(corrections: Sequence[Correction], sheets: list[Sheet], notes: Notes) -> list[Change]:
    """Reports those whose deck cannot be found."""
    return [
        change
        for number, each in enumerate(corrections, 1)
        for change in _placed(number, each, sheets, notes)
    ]


def _placed(number: int, correction: Correction, sheets: list[Sheet], notes: Notes) -> Iterator[Change]:
    def report(why: str, shape: shapely.Geometry) -> None:
        where = "".join(f", for ({x:.10g}, {y:.10g}) in the drawing" for x, y in shape.centroid.coords)
        notes.add("problems", _misfit(number, correction, why + where))

    def on(sheet: Sheet, shape: shapely.Geometry) -> Change:
        return Change(number, correction, _on_ship(shape, sheet), notes.on_deck(sheet.deck.id))

    shapes, ids = _shapes(correction), [sheet.deck.id for sheet in sheets]
    if shapes[0].is_empty:
        yield Change(number, correction, shapes[0], notes)
        return
    for name in [*(correction.deck or []), *([correction.to.deck] if correction.to else [])]:
        if not any(matches(deck, [name]) for deck in ids):
            report(f"there is no deck '{name}'", shapes[0])
            if correction.add == "stair":
                return  # It would join other decks than were meant.
    for shape in shapes:
        if correction.deck:
            own = [sheet for sheet in sheets if matches(sheet.deck.id, correction.deck)]
        elif len(own := sheets if len(sheets) == 1 else [s for s in sheets if _shows(s, shape)]) != 1:
            report(f"give its `deck`, one of {', '.join(ids)}", shape)
            return
        yield from (on(sheet, shape) for sheet in own)
    if to := correction.to:
        yield from (
            on(each, shapely.LineString(to.line)) for each in sheets if matches(each.deck.id, [to.deck])
        )


def _shapes(correction: Correction) -> list[shapely.Geometry]:
    if correction.line:
        return [shapely.LineString(correction.line)]
    if correction.rect:
        return [shapely.box(*correction.rect)]
    if correction.polygon:
        return [shapely.Polygon(correction.polygon)]
    return [shapely.Point(point) for point in correction.at or []] or [shapely.Point()]


def _on_ship(shape: shapely.Geometry, sheet: Sheet) -> shapely.Geometry:
    return shapely.transform(shape, sheet.placement.to_ship)


def _shows(sheet: Sheet, shape: shapely.Geometry) -> bool:
    """Of decks side by side, only one is drawn at a given place."""
    if not sheet.items:
        return False
    extent = shapely.box(*shapely.total_bounds([item.geometry for item in sheet.items]))
    return bool(extent.dwithin(_on_ship(shape, sheet), REACH_M))
