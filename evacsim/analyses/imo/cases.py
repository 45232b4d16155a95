"""The circular's cases, as the settings of ordinary scenarios."""

from dataclasses import dataclass, field, replace
from typing import Any

from evacsim.analyses.imo.complement import Complement, Party
from evacsim.ship.divisions import Division
from evacsim.ship.layout import Layout, Space
from evacsim.ship.spelling import CREW_TAG

EMBARKATION = 6
DETOURED_SHARE = 0.5
_MUSTER_ONLY = {"allot": "zone", "abandon": False}


@dataclass(frozen=True)
class ImoCase:
    """One case of the circular: who is where, and what is closed."""

    number: int
    title: str
    parties: list[Party]
    response: str | int
    procedure: dict[str, Any] = field(default_factory=_MUSTER_ONLY.copy)
    events: list[dict[str, Any]] = field(default_factory=list)
    alternative: int | None = None
    change: str = ""  # how it differs from its primary case

    @property
    def name(self) -> str:
        return f"case_{self.number}" + (f"_alt_{self.alternative}" if self.alternative else "")

    @property
    def label(self) -> str:
        return f"Case {self.number}" + (f", alternative {self.alternative}" if self.alternative else "")

    def settings(self, layout: Layout) -> dict[str, Any]:
        population = [
            {"spaces": _selection(party.spaces, layout), "count": party.persons, "response": self.response}
            | ({"group": "imo_crew"} if party.is_crew else {})
            | ({"duty": ["farthest_cabin", "stay"]} if party.walks_against_flow else {})
            for party in self.parties
        ]
        events = {"events": self.events} if self.events else {}
        return {"procedure": self.procedure, "population": population} | events


def night(complement: Complement) -> ImoCase:
    return ImoCase(1, "night", complement.night(), "imo_night")


def day(complement: Complement) -> ImoCase:
    return ImoCase(2, "day", complement.day(), "imo_day")


def without_stairway(primary: ImoCase, zone: str, stairs: list[str]) -> ImoCase:
    return replace(
        primary,
        number=primary.number + 2,
        alternative=1,
        title=f"{primary.title}, stairway lost",
        change=f"The slowest zone, {zone}, loses this stairway: {', '.join(stairs)}.",
        events=[{"at": 0, "close": {"stair": stairs}}],
    )


def with_neighbours(primary: ImoCase, zone: str, neighbour: Division) -> ImoCase:
    names = list(neighbour.zones) if neighbour.zones[1:] else neighbour.name
    detour = {"spaces": {"zone": names}, "share": DETOURED_SHARE, "through": zone}
    return replace(
        primary,
        number=primary.number + 2,
        alternative=2,
        title=f"{primary.title}, neighbours pass through",
        change=f"Half the people of {neighbour.name} must pass through {zone}, the slowest zone.",
        procedure=primary.procedure | {"detours": [detour]},
    )


def open_decks(complement: Complement) -> ImoCase:
    return ImoCase(5, "day, with open decks", complement.day(open_decks=True), "imo_day")


def embarkation(complement: Complement) -> ImoCase:
    stations, crew = complement.stations, complement.crew
    parties = [
        Party("Passengers at the stations", stations, complement.most_aboard - crew),
        Party("Crew at the stations", stations, crew, is_crew=True),
    ]
    return ImoCase(EMBARKATION, "stations to craft", [p for p in parties if p.persons], 0, {"abandon_at": 0})


def _selection(spaces: list[Space], layout: Layout) -> dict[str, Any] | list[str]:
    """A filter where one picks just these spaces, since it is easier to read than their ids."""
    kinds, ids = sorted({space.kind for space in spaces}), [space.id for space in spaces]
    alike = [space for space in layout.spaces if space.kind in kinds]
    for tags, picked in (
        ({}, alike),
        ({"tags": CREW_TAG}, [space for space in alike if CREW_TAG in space.tags]),
        ({"without_tags": CREW_TAG}, [space for space in alike if CREW_TAG not in space.tags]),
    ):
        if {space.id for space in picked} == set(ids):
            return {"kind": kinds} | tags
    return ids
