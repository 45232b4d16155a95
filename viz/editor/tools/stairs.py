"""The tool that joins decks."""

from functools import partial

import numpy as np
import shapely

from evacsim.viz.editor.model.draft import Entry
from evacsim.viz.editor.model.pages import Page
from evacsim.viz.editor.model.session import Question, Refusal
from evacsim.viz.editor.tools.adding import OpeningTool
from evacsim.viz.editor.tools.tool import Option, area_keys, box_between


class StairTool(OpeningTool):
    """Adds a stair between the edges of two floors, or one that stands amid the floor of several decks."""

    name, key = "Stair", "t"
    _is_amid_floor = False
    _begun: tuple[Page, np.ndarray] | None = None

    @property
    def hint(self) -> str:  # type: ignore[override]
        if self._is_amid_floor:
            return "Draw a box round the stair on its lowest deck. Then name the deck that it goes up to."
        if self._begun:
            return (
                f"Now its other end, on another deck than {self._begun[0].id}. PgUp and PgDn change the deck."
            )
        return "Click the two sides of one end, on the edge of a floor. Then do so on the other deck."

    def options(self) -> list[Option]:
        labels = {False: "From edge to edge", True: "Amid the floor"}
        return [
            Option(text, partial(self._choose, k), k == self._is_amid_floor) for k, text in labels.items()
        ]

    def place(self, first: np.ndarray | None, point: np.ndarray) -> np.ndarray:
        return point if self._is_amid_floor else super().place(first, point)

    def shape(self, first: np.ndarray, second: np.ndarray) -> shapely.Geometry:
        return box_between(first, second) if self._is_amid_floor else super().shape(first, second)

    def preview(self, start: np.ndarray | None, point: np.ndarray) -> list[shapely.Geometry]:
        return super().preview(start, point) + ([shapely.LineString(self._begun[1])] if self._begun else [])

    def cancel(self) -> bool:
        had_begun, self._begun = self._begun is not None, None
        return super().cancel() or had_begun

    def finish(self, first: np.ndarray, second: np.ndarray) -> None:
        session, pages = self.session, self.session.outcome.pages
        if len(pages) < 2 or not session.page.is_deck:
            raise Refusal("A stair needs two decks. List them under `decks` in the mapping.")
        if self._is_amid_floor:
            self._ask_for_decks(box_between(first, second))
        elif self._begun is None:
            self._begun = session.page, self.line(first, second)
            session.shift_deck(-1 if session.page is pages[-1] else 1)
        elif self._begun[0].id == session.page.id:
            raise Refusal("The other end must be on another deck.")
        else:
            self._ask_for_length(*self._begun, self.line(first, second))

    def _choose(self, is_amid_floor: bool) -> None:
        self.cancel()
        self._is_amid_floor = is_amid_floor

    def _ask_for_length(self, page: Page, start: np.ndarray, end: np.ndarray) -> None:
        session = self.session
        entry: Entry = {"add": "stair", "deck": page.id, "line": page.in_drawing(start)}
        entry["to"] = {"deck": session.page.id, "line": session.page.in_drawing(end)}

        def add(length: float | None) -> None:
            session.correct(entry | ({} if length is None else {"length": length}))
            self._begun = None

        self.ask_number("Metres walked along its slope (blank: a straight flight)", add)

    def _ask_for_decks(self, box: shapely.Polygon) -> None:
        session, pages = self.session, self.session.outcome.pages
        ids, own = [page.id for page in pages], pages.index(session.page)

        def add(last: str) -> None:
            if last not in ids or last == ids[own]:
                raise Refusal(f"Type one of: {', '.join(ids[:own] + ids[own + 1 :])}.")
            low, high = sorted((own, ids.index(last)))
            decks = [ids[own], *(deck for deck in ids[low : high + 1] if deck != ids[own])]
            session.correct({"add": "stair", "deck": decks} | area_keys(session, box))

        session.question = Question(
            "The last deck that it leads to", add, ids[own + 1 if ids[own + 1 :] else own - 1]
        )
