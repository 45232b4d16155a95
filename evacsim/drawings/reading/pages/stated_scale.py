"""The scale that is written on a page."""

import re

import numpy as np

from evacsim.drawings.items import Item
from evacsim.drawings.notes import Notes
from evacsim.drawings.scale import ScaleSpec, ratio_in

_SCALE_WORD = re.compile(
    r"scale|ma(ss|ß)stab|[ée]chelle|escala|scala|schaal|skala|målestokk|масштаб|^[ME]\b", re.I
)
_SLOPE_WORD = re.compile(r"ramp|slope|fall|grad|camber|sheer", re.IGNORECASE)
_SHEET = re.compile(r"(?:@|\bat|\bon|\()\s*A([0-4])\b", re.IGNORECASE)
_A0_LENGTH_M = 1.189  # ISO 216
# Engineering judgement. Larger scales are those of details.
_PLAN_RATIOS = (20, 2500)


def stated_ratio(
    texts: list[Item], page_m: float, name: str, given: ScaleSpec | None, notes: Notes
) -> float | None:
    """100 for "Scale 1:100", where the user gives no scale. `page_m` is the length of the paper."""
    found = {}
    for item in texts:
        is_named = bool(_SCALE_WORD.search(item.text))
        ratio = ratio_in(item.text, is_named=is_named)
        if ratio and _PLAN_RATIOS[0] <= ratio <= _PLAN_RATIOS[1] and not _SLOPE_WORD.search(item.text):
            # "1:100 @ A1" holds only on that paper.
            sheet = _SHEET.search(item.text)
            shrink = _A0_LENGTH_M / 2 ** (int(sheet[1]) / 2) / page_m if sheet else 1.0
            found[ratio if abs(shrink - 1) < 0.02 else float(f"{ratio * shrink:.3g}")] = item.text[:40]
    listed = ", ".join(f"'{text}'" for text in found.values())
    if given:
        if given.ratio and found and not np.isclose(given.ratio, list(found), rtol=0.02).any():
            notes.add("problems", f"{name} is read at 1:{given.ratio:g}, as you say, though it says {listed}")
        return None
    if len(found) > 1:
        notes.add("problems", f"{name} states several scales ({listed}), so none is used. Give --scale")
    elif found:
        text = f"{name} is taken to be at 1:{next(iter(found)):g}, a guess from its text {listed}"
        notes.add(
            "problems", f"{text}. That is wrong if it was shrunk to fit; check a length, and give --scale"
        )
    return next(iter(found)) if len(found) == 1 else None
