"""Heel and trim over time."""

import math
from dataclasses import dataclass

import numpy as np

from evacsim.files.table import Column
from evacsim.hazards.series import TIME, Series

_DEGREES = ("deg", "degrees", "°")
ATTITUDE_COLUMNS = (
    TIME,
    Column("heel_deg", -180, 180, _DEGREES),
    Column("trim_deg", -90, 90, _DEGREES),
    Column("roll_deg", -180, 180, _DEGREES),
)


@dataclass(frozen=True)
class Attitude:
    """Heel is positive starboard down, trim positive bow down."""

    times_s: np.ndarray
    heel_deg: np.ndarray
    trim_deg: np.ndarray

    @classmethod
    def constant(cls, heel_deg: float = 0.0, trim_deg: float = 0.0) -> "Attitude":
        return cls(np.zeros(1), np.array([heel_deg]), np.array([trim_deg]))

    @classmethod
    def from_series(cls, series: Series) -> "Attitude":
        columns = dict(zip(series.names, series.values.T.copy(), strict=True))
        level = np.zeros(len(series.times))
        return cls(series.times, columns.get("heel_deg", level), columns.get("trim_deg", level))

    @property
    def is_constant(self) -> bool:
        return len(self.times_s) == 1

    def at(self, time_s: float) -> tuple[float, float]:
        heel, trim = (float(np.interp(time_s, self.times_s, deg)) for deg in (self.heel_deg, self.trim_deg))
        return heel, trim

    def inclination_deg(self, time_s: float) -> float:
        """The steepest slope of the deck."""
        heel, trim = map(math.radians, self.at(time_s))
        return math.degrees(math.acos(math.cos(heel) * math.cos(trim)))
