"""A layout drawn as a general arrangement: every deck in plan, to one scale, the top deck first."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from shapely import LineString, Polygon

from evacsim.ship.layout import Deck, Layout, Space, Stair

# Tints of the Okabe-Ito palette. The legend names each kind, and stations and stairs are marked as well.
KIND_COLOURS = {
    "cabin": "#bfe2f6",
    "corridor": "#ffffff",
    "public": "#f6d58c",
    "service": "#d9a0c0",
    "assembly": "#5cc1a5",
    "stair": "#f0e442",
    "machinery": "#8797a8",
    "vehicle": "#d4d4d4",
    "open": "#f3ecdc",
}
INK = "#222222"
DOOR = {"color": "#0072b2", "linewidth": 1.8}
EXIT = {"color": "#00694c", "linewidth": 4.0}
BOARDING = {"color": "#d55e00", "linewidth": 3.0}
ZONE_BOUNDARY: dict[str, Any] = {"color": INK, "linewidth": 0.9, "linestyle": "-."}
HULL = {"facecolor": "#f1f3f5", "edgecolor": INK, "linewidth": 1.1}
OBSTACLE = {"facecolor": "#5f5a55", "edgecolor": "none"}
FAULT = {"facecolor": "none", "edgecolor": "#e00000", "hatch": "////", "linewidth": 1.2}
LABEL_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.6}

TREAD_M = 0.28
LABEL_PT = 8.0
LARGEST_PLAN_IN = (20.0, 7.5)
LARGEST_SCALE_IN_PER_M = 0.8
TALLEST_STACK_IN = 60.0
NARROWEST_FIGURE_IN = 7.0
# Room round each plan for the labels of craft, exits and zones.
RIM_IN = 0.45
SIDE_IN, HEADING_IN, FOOT_IN = 0.75, 0.55, 0.55
LEGEND_ENTRY_IN = (1.35, 0.24)


def draw_decks(layout: Layout, *, faulty: Collection[str] = ()) -> Figure:
    """One plan for each deck. Spaces whose ids are in `faulty` are hatched in red."""
    decks = sorted(layout.decks.values(), key=lambda deck: -deck.z)
    figure, plans = _sheet(layout, len(decks), _legend_entries(layout, faulty))
    for axes, deck in zip(plans, decks, strict=True):
        heading = f"{deck.id}: {deck.name}" if deck.name else deck.id
        axes.set_title(f"{heading} (z = {deck.z:g} m)", loc="left", fontsize=11, parse_math=False)
        _draw_deck(axes, layout, deck, faulty)
    return figure


def _sheet(layout: Layout, deck_count: int, legend: list[Artist]) -> tuple[Figure, list[Axes]]:
    """Axes are placed in inches, since automatic layout would give each deck its own scale."""
    low, high = shapely.total_bounds(_everything(layout)).reshape(2, 2)
    length_m, breadth_m = high - low
    tallest_in = min(LARGEST_PLAN_IN[1], TALLEST_STACK_IN / deck_count)
    in_per_m = min(LARGEST_PLAN_IN[0] / length_m, tallest_in / breadth_m, LARGEST_SCALE_IN_PER_M)
    plan_width, plan_height = (high - low) * in_per_m + 2 * RIM_IN
    width = max(plan_width + 2 * SIDE_IN, NARROWEST_FIGURE_IN)
    columns = min(len(legend), int(width / LEGEND_ENTRY_IN[0]))
    foot = FOOT_IN + LEGEND_ENTRY_IN[1] * (1 + np.ceil(len(legend) / columns))
    height = foot + deck_count * (plan_height + HEADING_IN) + HEADING_IN / 2
    figure = Figure(figsize=(width, height), dpi=120)
    figure.suptitle(layout.name, y=1 - 0.12 / height, fontsize=14, parse_math=False)
    figure.legend(handles=legend, loc="lower center", ncols=columns, frameon=False, fontsize=9)
    rim_m, plans = RIM_IN / in_per_m, []
    for level in reversed(range(deck_count)):
        left, bottom = (width - plan_width) / 2, foot + level * (plan_height + HEADING_IN)
        axes = figure.add_axes((left / width, bottom / height, plan_width / width, plan_height / height))
        axes.set(xlim=(low[0] - rim_m, high[0] + rim_m), ylim=(low[1] - rim_m, high[1] + rim_m))
        axes.set(aspect="equal", ylabel="y (m)", xlabel="" if level else "x (m)")
        axes.locator_params(axis="x", nbins=max(1, int(plan_width / 0.9)))
        axes.ticklabel_format(useOffset=False, style="plain")
        axes.tick_params(labelsize=8)
        axes.spines[["top", "right"]].set_visible(False)
        plans.append(axes)
    return figure, plans


def _everything(layout: Layout) -> list[shapely.Geometry | None]:
    return [
        layout.hull,
        *(space.polygon for space in layout.spaces),
        *(door.line for door in layout.doors),
        *(craft.line for craft in layout.craft),
        *(part for stair in layout.stairs for part in stair.parts),
    ]


def _legend_entries(layout: Layout, faulty: Collection[str]) -> list[Artist]:
    kinds = {space.kind for space in layout.spaces} | ({"stair"} if layout.stairs else set())
    door_kinds = {door.kind for door in layout.doors}
    entries: list[tuple[object, Artist]] = [
        (kind in kinds, Patch(facecolor=colour, edgecolor=INK, linewidth=0.5, label=kind))
        for kind, colour in KIND_COLOURS.items()
    ]
    entries += [
        (any(space.obstacles for space in layout.spaces), _swatch("obstacle", OBSTACLE)),
        ("door" in door_kinds, _stroke("door", DOOR)),
        ("exit" in door_kinds, _stroke("exit", EXIT)),
        (layout.craft, _stroke("survival craft", BOARDING)),
        (any(space.zone for space in layout.spaces), _stroke("zone", ZONE_BOUNDARY)),
        (faulty, _swatch("fault", FAULT)),
    ]
    return [entry for is_drawn, entry in entries if is_drawn]


def _swatch(label: str, style: dict[str, Any]) -> Patch:
    return Patch(label=label, **style)


def _stroke(label: str, style: dict[str, Any]) -> Line2D:
    return Line2D([], [], label=label, **style)


def _draw_deck(axes: Axes, layout: Layout, deck: Deck, faulty: Collection[str]) -> None:
    spaces = [space for space in layout.spaces if space.deck is deck]
    if layout.hull is not None:
        _fill(axes, [layout.hull], HULL)
    for kind, colour in KIND_COLOURS.items():
        floors = [space.polygon for space in spaces if space.kind == kind]
        _fill(axes, floors, {"facecolor": colour, "edgecolor": INK, "linewidth": 0.5}, gid=kind)
    _fill(axes, _furniture(spaces), OBSTACLE, gid="obstacles")
    _draw_stairs(axes, [stair for stair in layout.stairs if deck in (stair.lower, stair.upper)])
    _fill(axes, [space.polygon for space in spaces if space.id in faulty], FAULT, gid="faults")
    _draw_zones(axes, spaces)
    doors = [door for door in layout.doors if door.deck is deck]
    _trace(axes, [door.line for door in doors if door.kind == "door"], DOOR, gid="doors")
    for door in doors:
        if door.kind == "exit":
            _draw_way_off(axes, door.id, door.line, spaces, EXIT)
    for craft in layout.craft:
        if craft.deck is deck:
            _draw_way_off(axes, f"{craft.id} ({craft.capacity})", craft.line, spaces, BOARDING)
    for space in spaces:
        _name_space(axes, space)


def _furniture(spaces: list[Space]) -> list[Polygon]:
    """The obstacles, less those parts that only make room for another space."""
    floors = shapely.STRtree([space.polygon for space in spaces])
    pieces = []
    for obstacle in (obstacle for space in spaces for obstacle in space.obstacles):
        covered = shapely.union_all(floors.geometries[floors.query(obstacle, "intersects")])
        pieces += [part for part in shapely.get_parts(obstacle.difference(covered)) if not part.is_empty]
    return pieces


def _draw_stairs(axes: Axes, stairs: list[Stair]) -> None:
    parts, treads = [], []
    for stair in stairs:
        # A tower's floor landing is a space, and further turns lie over the first.
        shown = list(zip(stair.parts, pairwise(stair.lines), pairwise(stair.heights), strict=True))[:3]
        for part, (foot, head), (foot_z, head_z) in shown:
            parts.append(part)
            treads += _treads(foot, head) if head_z > foot_z else []
    style = {"facecolor": KIND_COLOURS["stair"], "edgecolor": INK, "linewidth": 0.5}
    _fill(axes, parts, style, gid="stairs")
    _trace(axes, treads, {"color": INK, "linewidth": 0.3}, gid="treads")


def _treads(foot: LineString, head: LineString) -> list[LineString]:
    first, last = shapely.get_coordinates(foot), shapely.get_coordinates(head)
    if LineString([first[0], last[0]]).intersects(LineString([first[1], last[1]])):
        last = last[::-1]
    count = int(np.clip(foot.distance(head) / TREAD_M, 2, 200))
    return list(shapely.linestrings(np.linspace(first, last, count + 1)))


def _draw_zones(axes: Axes, spaces: list[Space]) -> None:
    """Each zone's extent along the ship, named above the plan."""
    height_in = axes.bbox.height / axes.figure.dpi
    for zone in sorted({space.zone for space in spaces if space.zone}):
        aft, _, forward, _ = shapely.total_bounds([space.polygon for space in spaces if space.zone == zone])
        for x in (aft, forward):
            axes.axvline(x, zorder=0.5, **ZONE_BOUNDARY)
        above_plan = (aft + forward) / 2, 1 - 0.02 / height_in
        _write(axes, zone, above_plan, transform=axes.get_xaxis_transform(), va="top", weight="bold")


