"""Clear the traced floor of what is drawn on a sheet but stands in nobody's way."""

import numpy as np
import shapely
from shapely import Polygon

from evacsim.drawings.geometry import filled, polygons_in, tree_of
from evacsim.drawings.notes import Notes, Section
from evacsim.drawings.reading.pictures.outlines.contours import mean_width, sides, wall_width
from evacsim.ship.dimensions import NARROWEST_GAP_M

# All engineering judgement.
LARGEST_SPECK_M = 0.14
TALLEST_LETTER_M, LONGEST_WORD_M = 1.1, 8.0
TALLEST_TITLE_M, FEWEST_LETTER_PIXELS = 3.0, 8
# A column or a piece of wall fills this much of its convex hull. Most letters do not.
PLAIN_SHARE = 0.9
# A frame spans this much of the picture each way, and holds a plan at least this long.
FRAME_SPAN, SHORTEST_PLAN_M = 0.7, 3.0
# A frame fills this much of the rectangle round it. Long by short, US Letter is 1.29 and Tabloid 1.55.
RECTANGULAR, PAPER_SHAPES = 0.97, (1.2, 1.7)
# Lines this much thinner than the plan, which stand apart from it, are dimensions and the like.
THIN_SHARE, THICK_WALL_M = 0.6, 0.17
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
    for area in sorted(areas, key=lambda area: filled(area).area):
        paper = area if min(area.bounds) >= 0 else _sheet_on_dark(area, size_m)
        x0, y0, x1, y1 = paper.bounds
        if paper.is_empty or x1 - x0 < FRAME_SPAN * size_m[0] or y1 - y0 < FRAME_SPAN * size_m[1]:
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
            and not _lies_in_a_hull(paper, areas)
        ):
            (short,), (long,) = sides([box])
            text = "a closed rectangle round the plan is the sheet's frame, and no wall"
            if paper is not area or PAPER_SHAPES[0] < long / short < PAPER_SHAPES[1]:
                notes.add("assumed", text)
            else:
                notes.add("problems", f"{text}; if it is one, draw a gap in it or paint the floor", box)
            shapely.prepare(inside)
            sheet = Polygon(
                shapely.box(-size_m[0], -size_m[1], 2 * size_m[0], 2 * size_m[1]).exterior, paper.interiors
            )
            return [sheet, *(each for each in areas if each is not area and inside.contains_properly(each))]
    return None


def _sheet_on_dark(outside: Polygon, size_m: tuple[float, float]) -> Polygon:
    """A sheet that lay askew in the scanner, with dark wedges round it. Empty if there is none."""
    parts = polygons_in(shapely.clip_by_rect(outside, 0, 0, *size_m))
    paper = max(parts, key=lambda part: filled(part).area, default=Polygon())
    if paper.is_empty or filled(paper).area < RECTANGULAR * shapely.oriented_envelope(paper).area:
        return Polygon()
    steps = np.abs(np.diff(shapely.get_coordinates(paper.exterior.simplify(0.002 * max(size_m))), axis=0))
    is_askew = steps.min(axis=1) > 0.004 * steps.max(axis=1)
    return paper if steps[is_askew].sum() > 0.3 * steps.sum() else Polygon()


def _lies_in_a_hull(paper: Polygon, areas: list[Polygon]) -> bool:
    """A frame is a rectangle from without, whatever its title block takes from the paper within."""
    point, reach = paper.point_on_surface(), 0.02 * paper.area**0.5
    outlines = [Polygon(ring) for area in areas if min(area.bounds) < 0 for ring in area.interiors]
    # Without the marks for centring and folding, which stick out of it.
    outlines = [each.buffer(-reach, join_style="mitre") for each in outlines if each.contains(point)]
    return any(each.area < RECTANGULAR * shapely.oriented_envelope(each).area for each in outlines)


def without_lettering(
    areas: list[Polygon], step_m: float, notes: Notes, *, is_painted: bool
) -> list[Polygon]:
    """Specks, letters and other small figures that touch nothing. Columns stay."""
    rings = [(number, ring) for number, area in enumerate(areas) for ring in area.interiors]
    if not rings:
        return areas
    islands = shapely.polygons([ring for _, ring in rings])
    is_text = _is_lettering(islands, step_m)
    for word in [] if is_painted else _large_words(islands, is_text, step_m):
        is_text[word] = True
        text = "figures in a row like large letters, left out; check that none is a wall or furniture"
        notes.add("problems", text, shapely.GeometryCollection(list(islands[word])).envelope)
    is_gone = is_text | (sides(islands)[1] < max(LARGEST_SPECK_M, 1.2 * step_m))
    is_thin = ~is_gone & _is_dimension(islands, ~is_gone, areas)
    for island, width in zip(islands[is_thin], sides(islands[is_thin])[0], strict=True):
        section: Section = "problems" if width > SHORTEST_PLAN_M else "assumed"  # It could be a second plan.
        notes.add(section, "thin lines beside the plan, taken as no walls", island.envelope)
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


def _is_plain(islands: np.ndarray, step_m: float) -> np.ndarray:
    """The steps of a slanting edge leave a little of the hull empty."""
    hulls = shapely.convex_hull(islands)
    return shapely.area(islands) + 0.25 * step_m * shapely.length(hulls) > PLAIN_SHARE * shapely.area(hulls)


def _large_words(islands: np.ndarray, is_text: np.ndarray, step_m: float) -> list[np.ndarray]:
    """The letters of each: three or more in a row, as tall as it but unlike, too close for doors between."""
    short, long = sides(islands)
    least_m = max(0.8 * TALLEST_LETTER_M, FEWEST_LETTER_PIXELS * step_m)
    tall = np.flatnonzero((long > least_m) & (short < TALLEST_TITLE_M) & (long < LONGEST_WORD_M))
    hulls, words = shapely.convex_hull(islands[tall]), []
    tree = tree_of(hulls)
    for row in polygons_in(shapely.union_all(shapely.buffer(hulls, 0.6 * NARROWEST_GAP_M, quad_segs=2))):
        own = tall[tree.query(row, "contains")]
        (height,), _ = sides([shapely.GeometryCollection(list(islands[own]))])
        areas = shapely.area(islands[own])
        if (
            len(own) > 2
            and not is_text[own].all()
            and 0.8 * least_m < height < min(TALLEST_TITLE_M, 1.7 * long[own].min())
            and areas.min() < 0.9 * areas.max()
            and not _is_plain(islands[own], step_m).all()
        ):
            words.append(own)
    return words


def _is_lettering(islands: np.ndarray, step_m: float) -> np.ndarray:
    short, long = sides(islands)
    hulls, is_plain = shapely.convex_hull(islands), _is_plain(islands, step_m)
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


def _is_dimension(islands: np.ndarray, is_kept: np.ndarray, areas: list[Polygon]) -> np.ndarray:
    widths = mean_width(islands)
    main = islands[(shapely.area(islands) * is_kept).argmax()]
    inner = [areas[number] for number in tree_of(areas).query(main, "contains")]
    is_thin = widths < THIN_SHARE * min(wall_width(main, inner), THICK_WALL_M)
    is_wall = is_kept & ~is_thin & (shapely.length(islands) > 2 * SHORTEST_PLAN_M)
    plan = shapely.GeometryCollection(list(islands[is_wall])).convex_hull
    is_thin[is_thin] = ~shapely.intersects(plan, islands[is_thin])
    return is_thin & is_wall.any()
