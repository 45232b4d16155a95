"""Casualties from the time histories of a flooding simulator: one file, or a folder of them."""

import math
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from evacsim.files.errors import Place
from evacsim.files.memory import File, MemoryFile
from evacsim.hazards.attitude import Attitude
from evacsim.hazards.readers.flooding.compartments import DECIMALS, Compartments
from evacsim.hazards.readers.flooding.history_file import SAVED_IN, read_history, saved_settings
from evacsim.hazards.readers.flooding.rolling import LONGEST_STEP_S, row_step_s, sampling_warnings, split_roll
from evacsim.hazards.readers.flooding.schema import HistoryCapsizeSpec, HistorySpec
from evacsim.hazards.source_input import HazardInput
from evacsim.hazards.water.source import Casualty, FloodContext

# Tools keep time in single precision, or in rounded minutes.
_CLOCK_ERROR = 1e-5


def read_histories(spec: HistorySpec, context: FloodContext) -> HazardInput[list[Casualty]]:
    named_at = context.locate("history", "file")
    compartments = Compartments(spec.water, spec.baseline, context) if spec.water else None
    casualties, files, highest_m, held, roll_step_s = [], {}, [], 0, 0.0
    for path in _paths(context.path(spec.file), spec.pattern, named_at):
        values, files[f"{SAVED_IN}/{path.stem}.npy"] = read_history(path, spec, named_at)
        times_s, readings_m = values[:, 0].astype(float).round(3), values[:, 1 + len(spec.motions) :]
        columns = dict(zip(spec.motions, values.T[1:].astype(float).round(DECIMALS), strict=False))
        capsize_s = _capsize_s(spec.capsize, times_s, columns.get("heel"), path)
        if math.isinf(capsize_s) and times_s[-1] < context.max_time_s * (1 - _CLOCK_ERROR):
            held += 1
            if not context.holds_last:
                raise named_at.error(
                    f"max_time is {context.max_time_s:g} s, but {path} ends at {times_s[-1]:g} s "
                    "with no capsize",
                    "Check `capsize`, lower max_time, or add `after_end: hold` to keep the last values.",
                )
        if _swinging(spec):
            roll_step_s = max(roll_step_s, _require_fine_rows(times_s, path))
        attitude = _attitude(spec, times_s, columns, context) if columns else context.attitude
        water = compartments.water(times_s, readings_m, attitude) if compartments else None
        casualties.append(Casualty(attitude, water, capsize_s, path.stem))
        highest_m.append(readings_m.max(axis=0))
    warnings = sampling_warnings(roll_step_s)
    if compartments and (low := compartments.never_reached(np.max(highest_m, axis=0))):
        warnings.append(
            f"The level in {', '.join(low)} never reaches the floor. Check `kind` and `baseline`."
        )
    facts = _facts(spec, casualties, held)
    if spec.water and compartments:
        facts.append(
            f"Water is given as {spec.water.kind} for {compartments.spaces:,} of the "
            f"{len(context.ship.layout.spaces):,} spaces. The others are taken to be dry."
        )
    return HazardInput(casualties, saved_settings(spec), files, facts, warnings)


def _paths(path: File, pattern: str, named_at: Place) -> Sequence[File]:
    """In the order of their names, with run 2 before run 10."""
    if isinstance(path, MemoryFile):
        return path.parts or [path]
    if not path.is_dir():
        return [path]
    by_name: dict[str, Path] = {}
    for each in sorted(path.iterdir()):
        # While a workbook is open, Excel keeps a ~$ file beside it.
        is_chosen = (
            each.is_file() and not each.name.startswith((".", "~$")) and fnmatchcase(each.name, pattern)
        )
        if is_chosen and (twin := by_name.setdefault(each.stem.lower(), each)) != each:
            raise named_at.error(
                f"{twin.name} and {each.name} would give two histories one name",
                "Rename one, or choose among them with `pattern`, such as '*.csv'.",
            )
    if not by_name:
        raise named_at.error(f"no file in {path} matches '{pattern}'", "Check the folder and `pattern`.")
    order = sorted(by_name, key=lambda name: (re.sub(r"\d+", lambda run: run[0].zfill(20), name), name))
    return [by_name[name] for name in order]


def _swinging(spec: HistorySpec) -> str | None:
    """The column that holds the roll as an angle."""
    if spec.heel and spec.heel.includes_roll:
        return "heel"
    return "roll" if spec.roll and spec.roll.kind == "angle" else None


def _require_fine_rows(times_s: np.ndarray, path: File) -> float:
    if (step_s := row_step_s(times_s)) > LONGEST_STEP_S:
        raise Place(path).error(
            f"the rows are {step_s:g} s apart, too far to follow the roll",
            "Export a row every second or so, or give the mean heel and the roll's amplitude.",
        )
    return step_s


def _attitude(
    spec: HistorySpec, times_s: np.ndarray, columns: dict[str, np.ndarray], context: FloodContext
) -> Attitude:
    level = np.zeros(len(times_s))
    heel, trim, roll = (columns[key].copy() if key in columns else level for key in ("heel", "trim", "roll"))
    if key := _swinging(spec):
        mean, roll = split_roll(times_s, columns[key])
        heel = mean if key == "heel" else heel + mean
    draught_m = columns["draught"] + spec.baseline if spec.draught else level + context.ship.layout.waterline
    return Attitude(times_s, heel, trim, roll, draught_m)


def _capsize_s(
    rule: HistoryCapsizeSpec, times_s: np.ndarray, heel_deg: np.ndarray | None, path: File
) -> float:
    if rule.heel is None or heel_deg is None:
        is_lost = rule.when == "end" or times_s[-1] < (rule.ends_before or 0) * (1 - _CLOCK_ERROR)
        return float(times_s[-1]) if is_lost else math.inf
    beyond = np.flatnonzero(abs(heel_deg) >= rule.heel)
    if not beyond.size:
        return math.inf
    row = beyond[0]
    pair = slice(max(row - 1, 0), row + 1)
    capsize_s = float(np.interp(rule.heel, heel_deg[pair] * np.sign(heel_deg[row]), times_s[pair]))
    if row == 0 or capsize_s <= 0:
        raise Place(path).error(
            f"the heel reaches {rule.heel:g} degrees before the casualty has begun",
            "Check the heel's column and `unit`, and `capsize`.",
        )
    return capsize_s


def _facts(spec: HistorySpec, casualties: list[Casualty], held: int) -> list[str]:
    lost_s = [each.capsize_s for each in casualties if math.isfinite(each.capsize_s)]
    when = f", from {min(lost_s):.0f} s to {max(lost_s):.0f} s" if lost_s else ""
    facts = [f"Flooding histories: {len(casualties):,}. Ending in a capsize: {len(lost_s):,}{when}."]
    if spec.motions:
        facts.append(f"They give the ship's {', '.join(spec.motions)}.")
    if key := _swinging(spec):
        facts.append(f"The column of {key} is split into a mean heel and an amplitude of roll.")
    if held:
        facts.append(f"Survivors that end before max_time, and whose last values are held: {held:,}.")
    return facts
