"""Add the faults that `evacsim check` finds to an import's problems, each at its place."""

import re

from evacsim.drawings.auditing.audit import Audit
from evacsim.drawings.notes import Mark, Notes
from evacsim.files.errors import Problem
from evacsim.ship.layout import Layout

MOST_FAULTS_LISTED = 20
_NO_WAY_OUT = "no way out"


def note_faults(
    layout: Layout | None, errors: list[Problem], warnings: list[str], audit: Audit, notes: Notes
) -> dict[str, float]:
    """Returns the areas of the spaces that have no way out, although the audit saw doors that lead to one."""
    places, faults, cut_off = _places(layout) if layout else {}, [], dict[str, Mark]()
    for error in errors:
        name = _first_name(error.cause, places)
        if _NO_WAY_OUT not in error.cause or not (name or audit.cut_off_m2):
            faults.append(str(error))
        elif name and name not in audit.cut_off_m2:
            cut_off[name] = places[name]
    faults += warnings
    for fault in faults[:MOST_FAULTS_LISTED]:
        deck, shape = places.get(_first_name(fault, places), ("", None))
        notes.on_deck(deck).add("problems", fault, shape)
    if (more := len(faults) - MOST_FAULTS_LISTED) > 0:
        notes.add("problems", f"{more:,} more faults, which `evacsim check` finds")
    areas = {name: mark.shape.area for name, mark in cut_off.items()}
    for deck, shape in cut_off.values():
        text = f"spaces with no way out that a body can pass, {sum(areas.values()):,.1f} m2 in all"
        notes.on_deck(deck).add("problems", text, shape)
    return areas


def _places(layout: Layout) -> dict[str, Mark]:
    places = {door.id: Mark(door.deck.id, door.line) for door in layout.doors}
    places |= {craft.id: Mark(craft.deck.id, craft.line) for craft in layout.craft}
    places |= {stair.id: Mark(stair.lower.id, stair.lines[0]) for stair in layout.stairs}
    return places | {space.id: Mark(space.deck.id, space.polygon) for space in layout.spaces}


def _first_name(fault: str, places: dict[str, Mark]) -> str:
    return next((name for name in re.findall("(?='(.*?)')", fault) if name in places), "")
