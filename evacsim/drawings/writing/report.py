"""What an import tells the user."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class ImportReport:
    """`problems` need the user's eye. They are in the picture's order, then come the layout's faults."""

    layout: Path
    picture: Path | None
    walkable_m2: float
    summary: str
    used: list[str]
    assumed: list[str]
    repaired: list[str]
    left_out: list[str]
    problems: list[str]

    def __str__(self) -> str:
        sections = {
            "Used": self.used,
            "Assumed": self.assumed,
            "Repaired": self.repaired,
            "Left out": self.left_out,
            "Problems": [f"{number}. {problem}" for number, problem in enumerate(self.problems, 1)],
        }
        lines = []
        for heading, entries in sections.items():
            lines += (
                [f"{heading}:", *(f"  {entry}" for entry in entries)] if entries else [f"{heading}: none"]
            )
        lines.append(f"The layout is {self.layout}: {self.summary}, {self.walkable_m2:,.1f} m2 walkable")
        return "\n".join(lines + ([f"The decks are drawn in {self.picture}"] if self.picture else []))
