"""The plan of each space as air or water fills it."""

from collections import defaultdict

import shapely
from shapely import Polygon

from evacsim.ship.layout import Layout
from evacsim.ship.ship import Ship


def air_outlines(ship: Ship) -> tuple[list[Polygon], dict[int, Polygon]]:
    """Each space with its furniture taken as air, and each landing of a stairwell with its flights."""
    layout: Layout = ship.layout
    flights = defaultdict(list)
    for surface in ship.surfaces[len(layout.spaces) :]:
        for end in (surface.below, surface.above):
            if layout.spaces[end].kind == "stair":
                flights[end].append(surface.polygon)
    wells = {end: _joined([layout.spaces[end].polygon, *parts]) for end, parts in flights.items()}
    taken = [wells.get(index, space.polygon) for index, space in enumerate(layout.spaces)]
    tree, outlines = shapely.STRtree(taken), []
    for index, space in enumerate(layout.spaces):
        outline = space.polygon
        if space.obstacles:
            furnished = _joined([outline, *space.obstacles])
            others = [n for n in tree.query(furnished) if n != index and layout.spaces[n].deck == space.deck]
            free = furnished.difference(_joined([taken[n] for n in others]))
            outline = max(shapely.get_parts(_joined([free, outline])), key=lambda part: part.area)
        outlines.append(outline)
    return outlines, wells


def _joined(shapes: list[Polygon]) -> Polygon:
    """Their union, without the cracks and spikes that rounding leaves between shapes that touch."""
    union = shapely.union_all(shapely.buffer(shapes, 1e-4, join_style="mitre"))
    return union.buffer(-2e-4, join_style="mitre").buffer(1e-4, join_style="mitre")
