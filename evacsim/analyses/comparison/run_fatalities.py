"""Each run's expected fatalities, worked out again from what results keep."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from evacsim.analyses.comparison.differences import ROUNDING
from evacsim.ensemble.results import Results, read_stored
from evacsim.files.document import read_document
from evacsim.files.errors import Place
from evacsim.files.schema import validate
from evacsim.risk.capsize import CapsizeSamples, TimeToCapsize
from evacsim.risk.fatalities import fatality_distribution
from evacsim.scenario.named_files import NamedFiles, read_capsize
from evacsim.scenario.schema import ScenarioSpec


def read_people(results: Results, folder: Path | None, columns: list[str], runs: int) -> pd.DataFrame:
    """Of the first runs. A folder is read only as far as need be."""
    if folder is None:
        return results.people.loc[results.people["run"] < runs, columns]
    return read_stored(
        lambda file: pd.read_parquet(file, columns=columns, filters=[("run", "<", runs)]),
        folder / "people.parquet",
    )


def run_fatalities(results: Results, folder: Path | None) -> np.ndarray | None:
    """Their mean is the summary's. None if that takes the inputs, which only a folder has."""
    for values in _attempts(results, folder):
        if math.isclose(values.mean(), results.expected_fatalities, rel_tol=ROUNDING / 10):
            return values
    if folder is None:
        return None
    raise Place(folder).error(
        "the people and the inputs do not give the expected fatalities of summary.json",
        "A file has been changed: run the scenario again.",
    )


def _attempts(results: Results, folder: Path | None) -> Iterator[np.ndarray]:
    runs = results.runs
    if "capsize_s" in runs:
        yield _expected(results, folder, [CapsizeSamples(time_s) for time_s in runs["capsize_s"]])
    elif results.capsize is None:
        yield runs["incapacitated"].to_numpy(float)
    elif folder is not None:
        document = read_document(folder / "inputs" / "scenario.yaml")
        if spec := validate(document, ScenarioSpec).capsize:
            yield _expected(results, folder, [read_capsize(spec, NamedFiles(document))] * len(runs))
    else:
        for is_smooth in (False, True):
            curve = _StoredCurve(results.capsize, results.summary["capsize_probability"], is_smooth)
            yield _expected(results, folder, [curve] * len(runs))


def _expected(results: Results, folder: Path | None, capsizes: list[TimeToCapsize]) -> np.ndarray:
    people = read_people(results, folder, ["run", "evacuated_s"], len(capsizes))
    times_s = {run: own.to_numpy() for run, own in people.groupby("run")["evacuated_s"]}
    if len(times_s) != len(capsizes):
        return np.array([math.nan])
    chances = (
        fatality_distribution(times_s[run], capsizes[run], incapacitated=overcome)
        for run, overcome in enumerate(results.runs["incapacitated"])
    )
    return np.array([own @ np.arange(len(own)) for own in chances])


class _StoredCurve:
    """The chance of capsize between the whole seconds of its table: in steps, or smooth."""

    def __init__(self, table: pd.DataFrame, in_the_end: float, is_smooth: bool) -> None:
        self._chances, self._in_the_end = table["probability"].to_numpy(), in_the_end
        self._smooth = CubicSpline(table["time_s"], self._chances) if is_smooth and len(table) > 1 else None

    def cdf(self, time_s: ArrayLike) -> np.ndarray:
        """Of times in rising order."""
        times_s = np.asarray(time_s, float)
        within_s = times_s.clip(0, len(self._chances) - 1)
        chances = self._smooth(within_s) if self._smooth else self._chances[within_s.astype(int)]
        chances = np.where(times_s == np.inf, self._in_the_end, chances.clip(0, self._in_the_end))
        return np.maximum.accumulate(chances)  # A spline may overshoot.
