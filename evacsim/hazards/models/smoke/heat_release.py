"""The design curve of heat release, and the fuel behind it."""

import numpy as np

from evacsim.files.tables.reader import Column, read_table
from evacsim.hazards.fire.source import FireContext
from evacsim.hazards.models.smoke.case import GRAMS_PER_MOLE, Fuel
from evacsim.hazards.models.smoke.fire_schema import LARGEST_KW, BurningSpec

HRR_COLUMNS = (
    Column("time_s", 0, 1e7, ("s", "sec", "seconds"), required=True),
    Column("hrr_kw", 0, LARGEST_KW, ("kW",), required=True),
)
# Straight pieces in a t-squared curve: with 40, the heat released by the peak is right to 0.03 %.
GROWTH_PIECES = 40
# A table that starts at full power, or a fire that goes out, takes this long over it.
INSTANT_S = 0.01


def read_hrr(spec: BurningSpec, context: FireContext) -> tuple[np.ndarray | None, str]:
    """The table as rows of seconds since ignition and kW, if the fire has one, and the text of its file."""
    text = ""
    if spec.hrr_file:
        table = read_table(context.path(spec.hrr_file), HRR_COLUMNS, named_at=context.locate("hrr_file"))
        rows = np.column_stack([table.columns[column.name] for column in HRR_COLUMNS])
        places, text = [table.place(row) for row in range(len(rows))], table.text
    elif spec.hrr:
        rows, places = np.array(spec.hrr), [context.locate("hrr", row) for row in range(len(spec.hrr))]
    else:
        return None, text
    for row in np.flatnonzero(np.diff(rows[:, 0]) <= 0) + 1:
        raise places[row].error(
            f"the time {rows[row, 0]:g} s does not follow {rows[row - 1, 0]:g} s",
            "Put the times in rising order.",
        )
    if rows[0, 0] > 0 and rows[0, 1] > 0:
        raise places[0].error(
            f"the table starts at {rows[0, 0]:g} s with the fire already burning", "Add a row for time 0."
        )
    if not rows[:, 1].any():
        raise places[0].error("the table releases no heat", "Give the heat release in kW.")
    ends_s = rows[-1, 0] + spec.start.quantile(np.zeros(1))[0]
    needed_s = context.max_time_s
    if spec.suppressed_at:
        needed_s = min(needed_s, spec.suppressed_at.quantile(np.ones(1))[0])
    if rows[-1, 1] > 0 and ends_s < needed_s and not context.holds_last:
        raise places[-1].error(
            f"max_time is {context.max_time_s:g} s, but the table ends at {ends_s:g} s, still burning",
            "Extend it, end it with 0 kW, or add `after_end: hold` to keep the last value.",
        )
    return rows, text


def design_curve(spec: BurningSpec, table: np.ndarray | None, drawn: dict[str, float]) -> np.ndarray:
    """Rows of time and kW, from time zero. The last power is held."""
    if table is None:
        shares = np.linspace(0, 1, GROWTH_PIECES + 1)
        peak_kw = drawn["fire_peak_kw"]
        table = np.column_stack([shares * np.sqrt(peak_kw / drawn["fire_growth"]), shares**2 * peak_kw])
    times_s, power_kw = table[:, 0] + drawn["fire_start"], table[:, 1] * drawn["fire_hrr_scale"]
    if times_s[0] > 0:
        unlit_s = np.unique([0.0, max(times_s[0] - INSTANT_S, 0.0)])
        times_s, power_kw = np.r_[unlit_s, times_s], np.r_[0 * unlit_s, power_kw]
    if (out_s := drawn.get("fire_suppressed_at")) is not None:
        before = times_s < out_s
        power_kw = np.r_[power_kw[before], np.interp(out_s, times_s, power_kw), 0.0]
        times_s = np.r_[times_s[before], out_s, out_s + spec.decay_s]
    return np.column_stack([times_s, power_kw])


def fuel_of(spec: BurningSpec, drawn: dict[str, float]) -> Fuel:
    yields = {name: drawn[f"fire_{name}_yield"] for name in ("soot", "co", "hcn", "hcl")}
    starved = yields | {name: max(value, yields[name]) for name, value in spec.starved_yields}
    # The extra soot and monoxide take their carbon from the dioxide.
    moles = sum((starved[name] - yields[name]) / GRAMS_PER_MOLE[name] for name in ("soot", "co"))
    starved["co2"] = max(spec.yields.co2 - moles * GRAMS_PER_MOLE["co2"], 0.0)
    return Fuel(1000 * spec.heat_mj_kg, spec.radiative_fraction, yields | {"co2": spec.yields.co2}, starved)
