"""Carry out the corrections."""

from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.decks.sheets import Sheet
from evacsim.drawings.recognising.stairs.flights import Flight


class Corrector:
    """Applies each correction at its stage of an import, and reports those that no longer fit."""

    def __init__(self, mapping: MappingSpec, notes: Notes) -> None:
        self._corrections, self._notes = mapping.corrections, notes

    def before_rooms(self, sheets: list[Sheet]) -> None:
        """Changes the sheets' items."""

    def before_stairs(self, plans: list[DeckPlan]) -> None:
        """Changes the plans' rooms, items and openings."""

    def after_doors(self, plans: list[DeckPlan], stairs: list[Flight]) -> None:
        """Changes the plans' fittings."""
