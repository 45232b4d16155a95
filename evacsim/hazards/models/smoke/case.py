"""One fire in one network of rooms, in terms that either engine can compute."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evacsim.hazards.fire.layers import LayerHistory
from evacsim.hazards.models.rooms.door_states import OPEN, Timing

OUTSIDE = -1
ZERO_C_K = 273.15
# Heat released for each kilogram of oxygen, nearly the same for all fuels (Huggett 1980).
OXYGEN_HEAT_KJ_KG = 13_100.0
GRAMS_PER_MOLE = {
    "air": 28.96,
    "o2": 32.0,
    "co2": 44.01,
    "co": 28.01,
    "hcn": 27.03,
    "hcl": 36.46,
    "soot": 12.01,
}
AIR_OXYGEN = 0.209 * GRAMS_PER_MOLE["o2"] / GRAMS_PER_MOLE["air"]  # by mass
# A fan moves nothing against this pressure. Engineering judgement.
FAN_STALL_PA = 400.0


class Material(NamedTuple):
    """The thermal properties and the thickness of a lining."""

    conductivity_w_m_k: float
    density_kg_m3: float
    specific_heat_kj_kg_k: float
    thickness_m: float


@dataclass(frozen=True)
class Room:
    """A space, or one section of a corridor."""

    space: int
    z: float
    height_m: float
    area_m2: float
    wall_length_m: float
    walls: Material
    floor: Material


@dataclass(frozen=True)
class Vent:
    """An upright opening from `bottom_z` to `top_z`. If those are equal, a level one over room `first`."""

    first: int
    second: int  # may be OUTSIDE
    bottom_z: float
    top_z: float
    area_m2: float
    timing: Timing = OPEN
    leak_m2: float = 0.0  # its area when shut
    has_lintel: bool = True  # without one, smoke runs on along the ceiling and draws in no air

    @property
    def is_level(self) -> bool:
        return self.bottom_z == self.top_z


@dataclass(frozen=True)
class Fan:
    """A fan that supplies air to one room, or extracts it."""

    room: int
    supply_m3_s: float  # negative for extraction
    timing: Timing


@dataclass(frozen=True)
class Fuel:
    """What burns. Yields are kilograms for each kilogram burnt, `starved` those of a fire that lacks air."""

    heat_kj_kg: float
    radiative_fraction: float
    yields: dict[str, float]
    starved: dict[str, float]


@dataclass(frozen=True)
class Fire:
    """The fire in its room. `power_kw`, with air to spare, is linear between `times_s` and held beyond."""

    room: int
    times_s: np.ndarray
    power_kw: np.ndarray
    base_m2: np.ndarray  # the burning area at each time
    elevation_m: float
    images: int  # 1 in the open, 2 against a wall, 4 in a corner
    fuel: Fuel


@dataclass(frozen=True)
class SmokeCase:
    """All that an engine needs to compute one fire."""

    rooms: list[Room]
    vents: list[Vent]
    fans: list[Fan]
    fire: Fire
    ambient_c: float
    oxygen_limit: float  # the mass fraction below which nothing burns
    duration_s: float


@dataclass(frozen=True)
class Smoke:
    """What an engine makes of a case. The history's columns are `rooms`; the others keep clean air."""

    history: LayerHistory
    rooms: np.ndarray
    power_kw: np.ndarray  # as far as the oxygen allowed, at the history's times

    @property
    def nbytes(self) -> int:
        return self.history.interface_m.nbytes * (1 + 2 * len(self.history.upper))
