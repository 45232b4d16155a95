"""The cases of a batch, from scenario files or a batch file. Nothing is built or run yet."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from evacsim.analyses.batch.schema import MOST_CASES, BatchSpec, is_batch
from evacsim.analyses.batch.sweep import Changes, axes_of, combinations, paths_of
from evacsim.analyses.batch.variant import Reader, Variant
from evacsim.files.document import Document, read_document
from evacsim.files.errors import InputError, Place
from evacsim.files.schema import validate
from evacsim.scenario.loading import Scenario, Source


@dataclass(frozen=True)
class Plan:
    """The cases of a batch. Each of `axes` is the paths that move together; a hypercube's are `sampled`."""

    name: str
    variants: list[Variant]
    seed: int | None = None
    runs: int | None = None
    axes: list[list[str]] = field(default_factory=list)
    sampled: list[str] = field(default_factory=list)


def read_plan(sources: Sequence[Source]) -> Plan:
    """A scenario that cannot be read is no error here: it fails as a case, and the others run."""
    if not 1 <= len(sources) <= MOST_CASES:
        raise Place("files").error(f"there are {len(sources):,}", f"Give from 1 to {MOST_CASES:,}.")
    read_file = cache(_read_if_possible)

    def read(source: Any) -> Document | None:
        if isinstance(source, Scenario):
            return source._document
        return read_file(source) if isinstance(source, Path) else _read_if_possible(source)

    first = sources[0]
    if (
        len(sources) == 1
        and not isinstance(first, Scenario)
        and is_batch((document := read_document(first)).data)
    ):
        return _of_batch_file(document, read)
    for source in sources:
        if not isinstance(source, Scenario) and (other := _read_if_possible(source)) and is_batch(other.data):
            raise Place(other.path).error(
                "a batch file must be given alone", "List the others in its `scenarios`."
            )
    return Plan("Batch", [Variant(s, _name(s, str(s), n), (), read) for n, s in enumerate(sources)])


def _name(source: Source, path: str, index: int) -> str:
    """One that is in memory is numbered, since copies share their name."""
    if isinstance(source, Path):
        return path
    stated = source.data.get("name") if isinstance(source, Document) else getattr(source, "name", "")
    return f"{stated or 'scenario'} ({index + 1})"


def _read_if_possible(source: Any) -> Document | None:
    try:
        return read_document(source)
    except InputError:
        return None


def _of_batch_file(document: Document, read: Reader) -> Plan:
    spec = validate(document, BatchSpec)

    def variant(index: int, changes: Changes) -> Variant:
        source, place = document.find(name := spec.scenarios[index]), document.place("scenarios", index)
        return Variant(source, _name(source, name, index), changes, read, document, place)

    def is_whole(changes: Changes) -> bool:
        drafts = (
            draft for i in range(len(spec.scenarios)) for draft in variant(i, changes).drafts().values()
        )
        set_by_last = (s for draft in drafts for c, s in draft.changed.values() if c.path == changes[-1].path)
        return any(slot.type is int for slot in set_by_last)

    swept = combinations(spec, document, is_whole)
    variants = [variant(index, changes) for index in range(len(spec.scenarios)) for changes in swept]
    for each in variants:
        each.drafts()
    sampled = [paths_of(key)[0] for key in spec.hypercube.ranges] if spec.hypercube else []
    return Plan(spec.name or document.path.stem, variants, spec.seed, spec.runs, axes_of(spec), sampled)
