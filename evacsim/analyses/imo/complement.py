"""Who is aboard by night and by day, from the layout alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import shapely

from evacsim.files.errors import InputError, Problem
from evacsim.ship.divisions import Division, divisions_of
from evacsim.ship.layout import Layout, Space
from evacsim.ship.reading.schema import SHIP_TYPES
from evacsim.ship.ship import Ship
from evacsim.ship.spelling import CREW_TAG, PASSENGER_TAG, PUBLIC_TAG

PUBLIC_OCCUPANCY = 0.75
AREA_PER_PERSON_M2 = 2.0
OPEN_DECK_DENSITY_P_M2 = 0.5
LARGE_OPEN_DECK_M2, LARGE_OPEN_DECK_PERSONS = 400.0, 200


class Party(NamedTuple):
    """People of one kind, spread over some spaces."""

    label: str
    spaces: list[Space]
    persons: int
    is_crew: bool = False
    walks_against_flow: bool = False


@dataclass(frozen=True)
class Complement:
    """Places passengers and crew. Raises InputError, naming every input that the layout lacks."""

    ship: Ship

    def __post_init__(self) -> None:
        if problems := list(self._missing_inputs()):
            raise InputError(problems)

    @property
    def layout(self) -> Layout:
        return self.ship.layout

    @property
    def crew(self) -> int:
        return self.layout.particulars.crew or 0

    @cached_property
    def zones(self) -> list[Division]:
        return divisions_of(self.layout)

    @property
    def stations(self) -> list[Space]:
        return [self.layout.spaces[self.ship.goals[goal].surface] for goal in self.ship.goals_of("station")]

    @property
    def cabins(self) -> list[Space]:
        return self._spaces("cabin", crew=False)

    @property
    def public_rooms(self) -> list[Space]:
        return self._spaces("public", crew=False) + [s for s in self.stations if PUBLIC_TAG in s.tags]

    @property
    def large_open_decks(self) -> list[Space]:
        return [
            space
            for space in self._spaces("open", crew=False)
            if PASSENGER_TAG in space.tags
            and (gross_area_m2(space) > LARGE_OPEN_DECK_M2 or (space.capacity or 0) > LARGE_OPEN_DECK_PERSONS)
        ]

    @property
    def most_aboard(self) -> int:
        if self.layout.particulars.max_persons:
            return self.layout.particulars.max_persons
        cases = self.night(), self.day(open_decks=True)
        return self.crew + max(sum(party.persons for party in case if not party.is_crew) for case in cases)

    def night(self) -> list[Party]:
        berths = sum(cabin.capacity or 0 for cabin in self.cabins)
        return self._within_certificate([("Passengers in cabins", self.cabins, berths)]) + self._crew(
            ("Crew in their cabins", self._spaces("cabin", crew=True), 8)
        )

    def day(self, *, open_decks: bool = False) -> list[Party]:
        # The capacity of a station is for mustering, and says nothing of its seats.
        seated = [room for room in self.public_rooms if room.capacity is not None and room.kind == "public"]
        unseated = [room for room in self.public_rooms if room not in seated]
        decks = self.large_open_decks if open_decks else []
        passengers = [
            ("Passengers in public rooms", seated, PUBLIC_OCCUPANCY * sum(s.capacity or 0 for s in seated)),
            (
                "Passengers in public rooms, by area",
                unseated,
                PUBLIC_OCCUPANCY * sum(map(gross_area_m2, unseated)) / AREA_PER_PERSON_M2,
            ),
            ("Passengers on open decks", decks, OPEN_DECK_DENSITY_P_M2 * sum(map(gross_area_m2, decks))),
        ]
        quarters = self._spaces("cabin", crew=True) + self._spaces("public", crew=True)
        return self._within_certificate(passengers) + self._crew(
            ("Crew in their quarters", quarters, 4)
            if quarters
            else ("Crew off duty, in service spaces as they have no quarters", self._spaces("service"), 4),
            ("Crew in public rooms", self.public_rooms, 4),
        )

    def _spaces(self, kind: str, *, crew: bool | None = None) -> list[Space]:
        spaces = self.layout.spaces
        return [space for space in spaces if space.kind == kind and crew in (None, _is_for_crew(space))]

    def _within_certificate(self, passengers: list[tuple[str, list[Space], float]]) -> list[Party]:
        total, most = sum(count for _, _, count in passengers), self.layout.particulars.max_persons
        scale = min(1.0, (most - self.crew) / total) if most and total else 1.0
        counts = _rounded([count * scale for _, _, count in passengers])
        return [
            Party(label, spaces, n) for (label, spaces, _), n in zip(passengers, counts, strict=True) if n
        ]

    def _crew(self, *off_duty: tuple[str, list[Space], int]) -> list[Party]:
        """Shares are in twelfths. The last twelfth is at emergency stations, and is not simulated."""
        shares = [
            *off_duty,
            ("Crew in service spaces", self._spaces("service"), 2),
            ("Crew walking against the flow", self.stations, 1),
        ]
        counts = _rounded([self.crew * twelfths / 12 for _, _, twelfths in shares])
        return [
            Party(label, spaces, count, is_crew=True, walks_against_flow=twelfths == 1)
            for (label, spaces, twelfths), count in zip(shares, counts, strict=True)
            if count
        ]

    def _missing_inputs(self) -> Iterator[Problem]:
        layout, stated = self.layout, self.layout.particulars
        lacks = {
            "the ship's `type`": (not stated.type, f"Add `type:` with {' or '.join(SHIP_TYPES)}."),
            "the number of `crew`": (stated.crew is None, "Add it at the top, as in `crew: 190`."),
            "main vertical zones": (not self.zones, "Give each space its `zone`."),
            "an assembly station": (not self.stations, "Give one or more spaces `kind: assembly`."),
            "public rooms": (not self.public_rooms, "Give the passengers' rooms `kind: public`."),
            "seats in the public rooms": (
                self.public_rooms and all(room.capacity == 0 for room in self.public_rooms),
                "Give each its `capacity`, or leave that out to go by area.",
            ),
            "crew cabins": (
                self.crew and self.cabins and not self._spaces("cabin", crew=True),
                f"Give them `kind: cabin` and `tags: [{CREW_TAG}]`.",
            ),
            "service spaces for the crew on duty": (
                self.crew and not self._spaces("service"),
                "Give the galley, the bridge and the like `kind: service`.",
            ),
        }
        for name, (is_missing, remedy) in lacks.items():
            if is_missing:
                yield Problem(layout.place, f"the IMO analysis needs {name}", remedy)
        # One entry of the file may stand for hundreds of spaces.
        for cabin in {cabin.place: cabin for cabin in self.cabins[::-1] if cabin.capacity is None}.values():
            cause = f"the IMO analysis needs the berths of cabin '{cabin.id}'"
            yield Problem(cabin.place, cause, "Give it a `capacity`.")
        unzoned = [space for space in self.cabins + self.public_rooms if self.zones and not space.zone]
        for space in {space.place: space for space in unzoned[::-1]}.values():
            yield Problem(
                space.place, f"the IMO analysis needs the zone of '{space.id}'", "Give it a `zone`."
            )
        if stated.max_persons is not None and stated.max_persons <= self.crew:
            yield Problem(layout.place, "max_persons leaves no room for passengers", "Count the crew in it.")


def _is_for_crew(space: Space) -> bool:
    """One that passengers use too is filled with them: the crew's number is fixed, and theirs is not."""
    return CREW_TAG in space.tags and PASSENGER_TAG not in space.tags


def gross_area_m2(space: Space) -> float:
    """With the furniture."""
    return float(shapely.union_all([space.polygon, *space.obstacles]).area)


def _rounded(counts: list[float]) -> list[int]:
    """Whole numbers whose running totals are the nearest to those of `counts`."""
    totals = [int(sum(counts[:end]) + 0.5) for end in range(len(counts) + 1)]
    return [totals[index + 1] - totals[index] for index in range(len(counts))]
