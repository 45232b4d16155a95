"""Mend loose wall lines, so that they enclose rooms."""

import numpy as np
import shapely
from shapely import LineString, Point

from evacsim.drawings.geometry import GRID_M, nearest_pairs, tree_of, unit
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.doors.jambs import from_jamb_to_jamb
from evacsim.drawings.recognising.rooms.linework import PARALLEL_COSINE, End, Linework
from evacsim.ship.dimensions import NARROWEST_GAP_M

TRIMMED = "lines drawn a little too far, trimmed"
_TOO_NARROW = "gaps in walls that are too narrow to pass, closed"
_HAIR_M = 0.02


def mend(
    walls: list[LineString], doors: list[LineString], limits: MappingSpec, notes: Notes, *, has_doors: bool
) -> tuple[Linework, list[LineString], list[LineString]]:
    """The walls and `doors` as closed linework; the lines across those gaps, and across others."""
    work, gap_text = joined_up(walls, limits, notes), _gap_text(limits)
    work.add(_noted(_missing_caps(work, limits.wall_m), "open ends of double-line walls, closed", notes))
    work.dissolve(limits.wall_m)
    doors = from_jamb_to_jamb(doors, work.chains)
    work.add(doors)
    if limits.gap_m:
        tips = [tip for tip in work.tips() if not tip.is_stub]
        work.add(_noted(_extensions(work, limits.gap_m, tips), gap_text, notes))
        work.add(_noted(_bridges(work, limits.gap_m), gap_text, notes))
    spans = _spans(work, doors, limits, has_doors)
    narrow = [span for span in spans if span.length < NARROWEST_GAP_M - GRID_M]
    _noted(narrow, _TOO_NARROW, notes)
    work.add(spans)
    doorways = tree_of(line.centroid.buffer(0.4 * line.length) for line in doors + spans)
    cracks = _bridges(work, NARROWEST_GAP_M - 2 * GRID_M, with_stubs=False) if limits.gap_m else []
    work.add(
        _noted([line for line in cracks if not len(doorways.query(line, "intersects"))], _TOO_NARROW, notes)
    )
    return work, doors, [span for span in spans if span not in narrow]


def joined_up(walls: list[LineString], limits: MappingSpec, notes: Notes) -> Linework:
    """Without the corners that miss by a hair, which would pass for the ends of walls."""
    work = Linework([])
    work.add(walls)
    if hair_m := min(limits.gap_m, _HAIR_M):
        work.add(_noted(_extensions(work, hair_m, work.tips()), _gap_text(limits), notes))
        work.add(_noted(_bridges(work, hair_m), _gap_text(limits), notes))
        _noted(work.trim(_HAIR_M), TRIMMED, notes)
        work.trim(_HAIR_M)  # What held two overshoots at one corner.
    return work


def _gap_text(limits: MappingSpec) -> str:
    return f"gaps of up to {limits.gap_m:g} m in walls, closed"


def _noted(lines: list[LineString], text: str, notes: Notes) -> list[LineString]:
    for line in lines:
        notes.add("repaired", text, line)
    return lines


def _missing_caps(work: Linework, thickest_m: float) -> list[LineString]:
    tips = [tip for tip in work.tips() if not tip.is_stub]
    tree, pairs = tree_of(Point(tip.point) for tip in tips), []
    for first, second in tree.query(tree.geometries, "dwithin", thickest_m + GRID_M).T:
        one, other = tips[first], tips[second]
        across = other.point - one.point
        is_abreast = abs(unit(across) @ one.heading) < 0.5
        if first < second and one.heading @ other.heading > PARALLEL_COSINE and is_abreast:
            pairs.append((np.hypot(*across), first, second))
    return [LineString([tips[first].point, tips[second].point]) for first, second in nearest_pairs(pairs)]


def _ray(end: End, length_m: float, start_m: float = GRID_M / 10) -> LineString:
    return LineString([end.point + start_m * end.heading, end.point + (length_m + GRID_M) * end.heading])


