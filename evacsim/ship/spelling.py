"""Zones, and the tags that evacsim itself reads, mean the same however they are spelt."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import get_close_matches
from functools import lru_cache

from evacsim.files.errors import Problem
from evacsim.ship.layout import Layout, Space

CREW_TAG, PASSENGER_TAG, PUBLIC_TAG = KNOWN_TAGS = "crew", "passenger", "public"
# By difflib's ratio. Two letters of 'crew' in the wrong order score this much.
ALIKE = 0.75


@lru_cache(maxsize=1024)
def folded(name: str) -> tuple[str, ...]:
    """Without case, blanks, hyphens, underscores, stops or leading zeros. But 1-1 is not 11."""
    parts = re.split(r"(\d+)", unicodedata.normalize("NFKC", name).casefold())
    parts[::2] = [re.sub(r"[\s_.\u00ad\u200b-\u2015\u2212\ufeff-]", "", part) for part in parts[::2]]
    parts[1::2] = [part.lstrip("0") or "0" for part in parts[1::2]]
    return tuple(filter(None, parts))


def as_spelt_in(name: str, known: Iterable[str]) -> str:
    """The known zone that this is a spelling of. Else it stays."""
    alike = [each for each in known if folded(each) == folded(name)]
    return alike[0] if len(alike) == 1 else name


def with_one_spelling(spaces: list[Space]) -> list[Space]:
    """A zone takes its commonest spelling. A tag keeps its variant too, since scenarios may name it."""
    counts = Counter(space.zone for space in spaces if space.zone)
    usual = {folded(zone): zone for zone in sorted(counts, key=lambda zone: (counts[zone], zone))}
    respelt = []
    for space in spaces:
        zone = space.zone and usual[folded(space.zone)]
        tags = (*space.tags, *sorted({_meant_by(tag) for tag in space.tags} - {*space.tags}))
        is_same = (zone, tags) == (space.zone, space.tags)
        respelt.append(space if is_same else replace(space, zone=zone, tags=tags, written_zone=space.zone))
    return respelt


def find_misspellings(layout: Layout) -> Iterator[Problem]:
    """Each is named once, at its first space."""
    spaces = layout.spaces[::-1]
    for written, space in {s.written_zone: s for s in spaces if s.written_zone not in (None, s.zone)}.items():
        cause = f"the zones '{written}' and '{space.zone}' differ only in spelling, and count as one"
        yield Problem(space.place, cause, "Spell them alike, or give two zones different names.")
    for tag, space in {tag: s for s in spaces for tag in s.tags if tag not in KNOWN_TAGS}.items():
        if (meant := _meant_by(tag)) != tag:
            yield Problem(space.place, f"the tag '{tag}' counts as '{meant}'", f"Write `{meant}`.")
        elif layout.particulars.type and not set(space.tags) & set(KNOWN_TAGS):
            for meant in get_close_matches(tag.casefold(), KNOWN_TAGS, 1, ALIKE):
                cause = f"the tag '{tag}' does not count as '{meant}' in the IMO analysis"
                yield Problem(space.place, cause, f"If that is meant, write `{meant}`.")


def _meant_by(tag: str) -> str:
    word = "".join(folded(tag)).removesuffix("s")
    return word if word in KNOWN_TAGS else tag
