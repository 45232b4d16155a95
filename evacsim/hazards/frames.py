"""Values that were saved at a list of times."""

import numpy as np


def bracket(times_s: np.ndarray, time_s: float) -> tuple[int, int, float]:
    """The frames before and after a time, and the weight of the later one. Level beyond the ends."""
    after = int(times_s.searchsorted(time_s, "right"))
    if after in (0, len(times_s)):
        nearest = max(after - 1, 0)
        return nearest, nearest, 0.0
    return after - 1, after, float((time_s - times_s[after - 1]) / (times_s[after] - times_s[after - 1]))


def blend(times_s: np.ndarray, frames: np.ndarray, time_s: float) -> np.ndarray:
    before, after, weight = bracket(times_s, time_s)
    return frames[before] + weight * (frames[after] - frames[before])
