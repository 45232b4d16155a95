"""Change single entries in the text of a YAML or JSON file, and leave every other character as it is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML


@dataclass
class _Span:
    """Where a value stands. The parts of a mapping are its keys and values in turn."""

    start: int
    end: int
    is_flow: bool = False
    parts: list["_Span"] = field(default_factory=list)


def with_value(text: str, key: str, value: str) -> str:
    """Sets a key at the top of the file. `value` is one line."""
    root, name, old = _find(text, key)
    if name and old:
        end = old.end if old.end > old.start else text.index(":", name.end) + 1
        comments = "".join(re.findall(r"\s+#.*", text[name.end : end]))
        return f"{text[: name.end]}: {value}{comments}{text[end:]}"
    if root.is_flow:
        return _inserted(text, root.parts[-1].end, f', "{key}": {value}')
    return _inserted(text, _line_end(text, root.end), f"\n{_indent(text, root.start)}{key}: {value}")


def with_item(text: str, key: str, item: str) -> str:
    """Adds to the end of a list at the top of the file."""
    root, _, old = _find(text, key)
    if old and old.parts:
        if old.is_flow:
            return _inserted(text, old.parts[-1].end, f", {item}")
        return _inserted(
            text, _line_end(text, old.end), f"\n{_indent(text, _dash(text, old.parts[0]))}- {item}"
        )
    if root.is_flow:
        return with_value(text, key, f"[{item}]")
    text = with_value(text, key, "[]")
    _, name, empty = _find(text, key)
    assert name and empty
    text = _inserted(text, _line_end(text, empty.end), f"\n{_indent(text, root.start)}  - {item}")
    return f"{text[: name.end]}:{text[empty.end :]}"


def without_item(text: str, key: str, index: int) -> str:
    _, name, old = _find(text, key)
    assert name and old
    item = old.parts[index]
    if len(old.parts) == 1:
        return with_value(text, key, "[]")
    if old.is_flow:
        start, end = (old.parts[index - 1].end, item.end) if index else (item.start, old.parts[1].start)
        return text[:start] + text[end:]
    dash, end = _dash(text, item), _line_end(text, item.end)
    if comment := text[item.end : end].strip():
        return text[:dash] + comment + text[end:]
    return text[: text.rfind("\n", 0, dash)] + text[end:]


def _find(text: str, key: str) -> tuple[_Span, _Span | None, _Span | None]:
    """The whole, and the key and its value if they are there."""
    events = iter(YAML(typ="safe", pure=True).parse(text.replace("\t", " ").replace("\xa0", " ")))
    first = next(event for event in events if type(event).__name__ == "MappingStartEvent")
    root = _read(first, events)
    for name, value in zip(root.parts[::2], root.parts[1::2], strict=True):
        if text[name.start : name.end].strip("\"'") == key:
            return root, name, value
    return root, None, None


def _read(event: Any, events: Iterator[Any]) -> _Span:
    span = _Span(event.start_mark.index, event.end_mark.index, bool(getattr(event, "flow_style", False)))
    if type(event).__name__.endswith("StartEvent"):
        while not type(event := next(events)).__name__.endswith("EndEvent"):
            span.parts.append(_read(event, events))
        # The parser ends a block only where the next thing begins, after any comments. So too an empty value.
        written = [part.end for part in span.parts if part.end > part.start]
        span.end = event.end_mark.index if span.is_flow else max(written, default=span.end)
    return span


def _dash(text: str, item: _Span) -> int:
    return list(re.finditer(r"(?m)^ *(-)(?=\s)", text[: item.start]))[-1].start(1)


def _indent(text: str, at: int) -> str:
    return " " * (at - text.rfind("\n", 0, at) - 1)


def _line_end(text: str, at: int) -> int:
    return (text + "\n").index("\n", at - 1)


def _inserted(text: str, at: int, addition: str) -> str:
    return text[:at] + addition + text[at:]
