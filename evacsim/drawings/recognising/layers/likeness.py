"""Whether the lines of one layer look like windows, like outlines of rooms, or like an overlay."""

import numpy as np
import shapely
from shapely import LineString

from evacsim.drawings.geometry import as_polygon, edges, is_closed, tidy
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.doors.windows import split_off_windows
from evacsim.drawings.recognising.layers.measures import BESIDE_M, KnownWalls, distances
from evacsim.drawings.recognising.rooms.mending import mend
from evacsim.drawings.vocabulary import roles_of

# All engineering judgement.
JAMB_M = 0.2
SMALLEST_ROOM_M2 = 1.5
_LARGEST_FURNITURE_M2 = 8.0
_USUAL = MappingSpec(format=1)


def lines_of(items: list[Item]) -> list[LineString]:
    return [line for item in items for line in edges(item.geometry)]


def are_windows(items: list[Item], known: KnownWalls) -> bool:
    """Drawn as such, or nearly all in the outer wall."""
    windows, rest = split_off_windows(items)
    outer = shapely.dwithin(known.extent.boundary, [item.geometry for item in items], 2 * BESIDE_M)
    if len(windows) > len(rest) / 3 or outer.mean() <= 0.9:
        return len(windows) > len(rest) / 3
    # Where the doors are bare gaps, what fills a gap is no door.
    return len(items) > 3 or bool(mend(known.lines + lines_of(items), [], _USUAL, Notes(), has_doors=True)[2])


def are_outlines(items: list[Item]) -> bool:
    """Closed, and mostly large enough to be rooms."""
    if not all(map(is_closed, items)):
        return False
    areas = [shapely.make_valid(as_polygon(item)) for item in items]
    is_wide = shapely.area(areas) > 0.25 * shapely.length(areas)
    return bool(
        np.average(is_wide & (shapely.area(areas) >= SMALLEST_ROOM_M2), weights=shapely.length(areas) + 1e-9)
        >= 0.7
    )


def are_rooms(items: list[Item], known: KnownWalls, extent: shapely.Geometry, settled: list[Item]) -> bool:
    """They lie inside the plan, and follow its walls or are too large for furniture."""
    areas = [area for item in items for area in tidy(as_polygon(item))]
    sizes = shapely.area(areas)
    if shapely.area(shapely.intersection(areas, extent)).sum() < 0.9 * sizes.sum():
        return False
    is_large = np.median(sizes) > _LARGEST_FURNITURE_M2 and bool(with_role(settled, "rooms"))
    is_whole_plan = sizes.max() > 0.7 * extent.area and "rooms" not in roles_of(items[0].layer)
    return not is_whole_plan and (is_large or known.share_beside(lines_of(items)) > 0.7)


def are_an_overlay(items: list[Item], known: KnownWalls, settled: list[Item]) -> bool:
    """A ceiling's grid, beams, routes and dimensions meet the walls too, but no door hangs in them."""
    layer, lines = items[0].layer, lines_of(items)
    hints, doors = roles_of(layer), [item.geometry for item in with_role(settled, "doors", "exits")]
    has_numbers = any(item.layer == layer and item.text.strip()[:1].isdigit() for item in settled)
    if "ignore" in hints and has_numbers and known.share_outside(lines) > 0.7:
        return True
    if "walls" in hints or not doors:
        return False
    if "ignore" in hints and "exits" in hints:
        return True
    is_held = shapely.dwithin(shapely.MultiLineString(lines), doors, JAMB_M)
    is_held &= distances(known.tree, np.array(doors, object)) > JAMB_M
    if is_held.any() and "ignore" not in hints:
        return False
    shell = KnownWalls(known.lines + lines_of(with_role(settled, "windows")))
    return shell.is_sealed_by(lines, doors, fewest=2 if "ignore" in hints else 4)