def _draw_way_off(
    axes: Axes, label: str, line: LineString, spaces: list[Space], style: dict[str, Any]
) -> None:
    """An exit or a boarding line, with its label on the side that has no floor."""
    _trace(axes, [line], style)
    start, end = shapely.get_coordinates(line)
    middle, outward = (start + end) / 2, np.array([start[1] - end[1], end[0] - start[0]]) / line.length
    if shapely.contains_xy([space.polygon for space in spaces], *(middle + 0.1 * outward)).any():
        outward = -outward
    # The label runs along the line, the right way up.
    angle = (np.degrees(np.arctan2(end[1] - start[1], end[0] - start[0])) + 89) % 180 - 89
    at = middle + outward * 1.3 * LABEL_PT / _points_per_metre(axes)
    _write(axes, label, at, rotation=angle, color=style["color"])


def _name_space(axes: Axes, space: Space) -> None:
    """Stations are always named, other spaces where the name fits."""
    is_station = space.kind == "assembly"
    label = f"{space.id} ({space.capacity})" if is_station and space.capacity else space.id
    half_size = np.array([0.32 * len(label) + 0.3, 0.9]) * LABEL_PT / _points_per_metre(axes)
    outline = shapely.union_all([space.polygon, *space.obstacles]) if space.obstacles else space.polygon
    at = shapely.get_coordinates(outline.centroid)[0]
    if not outline.contains(shapely.box(*(at - half_size), *(at + half_size))):
        at = shapely.get_coordinates(space.polygon.point_on_surface())[0]
        if not is_station and not outline.contains(shapely.box(*(at - half_size), *(at + half_size))):
            return
    _write(axes, label, at, weight="bold" if is_station else "normal")