def _extensions(work: Linework, gap_m: float, tips: list[End]) -> list[LineString]:
    """Lines are carried straight on to a wall or to each other, which keeps corners square."""
    rays = [_ray(tip, gap_m) for tip in tips]
    walls, others, found = tree_of(work.chains), tree_of(rays), []
    for index, (tip, ray) in enumerate(zip(tips, rays, strict=True)):
        crossing = [
            rays[other]
            for other in others.query(ray, "intersects")
            if other != index and abs(tips[other].heading @ tip.heading) < PARALLEL_COSINE
        ]
        if targets := list(walls.geometries[walls.query(ray, "intersects")]) or crossing:
            hits = shapely.GeometryCollection(list(shapely.intersection(ray, targets)))
            found.append(shapely.shortest_line(Point(tip.point), hits))
    return _distinct(found)


def _bridges(work: Linework, gap_m: float, *, with_stubs: bool = True) -> list[LineString]:
    """From each end that is still loose to the nearest wall that it is not already joined to."""
    tree, found = tree_of(work.chains), []
    for tip in (tip for tip in work.tips() if with_stubs or not tip.is_stub):
        point, own = Point(tip.point), work.chains[tip.chain]
        near = list(tree.geometries[tree.query(point, "dwithin", gap_m + GRID_M)])
        far_end = max(own.coords[0], own.coords[-1], key=lambda end: point.distance(Point(end)))
        if tip.is_stub:  # Rounding may have made two nodes of the crossing that it sticks out from.
            near = [chain for chain in near if not chain.dwithin(Point(far_end), 2 * GRID_M)]
        else:
            near = [chain for chain in near if chain is not own]
            near += [Point(far_end)] if point.distance(Point(far_end)) <= gap_m < own.length / 4 else []
        if near:
            found.append(shapely.shortest_line(point, shapely.GeometryCollection(near)))
    return _distinct(found)


def _spans(work: Linework, doors: list[LineString], limits: MappingSpec, has_doors: bool) -> list[LineString]:
    """From the ends of walls straight on, across a gap. Where doors are drawn, a wall that stops short
    of another one's side is taken to be a screen in a room, and only gaps between two ends count."""
    ends = [*work.tips(), *work.caps(limits.wall_m)]
    walls, posts, door_tree = tree_of(work.chains), tree_of(Point(end.point) for end in ends), tree_of(doors)
    found = []
    for end in ends:
        start = Point(end.point)
        is_at_door = len(door_tree.query(start, "dwithin", limits.wall_m / 2))
        reach_m = NARROWEST_GAP_M if is_at_door else max(limits.opening_m, NARROWEST_GAP_M)
        ray = _ray(end, reach_m, start_m=_HAIR_M / 2)  # Clear of the wall's own end, which may be uneven.
        hits = shapely.intersection(ray, walls.geometries[walls.query(ray, "intersects")])
        facing = [
            posts.geometries[other]
            for other in posts.query(ray, "dwithin", 0.05)
            if ends[other].heading @ end.heading < -PARALLEL_COSINE
            and not (end.is_stub and ends[other].is_stub)
        ]
        to_wall = min(shapely.distance(start, hits), default=np.inf)
        post = min(facing, key=start.distance, default=None)
        if post is not None and start.distance(post) <= to_wall + 0.05:
            found.append(LineString([start, post]))
        elif len(hits) and not end.is_stub and (to_wall < NARROWEST_GAP_M or not has_doors):
            found.append(shapely.shortest_line(start, shapely.GeometryCollection(list(hits))))
    return _distinct(found)


def _distinct(lines: list[LineString | None]) -> list[LineString]:
    drawn = [line.normalize() for line in lines if line is not None and line.length > 0]
    return list({shapely.get_coordinates(line).round(3).tobytes(): line for line in drawn}.values())
