"""Carry out the corrections. What is removed goes first, so that a move is a remove and an add."""

from itertools import groupby

import shapely

from evacsim.drawings.corrections import doubts, openings, spaces, stairs, walls
from evacsim.drawings.corrections.gaps import CLOSING_ROLE
from evacsim.drawings.corrections.placing import Change, place_all
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Mark, Notes
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.decks.sheets import Sheet
from evacsim.drawings.recognising.stairs.flights import Flight


class Corrector:
    """Applies each correction at its stage of an import, and reports those that no longer fit."""

    def __init__(self, mapping: MappingSpec, notes: Notes) -> None:
        self._mapping, self._notes = mapping, notes
        self._changes: list[Change] = []
        self._removed: dict[Change, shapely.Geometry | None] = {}

    def before_rooms(self, sheets: list[Sheet]) -> None:
        """Changes the sheets' items."""
        self._changes = place_all(self._mapping.corrections, sheets, self._notes)
        by_id = {sheet.deck.id: sheet for sheet in sheets}
        for change in self._of("add wall", "add exit"):
            by_id[change.deck].items = [*by_id[change.deck].items, change.item(CLOSING_ROLE)]

    def ways_in(self) -> list[Mark]:
        """The places at which corrections may open a room that the drawing shuts."""
        changes = self._of("add door", "add exit", "add stair", "add craft", "remove wall")
        return [Mark(change.deck, change.shape.centroid) for change in changes]

    def before_stairs(self, plans: list[DeckPlan]) -> None:
        """Changes the plans' rooms, items and openings."""
        by_id = {plan.deck.id: plan for plan in plans}
        for change in self._of("remove door", "remove exit"):
            self._removed[change] = openings.remove_drawn(change, by_id[change.deck])
        steps = {
            "remove wall": walls.remove_wall,
            "add wall": walls.add_wall,
            "add station": spaces.add_station,
        }
        for action, step in steps.items():
            for change in self._of(action):
                step(change, by_id[change.deck])
        for change in self._of("add door", "add exit"):
            if not openings.add_opening(change, by_id[change.deck]):
                self._changes.remove(change)
        for changes in self._added_stairs():
            if not stairs.add_stair(changes, by_id):
                self._changes = [change for change in self._changes if change not in changes]

    def after_doors(self, plans: list[DeckPlan], flights: list[Flight], towers: list[dict]) -> None:
        """Changes the plans' fittings, the flights and the towers."""
        by_id = {plan.deck.id: plan for plan in plans}
        for change in self._of("remove door", "remove exit", "remove craft"):
            openings.remove_fitted(change, by_id[change.deck], self._removed.get(change))
        for change in self._of("add door", "add exit"):
            openings.confirm_opening(change, by_id[change.deck])
        for change in self._of("add craft"):
            openings.add_craft(change, by_id[change.deck])
        for change in self._of("remove stair"):
            stairs.remove_stair(change, by_id, flights, towers)
        for changes in self._added_stairs():
            stairs.confirm_stair(changes, by_id, flights)
        spaces.follow_points(self._mapping, plans, self._notes)

    def before_audit(self) -> None:
        """Moves the doubts that the user has checked. No problem that is noted later can be silenced."""
        doubts.check_off(self._of("checked"), self._notes)

    def _of(self, *actions: str) -> list[Change]:
        return [change for change in self._changes if change.correction.action in actions]

    def _added_stairs(self) -> list[list[Change]]:
        return [list(own) for _, own in groupby(self._of("add stair"), key=lambda change: change.number)]
