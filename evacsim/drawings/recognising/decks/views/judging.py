"""Tell the plans among a sheet's views from profiles, sections and details."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from evacsim.drawings.items import Item
from evacsim.drawings.recognising.decks.views.captions import Caption, read_caption
from evacsim.drawings.recognising.decks.views.extras import KEEP_IT, find_extras
from evacsim.drawings.recognising.decks.views.figures import Figure
from evacsim.drawings.recognising.decks.views.naming import caption_views, deck_marks
from evacsim.drawings.recognising.decks.views.survey import PASSAGE_M, WALL_M, Remark, Survey
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES, UNKNOWN_ROLE

# All engineering judgement. A plan is this broad, and has this share of the largest one's area.
_NARROWEST_PLAN_M, _SMALLEST_PLAN = 1.5, 0.004
_SMALLEST_ROOM_M2 = 2.0
_MOST_VIEWS = 250


@dataclass
class Views:
    """A sheet's plans, its other views with the reason for each, and the captions of both."""

    plans: list[Figure]
    others: dict[Figure, Remark]
    captions: dict[Figure, tuple[Caption, Item]] = field(default_factory=dict)
    texts: list[Item] = field(default_factory=list)  # those that could be captions

    def named_decks(self) -> set[str]:
        return {
            caption.id
            for view, (caption, text) in self.captions.items()
            if caption.rank and view.hull.disjoint(text.geometry)
        }

    def spare_captions(self) -> list[Item]:
        """Names of decks, written as large as any caption, that no plan has got."""
        named = {caption.id for caption, _ in self.captions.values()}
        sizes = [text.size for caption, text in self.captions.values() if caption.rank]
        usual = np.median([text.size for text in self.texts] or [0])
        spare = []
        for text in self.texts:
            caption = read_caption(text.text)
            if (
                caption
                and caption.rank
                and caption.id not in named
                and text.size >= min(sizes, default=np.inf)
            ):
                stands_out = text.size > usual or all(
                    plan.hull.disjoint(text.geometry) for plan in self.plans
                )
                is_mark = any(view.hull.dwithin(text.geometry, view.breadth) for view in self.others)
                spare += [text] if stands_out and not is_mark else []
        return spare


def judge_views(survey: Survey, scale: float) -> Views:
    extras = find_extras(survey, scale)
    figures = [figure for figure in survey.figures if figure not in extras]
    wide, close = (survey.views(figures, scale, gap_m) for gap_m in (PASSAGE_M, WALL_M))
    # Decks may be drawn closer together than a passage is wide.
    options = [wide] if len(wide) == len(close) else [wide, close]
    judged = [_judged(survey, views, dict(extras), scale) for views in options]
    return max(judged, key=lambda views: len(views.named_decks()))


def _judged(survey: Survey, views: list[Figure], others: dict[Figure, Remark], scale: float) -> Views:
    strokes = survey.strokes
    is_floor = strokes.in_role(*FLOOR_ROLES, UNKNOWN_ROLE, "hull")
    views = [view for view in views if is_floor[view.pieces].any()]
    entered = {view for view in views if strokes.is_way[view.pieces].any()}
    plans = [
        view
        for view in views[:_MOST_VIEWS]
        if view.breadth * scale >= _NARROWEST_PLAN_M
        and (view.area >= _SMALLEST_PLAN * views[0].area or view in entered)
    ]
    if not plans:
        return Views([], {})
    boxes = shapely.STRtree([each.hull for each in (*others, *survey.title_blocks)])
    texts = [
        text
        for text in survey.texts
        if read_caption(text.text) is None or not len(boxes.query(text.geometry, "within"))
    ]
    marks = {view: deck_marks(view, texts) for view in plans if len(plans) > 1 and view not in entered}
    used = {id(text) for own in marks.values() for text in own}
    texts = [text for text in texts if id(text) not in used]
    captions = caption_views(plans, texts)
    sorts = {view: "a profile" for view, own in marks.items() if own and view not in captions}
    sorts |= {view: caption.view for view, (caption, _) in captions.items() if caption.view}
    if not any(caption.id for caption, _ in captions.values()):
        # A mark such as SECTION A-A may stand by the plan that it cuts.
        sorts.pop(max(plans, key=lambda view: (view in entered, view not in sorts, view.area)), None)
    for view, sort in sorts.items():
        if view in entered and sort != "a legend":
            others[view] = Remark(
                "problems", f"a view with doors is left out as {sort}; {KEEP_IT}", view.hull
            )
        else:
            others[view] = Remark("left_out", f"{sort}, which is no plan of a deck", view.hull)
    is_room = strokes.in_role("rooms")
    for view in views:
        is_mark = view not in plans and view not in entered and view.area and not is_room[view.pieces].any()
        if is_mark and all(view.hull.distance(plan.hull) * scale > PASSAGE_M for plan in plans):
            others[view] = _small_figure(view, scale)
    return Views([view for view in plans if view not in others], others, captions, texts)


def _small_figure(view: Figure, scale: float) -> Remark:
    if view.enclosed * scale**2 > _SMALLEST_ROOM_M2 and view.breadth * scale > _NARROWEST_PLAN_M:
        return Remark("problems", f"a small figure apart from the plan is left out; {KEEP_IT}", view.hull)
    return Remark("left_out", "small figures apart from the plan", view.hull)
