"""The scale that the user gives a drawing."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from evacsim.drawings.items import Drawing
from evacsim.files.schema import Schema, refusal
from evacsim.ship.schema import Line

Positive = Annotated[float, Field(gt=0, le=1e6)]


class ScaleSpec(Schema):
    """Metres to a unit; or a scale on paper, as in 1:100; or the true length of a line, or of the plan."""

    metres: Positive | None = None
    ratio: Positive | None = None
    length: Annotated[float, Field(gt=0, le=1000)] | None = None
    line: Line | None = None

    @classmethod
    def longhand(cls, value: Any) -> Any:
        if isinstance(value, str) and value.replace(" ", "").startswith("1:"):
            return {"ratio": value.replace(" ", "")[2:]}
        return value if isinstance(value, dict | ScaleSpec) else {"metres": value}

    @model_validator(mode="after")
    def _is_one_scale(self) -> Self:
        self.require_one_of("metres", "ratio", "length")
        if self.line and (not self.length or self.line[0] == self.line[1]):
            raise refusal("the line gives no scale", "Give two different points, and a `length`.", key="line")
        return self

    def metres_per_unit(self, drawing: Drawing, plan_length: float) -> float:
        """`plan_length` is that of the longest deck, in the drawing's units."""
        if self.length:
            return self.length / (math.dist(*self.line) if self.line else plan_length)
        if self.ratio and not drawing.paper_m:
            raise drawing.place.error(
                f"the file has no size on paper, so 1:{self.ratio:g} says nothing",
                "Give the metres to one of its units or pixels with --scale, or the plan's --length.",
            )
        return self.metres or (self.ratio or 1.0) * (drawing.paper_m or 1.0)
