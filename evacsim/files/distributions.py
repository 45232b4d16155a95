"""Distributions as a scenario writes them. Bounds truncate: no draw is moved onto a bound."""

import math
from abc import abstractmethod
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtr, ndtri

from evacsim.files.errors import suggest
from evacsim.files.schema import Schema, as_listed, refusal

Positive = Annotated[float, Field(gt=0, le=1e9)]


class BellCurve(Schema):
    """The bounds that a normal and a lognormal distribution share."""

    min: float = -math.inf
    max: float = math.inf

    @abstractmethod
    def standardise(self, value: float) -> float:
        """The standard normal score of a value."""

    def probabilities(self, low: float, high: float) -> tuple[float, float]:
        """The cumulative probabilities at the tighter of its own bounds and the given ones."""
        return ndtr(self.standardise(max(low, self.min))), ndtr(self.standardise(min(high, self.max)))


class Normal(BellCurve):
    """A normal distribution, by its mean and standard deviation."""

    mean: float
    sd: Positive

    @classmethod
    def longhand(cls, value: Any) -> Any:
        return dict(zip(("mean", "sd"), value, strict=True)) if _is_pair(value) else value

    def standardise(self, value: float) -> float:
        return (value - self.mean) / self.sd

    def value_at(self, scores: np.ndarray) -> np.ndarray:
        return self.mean + self.sd * scores


class Lognormal(BellCurve):
    """A distribution in which ln(value - shift) is normal. `min` and `max` include the shift."""

    mu: float
    sigma: Positive
    shift: float = 0.0

    @classmethod
    def longhand(cls, value: Any) -> Any:
        return dict(zip(("mu", "sigma"), value, strict=True)) if _is_pair(value) else value

    def standardise(self, value: float) -> float:
        return (math.log(value - self.shift) - self.mu) / self.sigma if value > self.shift else -math.inf

    def value_at(self, scores: np.ndarray) -> np.ndarray:
        return self.shift + np.exp(self.mu + self.sigma * scores)


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2


class Distribution(Schema):
    """A value that may be fixed, or drawn afresh for each person or run."""

    BOUNDS: ClassVar[tuple[float, float]]
    UNIT: ClassVar[str]
    NAMED: ClassVar[dict[str, dict[str, Any]]] = {}

    uniform: tuple[float, float] | None = None
    normal: Normal | None = None
    lognormal: Lognormal | None = None

    @classmethod
    def longhand(cls, value: Any) -> Any:
        if not isinstance(value, str | float | int):
            return value
        if (value := as_listed(value, cls.NAMED)) in cls.NAMED:
            return cls.NAMED[str(value)]
        try:
            return {"uniform": [float(value)] * 2}
        except ValueError:
            is_word = cls.NAMED and not str(value)[:1].isdigit()
            remedy = f"Give a plain number of {cls.UNIT}, or a distribution such as {{uniform: [a, b]}}."
            raise refusal(
                f"'{value}' is not known", suggest(str(value), cls.NAMED) if is_word else remedy
            ) from None

    @model_validator(mode="after")
    def _is_within_bounds(self) -> Self:
        self.require_one_of("uniform", "normal", "lognormal")
        low, high = self.BOUNDS
        remedy = f"Keep it between {low:g} and {high:g} {self.UNIT}."
        if self.uniform and self.uniform[0] > self.uniform[1]:
            raise refusal("the bounds are in the wrong order", "Give the lower one first.")
        if self.uniform and not low <= self.uniform[0] <= self.uniform[1] <= high:
            raise refusal("the value is out of range", remedy)
        if bell := self.normal or self.lognormal:
            own, kept = np.diff([bell.probabilities(-math.inf, math.inf), bell.probabilities(low, high)])[
                :, 0
            ]
            if own < 1e-9:
                raise refusal("`min` and `max` leave nothing of the distribution", "Check them.")
            if kept < own / 2:
                raise refusal("most of the distribution is out of range", remedy)
        return self

    def as_typed(self) -> float | dict[str, Any]:
        """Its shortest form in a file."""
        is_fixed = self.uniform and self.uniform[0] == self.uniform[1]
        return (
            self.uniform[0] if self.uniform and is_fixed else self.model_dump(mode="json", exclude_unset=True)
        )

    def quantile(self, shares: np.ndarray) -> np.ndarray:
        if bell := self.normal or self.lognormal:
            first, last = bell.probabilities(*self.BOUNDS)
            return bell.value_at(ndtri(first + shares * (last - first)))
        low, high = self.uniform or self.BOUNDS
        return low + shares * (high - low)
