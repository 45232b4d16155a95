"""What an import tells the user."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class ImportReport:
    """What an import did and found. `problems` need the user's eye, and are numbered as in the picture."""

    layout: Path
    picture: Path | None
    walkable_m2: float
    summary: str
    used: list[str]
    assumed: list[str]
    repaired: list[str]
    left_out: list[str]
    problems: list[str]
    floor: list[str] = field(default_factory=list)  # for each deck, what became of all inside its outline
    exits: list[str] = field(default_factory=list)  # each with the reason that it was taken for one
    outline_m2: float = 0.0
    lost_m2: float = 0.0
    unreachable_m2: float = 0.0

    def __str__(self) -> str:
        sections = {
            "Used": self.used,
            "Assumed": self.assumed,
            "Repaired": self.repaired,
            "Left out": self.left_out,
            "Floor": self.floor,
            "Exits": self.exits,
            "Problems": [f"{number}. {problem}" for number, problem in enumerate(self.problems, 1)],
        }
        lines = []
        for heading, entries in sections.items():
            lines += (
                [f"{heading}:", *(f"  {entry}" for entry in entries)] if entries else [f"{heading}: none"]
            )
        lines.append(f"The layout is {self.layout}: {self.summary}, {self.walkable_m2:,.1f} m2 walkable")
        return "\n".join(lines + ([f"The decks are drawn in {self.picture}"] if self.picture else []))
