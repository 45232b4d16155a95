"""Add and remove doors, exits and craft."""

from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.corrections.doubts import withdraw
from evacsim.drawings.corrections.placing import REACH_M, Change, is_added
from evacsim.drawings.corrections.walls import divide_rooms
from evacsim.drawings.geometry import frame
from evacsim.drawings.items import CORRECTED_LAYER, Item
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.doors.seating import distance_to_edge
from evacsim.ship.dimensions import NARROWEST_GAP_M

_ROLES = {"door": "doors", "exit": "exits", "craft": "craft"}
# Two openings that share more of a wall than this are at the same place. Engineering judgement.
_OVERLAP_M = 0.1


def remove_drawn(change: Change, plan: DeckPlan) -> shapely.Geometry | None:
    """Before the doors are fitted, so that the wall stays as drawn. Doors and exits are not told apart."""
    if found := _nearest(change.shape, plan.openings + plan.exit_areas):
        _drop(found.geometry, plan)
    return found and found.geometry


def remove_fitted(change: Change, plan: DeckPlan, drawn: shapely.Geometry | None) -> None:
    """Fitting opens edges of its own, also where the door that was `drawn` has gone."""
    own = [item for item in plan.fittings if (item.role == "craft") == (change.correction.remove == "craft")]
    found = _nearest(change.shape, own)
    is_nearer = drawn and found and found.geometry.distance(change.shape) < drawn.distance(change.shape) / 2
    if is_nearer and found and not overlaps(found.geometry, drawn):
        change.report("there are two doors here, and the farther one is removed; move the point away from it")
    if place := drawn or (found and found.geometry):
        gone = [item.geometry for item in own if not is_added(item) and overlaps(item.geometry, place)]
        plan.fittings = [item for item in plan.fittings if is_added(item) or item.geometry not in gone]
        withdraw(plan.notes, lambda shape: shape in gone)
    elif not any(
        item.geometry.dwithin(change.shape, 0.01) for item in own
    ):  # An added one may have replaced it.
        change.report(f"there is no {change.correction.remove} here")


def add_opening(change: Change, plan: DeckPlan) -> bool:
    """A door or an exit, in the place of any that was recognised there. Returns whether it may fit."""
    is_exit = change.correction.add == "exit"
    if not is_exit and not _is_at_edge(change.shape, plan):
        divide_rooms(change.shape, plan)  # It may stand across a corridor.
    if why := _why_not(change.shape, plan, is_outer=is_exit):
        change.report(why)
        if any(map(change.made, plan.items)):  # It has closed a gap, which must not stay shut.
            plan.openings.append(Item(change.shape, CORRECTED_LAYER, role="doors"))
        return False
    _drop(change.shape, plan)
    plan.openings.insert(0, change.item(_ROLES[str(change.correction.add)]))
    return True


def confirm_opening(change: Change, plan: DeckPlan) -> None:
    role = _ROLES[str(change.correction.add)]
    fitted = [item for item in plan.fittings if change.made(item)]
    if not fitted or any(item.role != role for item in fitted):
        plan.fittings = [item for item in plan.fittings if not change.made(item)]
        reasons = withdraw(plan.notes, lambda shape: shape.equals(change.shape))
        change.report(reasons[0] if reasons else "its wall has no room for it")
        return
    seat = fitted[0].geometry
    plan.fittings = [i for i in plan.fittings if change.made(i) or not overlaps(i.geometry, seat)]


def add_craft(change: Change, plan: DeckPlan) -> None:
    """After the doors are fitted. It takes the place of an exit or a craft on the same edge."""
    if why := _why_not(change.shape, plan, is_outer=True):
        return change.report(why)
    seat, room = plan.floors().nearest_edge(change.shape) or (None, None)
    if seat is None or room is None or seat.length < NARROWEST_GAP_M:
        return change.report("its wall has no room for it")
    for item in plan.fittings:
        if overlaps(item.geometry, seat) and is_added(item):
            return change.report("an earlier correction has taken this stretch of wall")
    room.is_entered = True
    _drop(seat, plan)
    plan.fittings = [item for item in plan.fittings if not overlaps(item.geometry, seat)]
    plan.fittings.append(replace(change.item("craft"), geometry=seat))


def _why_not(line: LineString, plan: DeckPlan, *, is_outer: bool) -> str:
    if line.length < NARROWEST_GAP_M - 1e-6:
        return f"it is {line.length:.2f} m wide, and nobody passes less than {NARROWEST_GAP_M} m"
    if not _is_at_edge(line, plan):
        return "it is on no wall"
    sides = plan.floors().stretches(line)
    if is_outer:
        return "it has floor on both sides" if len(sides) > 1 else ""
    if len({side.room for side in sides}) > 1:
        return ""
    return "it has the same space on both sides" if len(sides) > 1 else "it has floor on one side only"


def _is_at_edge(line: LineString, plan: DeckPlan) -> bool:
    return any(np.isfinite(distance_to_edge(side)) for side in plan.floors().stretches(line))


def _nearest(point: shapely.Point, items: list[Item]) -> Item | None:
    near = [item for item in items if not is_added(item) and item.geometry.dwithin(point, REACH_M)]
    return min(near, key=lambda item: item.geometry.distance(point), default=None)


def _drop(place: shapely.Geometry, plan: DeckPlan) -> None:
    """The recognised openings at a place, and the doubts about them."""
    gone = [
        item.geometry
        for item in plan.openings + plan.exit_areas
        if item.layer != CORRECTED_LAYER and (item.geometry is place or overlaps(item.geometry, place))
    ]
    plan.openings = [item for item in plan.openings if item.geometry not in gone]
    plan.exit_areas = [item for item in plan.exit_areas if item.geometry not in gone]
    withdraw(plan.notes, lambda shape: shape in gone)


def overlaps(shape: shapely.Geometry, line: shapely.Geometry) -> bool:
    if len(shapely.get_coordinates(line)) != 2:
        return False
    is_along = len(shapely.get_coordinates(shape)) != 2 or abs(frame(shape)[1] @ frame(line)[1]) > 0.7
    return bool(is_along and line.buffer(REACH_M, cap_style="flat").intersection(shape).length > _OVERLAP_M)
