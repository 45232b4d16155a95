"""The state of the editor, and the changes that need no tool."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

from evacsim.drawings.corrections.placing import Change, misfit_number, place_all
from evacsim.drawings.notes import Notes, Section
from evacsim.viz.editor.model.camera import DeckCamera
from evacsim.viz.editor.model.doubts import Doubt, doubts_in
from evacsim.viz.editor.model.draft import Draft, Entry
from evacsim.viz.editor.model.importing import Importer
from evacsim.viz.editor.model.pages import Page


class Refusal(Exception):
    """Why the editor does not do what the user asked. It is shown, and nothing changes."""


@dataclass
class Question:
    """Something to be typed. `answer` may refuse it. Until it is touched, `typed` is a suggestion."""

    text: str
    answer: Callable[[str], None]
    typed: str = ""
    is_touched: bool = False
    about: shapely.Geometry | None = None  # shown on the plan meanwhile


class Session:
    """The editor's state. The `outcome` that is shown lags behind the `draft` while an import runs."""

    def __init__(self, drawings: Sequence[Path], mapping: Path) -> None:
        self.draft = Draft(mapping)
        self._importer = Importer(drawings, self.draft.mapping)
        self.outcome = self._importer.outcome
        self.page = self.outcome.pages[0]
        self.camera = DeckCamera(self.page.bounds)
        self.section: Section = "problems"
        self.doubts: list[Doubt] = []
        self.doubt: Doubt | None = None
        self.question: Question | None = None
        self.notice, self.shows_layout = "", True
        self._doubt_index = -1
        self._changes: tuple[object, object, list[Change]] = (None, None, [])

    @property
    def is_busy(self) -> bool:
        return self.outcome.mapping is not self.draft.mapping

    @property
    def changes(self) -> list[Change]:
        """The draft's corrections on this deck, also those that the import has not yet caught up with."""
        mapping, sheets = self.draft.mapping, [page.sheet for page in self.outcome.pages]
        if self._changes[0] is not mapping or self._changes[1] is not self.outcome:
            self._changes = mapping, self.outcome, place_all(mapping.corrections, sheets, Notes())
        return [change for change in self._changes[2] if change.deck == self.page.id]

    def update(self) -> None:
        self._importer.want(self.draft.mapping)
        if (outcome := self._importer.outcome) is self.outcome:
            return
        before, self.outcome = self.page, outcome
        self.show(next((page for page in outcome.pages if page.id == before.id), outcome.pages[0]))
        if not before.tracing.is_placed_as(self.page.sheet.placement):
            self.camera.fit()
        self._list_doubts()

    def show(self, page: Page) -> None:
        self.page = page
        self.camera.follow(page.bounds)

    def shift_deck(self, up: int) -> None:
        pages = self.outcome.pages
        self.show(pages[min(max(pages.index(self.page) + up, 0), len(pages) - 1)])

    def on_deck(self, page: Page | None = None) -> Entry:
        """The key that names a deck. A lone deck is not named, so that it may get another id later."""
        page = page or self.page
        return {"deck": page.id} if page.is_deck and len(self.outcome.pages) > 1 else {}

    def entry(self, verb: str, thing: str, **keys: Any) -> Entry:
        given = {key: value for key, value in keys.items() if value is not None}
        return {verb: thing} | self.on_deck() | given

    def correct(self, *entries: Entry, drop: Sequence[int] = ()) -> None:
        self.draft.change("corrections", add=entries, drop=drop)

    def undo(self) -> None:
        self.notice = "" if self.draft.undo() else "There is nothing to undo."

    def redo(self) -> None:
        self.notice = "" if self.draft.redo() else "There is nothing to redo."

    def save(self) -> None:
        wanted = self.draft.path
        self.draft.save()
        why = "" if self.draft.path == wanted else f"{wanted} was changed elsewhere or cannot be written. "
        self.notice = f"{why}Saved {self.draft.path}"

    def show_section(self, section: Section) -> None:
        self.section, self.doubt, self._doubt_index = section, None, -1
        self._list_doubts()

    def step_doubt(self, by: int) -> None:
        """After a doubt has gone, the next is the one that took its place."""
        if self.doubts:
            is_gone = self.doubt is None and (self._doubt_index >= 0) == (by > 0)
            self.go_to(self.doubts[(self._doubt_index + by - by * is_gone) % len(self.doubts)])

    def go_to(self, doubt: Doubt) -> None:
        self.doubt, self._doubt_index = doubt, self.doubts.index(doubt)
        if mark := doubt.mark:
            self.show(next((page for page in self.outcome.pages if page.id == mark.deck), self.page))
            self.camera.close_in(shapely.bounds(mark.shape).reshape(2, 2))
        else:
            self.camera.fit()

    def can_check(self, doubt: Doubt) -> bool:
        return self.section == "problems" and doubt.text in self.outcome.notes.checkable

    def check(self, *, everywhere: bool = False) -> None:
        """Marks the doubt as checked, at this place or at all of its places, and goes on to the next."""
        if not (doubt := self.doubt):
            raise Refusal("Go to a doubt first, with N.")
        if not self.can_check(doubt):
            raise Refusal("This cannot be checked off: it stays until it is mended.")
        own = [each for each in self.doubts if each == doubt or (everywhere and each.text == doubt.text)]
        entries: list[Entry] = [] if doubt.mark else [{"checked": doubt.opening_words}]
        for page in self.outcome.pages:
            if at := [each.point for each in own if each.mark and each.mark.deck == page.id]:
                entries.append(
                    {"checked": doubt.opening_words} | self.on_deck(page) | {"at": points(page, at)}
                )
        self.correct(*entries)
        self.doubt, self._doubt_index = None, self.doubts.index(own[0])
        self.doubts = [each for each in self.doubts if each not in own]
        self.step_doubt(1)

    def drop_misfit(self) -> None:
        """Deletes the correction that the doubt is about."""
        if self.doubt and not self.is_busy and (number := misfit_number(self.doubt.text)):
            self.correct(drop=[number - 1])

    def _list_doubts(self) -> None:
        self.doubts, old = doubts_in(self.outcome.notes, self.section), self.doubt
        self.doubt = next((each for each in self.doubts if old and each[1:3] == old[1:3]), None)
        if self.doubt:
            self._doubt_index = self.doubts.index(self.doubt)


def points(page: Page, on_ship: Any) -> list:
    """For an `at`, where a lone point needs no list round it."""
    found = page.in_drawing(on_ship)
    return found[0] if len(found) == 1 else found
