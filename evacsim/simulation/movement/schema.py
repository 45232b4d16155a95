"""What a scenario may say about how people walk."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from evacsim.files.schema import FileName, Schema, Share, one_of
from evacsim.people.inclination import NAMED_LAWS
from evacsim.simulation.movement.kernels.tables import LONGEST_STEP_S


class LawSpec(Schema):
    """The law for walking on an inclined deck: a name, or a table."""

    name: Annotated[str, one_of(NAMED_LAWS)] | None = None
    file: FileName | None = None

    @classmethod
    def longhand(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _is_one_law(self) -> Self:
        self.require_one_of("name", "file")
        return self


class Movement(Schema):
    """The `movement` of a scenario."""

    profile: Annotated[str, one_of(("imo", "measured"))] = "imo"
    route_choice: Annotated[str, one_of(("shortest", "queues"))] = "shortest"
    time_step: Annotated[float, Field(ge=0.01, le=LONGEST_STEP_S)] = LONGEST_STEP_S
    inclination_law: LawSpec = LawSpec(name="book")
    # The share of speed lost for each degree of roll. Engineering judgement: TNO's 15 % at 10 degrees.
    roll_loss: Share = 0.015

    @property
    def steps_per_second(self) -> int:
        return math.ceil(1 / self.time_step - 1e-9)