def _points_per_metre(axes: Axes) -> float:
    return float(axes.bbox.width / axes.figure.dpi * 72 / np.ptp(axes.get_xlim()))


def _write(axes: Axes, text: str, at: Any, **style: Any) -> None:
    defaults: dict[str, Any] = {
        "ha": "center",
        "va": "center",
        "fontsize": LABEL_PT,
        "color": INK,
        "bbox": LABEL_BACKING,
    }
    axes.text(at[0], at[1], text, parse_math=False, **(defaults | style))


def _fill(axes: Axes, polygons: Sequence[Polygon], style: dict[str, Any], gid: str | None = None) -> None:
    if polygons:
        # Holes stay empty only if their rings run against the outline's.
        rings = [shapely.get_rings(polygon) for polygon in shapely.orient_polygons(polygons)]
        paths = [Path.make_compound_path(*(Path(ring.coords, closed=True) for ring in own)) for own in rings]
        axes.add_collection(PathCollection(paths, gid=gid, **style), autolim=False)


def _trace(axes: Axes, lines: Sequence[LineString], style: dict[str, Any], gid: str | None = None) -> None:
    if lines:
        segments = [shapely.get_coordinates(line) for line in lines]
        axes.add_collection(LineCollection(segments, gid=gid, capstyle="butt", **style), autolim=False)
