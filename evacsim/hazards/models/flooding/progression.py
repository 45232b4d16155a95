"""Run the flooding model through a casualty, and keep what it finds."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from evacsim.hazards.attitude import Attitude
from evacsim.hazards.models.flooding.openings import Openings
from evacsim.hazards.models.flooding.stepping import Network, advance
from evacsim.hazards.models.rooms.elimination import Elimination
from evacsim.hazards.water.basins import Basins
from evacsim.ship.layout import Layout

FRAME_S = 1.0
MOST_FRAMES = 4000
MOST_HALVINGS = 10
# A room with less than a litre is dry.
TRACE_M3 = 1e-3


@dataclass(frozen=True)
class Progression:
    """The computed flooding, indexed [frame, room]. `openings` has the time at which each door collapsed."""

    times_s: np.ndarray
    levels_m: np.ndarray
    is_wet: np.ndarray
    volumes_m3: np.ndarray  # at the end
    taken_in_m3: float  # from the sea, less what went back
    openings: np.ndarray


def midships_x(layout: Layout) -> float:
    aft, _, fore, _ = shapely.total_bounds(layout.hull or [space.polygon for space in layout.spaces])
    return float(aft + fore) / 2


def sea_level_m(attitude: Attitude, middle_x: float, time_s: float, up: np.ndarray) -> float:
    """Over the origin of the ship's coordinates, along `up`."""
    return float(up[0] * middle_x + up[2] * attitude.draught_at(time_s))


def flood(
    basins: Basins, openings: Openings, attitude: Attitude, middle_x: float, until_s: float, step_s: float
) -> Progression:
    """Raises ArithmeticError if the equations cannot be solved."""
    network, count = _network(basins, openings), len(basins.origins)
    volumes, levels = np.zeros(count + 1), np.zeros(count)

    def step(start_s: float, end_s: float, halvings: int = 0) -> None:
        up = attitude.up(end_s)
        sea_m = sea_level_m(attitude, middle_x, end_s, up)
        if advance(network, volumes, levels, up, sea_m, end_s, end_s - start_s):
            return
        if halvings == MOST_HALVINGS:
            raise ArithmeticError(f"the flooding model found no solution at {start_s:.0f} s")
        for half in pairwise((start_s, (start_s + end_s) / 2, end_s)):
            step(*half, halvings + 1)

    times_s = np.linspace(0, until_s, min(math.ceil(until_s / max(FRAME_S, step_s)), MOST_FRAMES) + 1)
    frames, is_wet = np.zeros((len(times_s), count), np.float32), np.zeros((len(times_s), count), bool)
    steps = math.ceil(times_s[1] / step_s - 1e-9)
    for frame, (start_s, end_s) in enumerate(pairwise(times_s.tolist()), 1):
        for span in pairwise(np.linspace(start_s, end_s, steps + 1).tolist()):
            step(*span)
        frames[frame], is_wet[frame] = levels, volumes[:-1] > TRACE_M3
    corners_m = basins.prisms.corners @ attitude.up(0)
    frames[0] = np.minimum.reduceat(corners_m.min(axis=1), basins.prisms.starts[:-1])
    return Progression(times_s, frames, is_wet, volumes[:-1], -volumes[-1], network.openings)


def _network(basins: Basins, openings: Openings) -> Network:
    count, prisms = len(basins.origins), basins.prisms
    pairs = openings.table[["first", "second"]].tolist()
    plan = Elimination(count, [pair for pair in pairs if count not in pair])
    return Network(
        prisms,
        basins.origins,
        np.add.reduceat(prisms.area_m2, prisms.starts[:-1]),
        openings.table.copy(),
        openings.strips,
        np.array([plan.edge(*pair) for pair in pairs]),
        np.argsort(plan.order),
        plan.order,
        plan.starts,
        plan.neighbours,
        plan.fills,
    )
