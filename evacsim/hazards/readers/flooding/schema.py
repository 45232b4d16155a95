"""What a scenario says about a flooding simulator's files: their columns, units and signs."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from evacsim.files.schema import FileName, Name, Point, Schema, Seconds, one_of, refusal
from evacsim.hazards.water.source import Height
from evacsim.ship.selection import SpaceFilter

SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0}
DEGREES = {"deg": 1.0, "rad": 180 / math.pi}
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
HEEL_SIGNS = {"starboard_down": 1, "port_down": -1}
TRIM_SIGNS = {"bow_down": 1, "stern_down": -1}


class ColumnSpec(Schema):
    """A column of a flooding history, by its heading or by its number from 1."""

    column: Name | None = None
    number: Annotated[int, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _names_one_column(self) -> Self:
        self.require_one_of("column", "number")
        return self

    @property
    def label(self) -> str:
        return f"column '{self.column}'" if self.column else f"column {self.number}"


class TimeSpec(ColumnSpec):
    """The column of times."""

    unit: Annotated[str, one_of(SECONDS)]
    start: float = 0.0  # the file's time of the casualty, in its own unit


class HeelSpec(ColumnSpec):
    """The column of heel angles."""

    unit: Annotated[str, one_of(DEGREES)]
    positive: Annotated[str, one_of(HEEL_SIGNS)]
    includes_roll: bool = False


class TrimSpec(ColumnSpec):
    """The column of trim, as an angle or as metres over a `length`."""

    unit: Annotated[str, one_of(DEGREES | METRES)]
    positive: Annotated[str, one_of(TRIM_SIGNS)]
    length: Annotated[float, Field(ge=1, le=1000)] | None = None

    @model_validator(mode="after")
    def _has_a_length_if_needed(self) -> Self:
        if (self.unit in METRES) != (self.length is not None):
            raise refusal(
                "a trim has a `length` if, and only if, it is a difference of draughts",
                "Give a unit of length and the metres between the draught marks, or a unit of angle alone.",
            )
        return self


class RollSpec(ColumnSpec):
    """The column of roll, as an amplitude or as an angle."""

    unit: Annotated[str, one_of(DEGREES)]
    kind: Annotated[str, one_of(("amplitude", "angle"))]
    positive: Annotated[str, one_of(HEEL_SIGNS)] | None = None

    @model_validator(mode="after")
    def _has_a_sign_if_needed(self) -> Self:
        if (self.kind == "angle") != (self.positive is not None):
            raise refusal("an angle needs `positive`, and an amplitude has none", "Add or remove the key.")
        return self


class DraughtSpec(ColumnSpec):
    """The column of draughts."""

    unit: Annotated[str, one_of(METRES)]


class CompartmentSpec(ColumnSpec):
    """The column of one compartment's water, and the spaces that it stands for."""

    spaces: SpaceFilter
    at: Point | None = None
    empty: float | None = None  # in the file's unit


class WaterSpec(Schema):
    """The columns of floodwater, as depths or as levels."""

    kind: Annotated[str, one_of(("depth", "level"))]
    unit: Annotated[str, one_of(METRES)]
    compartments: Annotated[list[CompartmentSpec], Field(min_length=1)]

    @model_validator(mode="after")
    def _places_only_levels(self) -> Self:
        if self.kind == "depth" and any(each.at or each.empty is not None for each in self.compartments):
            raise refusal("`at` and `empty` are for levels", "Remove them: a depth is a mean over the floor.")
        return self


class HistoryCapsizeSpec(Schema):
    """How to tell from a history whether and when the ship capsizes."""

    heel: Annotated[float, Field(gt=0, le=180)] | None = None
    ends_before: Seconds | None = None
    when: Annotated[str, one_of(("end", "never"))] | None = None

    @classmethod
    def longhand(cls, value: Any) -> Any:
        return {"when": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _has_one_rule(self) -> Self:
        self.require_one_of("heel", "ends_before", "when")
        return self


class HistorySpec(Schema):
    """The files of a flooding simulator, and how to read them."""

    file: FileName
    pattern: Name = "*"
    time: TimeSpec
    heel: HeelSpec | None = None
    trim: TrimSpec | None = None
    roll: RollSpec | None = None
    draught: DraughtSpec | None = None
    water: WaterSpec | None = None
    baseline: Height = 0.0
    capsize: HistoryCapsizeSpec

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if not (self.motions or self.water):
            raise refusal("only the time is mapped", "Add `heel`, `trim`, `roll`, `draught` or `water`.")
        if self.capsize.heel and not self.heel:
            raise refusal("a capsize by heel needs a heel", "Map the column under `heel`.", key="capsize")
        if self.roll and self.heel and self.heel.includes_roll:
            raise refusal("the heel already includes the roll", "Remove `roll`.", key="roll")
        return self

    @property
    def motions(self) -> dict[str, HeelSpec | TrimSpec | RollSpec | DraughtSpec]:
        return {key: spec for key in ("heel", "trim", "roll", "draught") if (spec := getattr(self, key))}
