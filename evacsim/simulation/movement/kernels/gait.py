"""The one set of movement parameters. docs/verification.md says which data calibrated them."""

from typing import NamedTuple


class Gait(NamedTuple):
    """The sizes, gaps and times that decide how people walk among others."""

    # Following someone: the distance at a standstill, the sideways reach, and the time gap.
    body_m: float = 0.4
    lane_m: float = 0.5
    time_gap_s: float = 0.98
    # The time gap within range of a doorway.
    opening_time_gap_s: float = 0.57
    opening_range_m: float = 1.5
    # Passing someone, shoulder first.
    passing_body_m: float = 0.29
    passing_lane_m: float = 0.57
    # How strongly people drift away from those who come the other way.
    lane_seeking: float = 0.65
    # For each metre that a wall is too near: the turn away from it, and the dislike of a step towards it.
    wall_comfort_m: float = 0.44
    wall_shyness: float = 1.25
    wall_aversion: float = 9.0
    # The distance kept from a door post in a crowd, and from a post or corner on the left in counterflow.
    berth_m: float = 0.5
    oncoming_berth_m: float = 2.2

    # Not calibrated: engineering judgement.
    # How far people in a crowd walk along a doorway to have one person fewer bound for their part of it.
    detour_per_person_m: float = 0.2
    # Someone coming the other way, up to this far on the right, is still passed by keeping right.
    keep_right_m: float = 0.2
    # How long it takes until someone in the way is squeezed past, however tight the gap.
    patience_s: float = 3.0
