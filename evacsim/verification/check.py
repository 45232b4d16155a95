"""The outcome of one check, with what a report needs to draw it."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Curve:
    """A series on a chart. `style` is line, points, dots, reference (given values), limit, wall or path."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: str = "line"


@dataclass(frozen=True)
class Chart:
    """The axes and curves that illustrate a check."""

    x_label: str
    y_label: str
    curves: list[Curve] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Check:
    """The outcome of one check. `passed` is None if it could not be run."""

    test: str
    title: str
    setup: str
    criterion: str
    measured: str
    passed: bool | None
    chart: Chart | None = None

    @property
    def verdict(self) -> str:
        return "not run" if self.passed is None else "pass" if self.passed else "FAIL"


def span(values: ArrayLike, digits: int = 2) -> str:
    low, high = (f"{value:.{digits}f}" for value in (np.min(values), np.max(values)))
    return low if low == high else f"{low} to {high}"


def within(values: ArrayLike, low: float, high: float) -> bool:
    """False for NaN, which is what a person who never arrives gives."""
    return bool(np.all((np.asarray(values) >= low) & (np.asarray(values) <= high)))
