"""Split an angle that swings with the waves into its mean and its amplitude."""

import numpy as np

# All four are engineering judgement. A smaller reversal is noise, and a slower swing is a change of heel.
LEAST_SWING_DEG = 0.2
LONGEST_SWING_S = 30.0
# Rows further apart than the first miss the peaks of a roll, and than the second its swings.
FINE_STEP_S, LONGEST_STEP_S = 2.0, 5.0


def row_step_s(times_s: np.ndarray) -> float:
    return float(np.median(np.diff(times_s)))


def sampling_warnings(step_s: float) -> list[str]:
    if step_s <= FINE_STEP_S:
        return []
    effect = "may miss its peaks" if step_s <= LONGEST_STEP_S else "cannot follow it, so each is an amplitude"
    return [f"The rows of the roll angle are {step_s:g} s apart and {effect}. The roll may be understated."]


def split_roll(times_s: np.ndarray, angle_deg: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and the amplitude at each time: the middle and half the gap of the two envelopes."""
    turns = _turning_points(angle_deg)
    turn_s, turn_deg = times_s[turns], angle_deg[turns]
    before_s, after_s = np.diff(turn_s)[:-1], np.diff(turn_s)[1:]
    is_roll = np.maximum(before_s, after_s) <= LONGEST_SWING_S
    if not is_roll.any():
        return angle_deg, np.zeros(len(times_s))
    opposite = (turn_deg[:-2] * after_s + turn_deg[2:] * before_s) / (before_s + after_s)
    peak_s, peak, opposite = turn_s[1:-1][is_roll], turn_deg[1:-1][is_roll], opposite[is_roll]
    padded_s, later = np.r_[-np.inf, peak_s, np.inf], peak_s.searchsorted(times_s) + 1
    away_s = np.minimum(times_s - padded_s[later - 1], padded_s[later] - times_s)
    fading = (2 - away_s / LONGEST_SWING_S).clip(0, 1)
    amplitude = fading * np.interp(times_s, peak_s, abs(peak - opposite) / 2)
    mean = np.interp(times_s, peak_s, (peak + opposite) / 2)
    # Where the swinging stops, as in a capsize, the mean must follow the angle.
    return mean.clip(angle_deg - amplitude, angle_deg + amplitude), amplitude


def _turning_points(angle_deg: np.ndarray) -> np.ndarray:
    """Peaks and troughs in turn."""
    moves = np.flatnonzero(np.diff(angle_deg))
    reversals = moves[1:][np.diff(np.sign(np.diff(angle_deg)[moves])) != 0]
    angles, turns = angle_deg.tolist(), []
    furthest, direction = 0, 0.0
    for row in [*reversals.tolist(), len(angles) - 1]:
        change = angles[row] - angles[furthest]
        if change * direction > 0:
            furthest = row
        elif abs(change) >= LEAST_SWING_DEG:
            if direction:
                turns.append(furthest)
            furthest, direction = row, change
    return np.array(turns, int)
