"""The distributions that describe people, and the streams of random numbers to draw from."""

from typing import Any, ClassVar

import numpy as np

from evacsim.files.distributions import Distribution


class Response(Distribution):
    """The distribution of the time that people take to respond."""

    BOUNDS = (0.0, 1e7)
    UNIT = "seconds"
    # MSC.1/Circ.1533, annex 3.
    NAMED: ClassVar[dict[str, dict[str, Any]]] = {
        "imo_day": {"lognormal": {"mu": 3.44, "sigma": 0.94, "max": 300}},
        "imo_night": {"lognormal": {"mu": 3.95, "sigma": 0.84, "shift": 400, "max": 700}},
    }


class Speed(Distribution):
    """The distribution of a walking speed."""

    # At the upper bound a stride just fits into the range in which walls are looked at.
    BOUNDS = (0.05, 3.0)
    UNIT = "m/s"


def random_stream(seed: int, run: int, name: str) -> np.random.Generator:
    """It depends on nothing but the seed, the run and what it is for."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run, *name.encode())))
