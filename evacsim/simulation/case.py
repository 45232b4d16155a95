"""Everything that a run needs, resolved and checked."""

import math
from dataclasses import dataclass, field
from typing import Annotated, Self

from pydantic import Field, model_validator

from evacsim.files.schema import Schema, Seconds, one_of, refusal
from evacsim.hazards.fields import Hazards
from evacsim.people.cohorts import Population
from evacsim.ship.ship import Ship
from evacsim.simulation.kernels.gait import Gait
from evacsim.simulation.kernels.tables import LONGEST_STEP_S, Terrain


class Movement(Schema):
    profile: Annotated[str, one_of(("imo", "measured"))] = "imo"
    route_choice: Annotated[str, one_of(("shortest", "queues"))] = "shortest"
    time_step: Annotated[float, Field(ge=0.01, le=LONGEST_STEP_S)] = LONGEST_STEP_S

    @property
    def steps_per_second(self) -> int:
        return math.ceil(1 / self.time_step - 1e-9)


class Procedure(Schema):
    """When the order to abandon ship is given. The default share is engineering judgement."""

    abandon_at: Seconds | None = None
    abandon_share: Annotated[float, Field(ge=0, le=1)] = 0.9

    @model_validator(mode="after")
    def _has_one_rule(self) -> Self:
        if self.abandon_at is not None and "abandon_share" in self.model_fields_set:
            raise refusal("abandon_at and abandon_share are given together", "Keep one of the two.")
        return self


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Case:
    ship: Ship
    terrain: Terrain
    population: Population
    hazards: Hazards
    movement: Movement
    procedure: Procedure
    max_time_s: float
    seed: int
    gait: Gait = field(default_factory=Gait)
