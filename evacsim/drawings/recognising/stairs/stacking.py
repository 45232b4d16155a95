"""Join the decks by the stairs that lie over each other, and settle which way each rises."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import nearest_pairs
from evacsim.drawings.items import Item
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.stairs.ends import APPROACH_M, strip
from evacsim.drawings.recognising.stairs.stairways import Stairway
from evacsim.drawings.recognising.stairs.treads.evidence import DOWN, LABEL_REACH_M, UP
from evacsim.drawings.recognising.stairs.treads.finding import FEWEST_TREADS, LIKELY_TREADS
from evacsim.drawings.vocabulary import has_word

# All engineering judgement. Two drawings are of one stair if this share of the smaller lies over the other.
_SAME_SHARE = 0.4
# One that shows less than this share of the other's flights is cut short by a break line.
_WHOLE_SHARE = 0.85
# Less floor than this, with no door, is a corner of the well.
_NOOK_M2 = 3.0


class Storey(NamedTuple):
    """A stair between two decks, as each of them has it. Once it is settled, the foot is the first end."""

    lower: DeckPlan
    upper: DeckPlan
    below: Stairway
    above: Stairway

    def turned(self) -> "Storey":
        return self._replace(below=self.below.turned(), above=self.above.turned())

    @property
    def ways_on(self) -> tuple[int, int]:
        if not (self.below.ends and self.above.ends):
            return 0, 0
        return _way_on(self.lower, self.below, 0), _way_on(self.upper, self.above, 1)


def find_storeys(stairways: dict[DeckPlan, list[Stairway]]) -> list[Storey]:
    """A stair drawn on two decks joins them. One drawn on one deck goes up, unless it is marked down."""
    plans, storeys, leads_up, leads_down = list(stairways), [], set(), set()
    for lower, upper in pairwise(plans):
        own = [*stairways[lower], *stairways[upper]]
        options = [
            (-share, first, second)
            for first, below in enumerate(stairways[lower])
            for second, above in enumerate(stairways[upper], len(stairways[lower]))
            if (share := below.overlap(above)) > _SAME_SHARE and not (is_steps(below) and is_steps(above))
        ]
        for first, second in sorted(nearest_pairs(options)):
            storeys.append(Storey(lower, upper, *_completed(own[first], own[second])))
            leads_up.add(own[first])
            leads_down.add(own[second])
    for level, plan in enumerate(plans):
        for stairway in stairways[plan]:
            is_up, is_down = (bool(_labels(plan, stairway, way)) for way in (UP, DOWN))
            if stairway not in leads_up | leads_down:
                steps = _lone_steps(plan, stairway, plan is plans[-1] or (is_down and not is_up), level)
            else:
                steps = [1] * (is_up and stairway not in leads_up and plan is not plans[-1])
                steps += [-1] * (is_down and stairway not in leads_down and level > 0)
            for step in steps:
                text = (
                    f"stairs drawn on one deck only, taken to lead {'up' if step > 0 else 'down'} to the next"
                )
                plan.notes.add("assumed", text, stairway.well)
                lower, upper = [plan, plans[level + step]][::step]
                storeys.append(Storey(lower, upper, stairway, stairway))
    return [storey for storey in storeys if storey.lower.deck.z < storey.upper.deck.z]


def is_steps(stairway: Stairway) -> bool:
    return 0 < stairway.treads < FEWEST_TREADS


def _lone_steps(plan: DeckPlan, stairway: Stairway, goes_down: bool, level: int) -> list[int]:
    """The way to the deck that a stair leads to, if it is drawn on no other."""
    if is_steps(stairway):
        text = "a few steps, taken as level floor"
    elif goes_down and not level:
        text = "stairs with no deck to lead to, left out"
    elif stairway.item.symbol == LIKELY_TREADS:
        text = "lines like treads on one deck only, not taken for stairs; write UP or DN at any that are"
    else:
        return [-1 if goes_down else 1]
    plan.notes.add("problems", text, stairway.well)
    return []


def _completed(below: Stairway, above: Stairway) -> tuple[Stairway, Stairway]:
    """The fuller drawing stands in for one that shows only a part. Both then run the same way."""
    fuller, other = sorted((below, above), key=lambda each: (not each.treads, -each.flights_m))
    is_alike = bool(fuller.treads) == bool(other.treads) and fuller.is_straight == other.is_straight
    if not (is_alike and other.ends and other.flights_m >= _WHOLE_SHARE * fuller.flights_m):
        return fuller, fuller
    return below, above if _in_step(above, below) else above.turned()


def _in_step(stairway: Stairway, model: Stairway) -> bool:
    """Whether the two run the same way."""
    if not (stairway.ends and model.ends):
        return True
    same_m, turned_m = (
        shapely.hausdorff_distance(e, model.ends).sum() for e in (stairway.ends, stairway.ends[::-1])
    )
    return bool(same_m <= turned_m)


def stacked(storeys: list[Storey]) -> list[list[Storey]]:
    """Those that stand on each other, all running the same way."""
    stacks: list[list[Storey]] = []
    for storey in sorted(storeys, key=lambda storey: storey.lower.deck.z):
        for stack in stacks:
            if stack[-1].upper is storey.lower and stack[-1].above.overlap(storey.below) > _SAME_SHARE:
                stack.append(storey if _in_step(storey.below, stack[-1].above) else storey.turned())
                break
        else:
            stacks.append([storey])
    return stacks


def rising(stack: list[Storey]) -> tuple[list[Storey], bool]:
    """Turned to have floor at each foot and head, and as labels and arrows say. False for a toss-up."""
    options = stack, [storey.turned() for storey in stack]
    one, other = (np.sum(list(map(_evidence, option)), axis=0).tolist() for option in options)
    # Walls and doors tell little of a stair that turns: a line across it may be the edge of the well.
    is_sure = one[:-1] != other[:-1] or (one != other and stack[0].below.is_straight)
    return options[one < other], is_sure or not stack[0].below.ends


def _evidence(storey: Storey) -> tuple[int, ...]:
    """For rising from the first end, the weightiest first. Arrows point up, unless a label says down."""
    lower, upper, below, above = storey
    if not (below.ends and above.ends):
        return (0,) * 4
    votes = [(below.ends, text) for text in _labels(lower, below, UP)]
    votes += [(above.ends[::-1], text) for text in _labels(upper, above, DOWN)]
    labels = sum(near.distance(t.geometry) < far.distance(t.geometry) for (near, far), t in votes)
    ways = storey.ways_on
    return all(ways), labels, 0 if votes else below.arrow, sum(ways)


def _labels(plan: DeckPlan, stairway: Stairway, pattern: str) -> list[Item]:
    near = (
        t for t in plan.items if t.text and t.is_point and stairway.well.dwithin(t.geometry, LABEL_REACH_M)
    )
    return [text for text in near if has_word(text.text, pattern)]


def _way_on(plan: DeckPlan, stairway: Stairway, end: int) -> int:
    """0 for no floor before an end. More if no wall lies between, and if that floor has a door."""
    line: LineString = stairway.ends[end]
    floors, point = plan.floors(), strip(line, 1.5 * APPROACH_M).centroid
    room = floors.at(point)
    if room is None or stairway.well.contains(point):
        return 0
    has_door = any(room.outline.dwithin(item.geometry.centroid, floors.reach_m) for item in plan.openings)
    if not has_door and room.floor.difference(stairway.well.convex_hull).area < _NOOK_M2:
        return 0
    return 1 + has_door + room.outline.contains(strip(line, -APPROACH_M).centroid)


def slope_deg(storey: Storey) -> float:
    return math.degrees(math.atan2(storey.upper.deck.z - storey.lower.deck.z, storey.below.flights_m))
