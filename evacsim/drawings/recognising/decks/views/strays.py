"""Tell a drawing from what lies far out in its space."""

import numpy as np
import shapely

from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import (
    DECK_ROLE,
    FLOOR_ROLES,
    SHIP_ROLE,
    UNKNOWN_ROLE,
    has_floor,
)

# What lies more than this many diagonals from the rest of a plan is a stray. Engineering judgement.
STRAY_DIAGONALS = 3.0
SHIP_WIDE_ROLES = ("hull", "zones", SHIP_ROLE)


def core_bounds(items: list[Item]) -> np.ndarray:
    """The lowest and highest corner of the plan, strays apart. It grows from the middle of the walls."""
    floor = with_role(items, *FLOOR_ROLES, UNKNOWN_ROLE)
    boxes = shapely.bounds([item.geometry for item in floor]).reshape(-1, 2, 2)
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


def without_strays(items: list[Item], notes: Notes) -> list[Item]:
    if not has_floor(items):
        return items
    near = is_near(shapely.bounds([item.geometry for item in items]).reshape(-1, 2, 2), core_bounds(items))
    kept, strays = [], []
    for item, is_close in zip(items, near, strict=True):
        # What an export describes was put there on purpose, however far off.
        if is_close or item.role in (DECK_ROLE, *SHIP_WIDE_ROLES) or "id" in item.attributes:
            kept.append(item)
        else:
            notes.add("left_out", f"strays far from the plan, on layer '{item.layer}'", count=1)
            strays.append(item)
    if has_floor(strays) and (
        with_role(strays, "doors", "exits", "stairs") or any(item.arcs for item in strays)
    ):
        text = "walls and doors far from the plan are left out; if they are a deck, give each a `window`"
        notes.add("problems", f"{text} in a mapping")
    return kept
