"""Resolve a scenario's events against a ship."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from evacsim.files.errors import Place, suggest
from evacsim.ship.layout import Layout
from evacsim.ship.spelling import as_spelt_in
from evacsim.ship.ways import Way
from evacsim.simulation.inputs.schema import EventSpec, WaysSpec


class Event(NamedTuple):
    """A door, stair, space or zone that closes or opens at a set time."""

    at_s: float
    way: Way
    closes: bool
    is_announced: bool


def resolve_events(specs: list[EventSpec], layout: Layout, locate: Callable[..., Place]) -> list[Event]:
    """In order of time. Events at one time keep the order that they are written in."""
    names = {
        "door": [door.id for door in layout.doors],
        "stair": [stair.id for stair in layout.stairs],
        "space": [space.id for space in layout.spaces],
        "zone": sorted({space.zone for space in layout.spaces if space.zone}),
    }
    events = []
    # With the spellings that it was closed by. A zone closed by two stays so until both are opened.
    closed: dict[Way, set[str]] = {}
    for index, spec in sorted(enumerate(specs), key=lambda pair: pair[1].at):
        key, place = "close" if spec.close else "open", locate(index)
        for way, name in _look_up(getattr(spec, key), names, place):
            if spec.close:
                closed.setdefault(way, set()).add(name)
            elif way in closed:
                if name in closed[way] and len(closed[way]) > 1:
                    closed[way].remove(name)
                    continue
                del closed[way]
            else:
                raise place.error(
                    f"{way.kind} '{way.name}' is opened at {spec.at:g} s, but is not closed then",
                    "Close it first. A zone opens only as a whole, and so does a stair.",
                )
            events.append(Event(spec.at, way, key == "close", spec.announced))
    return events


def _look_up(wanted: WaysSpec, names: dict[str, list[str]], place: Place) -> Iterator[tuple[Way, str]]:
    for key, listed in wanted.model_dump(exclude_none=True).items():
        kinds = list(names) if key == "id" else [key]
        for name in dict.fromkeys(listed):
            zone = as_spelt_in(name, names["zone"])
            found = [kind for kind in kinds if name in names[kind]]
            found = found or [kind for kind in kinds if kind == "zone" and zone in names[kind]]
            if not found:
                known = (each for kind in kinds for each in names[kind])
                raise place.error(f"there is no {' or '.join(kinds)} '{name}'", suggest(name, known))
            if len(found) > 1:
                cause = f"'{name}' is both a {found[0]} and a {found[1]}"
                raise place.error(cause, f"Say which, as in {{{found[0]}: {name}}}.")
            yield Way(found[0], zone if found == ["zone"] else name), name
