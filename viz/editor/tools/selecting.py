"""The tool that selects spaces, and sets their kind, zone and capacity."""

from functools import partial
from typing import Any

import numpy as np
import pygame
import shapely

from evacsim.drawings.mapping import SpaceRule
from evacsim.ship.reading.schema import SPACE_KINDS
from evacsim.viz.editor.model.pages import Part, middle_of
from evacsim.viz.editor.model.session import Question, Refusal, Session, points
from evacsim.viz.editor.tools.tool import Option, Tool, box_between
from evacsim.viz.editor.view.colours import TINTS

# Spaces whose areas differ by less than this share are alike. Engineering judgement.
_ALIKE = 0.1


class SelectTool(Tool):
    """Selects spaces to change. It keeps a point in each, so that the selection outlasts the next import."""

    name, key = "Select", "v"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._deck, self._points = "", list[tuple[float, float]]()

    @property
    def hint(self) -> str:  # type: ignore[override]
        if not (chosen := self.chosen):
            return "Click a space, or drag a box round many. Shift adds to them, and Ctrl+A takes all."
        what = chosen[0].entry["id"] if len(chosen) == 1 else f"{len(chosen):,} spaces"
        values = ({str(part.entry.get(key, "none")) for part in chosen} for key in ("zone", "capacity"))
        zone, capacity = (each.pop() if len(each) == 1 else "mixed" for each in values)
        return f"{what}: {sum(part.shape.area for part in chosen):,.1f} m², zone {zone}, capacity {capacity}."

    @property
    def chosen(self) -> list[Part]:
        page = self.session.page
        if self._deck != page.id or not self._points:
            return []
        hits = page.floors.query(shapely.points(self._points), "intersects")[1]
        return [page.spaces[hit] for hit in np.unique(hits)]

    def click(self, point: np.ndarray) -> None:
        part, kept = self.session.page.space_at(point), self._kept()
        others = [each for each in kept if each is not part]
        self._choose(others + ([part] if part and len(others) == len(kept) else []))

    def drag(self, start: np.ndarray, end: np.ndarray) -> None:
        page = self.session.page
        inside = page.floors.query(box_between(start, end), "covers")
        self._choose(self._kept() + [page.spaces[hit] for hit in inside])

    def choose_all(self) -> None:
        self._choose(self.session.page.spaces)

    def preview(self, start: np.ndarray | None, point: np.ndarray) -> list[shapely.Geometry]:
        return [] if start is None else [box_between(start, point)]

    def cancel(self) -> bool:
        had_some, self._points = bool(self._points), []
        return had_some

    def options(self) -> list[Option]:
        kinds = {part.entry["kind"] for part in self.chosen}
        return [
            *(
                Option(kind, partial(self._set, kind=kind), kinds == {kind}, TINTS[kind])
                for kind in SPACE_KINDS
            ),
            Option("Zone…", self._ask_for_zone),
            Option("Capacity…", self._ask_for_capacity),
            Option("Leave out", partial(self._set, omit=True)),
            Option("Select all alike", self._choose_alike),
        ]

    def _kept(self) -> list[Part]:
        return self.chosen if pygame.key.get_mods() & pygame.KMOD_SHIFT else []

    def _choose(self, parts: list[Part]) -> None:
        self._deck, self._points = self.session.page.id, sorted({middle_of(part.shape) for part in parts})

    def _choose_alike(self) -> None:
        areas = np.array([part.shape.area for part in self._required()])
        spaces = self.session.page.spaces
        self._choose([part for part in spaces if (np.abs(part.shape.area / areas - 1) <= _ALIKE).any()])

    def _required(self) -> list[Part]:
        if not (chosen := self.chosen):
            raise Refusal("Select some spaces first.")
        return chosen

    def _ask_for_zone(self) -> None:
        self._required()
        self.session.question = Question("Main vertical zone", lambda zone: self._set(zone=zone))

    def _ask_for_capacity(self) -> None:
        self._required()
        self.ask_number("Persons in each of these spaces", lambda persons: self._set(capacity=persons))

    def _set(self, **values: Any) -> None:
        """Further keys for the same spaces go into the same rule."""
        self._required()
        if None in values.values():
            raise Refusal("Type a number.")
        session, rules = self.session, self.session.draft.mapping.spaces
        place = session.on_deck() | {"at": points(session.page, np.round(self._points, 2))}
        last = rules[-1].model_dump(mode="json", exclude_none=True) if rules else {}
        old_place = {key: last.pop(key) for key in ("deck", "at", "named", "layer") if key in last}
        is_same = bool(rules) and old_place == SpaceRule.model_validate(place).model_dump(
            mode="json", exclude_none=True
        )
        session.draft.change(
            "spaces", add=[place | (last if is_same else {}) | values], drop=[len(rules) - 1] * is_same
        )
