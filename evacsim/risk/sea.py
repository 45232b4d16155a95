"""Wave climates at the time of a casualty (Risk-Based Ship Design, 2.1.4.1; Paterson et al.)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class WaveClimate(NamedTuple):
    """P(Hs <= h) = exp(-exp(a - b h)), h in metres. What lies below zero is calm water."""

    a: float
    b: float

    def cdf(self, height_m: ArrayLike) -> np.ndarray:
        return np.exp(-np.exp(self.a - self.b * np.asarray(height_m)))

    def pdf(self, height_m: ArrayLike) -> np.ndarray:
        return self.b * np.exp(self.a - self.b * np.asarray(height_m)) * self.cdf(height_m)


CLIMATES = {
    "solas": WaveClimate(0.16, 1.2),
    "caribbean": WaveClimate(1.8880, 1.2035),
    "mediterranean": WaveClimate(1.1780, 1.1320),
    "southeast_asia": WaveClimate(1.2622, 1.2280),
    "global": WaveClimate(1.1717, 0.9042),
    "north_atlantic": WaveClimate(1.9179, 0.7383),
    "passenger_accidents": WaveClimate(0.6887, 1.1958),
}
