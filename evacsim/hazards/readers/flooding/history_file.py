"""One flooding history in seconds, degrees and metres, and the form in which a results folder keeps it."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from evacsim.files.errors import Place
from evacsim.files.memory import File
from evacsim.hazards.readers.flooding.schema import (
    DEGREES,
    HEEL_SIGNS,
    METRES,
    SECONDS,
    TRIM_SIGNS,
    ColumnSpec,
    HistorySpec,
)
from evacsim.hazards.readers.flooding.wide_table import read_wide

SAVED_IN = "flood_histories"
_RANGES: dict[str, tuple[float, float]] = {
    "heel": (-360, 360),
    "trim": (-90, 90),
    "roll": (-180, 180),
    "draught": (0, 100),
    "level": (-1000, 1000),
}
# Solvers undershoot an empty compartment a little.
_RANGES |= {"depth": (-0.01, 100), "amplitude": (0, 180)}


def read_history(path: File, spec: HistorySpec, named_at: Place) -> tuple[np.ndarray, bytes]:
    """The time, the motions and the compartments as [row, column], and the saved file that holds them.

    The array is a view of the file's bytes, so that an ensemble is in memory only once.
    """
    wanted: list[tuple[ColumnSpec, str]] = [(each, each.unit) for each in (spec.time, *spec.motions.values())]
    kinds = [
        "amplitude" if getattr(each, "kind", "") == "amplitude" else key for key, each in spec.motions.items()
    ]
    if spec.water:
        wanted += [(each, spec.water.unit) for each in spec.water.compartments]
        kinds += [spec.water.kind] * len(spec.water.compartments)
    place: Callable[[int], Place]
    if isinstance(path, Path) and path.suffix == ".npy":
        values, place = (
            _read_array(path, [each for each, _ in wanted]),
            lambda row: Place(f"{path}, row {row + 1}"),
        )
    else:
        values, table = read_wide(path, wanted, named_at)
        place = table.place
    values[:, 0] -= spec.time.start
    values *= [(SECONDS | DEGREES | METRES)[unit] for _, unit in wanted]
    for column, (kind, (each, _)) in enumerate(zip(kinds, wanted[1:], strict=True), 1):
        if length_m := getattr(each, "length", None):
            values[:, column] = np.degrees(np.arctan(values[:, column] / length_m))
        values[:, column] *= (HEEL_SIGNS | TRIM_SIGNS).get(getattr(each, "positive", ""), 1)
        low, high = _RANGES[kind]
        for row in np.flatnonzero((values[:, column] < low) | (values[:, column] > high)).tolist():
            raise place(row).error(
                f"{each.label} gives {kind} {values[row, column]:g}, outside {low:g} to {high:g}",
                "Check the column, its `unit` and its `kind`.",
            )
    values = _in_order(values.astype(np.float32), place)
    np.save(saved := io.BytesIO(), np.ascontiguousarray(values))
    data = saved.getvalue()
    return np.frombuffer(data, np.float32, offset=len(data) - values.nbytes).reshape(values.shape), data


def saved_settings(spec: HistorySpec) -> dict[str, Any]:
    """The settings that read the saved files, whose columns are in order and already converted."""
    settings = spec.model_dump(mode="json", exclude_none=True)
    settings.update(file=SAVED_IN, pattern="*.npy")
    columns = [settings[key] for key in ("time", *spec.motions)]
    for key, unit in {
        "time": "s",
        "heel": "deg",
        "trim": "deg",
        "roll": "deg",
        "draught": "m",
        "water": "m",
    }.items():
        if key in settings:
            settings[key]["unit"] = unit
    if spec.water:
        columns += settings["water"]["compartments"]
    for number, column in enumerate(columns, 1):
        for key in ("column", "start", "length"):
            column.pop(key, None)
        column["number"] = number
        if "positive" in column:
            column["positive"] = "bow_down" if column["positive"] in TRIM_SIGNS else "starboard_down"
        if spec.water and "empty" in column:
            column["empty"] *= METRES[spec.water.unit]
    return settings


def _read_array(path: Path, specs: list[ColumnSpec]) -> np.ndarray:
    remedy = "Give a NumPy array of numbers with a row for each time, and map its columns by `number`."
    try:
        array = np.asarray(np.load(path, allow_pickle=False), float)
    except (OSError, ValueError, TypeError, EOFError):
        raise Place(path).error("this cannot be read as an array of numbers", remedy) from None
    numbers = np.array([spec.number or 0 for spec in specs])
    if array.ndim != 2 or len(array) < 2 or numbers.min() < 1 or numbers.max() > array.shape[1]:
        raise Place(path).error(f"the columns are not in this array of shape {array.shape}", remedy)
    if not np.isfinite(values := array[:, numbers - 1]).all():
        raise Place(path).error("some values are not numbers", remedy)
    return values


def _in_order(values: np.ndarray, place: Callable[[int], Place]) -> np.ndarray:
    """Without rows that repeat the one before."""
    times_s, is_new = values[:, 0], np.diff(values, axis=0).any(axis=1)
    for row in (np.flatnonzero((np.diff(times_s) <= 0) & is_new) + 1).tolist():
        raise place(row).error(
            f"the time goes from {times_s[row - 1]:g} s to {times_s[row]:g} s",
            "Keep the rows of one run in each file, in order, with enough digits to tell their times apart.",
        )
    values = values[np.append(True, is_new)]
    first_s, last_s = values[[0, -1], 0]
    # Many tools write their first row after one step.
    if len(values) < 2 or last_s <= 0 or first_s > min(1.001 * (values[1, 0] - first_s), 10):
        raise place(0).error(
            f"the rows run from {first_s:g} s to {last_s:g} s, and the casualty is at 0",
            "Give rows from the casualty on, or set `time.start` to its time in the file.",
        )
    return values
