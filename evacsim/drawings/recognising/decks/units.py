"""Find the unit that a drawing is really in."""

import math
from collections import defaultdict

import numpy as np
import shapely

from evacsim.drawings.items import Drawing, Item, with_role
from evacsim.drawings.mapping import METRES_PER_UNIT
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import DECK_ROLE, FLOOR_ROLES
from evacsim.ship.shapes import LONGEST_SPACE_M

# All engineering judgement.
PLAUSIBLE_LENGTH_M = (2.5, 500.0)
POSSIBLE_DOOR_M = (0.4, 30.0)
USUAL_DOOR_M = (0.55, 1.9)
# What lies more than this many diagonals from the rest of a plan is a stray.
STRAY_DIAGONALS = 3.0
# No plan in metres is this small, and none in degrees is larger.
LARGEST_PLAN_DEG = 0.1


def core_bounds(items: list[Item]) -> np.ndarray:
    """The lowest and highest corner of the plan, strays apart. It grows from the middle of the walls."""
    boxes = shapely.bounds([item.geometry for item in with_role(items, *FLOOR_ROLES)]).reshape(-1, 2, 2)
    if len(boxes) < 8:
        core = boxes[np.hypot(*(boxes[:, 1] - boxes[:, 0]).T).argmax()]
    else:
        core = np.array([np.quantile(boxes[:, 0], 0.25, axis=0), np.quantile(boxes[:, 1], 0.75, axis=0)])
    # The hull may be the outer wall. An export's is not, and may lie anywhere.
    if not any(item.role == DECK_ROLE for item in items):
        hull = shapely.bounds([item.geometry for item in with_role(items, "hull")]).reshape(-1, 2, 2)
        boxes = np.concatenate([boxes, hull])
    for _ in range(50):
        near = boxes[is_near(boxes, core)]
        grown = np.array([near[:, 0].min(axis=0), near[:, 1].max(axis=0)]) if len(near) else core
        if (grown == core).all():
            break
        core = grown
    return core


def is_near(boxes: np.ndarray, core: np.ndarray) -> np.ndarray:
    reach = STRAY_DIAGONALS * np.hypot(*(core[1] - core[0]))
    return ((boxes[:, 0] >= core[0] - reach) & (boxes[:, 1] <= core[1] + reach)).all(axis=1)


def is_in_degrees(core: np.ndarray) -> bool:
    return bool((np.abs(core) <= (360, 90)).all() and np.ptp(core, axis=0).max() < LARGEST_PLAN_DEG)


def choose_units(drawing: Drawing, length: float, given: str | None, notes: Notes) -> str:
    """`length` is that of the longest deck, in the drawing's units."""
    sizes = {unit: length * metres for unit, metres in METRES_PER_UNIT.items()}
    plausible = [unit for unit, size in sizes.items() if _within(size, PLAUSIBLE_LENGTH_M)]
    is_export = any(item.role == DECK_ROLE for item in drawing.items)
    if not given and not (
        is_export and sizes["m"] <= LONGEST_SPACE_M and drawing.stated_units in (None, "m")
    ):
        return _likeliest(drawing, sizes, plausible, notes)
    unit = given or "m"
    if sizes[unit] > LONGEST_SPACE_M:
        raise drawing.place.error(
            f"in {unit} the plan is {sizes[unit]:,.0f} m long, over the limit of {LONGEST_SPACE_M:g} m",
            f"Check the units{_alternatives(plausible, sizes)}.",
        )
    text = f"{drawing.path.name} is read in {unit}, as {'you say' if given else 'it was exported'}"
    text += f": the plan is {sizes[unit]:.4g} m long"
    notes.add("problems" if given and unit not in plausible else "used", text)
    return unit


def _likeliest(drawing: Drawing, sizes: dict[str, float], plausible: list[str], notes: Notes) -> str:
    """The header's unit if the plan and its doors bear it out, else metres or millimetres."""
    stated, door = drawing.stated_units, _door_width(drawing.items)
    usual = [unit for unit in plausible if _within(door * METRES_PER_UNIT[unit], USUAL_DOOR_M)]
    possible = [unit for unit in plausible if _within(door * METRES_PER_UNIT[unit], POSSIBLE_DOOR_M)]
    fitting = possible or plausible
    best = usual or fitting
    choices = [unit for unit in fitting if unit == stated] + [unit for unit in fitting if unit in ("m", "mm")]
    choices.sort(key=lambda unit: unit not in best and not (unit == stated and unit in ("m", "mm")))
    if best == ["cm"] and stated not in fitting:
        choices = best
    if not choices:
        raise drawing.place.error(
            f"the plan is {sizes['m']:.6g} units long, and its unit cannot be told",
            f"Give --units{_alternatives(plausible, sizes)}.",
        )
    chosen = choices[0]
    text = f"{drawing.path.name} is read in {chosen}"
    if stated:
        text += ", as its header says" if stated == chosen else f", though its header says {stated}"
    text += f": the plan is {sizes[chosen]:.4g} m long"
    text += f" and a typical door {door * METRES_PER_UNIT[chosen]:.2f} m wide" if door else ""
    if rivals := [unit for unit in best if unit != chosen]:
        text += f". If that is wrong, give --units{_alternatives(rivals, sizes)}"
    # Formats with no header are nearly always in metres. A header of inches is often a template's default.
    is_backed = chosen in best and chosen == (stated or "m") and chosen != "in"
    notes.add("assumed" if is_backed or not rivals else "problems", text)
    return chosen


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _alternatives(units: list[str], sizes: dict[str, float]) -> str:
    listed = ", ".join(f"{unit} makes it {sizes[unit]:.4g} m" for unit in units)
    return f" ({listed})" if units else ""


def _door_width(items: list[Item]) -> float:
    """The median, in the drawing's units; 0 if there are no doors."""
    doors = with_role(items, "doors")
    if radii := [arc.length / 2 for item in doors for arc in item.arcs]:
        return float(np.median(radii))
    widths: dict[object, float] = defaultdict(float)
    for number, item in enumerate(doors):
        x0, y0, x1, y1 = item.geometry.bounds
        widths[item.insertion or number] = max(widths[item.insertion or number], math.hypot(x1 - x0, y1 - y0))
    return float(np.median(list(widths.values()))) if widths else 0.0
