"""What a mapping file may say: how one office's drawings are to be read."""

from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Annotated, Self

from pydantic import Field, ValidationError, model_validator

from evacsim.drawings.corrections.schema import Correction, Points
from evacsim.drawings.reading.colours import ColoursSpec
from evacsim.drawings.scale import ScaleSpec
from evacsim.files.errors import Place
from evacsim.files.schema import Coordinate, Format, Name, Names, Point, Schema, Seconds, one_of, refusal
from evacsim.ship.reading.schema import CRAFT_KINDS, SHIP_TYPES, SPACE_KINDS, Capacity, DeckSpec, Rect

USUAL_UNITS = {"m": 1.0, "mm": 0.001, "cm": 0.01, "in": 0.0254, "ft": 0.3048}
METRES_PER_UNIT = USUAL_UNITS | {"dm": 0.1, "yd": 0.9144, "um": 1e-6, "dam": 10.0, "hm": 100.0, "km": 1000.0}


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Letter case is ignored; * and ? are wildcards, and brackets are only brackets."""
    return any(fnmatchcase(name.casefold(), pattern.casefold().replace("[", "[[]")) for pattern in patterns)


class LayersSpec(Schema):
    """The layers that play each role. A layer that several patterns match takes the first role here."""

    ignore: Names | None = None
    exits: Names | None = None
    doors: Names | None = None
    towers: Names | None = None
    stairs: Names | None = None
    craft: Names | None = None
    zones: Names | None = None
    labels: Names | None = None
    obstacles: Names | None = None
    voids: Names | None = None
    windows: Names | None = None
    hull: Names | None = None
    rooms: Names | None = None
    walls: Names | None = None


class DrawnDeckSpec(DeckSpec):
    """Where one deck is found in the drawings. `window` and `origin` are in the drawing's own units."""

    file: Name | None = None
    page: Annotated[int, Field(ge=1)] | None = None
    layers: Names | None = None
    window: Rect | None = None
    origin: Point | None = None


class Rule(Schema):
    """Picks out what a mapping's settings apply to. `at` is in the drawing's own coordinates."""

    at: Points | None = None
    named: Names | None = None
    layer: Names | None = None
    deck: Names | None = None
    capacity: Capacity | None = None


class SpaceRule(Rule):
    """Settings for the spaces that a rule picks out."""

    kind: Annotated[str, one_of(SPACE_KINDS)] | None = None
    zone: Name | None = None
    tags: Names | None = None
    station: Name | None = None
    omit: bool | None = None


class CraftRule(Rule):
    """Settings for the survival craft that a rule picks out."""

    kind: Annotated[str, one_of(CRAFT_KINDS)] | None = None
    prepare_s: Seconds | None = None
    board_s: Annotated[float, Field(gt=0, le=3600)] | None = None
    clear_s: Seconds | None = None


class ShipSpec(Schema):
    """The ship's particulars in a mapping, which go into the layout as they are."""

    name: str | None = None
    waterline: Annotated[float, Field(ge=-1000, le=1000)] | None = None
    type: Annotated[str, one_of(SHIP_TYPES)] | None = None
    crew: Capacity | None = None
    max_persons: Annotated[int, Field(ge=1, le=1_000_000)] | None = None
    e_plus_l_s: Annotated[float, Field(gt=0, le=86_400)] | None = None


class MappingSpec(ShipSpec):
    """A whole mapping file."""

    format: Format
    units: Annotated[str, one_of(METRES_PER_UNIT)] | None = None
    scale: ScaleSpec | None = None
    colours: ColoursSpec | None = None
    bow_deg: Annotated[float, Field(ge=-360, le=360)] = 0.0
    layers: LayersSpec = LayersSpec()
    decks: Annotated[list[DrawnDeckSpec], Field(max_length=200)] = Field(default_factory=list)
    deck_spacing_m: Annotated[float, Field(ge=1, le=20)] | None = None
    zones: dict[Name, tuple[Coordinate, Coordinate]] = Field(default_factory=dict)
    spaces: list[SpaceRule] = Field(default_factory=list)
    craft: list[CraftRule] = Field(default_factory=list)
    outer_doors: Annotated[str, one_of(("exit", "wall"))] | None = None
    unreachable: Annotated[str, one_of(("keep", "omit"))] = "keep"
    corrections: Annotated[list[Correction], Field(max_length=10_000)] = Field(default_factory=list)
    # The three tolerances are engineering judgement.
    gap_m: Annotated[float, Field(ge=0, le=0.4)] = 0.1
    wall_m: Annotated[float, Field(ge=0.05, le=2)] = 0.4
    opening_m: Annotated[float, Field(ge=0, le=20)] = 2.0

    @model_validator(mode="after")
    def _has_distinct_decks(self) -> Self:
        if len({deck.id for deck in self.decks}) < len(self.decks):
            raise refusal("a deck is listed twice", "Rename one.", key="decks")
        return self


def with_scale(mapping: MappingSpec, scale: float | str | None, length: float | None) -> MappingSpec:
    """A scale or a length that is given with the command outranks the mapping's."""
    if scale is None and length is None:
        return mapping
    if scale is not None and length is not None:
        raise Place("scale").error("a length is given too", "Give one of the two.")
    try:
        given = ScaleSpec.model_validate({"length": length} if scale is None else scale)
    except ValidationError:
        name, value = ("length", length) if scale is None else ("scale", scale)
        remedy = "Give metres, up to 1,000." if scale is None else "Give a number such as 0.02, or 1:100."
        raise Place(name).error(f"it cannot be {value}", remedy) from None
    return mapping.model_copy(update={"scale": given})
