"""Random numbers that depend on nothing but the seed, the run and what they are for."""

import numpy as np


def random_stream(seed: int, run: int, name: str) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run, *name.encode())))
