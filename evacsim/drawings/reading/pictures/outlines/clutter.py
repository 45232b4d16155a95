"""Clear the traced floor of what is drawn on a sheet but stands in nobody's way."""

import numpy as np
import shapely
from shapely import Polygon

from evacsim.drawings.geometry import filled, tree_of
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.outlines.contours import mean_width, sides
from evacsim.ship.dimensions import NARROWEST_GAP_M

# All engineering judgement.
LARGEST_SPECK_M = 0.14
TALLEST_LETTER_M, LONGEST_WORD_M = 1.1, 8.0
# A column or a piece of wall fills this much of its convex hull. Most letters do not.
PLAIN_SHARE = 0.9
# A frame spans this much of the picture each way, and holds a plan at least this long.
FRAME_SPAN, SHORTEST_PLAN_M = 0.7, 3.0
# Lines this much thinner than the plan, which stand apart from it, are dimensions and the like.
THIN_SHARE = 0.4
FEWEST_TREADS, TREAD_LENGTH_M = 5, (0.6, 4.0)


def without_cavities(areas: list[Polygon], notes: Notes) -> list[Polygon]:
    """Closed areas that nobody fits in: hollow walls, windows, the loops of letters, and treads."""
    shapes = np.array(areas, object)
    is_narrow = mean_width(shapes) < NARROWEST_GAP_M
    for index in np.flatnonzero(is_narrow & (shapely.area(shapes) > NARROWEST_GAP_M**2)):
        # There is a little more room where two hollow walls meet.
        core = shapes[index].simplify(0.01).buffer(-NARROWEST_GAP_M / 2)
        is_narrow[index] = core.area < 0.02 * shapes[index].area
    _note_treads(shapes[is_narrow & (shapely.area(shapes) > 0.08)], notes)
    return list(shapes[~is_narrow])


def _note_treads(strips: np.ndarray, notes: Notes) -> None:
    short, long = sides(strips)
    strips = strips[(short < NARROWEST_GAP_M) & (long > TREAD_LENGTH_M[0]) & (long < TREAD_LENGTH_M[1])]
    for row in shapely.get_parts(shapely.union_all(shapely.buffer(shapely.oriented_envelope(strips), 0.06))):
        if (
            shapely.intersects(row, strips).sum() >= FEWEST_TREADS
            and mean_width(filled(row)) > NARROWEST_GAP_M
        ):
            text = (
                "rows of strips like a stair's treads, taken as solid; add each stair, or mark it in a colour"
            )
            notes.add("problems", text, row.convex_hull)


def without_frame(areas: list[Polygon], size_m: tuple[float, float], notes: Notes) -> list[Polygon] | None:
    """The paper inside a sheet's frame, as the first area, and what is drawn on it. None without a frame."""
    for paper in sorted(areas, key=lambda area: filled(area).area):
        x0, y0, x1, y1 = paper.bounds
        if min(x0, y0) < 0 or x1 - x0 < FRAME_SPAN * size_m[0] or y1 - y0 < FRAME_SPAN * size_m[1]:
            continue
        inside, hull = filled(paper), paper.convex_hull
        box = shapely.oriented_envelope(hull)
        holes = shapely.polygons(list(paper.interiors)) if paper.interiors else np.array([], object)
        plans = holes[sides(holes)[1] > SHORTEST_PLAN_M]
        is_plain = inside.area > 0.65 * box.area and inside.simplify(0.1).length < 1.4 * box.length
        if (
            is_plain
            and hull.area > 0.85 * box.area
            and shapely.area(shapely.convex_hull(plans)).sum() > 0.04 * box.area
        ):
            notes.add("assumed", "a closed rectangle round the plan is the sheet's frame, and no wall")
            shapely.prepare(inside)
            sheet = Polygon(
                shapely.box(-size_m[0], -size_m[1], 2 * size_m[0], 2 * size_m[1]).exterior, paper.interiors
            )
            return [sheet, *(area for area in areas if area is not paper and inside.contains_properly(area))]
    return None


def without_lettering(areas: list[Polygon], step_m: float, notes: Notes) -> list[Polygon]:
    """Specks, letters and other small figures that touch nothing. Columns stay."""
    rings = [(number, ring) for number, area in enumerate(areas) for ring in area.interiors]
    if not rings:
        return areas
    islands = shapely.polygons([ring for _, ring in rings])
    is_text = _is_lettering(islands, step_m)
    is_gone = is_text | (sides(islands)[1] < max(LARGEST_SPECK_M, 1.2 * step_m))
    is_thin = ~is_gone & _is_dimension(islands, ~is_gone)
    for island in islands[is_thin]:
        notes.add("assumed", "thin lines beside the plan, taken as no walls", island.envelope)
    for word in shapely.get_parts(
        shapely.union_all(shapely.buffer(shapely.envelope(islands[is_text]), 0.2, join_style="mitre"))
    ):
        notes.add("left_out", "lettering and small symbols", word)
    if specks := int((is_gone & ~is_text).sum()):
        notes.add("left_out", "specks", count=specks)
    is_gone |= is_thin
    holes: list[list] = [[] for _ in areas]
    for (number, ring), gone in zip(rings, is_gone, strict=True):
        holes[number] += [] if gone else [ring]
    loops = set(tree_of(areas).query(islands[is_gone], "contains")[1])
    return [Polygon(area.exterior, holes[number]) for number, area in enumerate(areas) if number not in loops]


def _is_lettering(islands: np.ndarray, step_m: float) -> np.ndarray:
    short, long = sides(islands)
    hulls = shapely.convex_hull(islands)
    # The steps of a slanting edge leave a little of the hull empty.
    is_plain = shapely.area(islands) + 0.25 * step_m * shapely.length(hulls) > PLAIN_SHARE * shapely.area(
        hulls
    )
    is_word = (short < TALLEST_LETTER_M) & (long < LONGEST_WORD_M)
    is_word &= shapely.length(islands) > 1.5 * shapely.length(hulls)
    is_small = (long < TALLEST_LETTER_M) & (long > LARGEST_SPECK_M)
    is_text = ~is_plain & (is_small | is_word)
    # I, O and D are plain, and are known by their neighbours.
    doubtful = np.flatnonzero(is_small & is_plain)
    for _ in range(3):
        near = tree_of(hulls[is_text]).query(hulls[doubtful], "dwithin", 0.7 * long[doubtful])[0]
        is_text[doubtful[near]] = True
    return is_text


def _is_dimension(islands: np.ndarray, is_kept: np.ndarray) -> np.ndarray:
    widths = mean_width(islands)
    main = int((shapely.area(islands) * is_kept).argmax())
    is_thin = widths < THIN_SHARE * min(widths[main], 0.25)
    is_wall = is_kept & ~is_thin & (shapely.length(islands) > 2 * SHORTEST_PLAN_M)
    plan = shapely.GeometryCollection(list(islands[is_wall])).convex_hull
    is_thin[is_thin] = ~shapely.intersects(plan, islands[is_thin]) & shapely.length(islands[is_thin]).astype(
        bool
    )
    return is_thin & is_wall.any()
