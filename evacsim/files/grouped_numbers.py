"""Numbers in a document whose digits are grouped, as in 1 200. Only a schema can tell them from names."""

from typing import Any

from pydantic import ValidationError

from evacsim.files.document import Document
from evacsim.files.numbers import ungrouped


def ungroup_refused(document: Document, error: ValidationError) -> bool:
    """Close the gaps in those that the schema has refused. Returns whether there were any."""
    is_changed = False
    for details in error.errors():
        typed = details["input"]
        if not isinstance(typed, str) or ungrouped(typed) == typed:
            continue
        # With a plain space, [300 600] may lack a comma. Reading has made the no-break ones plain.
        may_be_two = " " in typed and typed.replace(" ", "\xa0") not in document.text
        for holder, key in _holders(document.data, details["loc"]):
            if holder[key] == typed and not (may_be_two and isinstance(holder, list)):
                holder[key], is_changed = ungrouped(typed), True
    return is_changed


def _holders(data: Any, keys: tuple[str | int, ...]) -> list[tuple[Any, Any]]:
    """The mapping or list and the key of the value. Where a shorthand hides its keys, of each item."""
    found: list[tuple[Any, Any]] = []
    for key in keys:
        if key in (data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()):
            found, data = [(data, key)], data[key]
    return [(data, index) for index in range(len(data))] if isinstance(data, list) else found
