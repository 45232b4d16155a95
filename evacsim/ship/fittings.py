"""How long the fittings of a warship take to pass. Every default is engineering judgement."""

import math
from typing import NamedTuple

from evacsim.ship.layout import Closure, Stair

WATERTIGHT_DOOR = Closure(pass_s=2.0, open_s=10.0)
HATCH = Closure(pass_s=3.0, open_s=15.0)
# A door or hatch is shut again unless the next person reaches it this soon.
HELD_OPEN_S = 5.0


class SingleFile(NamedTuple):
    """How a kind of stair that takes people in single file is climbed."""

    speed_m_s: float  # along the slope, up or down
    people_at_once: int


SINGLE_FILE = {"steep": SingleFile(0.45, 2), "ladder": SingleFile(0.35, 1)}


def slope_length_m(stair: Stair) -> float:
    """Of a stair of one flight, or of a stated length."""
    return stair.length_m or math.hypot(
        stair.lines[0].centroid.distance(stair.lines[1].centroid), stair.upper.z - stair.lower.z
    )


def climbing_time_s(stair: Stair) -> float:
    """The least time that a ladder or a steep stair takes. Zero for an ordinary stair."""
    if stair.kind not in SINGLE_FILE:
        return 0.0
    return stair.pass_s or slope_length_m(stair) / SINGLE_FILE[stair.kind].speed_m_s


def headway_s(stair: Stair) -> float:
    """The least time between two people stepping on, from either end."""
    if stair.kind not in SINGLE_FILE:
        return 0.0
    return (climbing_time_s(stair) + stair.hatch.pass_s) / SINGLE_FILE[stair.kind].people_at_once
