"""What a drawing holds, whatever file it came from."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
import shapely

from evacsim.drawings.notes import Notes
from evacsim.files.errors import Place

LIMIT_MB = 100
MOST_ENTITIES = 500_000
MOST_POINTS = 5_000_000
MOST_DECKS = 200
LARGEST_COORDINATE = 1e12
# The name under which a DXF entity carries its attributes, as extended data.
APPLICATION = "EVACSIM"
# The layer of all that the mapping's corrections add.
CORRECTED_LAYER = "(correction)"

# The role of a traced room that no door leads to.
SHUT_ROLE = "shut"

# The ways in which an opening is drawn.
SWING, LEAF, SLIDING, LINE, GAP, WINDOW = "swing", "leaf", "sliding", "line", "gap", "window"

Move = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Item:
    """A point, a line or a filled area. A text is a point with `text`."""

    geometry: shapely.Geometry
    layer: str
    text: str = ""
    attributes: dict[str, Any] = field(default_factory=dict)
    size: float = 0.0  # the height of a text, or the width of a line
    arcs: tuple[shapely.LineString, ...] = ()  # each as its start, its centre and its end
    block: str = ""  # the innermost block that it is part of
    insertion: tuple[int, ...] = ()  # the same for all items of one copy of that block
    is_hidden: bool = False
    is_dashed: bool = False  # as centre lines are, and edges above or below the deck
    role: str = ""
    is_guessed: bool = False  # its role, that is: neither a mapping nor the file states it
    symbol: str = ""  # of an opening, how it is drawn
    deck: str = ""
    z: float = 0.0  # its height in a three-dimensional drawing, in the drawing's units
    reason: str = ""  # why it is taken for an exit, if the user or the file itself says so

    def __post_init__(self) -> None:
        # macOS saves an accent apart from its letter; mappings and layouts are read with the two joined.
        for key in ("layer", "text", "deck"):
            object.__setattr__(self, key, unicodedata.normalize("NFC", getattr(self, key)))

    @property
    def is_point(self) -> bool:
        return isinstance(self.geometry, shapely.Point)

    def moved(self, move: Move, scale: float = 1.0, **changes: Any) -> Self:
        geometry, *arcs = shapely.transform([self.geometry, *self.arcs], move)
        return replace(self, geometry=geometry, arcs=tuple(arcs), size=self.size * scale, **changes)


@dataclass
class Drawing:
    """One file, or one page of it."""

    path: Path
    items: list[Item]
    stated_units: str | None = None
    is_gis: bool = False  # so it may be in degrees
    page: int | None = None  # from 1, if the file has several
    is_page: bool = False  # a PDF, SVG or picture, whose units are no lengths on the ship
    is_y_down: bool = False
    paper_m: float | None = None  # the length of one unit on paper
    metres_per_unit: float | None = None  # where reading has settled it, which outranks any unit
    deck_order: list[str] = field(default_factory=list)  # from the lowest, if the file says
    deck_heights_m: dict[str, float] = field(default_factory=dict)  # likewise
    pixels: np.ndarray | None = None  # RGB, of a traced picture: row r and column c cover y = r, x = c
    shut_suites: list[list[Item]] = field(default_factory=list)  # its rooms that no door leads to
    findings: Notes | None = None  # of reading, with places in the drawing's own coordinates

    @property
    def place(self) -> Place:
        return Place(self.path)


def is_finite(points: Any) -> bool:
    return bool((np.abs(np.asarray(points, dtype=float)) < LARGEST_COORDINATE).all())


def require_few_enough(path: Path, entities: int, points: int = 0) -> None:
    if entities > MOST_ENTITIES or points > MOST_POINTS:
        raise Place(path).error(
            f"the drawing expands to more than {MOST_ENTITIES:,} entities or {MOST_POINTS:,} points",
            "Save a copy with only the walls, doors, stairs and room names.",
        )


def with_role(items: list[Item], *roles: str) -> list[Item]:
    """The lines and areas that play one of the roles."""
    return [item for item in items if item.role in roles and not item.is_point]


def texts_of(items: list[Item], *roles: str) -> list[Item]:
    return [item for item in items if item.role in roles and item.is_point]
