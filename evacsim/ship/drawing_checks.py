"""Faults that keep a layout's parts from fitting together, and a plan that lies off the centreline."""

import shapely

from evacsim.files.errors import Problem, suggest
from evacsim.ship.dimensions import EDGE_TOLERANCE_M
from evacsim.ship.layout import Craft, Door, Layout, Space, Stair
from evacsim.ship.reading.schema import MOST_CORNERS
from evacsim.ship.surfaces import OFF_SHIP, Portal

LARGEST_FLOOR_M2 = 2e6
# Engineering judgement: a plan that begins this near is half of a ship, or a part of one.
NEAR_ENOUGH_M = 2.0


def find_drawing_faults(layout: Layout) -> list[Problem]:
    return (
        _repeated_ids(layout) + _oversized(layout) + _overlapping_spaces(layout) + _unknown_stations(layout)
    )


def _repeated_ids(layout: Layout) -> list[Problem]:
    """A scenario's `goal` names a station or an exit, so those share their ids; so do exits and craft."""
    exits = [door for door in layout.doors if door.kind == "exit"]
    stations = [space for space in layout.spaces if space.kind == "assembly"]
    groups: list[list[Space | Door | Stair | Craft]] = [
        [*layout.spaces],
        [*layout.doors, *layout.stairs, *layout.craft],
        [*stations, *exits],
    ]
    problems = []
    for group in groups:
        seen: dict[str, Space | Door | Stair | Craft] = {}
        for item in group:
            if (first := seen.setdefault(item.id, item)) is not item:
                cause = f"the id '{item.id}' is already used on {first.place.brief}"
                problems.append(Problem(item.place, cause, "Rename one of the two."))
    return list(dict.fromkeys(problems))


def _unknown_stations(layout: Layout) -> list[Problem]:
    stations = [space.id for space in layout.spaces if space.kind == "assembly"]
    named = {space.station: space.place for space in layout.spaces if space.station}
    return [
        Problem(place, f"there is no assembly station '{name}'", suggest(name, stations))
        for name, place in named.items()
        if name not in stations
    ]


def _oversized(layout: Layout) -> list[Problem]:
    problems = [
        Problem(space.place, f"space '{space.id}' has over {MOST_CORNERS:,} corners", "Simplify or split it.")
        for space in layout.spaces
        if shapely.get_num_coordinates(space.polygon) > MOST_CORNERS
    ]
    if sum(space.polygon.envelope.area for space in layout.spaces) > LARGEST_FLOOR_M2:
        cause = f"the spaces span more than the limit of {LARGEST_FLOOR_M2:,.0f} m2"
        problems.append(Problem(layout.place, cause, "Give coordinates in metres."))
    return problems


def _overlapping_spaces(layout: Layout) -> list[Problem]:
    problems = []
    for deck in layout.decks.values():
        spaces = [space for space in layout.spaces if space.deck is deck]
        cores = shapely.buffer([space.polygon for space in spaces], -EDGE_TOLERANCE_M / 2)
        tree = shapely.STRtree(cores)
        for index, space in enumerate(spaces):
            first = tree.query(cores[index], "intersects").min(initial=index)
            if first < index:
                shared = space.polygon.intersection(spaces[first].polygon)
                x, y = shared.point_on_surface().coords[0]
                cause = (
                    f"space '{space.id}' overlaps '{spaces[first].id}' ({spaces[first].place.brief}) "
                    f"by {shared.area:.2f} m2 near ({x:.1f}, {y:.1f}) on deck '{deck.id}'"
                )
                problems.append(Problem(space.place, cause, "Move an edge so that they only touch."))
    return problems


def find_overlapping_portals(portals: list[Portal]) -> list[Problem]:
    portals = [portal for portal in portals if portal.far_line is None]
    lines = [portal.line for portal in portals]
    cores = shapely.buffer(lines, EDGE_TOLERANCE_M, cap_style="flat")
    problems = []
    for first, second in shapely.STRtree(cores).query(cores, "intersects").T if portals else []:
        one, other = portals[first], portals[second]
        share_a_surface = ({one.left, one.right} & {other.left, other.right}) - {OFF_SHIP}
        if first < second and share_a_surface and cores[first].intersection(other.line).length > 0.1:
            cause = f"'{other.id}' takes the same stretch of wall as '{one.id}' ({one.place.brief})"
            problems.append(Problem(other.place, cause, "Move or remove one of the two."))
    return problems


def off_centre_warnings(floors: list[shapely.Polygon]) -> list[str]:
    _, low_m, _, high_m = shapely.total_bounds(floors)
    if not max(low_m, -high_m) > NEAR_ENOUGH_M:
        return []
    return [
        f"All spaces lie from y = {low_m:.0f} to {high_m:.0f} m. Heel takes y = 0 as the centreline, which "
        "decides the depth of water and which craft are on the high side."
    ]
