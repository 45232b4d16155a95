"""Parse YAML into a tree of texts, and stop as soon as it grows past a limit."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import ruamel.yaml
import yaml

from evacsim.files.errors import InputError, Place
from evacsim.files.memory import File

MOST_VALUES = 2_000_000
DEEPEST_NESTING = 40
# A long text counts as several values, or aliases could multiply it without bound.
CHARACTERS_A_VALUE = 50

_LONGEST_SECOND_OPINION = 300_000
_NULLS = ("", "~", "null", "Null", "NULL")
_CORE_TAG = re.compile(r"!|tag:yaml.org,2002:[a-z]+")
_SURROGATE_PAIR = re.compile(r"(?<!\\)\\u([dD][89abAB][0-9a-fA-F]{2})\\u([dD][c-fC-F][0-9a-fA-F]{2})")


@dataclass(slots=True)
class Node:
    """A value in a YAML file: a text, or the nodes inside. A mapping has keys and values in turn."""

    value: "str | list[Node]"
    line: int
    start: int
    end: int
    is_mapping: bool = False
    is_plain: bool = False  # without quotes
    is_null: bool = False
    size: int = 1  # with aliases written out


def parse(path: File, text: str) -> Node | None:
    """libyaml is many times as fast as ruamel.yaml, which gets a second try for the corners of YAML 1.2."""
    text = _SURROGATE_PAIR.sub(_one_escape, text)
    try:
        return _build(path, yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    except (yaml.YAMLError, UnicodeError) as error:
        if len(text) > _LONGEST_SECOND_OPINION:
            raise _syntax_error(path, text, error) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _build(path, ruamel.yaml.YAML(typ="safe", pure=True).parse(text))
    except InputError:
        raise
    # An impossible escape or %YAML line raises one of the last three.
    except (ruamel.yaml.YAMLError, ValueError, OverflowError, AssertionError) as error:
        raise _syntax_error(path, text, error) from None


def too_large(place: Place) -> InputError:
    return place.error(
        f"the file expands to more than {MOST_VALUES:,} values or {DEEPEST_NESTING} levels",
        "Use fewer aliases, and none that contains itself.",
    )


def _one_escape(pair: re.Match[str]) -> str:
    """JSON escapes a character beyond U+FFFF as two halves."""
    return bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be")


def _syntax_error(path: File, text: str, error: Exception) -> InputError:
    mark, opened = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
    cause = getattr(error, "problem", None) or getattr(error, "reason", "unreadable")
    if "nesting depth" in cause:  # Some builds of libyaml have a limit of their own.
        return too_large(Place(path, line))
    if mark and text[mark.index : mark.index + 1] == "\t":
        cause = "this line is indented with a tab, whose width is not known"
    elif opened and opened.line + 1 != line:
        cause += f", in what begins on line {opened.line + 1}"
    return Place(path, line).error(
        f"not valid YAML: {cause}", "Check brackets, quotes and colons, and indent with spaces, not tabs."
    )


def _build(path: File, events: Iterator[Any]) -> Node | None:
    roots: list[Node] = []
    inside: list[tuple[Node, list[Node], int]] = []  # each with its siblings and the count before it
    siblings, count = roots, 0
    anchors: dict[str, Node] = {}
    for event in events:
        kind = type(event).__name__  # The two parsers name their events alike.
        if kind in ("SequenceEndEvent", "MappingEndEvent"):
            node, siblings, before = inside.pop()
            node.size = count - before
            continue
        line = event.start_mark.line + 1
        if kind == "DocumentStartEvent" and roots:
            raise Place(path, line).error("another document begins here", "Keep one in each file.")
        if kind.startswith(("Stream", "Document")):
            continue
        if kind == "AliasEvent":
            siblings.append(node := _aliased(anchors, event.anchor, Place(path, line)))
            count += node.size
        else:
            if event.tag and not _CORE_TAG.fullmatch(str(event.tag)):
                raise Place(path, line).error(f"the YAML tag {event.tag} is not allowed", "Remove the tag.")
            siblings.append(node := Node("", line, event.start_mark.index, event.end_mark.index))
            if event.anchor:
                anchors[event.anchor] = node
            if kind == "ScalarEvent":
                _fill_scalar(node, event)
                count += node.size
            else:
                inside.append((node, siblings, count))
                node.value = siblings = []
                node.is_mapping, node.size, count = kind == "MappingStartEvent", 0, count + 1
        if count > MOST_VALUES or len(inside) > DEEPEST_NESTING + 1:
            raise too_large(Place(path, line))
    return roots[0] if roots else None


def _aliased(anchors: dict[str, Node], name: str, place: Place) -> Node:
    if name not in anchors:
        raise place.error(f"undefined alias '{name}'", "Define it first, or put the value in quotes.")
    if not anchors[name].size:  # It is still open.
        raise too_large(place)
    return anchors[name]


def _fill_scalar(node: Node, event: Any) -> None:
    node.is_plain = not event.style
    node.is_null = str(event.tag).endswith(":null") if event.tag else node.is_plain and event.value in _NULLS
    node.value = event.value
    node.size += len(event.value) // CHARACTERS_A_VALUE
