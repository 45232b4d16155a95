"""The files of a new project, by their paths within its folder."""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from evacsim.files.document import Document, KeyPath, read_document
from evacsim.files.errors import Place, suggest
from evacsim.projects.examples import EXAMPLES_ROOT
from evacsim.projects.inspection import kind_of
from evacsim.projects.json_schemas.generator import KINDS, json_schema
from evacsim.scenario.changes.applying import KEYS_OF_FILES

DRAWING = "drawing"
SCHEMAS = "schemas"
_TEMPLATE = Path(__file__).parent / "template"
_POINTER = "# yaml-language-server: $schema="
_KEYS_OF_FILES = (*KEYS_OF_FILES, "scenario", "scenarios")


@dataclass
class Contents:
    """The files of a new project, the main one first. `kinds` tells layouts, scenarios and studies apart."""

    files: dict[str, bytes] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)


def examples() -> dict[str, Path]:
    """A scenario that shares its name with a layout brings that layout with it."""
    found = {
        path.stem: path
        for folder in ("layouts", "scenarios")
        for path in (EXAMPLES_ROOT / folder).glob("*.yaml")
    }
    if (drawings := EXAMPLES_ROOT / "layouts" / "drawings").is_dir():
        found[DRAWING] = drawings
    return dict(sorted(found.items()))


def gather(example: str | None) -> Contents:
    source = _TEMPLATE / "scenario.yaml" if example is None else _look_up(example)
    contents = Contents()
    if source.is_dir():
        contents.files = {path.name: _as_it_is(path) for path in _files_in(source)}
    else:
        _add(contents, source, source.parent)
    for kind in KINDS:
        contents.files[f"{SCHEMAS}/{kind}.json"] = (json.dumps(json_schema(kind), indent=1) + "\n").encode()
    return contents


def _look_up(example: str) -> Path:
    known = examples()
    if (name := example.removesuffix(".yaml")) not in known:
        hint = suggest(name, known)
        remedy = f"{hint} " * hint.startswith("Did") + f"The examples are: {', '.join(known)}."
        raise Place(example).error("there is no such example", remedy)
    return known[name]


def _files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))


def _as_it_is(path: Path) -> bytes:
    """One whose name ends with its kind, as ship.mapping.yaml does, is pointed to its schema."""
    kind = path.stem.rpartition(".")[2] if path.suffix == ".yaml" else None
    return (f"{_POINTER}{SCHEMAS}/{kind}.json\n".encode() if kind in KINDS else b"") + path.read_bytes()


def _add(contents: Contents, source: Path, home: Path) -> str:
    """Add a file with all that it names. What lies outside `home`, the main file's folder, moves inside."""
    name = source.relative_to(home if source.is_relative_to(home) else EXAMPLES_ROOT).as_posix()
    if source.is_dir():
        contents.files |= {f"{name}/{path.name}": path.read_bytes() for path in _files_in(source)}
    elif source.suffix != ".yaml":
        contents.files[name] = source.read_bytes()
    elif name not in contents.kinds:
        document = read_document(source)
        contents.kinds[name] = kind_of(document.data)
        contents.files[name] = _moved(contents, document, name, home).encode()
    return name


def _moved(contents: Contents, document: Document, name: str, home: Path) -> str:
    """Its text is edited, not written anew, so that the comments stay."""

    def seen_from_here(target: str) -> str:
        return Path(os.path.relpath(target, Path(name).parent)).as_posix()

    lines = document.text.split("\n")
    for keys, named in _named_files(document.data, ()):
        target = _add(contents, Path(os.path.normpath(document.find(named))), home)
        index = (document.place(*keys).line or 1) - 1
        lines[index] = lines[index].replace(named, seen_from_here(target), 1)
    schema = seen_from_here(f"{SCHEMAS}/{contents.kinds[name]}.json")
    return "\n".join([_POINTER + schema, *lines])


def _named_files(value: Any, keys: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _named_files(item, (*keys, key))
    elif value and [key for key in keys if isinstance(key, str)][-1] in _KEYS_OF_FILES:
        yield keys, value
