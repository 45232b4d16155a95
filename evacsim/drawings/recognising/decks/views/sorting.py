"""Sort what is on a sheet into plans, and all else."""

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from evacsim.drawings.items import Item
from evacsim.drawings.recognising.decks.views.axes import sizeable_hulls, ticks_on
from evacsim.drawings.recognising.decks.views.captions import Caption, read_caption
from evacsim.drawings.recognising.decks.views.figures import Figure
from evacsim.drawings.recognising.decks.views.judging import judge_views
from evacsim.drawings.recognising.decks.views.survey import FREE_ROLES, PASSAGE_M, Remark, Survey
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE

# An axis sticks out this far in all, on an unknown layer and on a layer of walls. Engineering judgement.
_OVERSHOOT_M, _WALL_OVERSHOOT_M = 0.6, 2.0


@dataclass(eq=False)
class Plan:
    """A view from above, with the items that go with it."""

    hull: shapely.Geometry
    caption: Caption | None = None
    has_doors: bool = False
    items: list[Item] = field(default_factory=list)


@dataclass
class Sorting:
    """The plans on a sheet, the largest first, and what is to be said of the rest."""

    plans: list[Plan]
    remarks: list[Remark]
    spare_captions: list[Item] = field(default_factory=list)

    def copy(self) -> "Sorting":
        plans = [replace(plan, items=[*plan.items]) for plan in self.plans]
        return replace(self, plans=plans, remarks=[*self.remarks])

    @property
    def items(self) -> list[Item]:
        return [item for plan in self.plans for item in plan.items]


def plan_length(survey: Survey, scale: float) -> float:
    """Of the longest plan, in the drawing's units."""
    views = judge_views(survey, scale).plans if np.isfinite(scale) else survey.figures[:1]
    whole = np.ptp(survey.strokes.ends.reshape(-1, 2), axis=0).max()
    return max((view.length for view in views), default=float(whole))


def sort_sheet(survey: Survey, scale: float) -> Sorting:
    judged, strokes, items = judge_views(survey, scale), survey.strokes, survey.strokes.items
    views, others, captions = judged.plans, judged.others, judged.captions
    if not views:
        whole = shapely.box(*shapely.total_bounds([item.geometry for item in items]))
        return Sorting([Plan(whole, items=items)], [])
    remarks = [*survey.remarks, *others.values()]
    figures = [*views, *others, *survey.title_blocks]
    gone = len(figures)
    home = np.full(len(items), -1)
    for number, figure in reversed(list(enumerate(figures))):
        home[strokes.owner[figure.pieces]] = number
    for pieces in survey.frame_pieces + _axes(survey, scale, remarks):
        home[strokes.owner[pieces]] = gone
    far = _place_the_rest(items, home, figures, len(views), PASSAGE_M / scale)
    loose = [at for at in far if items[at].role == UNKNOWN_ROLE and not items[at].is_point]
    if loose and len(views) > 1:
        home[loose] = gone
        shape = shapely.GeometryCollection([items[at].geometry for at in loose])
        remarks.append(Remark("left_out", "loose lines between the plans", shape))
    doors = strokes.in_role("doors", "exits") | strokes.is_swing
    plans = [Plan(view.hull, captions.get(view, (None,))[0], doors[view.pieces].any()) for view in views]
    titles = {
        (text.text, text.geometry)
        for view, (_, text) in captions.items()
        if view.hull.disjoint(text.geometry)
    }
    for item, number in zip(items, home, strict=True):
        if number < len(plans) and not (item.text and (item.text, item.geometry) in titles):
            plans[number].items.append(item)
    if len(plans) == 1 and not plans[0].caption:
        plans[0].caption = _sheet_title(survey, views[0])
    return Sorting(plans, remarks, judged.spare_captions())


def _axes(survey: Survey, scale: float, remarks: list[Remark]) -> list[np.ndarray]:
    """The pieces of the axes that are no walls. A wall may be drawn a little too long."""
    strokes, hulls, found = survey.strokes, sizeable_hulls(survey.figures), []
    for axis in survey.axes:
        line, item = shapely.LineString(strokes.ends[axis]), strokes.items[strokes.owner[axis]]
        overshoot_m = (line.length - shapely.length(shapely.intersection(hulls, line)).max()) * scale
        ticks = ticks_on(strokes, axis, scale)
        is_plain = item.role == UNKNOWN_ROLE or item.is_dashed or shapely.intersects(hulls, line).sum() > 1
        if len(ticks) or (is_plain and overshoot_m > _OVERSHOOT_M):
            remarks.append(Remark("left_out", "centre lines, grid lines and frame scales", line))
        elif overshoot_m > _WALL_OVERSHOOT_M:
            text = "lines that run out of the plan at both ends, left out as centre lines or grid lines"
            remarks.append(Remark("problems", text, line))
        else:
            continue
        found.append(np.append(ticks, axis))
    return found


def _place_the_rest(
    items: list[Item], home: np.ndarray, figures: list[Figure], plans: int, reach: float
) -> np.ndarray:
    """Each goes with the nearest plan, unless it is closer to some other view and within reach of it.

    Returns those that are out of reach of all.
    """
    rest = np.flatnonzero(home < 0)
    shapes = np.array([items[index].geometry for index in rest], dtype=object)
    hulls = [figure.hull for figure in figures]
    which, nearest = shapely.STRtree(hulls[:plans]).query_nearest(shapes, all_matches=False)
    home[rest] = 0
    home[rest[which]] = nearest
    which, nearest = shapely.STRtree(hulls).query_nearest(shapes, max_distance=reach, all_matches=False)
    is_bound = np.array([items[index].role not in FREE_ROLES for index in rest[which]], dtype=bool)
    home[rest[which[is_bound]]] = nearest[is_bound]
    return np.delete(rest, which)


def _sheet_title(survey: Survey, view: Figure) -> Caption | None:
    """A sheet with one plan may name it anywhere, in its title block too."""
    outside = (text for text in survey.texts if read_caption(text.text) and view.hull.disjoint(text.geometry))
    found = {each.id: each for text in outside if (each := read_caption(text.text)) and each.rank}
    return next(iter(found.values())) if len(found) == 1 else None
