"""Doubts that the user has looked at, and those that a correction has settled."""

from collections.abc import Callable

import shapely

from evacsim.drawings.corrections.placing import REACH_M, Change, misfit_number
from evacsim.drawings.notes import Mark, Notes

CHECKED = "checked by you: "


def withdraw(notes: Notes, is_settled: Callable[[shapely.Geometry], bool]) -> list[str]:
    """Takes places on the notes' deck out of the problems and assumptions. Returns those problems."""
    problems = []
    for (section, text), marks in list(notes.entries.items()):
        if section in ("problems", "assumed") and misfit_number(text) is None:
            gone = [mark for mark in marks if mark.deck == notes.deck and is_settled(mark.shape)]
            for mark in gone:
                _remove(notes, (section, text), mark)
            problems += [text] if gone and section == "problems" else []
    return problems


def check_off(changes: list[Change], notes: Notes) -> None:
    """Only the problems so far can be checked off. The audit adds its own afterwards."""
    notes.checkable.update(
        text for section, text in notes.entries if section == "problems" and misfit_number(text) is None
    )
    for change in changes:
        start = str(change.correction.checked).casefold()
        texts = [text for text in sorted(notes.checkable) if text.casefold().startswith(start)]
        if not _check_off_one(change, [text for text in texts if ("problems", text) in notes.entries]):
            change.report(f"no doubt here that can be checked off begins with '{change.correction.checked}'")


def _check_off_one(change: Change, texts: list[str]) -> bool:
    """A doubt that has places is checked place by place, so that a new one in a revised drawing is seen."""
    notes = change.notes
    if change.shape.is_empty:
        unplaced = [text for text in texts if not notes.entries["problems", text]]
        for text in unplaced:
            del notes.entries["problems", text]
            notes.add("assumed", CHECKED + text, count=notes.counts.pop(("problems", text)))
        return bool(unplaced)
    near = [
        (text, mark)
        for text in texts
        for mark in notes.entries["problems", text]
        if mark.deck == change.deck and mark.shape.dwithin(change.shape, REACH_M)
    ]
    if near:
        text, mark = min(near, key=lambda pair: pair[1].shape.distance(change.shape))
        _remove(notes, ("problems", text), mark)
        notes.add("assumed", CHECKED + text, mark.shape)
    return bool(near)


def _remove(notes: Notes, key: tuple, mark: Mark) -> None:
    notes.entries[key].remove(mark)
    notes.counts[key] -= 1
    if not notes.entries[key] and notes.counts[key] <= 0:
        del notes.entries[key], notes.counts[key]
