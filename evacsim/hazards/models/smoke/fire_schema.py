"""What a design fire may say about the fire itself."""

from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from evacsim.files.distributions import Distribution
from evacsim.files.schema import Name, Schema, Seconds, refusal

LARGEST_KW = 200_000.0
GROWTH_KW_S2 = {"slow": 0.00293, "medium": 0.01172, "fast": 0.0469, "ultra_fast": 0.1876}


class Moment(Distribution):
    """The distribution of a time in the course of a fire."""

    BOUNDS, UNIT = (0, 1e7), "seconds"


class Growth(Distribution):
    """The distribution of the growth rate of a t-squared fire."""

    BOUNDS, UNIT = (1e-5, 100), "kW/s2"
    NAMED: ClassVar[dict[str, dict[str, Any]]] = {
        name: {"uniform": [rate, rate]} for name, rate in GROWTH_KW_S2.items()
    }


class Power(Distribution):
    """The distribution of a heat release rate."""

    BOUNDS, UNIT = (1, LARGEST_KW), "kW"


class Factor(Distribution):
    """The distribution of a multiplier."""

    BOUNDS, UNIT = (0.01, 100), "times"


class Yield(Distribution):
    """The distribution of the mass of a product for each kilogram burnt."""

    BOUNDS, UNIT = (0, 0.6), "kg/kg"


class YieldsSpec(Schema):
    """A fire's yields. The defaults are for mixed contents, unconfirmed; `co2` is engineering judgement."""

    soot: Yield = Yield.model_validate(0.07)
    co: Yield = Yield.model_validate(0.04)
    hcn: Yield = Yield.model_validate(0)
    hcl: Yield = Yield.model_validate(0)
    co2: Annotated[float, Field(ge=0, le=3.67)] = 1.5

    @model_validator(mode="after")
    def _fit_in_the_fuel(self) -> Self:
        soot, co, hcn, hcl = (
            each.quantile(np.array(0.5)) for each in (self.soot, self.co, self.hcn, self.hcl)
        )
        # The air gives the oxygen in the two oxides. The fuel gives everything else.
        if (from_fuel := soot + hcn + hcl + 12 / 28 * co + 12 / 44 * self.co2) > 1.001:
            raise refusal(
                f"these products take {from_fuel:.2f} kg from each kilogram of fuel",
                "Give yields in kg/kg, and lower `co2` if the others are high.",
            )
        return self


class StarvedSpec(Schema):
    """Yields when air is short. The defaults are for mixed contents after flashover, and unconfirmed."""

    soot: Annotated[float, Field(ge=0, le=0.6)] = 0.14
    co: Annotated[float, Field(ge=0, le=0.6)] = 0.40


class BurningSpec(Schema):
    """How a design fire burns: its heat release over time, its size and its fuel."""

    start: Moment = Moment.model_validate(0)
    growth: Growth | None = None
    peak_kw: Power | None = None
    hrr: (
        Annotated[list[tuple[Seconds, Annotated[float, Field(ge=0, le=LARGEST_KW)]]], Field(min_length=2)]
        | None
    ) = None
    hrr_file: Name | None = None
    hrr_scale: Factor = Factor.model_validate(1)
    suppressed_at: Moment | None = None
    decay_s: Annotated[float, Field(ge=1, le=1e5)] = 60.0
    area: Annotated[float, Field(ge=0.001, le=1e4)] | None = None
    elevation: Annotated[float, Field(ge=0, le=100)] = 0.0
    heat_mj_kg: Annotated[float, Field(ge=5, le=60)] = 20.0
    radiative_fraction: Annotated[float, Field(ge=0, le=0.7)] = 0.35
    yields: YieldsSpec = YieldsSpec()
    starved_yields: StarvedSpec = StarvedSpec()

    @model_validator(mode="after")
    def _has_one_curve(self) -> Self:
        self.require_one_of("growth", "hrr", "hrr_file")
        if self.growth and not self.peak_kw:
            raise refusal("the fire grows without end", "Add `peak_kw`.", key="growth")
        if self.peak_kw and not self.growth:
            raise refusal("a table has its own peak", "Remove `peak_kw`, or use `hrr_scale`.", key="peak_kw")
        return self

    def distributions(self) -> dict[str, Distribution]:
        """Every figure that may vary between runs, by its name in the results."""
        named = {f"fire_{key}": value for key, value in self}
        named |= {f"fire_{key}_yield": value for key, value in self.yields}
        return {name: value for name, value in named.items() if isinstance(value, Distribution)}
