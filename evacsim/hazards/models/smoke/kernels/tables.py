"""The records that the kernels work on, and the properties of air.

Gas is counted in `bulk`: mass times temperature, kg K. At one pressure that measures both volume and
energy. Room r has layers 2r (lower) and 2r + 1 (upper). The last room is the outside, which keeps its state
and adds up what it gives and takes.
"""

from typing import Any, NamedTuple

import numpy as np

GRAVITY = 9.81
PRESSURE_PA = 101_325.0
GAS_CONSTANT = 287.05  # J/(kg K)
GAMMA = 1.4
CP = GAS_CONSTANT * GAMMA / (GAMMA - 1) / 1000  # kJ/(kg K)
BULK_PER_M3 = PRESSURE_PA / GAS_CONSTANT
STEFAN_BOLTZMANN = 5.670e-11  # kW/(m2 K4)
WALL_NODES = 10
# The most of a layer that may leave it in one step.
MOST_PER_STEP = 0.5
# A layer with less of its room than this is rationed, and does not shorten the step.
THIN = 0.2

Record = Any


def _record(reals: str, whole: str = "") -> np.dtype:
    return np.dtype([(name, "f8") for name in reals.split()] + [(name, "i8") for name in whole.split()])


# `pressure` is at the floor, over that outside at the same level. `interface` is above the floor.
# `current` is the bulk a second that passed through the upper layer in the last step.
ROOM = _record(
    "z height area wall_length interface pressure stored_pressure source residual diagonal swell current"
)
# `burnt` is the mass that was fuel, and `starved` the part of it that burnt short of air.
# `leaving` is the bulk a second that goes to other rooms, and `crossing` to the other layer of its own.
LAYER = _record(
    "mass bulk burnt starved temperature burnt_share starved_share heat_kw "
    "leaving crossing kept cooling_rate wall_flux"
)
VENT = _record(
    "bottom top open_area leak_area opens shuts area flow difference", "first second edge has_lintel slab end"
)
# A band of a vent in which both sides keep one layer. `low` and `high` are buoyancy's part of the pressure.
SLAB = _record("bottom top low high forward backward", "first second")
FAN = _record("supply opens shuts flow", "room")
MOVE = _record("bulk", "source target")
FIRE = _record(
    "elevation images heat_kj_kg radiative soot starved_soot oxygen_limit power_kw flame_m starved_share "
    "thrust draught gain",
    "room",
)
CLOCK = _record("time step longest ambient released_kj lost_kj burnt_kg", "moves")


class World(NamedTuple):
    """All the arrays that the smoke kernels work on."""

    rooms: np.ndarray
    layers: np.ndarray
    vents: np.ndarray
    slabs: np.ndarray
    fans: np.ndarray
    moves: np.ndarray
    fire: np.ndarray  # one record
    clock: np.ndarray  # one record
    curve: np.ndarray  # rows of time, power and burning area
    walls: np.ndarray  # for each layer and node: temperature, capacity, conductance inwards, scratch
    order: np.ndarray  # the rest is an Elimination
    starts: np.ndarray
    neighbours: np.ndarray
    fills: np.ndarray
    couplings: np.ndarray
