"""A small ensemble, run in a second process while a live run is watched."""

from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager

import pandas as pd

from evacsim.study.ensemble import Ensemble
from evacsim.study.scenario import Scenario
from evacsim.study.workers.local_pool import KeptPool

BAND_RUNS = 10


@contextmanager
def band_in_background(scenario: Scenario) -> Iterator[Future[pd.DataFrame]]:
    """The table n_evac of BAND_RUNS runs. The process is ended with the block."""
    with closing(KeptPool()) as pool:
        yield pool.of_size(1).submit(_band, scenario)


def _band(scenario: Scenario) -> pd.DataFrame:
    return Ensemble(scenario, BAND_RUNS, scenario.seed, workers=1).run_in_memory().n_evac
