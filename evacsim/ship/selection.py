"""Pick spaces out of a layout, by id or by what they are."""

from typing import Any

import numpy as np

from evacsim.files.errors import Place, suggest
from evacsim.files.schema import Names, Schema, as_listed
from evacsim.ship.layout import Layout, Space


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
        for value in values:
            if value not in known:
                raise place.error(f"no space has the {trait.rstrip('s')} '{value}'", suggest(value, known))
        chosen = set(values)
        matches &= [chosen.isdisjoint(_labels(space, trait)) == (key != trait) for space in spaces]
    if not matches.any():
        raise place.error("no space matches all of these keys together", "Loosen the filter.")
    return np.flatnonzero(matches)


def _labels(space: Space, trait: str) -> tuple[str | None, ...]:
    return space.tags if trait == "tags" else (space.deck.id if trait == "deck" else getattr(space, trait),)
