"""What an entry under `corrections` may say. Positions are in the drawing's own coordinates."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from evacsim.files.schema import Name, Names, Point, Schema, one_of, refusal
from evacsim.ship.reading.schema import CRAFT_KINDS, MOST_CORNERS, Capacity, Line, Rect


def _as_points(value: Any) -> Any:
    is_one = isinstance(value, list | tuple) and value and not isinstance(value[0], list | tuple)
    return [value] if is_one else value


AS_POINTS = BeforeValidator(_as_points)
Points = Annotated[list[Point], Field(min_length=1), AS_POINTS]

# For each action: the keys of which one says where, and the further keys that it may have.
_KEYS = {
    "add door": (("line",), ("id", "kind")),
    "add exit": (("line",), ("id",)),
    "add wall": (("line",), ()),
    "add craft": (("line",), ("id", "kind", "capacity")),
    "add station": (("rect", "polygon"), ("id", "capacity")),
    "add stair": (("line", "rect", "polygon"), ("to", "length", "id")),
    "remove door": (("at",), ()),
    "remove exit": (("at",), ()),
    "remove wall": (("at", "line"), ()),
    "remove craft": (("at",), ()),
    "remove stair": (("at",), ()),
    "checked": ((), ("at",)),
}
_VERBS = ("add", "remove", "checked")


def _things(verb: str) -> list[str]:
    return [action.split()[1] for action in _KEYS if action.startswith(verb)]


class OtherEnd(Schema):
    """Where a stair arrives."""

    deck: Name
    line: Line


class Correction(Schema):
    """One change that the user makes to what was recognised."""

    add: Annotated[str, one_of(_things("add"))] | None = None
    remove: Annotated[str, one_of(_things("remove"))] | None = None
    checked: Annotated[str, Field(min_length=1)] | None = None
    deck: Names | None = None
    at: Points | None = None
    line: Line | None = None
    rect: Rect | None = None
    polygon: Annotated[list[Point], Field(min_length=3, max_length=MOST_CORNERS)] | None = None
    to: OtherEnd | None = None
    length: Annotated[float, Field(gt=0, le=100)] | None = None
    id: Name | None = None
    kind: Annotated[str, one_of((*CRAFT_KINDS, "watertight"))] | None = None
    capacity: Capacity | None = None

    @property
    def action(self) -> str:
        return f"add {self.add}" if self.add else f"remove {self.remove}" if self.remove else "checked"

    @model_validator(mode="after")
    def _has_the_keys_of_its_action(self) -> Self:
        self.require_one_of(*_VERBS)
        places, others = _KEYS[self.action]
        for key, value in self:
            if value is not None and key not in (*_VERBS, "deck", *places, *others):
                known = ", ".join(("deck", *places, *others))
                raise refusal(f"`{self.action}` takes no {key}", f"Its keys are: {known}.", key=key)
        if places:
            self.require_one_of(*places)
        if any(line and line[0] == line[1] for line in (self.line, self.to and self.to.line)):
            raise refusal("the line has no length", "Give two different points.", key="line")
        if self.add == "stair" and bool(self.line) != bool(self.to):
            remedy = "Give a `line` and where it leads `to`, or a `rect` and each `deck` that it joins."
            raise refusal("the stair's two ends are not clear", remedy)
        if self.kind and (self.kind == "watertight") != (self.add == "door"):
            remedy = f"A door may be watertight, and a craft one of: {', '.join(CRAFT_KINDS)}."
            raise refusal(f"a {self.add} cannot be of the kind {self.kind}", remedy, key="kind")
        if self.length and not self.to:
            raise refusal("only a stair between two lines has a length", "Remove it.", key="length")
        return self
