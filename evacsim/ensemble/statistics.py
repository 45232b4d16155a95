"""Figures over the runs of an ensemble, with their sampling error."""

import math
from bisect import insort

import numpy as np
from scipy import special, stats

CONFIDENCE = 0.95
FEWEST_FOR_A_TAIL = 20
_TAILS = np.array([(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])


def mean_interval(values: np.ndarray, most: float = math.inf) -> list[float] | None:
    """Student's interval for the mean of values that cannot be negative. None for a single run."""
    return None if len(values) < 2 else mean_intervals(values[:, None])[:, 0].clip(max=most).tolist()


def mean_intervals(values: np.ndarray) -> np.ndarray:
    """The low and high ends for each column of values, which are indexed [run, column]. NaN for one run."""
    if len(values) < 2:
        return np.full((2, values.shape[1]), np.nan)
    error = values.std(axis=0, ddof=1) / np.sqrt(len(values))
    return (values.mean(axis=0) + stats.t.ppf(_TAILS, len(values) - 1)[:, None] * error).clip(min=0)


def centile(values: np.ndarray, share: float) -> float:
    """The least value that at least `share` of the runs do not exceed."""
    return float(centiles_along(values, share, axis=None))


def centiles_along(values: np.ndarray, share: float, axis: int | None) -> np.ndarray:
    return np.quantile(values, share, axis=axis, method="inverted_cdf")


def centile_interval(values: np.ndarray, share: float, confidence: float = CONFIDENCE) -> list[float | None]:
    """From order statistics, whatever the distribution. An end that these runs are too few for is None."""
    ordered = np.sort(values)
    low, high = stats.binom.ppf([(1 - confidence) / 2, (1 + confidence) / 2], len(values), share).astype(int)
    return [float(ordered[low - 1]) if low else None, float(ordered[high]) if high < len(values) else None]


def closed_centile_interval(
    values: np.ndarray, share: float, confidence: float = CONFIDENCE
) -> list[float | None]:
    """As `centile_interval`, but an upper end beyond the largest value comes from an exponential tail."""
    low, high = centile_interval(values, share, confidence)
    if high is None and len(values) >= FEWEST_FOR_A_TAIL:
        tail = np.sort(values)[-(len(values) // 4) - 1 :]
        # The largest value falls this many of the tail's scales short of the centile rarely enough.
        scales = np.log((1 - ((1 - confidence) / 2) ** (1 / len(values))) / (1 - share))
        # The scale is itself fitted to few values, so it is taken at its upper 90 % bound.
        scale = (tail[1:] - tail[0]).sum() / special.gammaincinv(len(tail) - 1, 0.1)
        high = float(tail[-1] + scales * scale)
    return [low, high]


def running_centiles(values: np.ndarray, share: float) -> np.ndarray:
    """The centile of the first value, of the first two, and so on."""
    ordered: list[float] = []
    centiles = np.empty(len(values))
    for index, value in enumerate(values.tolist()):
        insort(ordered, value)
        centiles[index] = ordered[math.ceil(share * len(ordered) - 1e-9) - 1]
    return centiles


def describe_times(times_s: np.ndarray) -> dict[str, object] | None:
    """None if any run lacks the time: leaving that run out would flatter the rest."""
    if np.isnan(times_s).any():
        return None
    return {
        "mean": float(times_s.mean()),
        "mean_ci95": mean_interval(times_s),
        "min": float(times_s.min()),
        "p50": centile(times_s, 0.5),
        "p95": centile(times_s, 0.95),
        "p95_ci95": centile_interval(times_s, 0.95),
        "max": float(times_s.max()),
    }
