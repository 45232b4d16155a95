"""Tell whether the plans that stand side by side on a sheet are decks, or parts of one."""

import numpy as np
import shapely

from evacsim.drawings.items import with_role
from evacsim.drawings.recognising.decks.matching import Features, match
from evacsim.drawings.recognising.decks.views.extras import KEEP_IT
from evacsim.drawings.recognising.decks.views.sorting import Plan, Sorting
from evacsim.drawings.recognising.decks.views.survey import PASSAGE_M, Remark

# Plans without stairs are copies of one outline if this share of their walls agrees. Engineering judgement.
_ALIKE = 0.7
_MOST_COMPARED = 30


def separate_plans(sorting: Sorting, scale: float, *, needs_captions: bool) -> list[Plan]:
    """The decks; none if all is one deck. Adds its doubts to the remarks."""
    plans = sorting.plans
    for spare in sorting.spare_captions:
        text = f"no plan is found for the caption '{' '.join(spare.text.split())}'"
        text += "; if it is a deck's, give each deck a `window` in a mapping"
        sorting.remarks.append(Remark("problems", text, spare.geometry))
    captioned = [plan for plan in plans if plan.caption and plan.caption.id]
    is_captioned = len({plan.caption.id for plan in captioned if plan.caption}) > 1
    if len(plans) < 2 or (not is_captioned and (needs_captions or len(plans) > _MOST_COMPARED)):
        return []
    features = {plan: Features.of(plan.items, scale) for plan in plans}
    with_stairs = [plan for plan in plans if len(features[plan].stairs)]
    decks = captioned if is_captioned else (with_stairs or plans)[:1]
    rest = []
    for plan in (plan for plan in plans if plan not in decks):
        if not _is_beside_a_deck(plan, decks) and any(_is_above(plan, deck, features) for deck in decks):
            decks.append(plan)
        else:
            rest.append(plan)
    if len(decks) < 2:
        return []
    for plan in rest:
        nearest = min(
            decks, key=lambda deck: (not _is_beside(plan, deck, decks), deck.hull.distance(plan.hull))
        )
        is_close = plan.hull.distance(nearest.hull) * scale < PASSAGE_M
        if (
            plan.has_doors
            or (is_close and plan.hull.area < nearest.hull.area / 2)
            or _is_beside(plan, nearest, decks)
        ):
            nearest.items += plan.items
            text = "a plan with no caption is taken as part of the deck beside it"
            text += "; if it is a deck, give each a `window` in a mapping"
        else:
            text = f"a view with no caption and no doors is left out as a profile or a detail; {KEEP_IT}"
        sorting.remarks.append(Remark("problems", text, plan.hull))
    return decks


def _is_above(plan: Plan, deck: Plan, features: dict[Plan, Features]) -> bool:
    """Or below. Decks share stairs, or else an outline and one way out."""
    own, other = features[plan], features[deck]
    if not (own.footprint.area and other.footprint.area):
        return False
    has_stairs = [len(each.stairs) > 0 for each in (own, other)]
    has_exits = [bool(with_role(each.items, "exits")) for each in (plan, deck)]
    if not any(has_stairs) and has_exits[0] == has_exits[1]:
        return False
    fit = match(other, own).fit
    if all(has_stairs):
        return fit.by_stairs or fit.walls >= _ALIKE
    is_as_large = 0.5 < own.footprint.area / other.footprint.area < 2
    return fit.walls >= _ALIKE and is_as_large and (plan.has_doors or has_stairs[0] or has_stairs[1])


def _is_beside_a_deck(plan: Plan, decks: list[Plan]) -> bool:
    return any(_is_beside(plan, deck, decks) for deck in decks)


def _is_beside(plan: Plan, deck: Plan, decks: list[Plan]) -> bool:
    """In the same row of a column of decks, and within the length of a longer one, as a deckhouse is."""
    x0, y0, x1, y1 = shapely.total_bounds([plan.hull, deck.hull])
    for other in decks:
        left, bottom, right, top = other.hull.bounds
        slack = (right - left) / 50
        within_x, within_y = (
            left - slack <= x0 and x1 <= right + slack,
            bottom - slack <= y0 and y1 <= top + slack,
        )
        if other is not deck and (
            (within_x and y1 - y0 <= top - bottom + slack) or (within_y and x1 - x0 <= right - left + slack)
        ):
            return True
    return False


def in_order(decks: list[Plan], *, is_y_down: bool) -> list[Plan]:
    """Rows from the bottom of the sheet, and from the left in each."""
    rows: list[list[Plan]] = []
    for deck in sorted(decks, key=lambda deck: deck.hull.bounds[1]):
        if rows and np.mean(deck.hull.bounds[1::2]) < max(each.hull.bounds[3] for each in rows[-1]):
            rows[-1].append(deck)
        else:
            rows.append([deck])
    rows = rows[::-1] if is_y_down else rows
    return [deck for row in rows for deck in sorted(row, key=lambda deck: deck.hull.bounds[0])]
