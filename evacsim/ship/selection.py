"""Pick spaces out of a layout, by id or by what they are."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from evacsim.files.errors import Place, suggest
from evacsim.files.schema import Names, Schema, as_listed
from evacsim.ship.layout import Layout, Space
from evacsim.ship.spelling import as_spelt_in, folded


class SpaceFilter(Schema):
    """Picks out the spaces that match every key that is given, and any of the values listed for it."""

    id: Names | None = None
    kind: Names | None = None
    zone: Names | None = None
    deck: Names | None = None
    tags: Names | None = None
    without_tags: Names | None = None

    @classmethod
    def longhand(cls, value: Any) -> Any:
        return {"id": value} if isinstance(value, list | str) else value


def select_spaces(wanted: SpaceFilter, layout: Layout, place: Place) -> np.ndarray:
    """Their indices, in the layout's order. Refuses a name that no space has, and an empty choice."""
    spaces = layout.spaces
    matches = np.ones(len(spaces), bool)
    for key, values in wanted.model_dump(exclude_none=True).items():
        trait = key.removeprefix("without_")
        known = {label: None for space in spaces for label in _labels(space, trait) if label}
        values = [as_listed(value, known) for value in values] if key == "kind" else values
        values = [as_spelt_in(value, known) for value in values] if key == "zone" else values
        for value in values:
            if value not in known:
                raise place.error(f"no space has the {trait.rstrip('s')} '{value}'", suggest(value, known))
        chosen = set(values)
        matches &= [chosen.isdisjoint(_labels(space, trait)) == (key != trait) for space in spaces]
    if not matches.any():
        raise place.error("no space matches all of these keys together", "Loosen the filter.")
    return np.flatnonzero(matches)


def as_named_by(filters: Iterable[SpaceFilter], layout: Layout) -> Layout:
    """Entries that name a zone in two spellings each mean their own spaces, or all would be counted twice."""
    written = {space.written_zone or space.zone for space in layout.spaces}
    names = {name for wanted in filters for name in wanted.zone or [] if name in written}
    twice = {folded(a) for a in names for b in names if a != b and folded(a) == folded(b)}
    if not twice:
        return layout
    spaces = [
        replace(space, zone=space.written_zone) if folded(space.written_zone or "") in twice else space
        for space in layout.spaces
    ]
    return replace(layout, spaces=spaces)


def _labels(space: Space, trait: str) -> tuple[str | None, ...]:
    return space.tags if trait == "tags" else (space.deck.id if trait == "deck" else getattr(space, trait),)
