"""What the reader of any source of a hazard hands back."""

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

Source = TypeVar("Source")


@dataclass(frozen=True)
class HazardInput(Generic[Source]):
    """A hazard as read. With `files` beside a scenario, `settings` in place of its own give it again."""

    source: Source
    settings: Any
    files: dict[str, bytes] = field(default_factory=dict)
    facts: list[str] = field(default_factory=list)  # sentences for `check` and the report
    warnings: list[str] = field(default_factory=list)
