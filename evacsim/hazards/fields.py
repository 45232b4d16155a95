"""What a run asks of water and fire, whatever their source. Positions are a surface, x and y."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from evacsim.hazards.attitude import Attitude


class WaterField(Protocol):
    affected: np.ndarray  # for each surface, whether it is ever wet

    def depth_m(self, time_s: float, surface: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray: ...

    def deeper_than(self, time_s: float, depth_m: float) -> np.ndarray:
        """For each surface, whether there is no way across it in shallower water."""


class FireField(Protocol):
    affected: np.ndarray  # for each surface, whether its air is ever other than clean

    def air(self, time_s: float, surface: np.ndarray, x: np.ndarray, y: np.ndarray) -> dict[str, np.ndarray]:
        """Conditions at head height, keyed like the columns of a fire table."""


@dataclass(frozen=True)
class Flood:
    water: WaterField
    closing_depth_m: float
    head_height_m: float
    submerged_s: float


@dataclass(frozen=True)
class Hazards:
    attitude: Attitude
    flood: Flood | None = None
    fire: FireField | None = None
