"""The scale that the user gives a drawing."""

import math
import re
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from evacsim.drawings.items import Drawing
from evacsim.files.schema import Schema, refusal
from evacsim.ship.reading.schema import Line
from evacsim.ship.reading.shapes import LONGEST_SPACE_M

Positive = Annotated[float, Field(gt=0, le=1e6)]
_RATIO = re.compile(r"(?<![\d.,:/])1\s*([:/])\s*(\d{1,3}(?:[ ,.]000)|\d+(?:\.\d+)?)(?![\d:/]|[.,]\d)")
# As in 1/8" = 1'-0", or 1" = 20'.
_INCHES_TO_FEET = re.compile(
    r"""(?<![\d/])(\d{1,2})(?:/(\d{1,2}))?\s*(?:"|”|″|in)\s*=\s*(\d{1,3})\s*(?:'|\u2019|\u2032|ft)"""
)


def ratio_in(text: str, *, is_named: bool) -> float | None:
    """100 for 1:100. Only in a text that `is_named` a scale is 1/100 one, and not a sheet's number."""
    if (found := _INCHES_TO_FEET.search(text)) and int(found[1]):
        return 12 * int(found[3]) * int(found[2] or 1) / int(found[1])
    if (found := _RATIO.search(text)) and (is_named or found[1] == ":"):
        return float(re.sub(r"[ ,.](?=000$)", "", found[2]))
    return None


class ScaleSpec(Schema):
    """A drawing's scale: metres to a unit, a ratio as in 1:100, or the true length of a line or the plan."""

    metres: Positive | None = None
    ratio: Positive | None = None
    length: Annotated[float, Field(gt=0, le=1000)] | None = None
    line: Line | None = None

    @classmethod
    def longhand(cls, value: Any) -> Any:
        if isinstance(value, str) and (ratio := ratio_in(value, is_named=True)):
            return {"ratio": ratio}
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
        if (
            self.metres
            and drawing.is_page
            and self.metres >= 10
            and self.metres * plan_length > LONGEST_SPACE_M
        ):
            raise drawing.place.error(
                f"at {self.metres:g} m to a unit the plan is {self.metres * plan_length:,.0f} m long",
                f"For a scale on paper, write 1:{self.metres:g}.",
            )
        return self.metres or (self.ratio or 1.0) * (drawing.paper_m or 1.0)
