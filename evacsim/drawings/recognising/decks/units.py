"""Find the scale that a drawing is really in."""

import math
import re
from collections.abc import Callable

import numpy as np

from evacsim.drawings.items import Drawing
from evacsim.drawings.mapping import METRES_PER_UNIT, USUAL_UNITS
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.clues import FAIR, GAP_WORDS, STRONG, Clue, find_clues, swing_clue
from evacsim.drawings.recognising.decks.sharing import name_of
from evacsim.drawings.recognising.decks.views.strokes import Strokes
from evacsim.drawings.recognising.layers.roles import DECK_ROLE
from evacsim.drawings.scale import ScaleSpec
from evacsim.ship.reading.shapes import LONGEST_SPACE_M

# All engineering judgement.
PLAUSIBLE_LENGTH_M = (2.5, 500.0)
TYPICAL_LEAF_M, USUAL_LEAF_M = 0.85, (0.68, 1.05)
USUAL_RATIOS = (10, 20, 25, 50, 75, 100, 125, 150, 200, 250, 300, 400, 500, 750, 1000)
# No plan in metres is this small, and none in degrees is larger.
LARGEST_PLAN_DEG = 0.1
_RATIO = re.compile(r"(?<![\d:.])1 ?: ?(\d{2,4})(?![\d:])")

# The longest plan's length in the drawing's units. What counts as one plan depends on the metres to a unit.
Length = Callable[[float], float]


def is_in_degrees(core: np.ndarray) -> bool:
    return bool((np.abs(core) <= (360, 90)).all() and np.ptp(core, axis=0).max() < LARGEST_PLAN_DEG)


def find_scale(
    drawing: Drawing,
    strokes: Strokes,
    length: Length,
    given: ScaleSpec | None,
    units: str | None,
    notes: Notes,
) -> float:
    """Metres to one of the drawing's units."""
    is_export = any(item.role == DECK_ROLE for item in strokes.items) and drawing.stated_units in (None, "m")
    if is_export and not (given or units) and length(1.0) <= LONGEST_SPACE_M:
        text = f"{drawing.path.name} is read in m, as it was exported: the plan is {length(1.0):.4g} m long"
        notes.add("used", text)
        return 1.0
    clues = find_clues(strokes)
    if given:
        scale = given.metres_per_unit(drawing, length(math.inf))
        for _ in range(3):  # From the longest part of a plan to the whole of it.
            scale = given.metres_per_unit(drawing, length(scale))
        return _checked(drawing, scale, f"at {scale:.4g} m to a unit", length, clues, notes)
    if units:
        return _checked(drawing, METRES_PER_UNIT[units], f"in {units}", length, clues, notes)
    if drawing.is_page:
        return _estimated(drawing, strokes, length, notes)
    return METRES_PER_UNIT[_likeliest(drawing, length, clues, notes)]


def note_odd_doors(drawing: Drawing, strokes: Strokes, scale: float, notes: Notes) -> None:
    """For a drawing whose scale is the one written on it, or that of the other pages."""
    if (door := swing_clue(strokes)) and _odd([door], scale):
        better = TYPICAL_LEAF_M / door.size
        hint = f"1:{better / drawing.paper_m:.0f}" if drawing.paper_m else f"{better:.3g} m to a unit"
        text = f"the scale of {name_of(drawing)} makes {door.at(scale)}, so it is likelier about {hint}"
        notes.add("problems", f"{text}. Check a length, and give --scale or --length")


def _checked(
    drawing: Drawing, scale: float, words: str, length: Length, clues: list[Clue], notes: Notes
) -> float:
    """The user's word holds, but is a problem if it makes the plan absurd."""
    length_m = length(scale) * scale
    if length_m > LONGEST_SPACE_M:
        sizes = {} if drawing.is_page else _sizes(length, [*USUAL_UNITS])
        raise drawing.place.error(
            f"{words} the plan is {length_m:,.0f} m long, over the limit of {LONGEST_SPACE_M:g} m",
            f"Check the {'units' if sizes else 'scale'}{_alternatives([*sizes], sizes)}.",
        )
    text = f"{drawing.path.name} is read {words}, as you say: the plan is {length_m:.4g} m long"
    if odd := _odd(clues, scale):
        notes.add("problems", f"{text}, but that makes {odd[0].at(scale)}. Check the scale")
    else:
        notes.add("used" if _is_plausible(length_m) else "problems", text)
    return scale


def _estimated(drawing: Drawing, strokes: Strokes, length: Length, notes: Notes) -> float:
    """A page may be printed at any size, so even a scale written on it needs doors to bear it out."""
    written = sorted({int(ratio) for item in strokes.items for ratio in _RATIO.findall(item.text)})
    door = swing_clue(strokes)
    if door is None:
        hint = f" The page says 1:{written[0]}." if len(written) == 1 and drawing.paper_m else ""
        raise drawing.place.error(
            "the page has no door swings from which to tell its scale",
            f"Give --scale, as in 1:100 or as metres to a unit, or the plan's --length in metres.{hint}",
        )
    scale = TYPICAL_LEAF_M / door.size
    words = f"{scale:.4g} m to a unit"
    if paper_m := drawing.paper_m:
        ratios: list[float] = [ratio for ratio in written if door.vote(ratio * paper_m) > 0] or [
            ratio
            for ratio in USUAL_RATIOS
            if USUAL_LEAF_M[0] <= door.size * ratio * paper_m <= USUAL_LEAF_M[1]
        ]
        ratio = min(ratios or [scale / paper_m], key=lambda each: abs(math.log(each * paper_m / scale)))
        scale, words = ratio * paper_m, f"1:{ratio:.4g}" + (", as the page says" if ratio in written else "")
    notes.add(
        "problems",
        f"the scale of {drawing.path.name} is estimated from its doors as {words}: the plan is "
        f"{length(scale) * scale:.4g} m long and {door.at(scale)}. Confirm it with --scale or --length",
    )
    return scale


