"""Take the treads out of a deck's lines, so that they become neither walls nor rooms."""

from collections import Counter
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, MultiLineString

from evacsim.drawings.geometry import clusters, edges, is_closed, lines_in, segments, tree_of
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.layers.roles import UNKNOWN_ROLE
from evacsim.drawings.recognising.stairs.treads.evidence import Surroundings
from evacsim.drawings.recognising.stairs.treads.runs import NOSING_M, Run, find_runs

# The `symbol` of a flight. Only their shapes speak for the second kind.
TREADS, LIKELY_TREADS = "treads", "likely treads"
# All engineering judgement. Fewer lines than this are some steps within one deck, or no stair at all.
FEWEST_TREADS = 6
# Flights this close together may be parts of one stair.
LANDING_M = 2.0
# A layer with this share of its lines at flights is a layer for stairs, whatever its name.
_STAIR_LAYER_SHARE = 0.9
_ROLES = ("stairs", "walls", "obstacles", UNKNOWN_ROLE)


def with_treads_as_stairs(items: list[Item], notes: Notes) -> list[Item]:
    """Each flight becomes one item, which holds its treads in order. Among walls, its outline stays."""
    drawn = [item for item in with_role(items, *_ROLES) if _may_hold_treads(item)]
    runs = find_runs(_strokes(drawn))
    if not runs:
        return items
    shapes = with_role(items, *_ROLES, "rooms", "hull")
    around = Surroundings(_strokes(shapes), [item for item in items if item.is_point and item.text])
    runs = [around.with_last_risers(run) if run.is_parallel else run for run in runs]
    tree = tree_of(item.geometry for item in drawn)
    sources = {run: _source(run, drawn, tree) for run in runs}
    runs = [run for run in runs if sources[run].role == "stairs" or not around.is_pattern(run)]
    runs = [run for run in runs if sources[run].role != "obstacles" or _is_no_furniture(run, around)]
    flights: dict[Run, Item] = {}
    for group in clusters([run.polygon for run in runs], LANDING_M):
        own = [runs[index] for index in group]
        symbol = _symbol(own, any(sources[run].role == "stairs" for run in own), around, notes)
        for run in own if symbol else []:
            values = sources[run].attributes | {"arrow": around.arrow(run)}
            treads = MultiLineString(list(run.treads))
            flights[run] = Item(treads, sources[run].layer, attributes=values, role="stairs", symbol=symbol)
    layers = _stair_layers(items, list(flights), notes)
    items = [replace(i, role="stairs") if i.role == UNKNOWN_ROLE and i.layer in layers else i for i in items]
    among_walls = [
        r for r in flights if sources[r].role in ("walls", UNKNOWN_ROLE) and sources[r].layer not in layers
    ]
    outlines = [Item(r.polygon.exterior, sources[r].layer, role=sources[r].role) for r in among_walls]
    outlines = [replace(item, geometry=LineString(item.geometry)) for item in outlines]
    steps = shapely.union_all([r.polygon.buffer(NOSING_M) for r in flights if sources[r].role == "obstacles"])
    items = [item for item in items if item.role != "obstacles" or not steps.covers(item.geometry)]
    return _without_lines_on(items, list(flights)) + outlines + list(flights.values())


def run_of(item: Item) -> Run:
    return Run(shapely.get_coordinates(item.geometry).reshape(-1, 2, 2))


def _may_hold_treads(item: Item) -> bool:
    is_solid_wall = item.role != "stairs" and isinstance(item.geometry, shapely.Polygon)
    is_furniture = item.role == "obstacles" and not item.is_guessed
    return not (is_solid_wall or is_furniture) and not {"end", "leads"} & set(item.attributes)


def _strokes(items: list[Item]) -> np.ndarray:
    return segments(line for item in items for line in edges(item.geometry))


def _source(run: Run, drawn: list[Item], tree: shapely.STRtree) -> Item:
    """An item of the layer that most of the treads are on."""
    points = shapely.points(run.treads[:, 0] + 0.37 * (run.treads[:, 1] - run.treads[:, 0]))
    own = [drawn[hit] for hit in tree.query(points, "dwithin", NOSING_M)[1]]
    counts = Counter(item.layer for item in own)
    return max(own, key=lambda item: counts[item.layer], default=drawn[tree.nearest(points[0])])


def _is_no_furniture(run: Run, around: Surroundings) -> bool:
    is_whole_flight = len(run.treads) >= 2 * FEWEST_TREADS and around.has_a_side(run)
    return is_whole_flight or around.is_labelled(run) or bool(around.arrow(run))


def _symbol(runs: list[Run], is_named: bool, around: Surroundings, notes: Notes) -> str:
    """Empty unless these flights, which lie together, are a stair."""
    if is_named:
        return TREADS
    if sum(len(run.treads) for run in runs) < FEWEST_TREADS or max(len(run.treads) for run in runs) < 5:
        return ""
    if any(around.is_labelled(run) or around.arrow(run) for run in runs):
        return TREADS
    if any(map(around.has_a_side, runs)):
        return LIKELY_TREADS
    text = "rows of lines like treads, not taken for stairs; if they are, add each as a correction"
    notes.add("problems", text, runs[0].polygon)
    return ""


def _stair_layers(items: list[Item], runs: list[Run], notes: Notes) -> set[str]:
    near = shapely.union_all([run.polygon.buffer(run.width_m + 0.5, join_style="mitre") for run in runs])
    shapely.prepare(near)
    whole, at_flights = Counter[str](), Counter[str]()
    for item in with_role(items, UNKNOWN_ROLE):
        whole[item.layer] += item.geometry.length
        at_flights[item.layer] += item.geometry.length * near.covers(item.geometry)
    layers = {layer for layer in whole if at_flights[layer] > _STAIR_LAYER_SHARE * whole[layer]}
    for layer in sorted(layers):
        notes.add("used", f"layer '{layer}' as stairs (not in a mapping), by its shapes")
    return layers


def _without_lines_on(items: list[Item], runs: list[Run]) -> list[Item]:
    """Treads, break lines and arrows go. Walls along a flight or across its ends stay."""
    cores = shapely.union_all([run.polygon.buffer(-NOSING_M, join_style="mitre") for run in runs])
    shapely.prepare(cores)
    result = []
    for item in items:
        is_lines = item.role in ("walls", UNKNOWN_ROLE) and isinstance(item.geometry, LineString)
        if not is_lines or not cores.intersects(item.geometry):
            result.append(item)
            continue
        pieces = shapely.linestrings(segments([item.geometry]))
        inside_m = shapely.length(shapely.intersection(pieces, cores))
        is_kept = inside_m < 0.5 * shapely.length(pieces)
        is_one_tread = is_closed(item) and item.geometry.convex_hull.buffer(-0.25).is_empty
        if is_kept.all():
            result.append(item)
        elif not is_one_tread and inside_m.sum() < 0.5 * item.geometry.length:
            rest = shapely.line_merge(MultiLineString(list(pieces[is_kept])))
            result += [replace(item, geometry=line, arcs=()) for line in lines_in(rest)]
    return result