def _likeliest(drawing: Drawing, length: Length, clues: list[Clue], notes: Notes) -> str:
    """The clues vote, and so does the header."""
    stated = drawing.stated_units
    votes = {unit: sum(clue.vote(metres) for clue in clues) for unit, metres in METRES_PER_UNIT.items()}
    is_told = votes["dm"] >= STRONG or (votes["dm"] >= FAIR and all(votes[unit] <= 0 for unit in USUAL_UNITS))
    sizes = _sizes(length, [*USUAL_UNITS, stated or "m", "dm" if is_told else "m"])
    fitting = [
        unit for unit, size in sizes.items() if _is_plausible(size) or unit == stated or votes[unit] > 0
    ]
    scores = {unit: votes[unit] + _trust(unit, stated) for unit in fitting}
    scores = {unit: score for unit, score in scores.items() if score > 0 or _trust(unit, stated)}
    if not scores:
        why = _too_long(stated, length, sizes)
        raise drawing.place.error(
            f"the plan is {length(1.0):.6g} units long, and its unit cannot be told{why}",
            f"Give --units{_alternatives([*sizes], sizes)}.",
        )
    chosen = max(scores, key=lambda unit: scores[unit])
    scale = METRES_PER_UNIT[chosen]
    text = f"{drawing.path.name} is read in {chosen}"
    if stated:
        text += ", as its header says" if stated == chosen else f", though its header says {stated}"
    text += f": the plan is {sizes[chosen]:.4g} m long"
    odd = _odd(clues, scale)
    text += "".join(f" and {clue.at(scale)}" for clue in (odd or clues)[:1] if clue.weight >= FAIR)
    # Formats with no header are nearly always in metres. A header of inches is often a template's default.
    is_backed = chosen == (stated or "m") and chosen != "in" and _is_plausible(sizes[chosen])
    lead = -1 if is_backed else FAIR
    rivals = [unit for unit in sizes if unit != chosen and votes[chosen] - votes[unit] < FAIR]
    # Wide openings are gaps too, so gaps alone never overrule a plausible header in silence.
    is_by_gaps = stated in sizes and stated != chosen and all(clue.words == GAP_WORDS for clue in clues)
    rivals += [stated] if is_by_gaps and stated and stated not in rivals else []
    # A plan that is merely too long for a layout must not shrink on slight evidence.
    is_slight = bool(stated) and stated not in sizes and votes[chosen] < FAIR
    text += _too_long(stated, length, sizes) if is_slight else ""
    if rivals or odd:
        text += (
            f". If that is wrong, give --units{_alternatives(rivals, sizes)}{' or --scale' if odd else ''}"
        )
    is_doubtful = (
        odd
        or is_by_gaps
        or (is_slight and chosen not in ("m", "mm"))
        or any(votes[chosen] - votes[unit] < lead for unit in rivals)
    )
    notes.add("problems" if is_doubtful else "assumed", text)
    return chosen


def _too_long(stated: str | None, length: Length, sizes: dict[str, float]) -> str:
    """Why the header's unit was not taken, if that is why."""
    if not stated or stated in sizes:
        return ""
    size = length(METRES_PER_UNIT[stated]) * METRES_PER_UNIT[stated]
    if not LONGEST_SPACE_M < size < 10 * LONGEST_SPACE_M:
        return ""
    return f"; in {stated} it would be {size:,.0f} m, over the limit of {LONGEST_SPACE_M:,g} m"


def _trust(unit: str, stated: str | None) -> float:
    """In votes. Engineering judgement."""
    return (2.0 if unit == stated else 0.0) + (0.5 if unit in ("m", "mm") else 0.0)


def _odd(clues: list[Clue], scale: float) -> list[Clue]:
    """Swings and labels are odd once they are unusual; an opening may be of almost any width."""
    return [
        clue
        for clue in clues
        if clue.weight >= FAIR and clue.vote(scale) < (clue.weight >= STRONG and clue.words != GAP_WORDS)
    ]


def _is_plausible(length_m: float) -> bool:
    return PLAUSIBLE_LENGTH_M[0] <= length_m <= PLAUSIBLE_LENGTH_M[1]


def _sizes(length: Length, units: list[str]) -> dict[str, float]:
    """The plan's length in metres, in each of the units that gives one which a layout can have."""
    sizes = {unit: length(METRES_PER_UNIT[unit]) * METRES_PER_UNIT[unit] for unit in units}
    return {unit: size for unit, size in sizes.items() if PLAUSIBLE_LENGTH_M[0] <= size <= LONGEST_SPACE_M}


def _alternatives(units: list[str], sizes: dict[str, float]) -> str:
    listed = ", ".join(f"{unit} makes it {sizes[unit]:.4g} m" for unit in units)
    return f" ({listed})" if units else ""
