"""One deck as the editor shows it: its drawing and its layout, both in metres on the ship's axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.corrections.stairs import tower_footprint
from evacsim.drawings.geometry import edges, segments, tree_of
from evacsim.drawings.importer import Recognition
from evacsim.drawings.items import Drawing, Item
from evacsim.drawings.mapping import DrawnDeckSpec
from evacsim.drawings.placement import Placement
from evacsim.drawings.recognising.decks.sheets import Sheet
from evacsim.viz.editor.model.tracing import Tracing

# A drawing with no scale is shown as if it were this long.
_SOME_LENGTH_M = 100.0
# Round a plan, for its door swings and dimensions.
_RIM_M = 1.5


class Part(NamedTuple):
    """A space, door, exit, craft, stair or tower, and its entry in the layout."""

    thing: str
    shape: shapely.Geometry
    entry: dict[str, Any]


@dataclass(eq=False)
class Page:
    """One deck to edit. Unless `is_deck`, the import failed and it is a drawing of unknown scale."""

    sheet: Sheet
    tracing: Tracing
    is_deck: bool = True
    parts: list[Part] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.sheet.deck.id

    def of(self, *things: str) -> list[Part]:
        return [part for part in self.parts if part.thing in things]

    @cached_property
    def spaces(self) -> list[Part]:
        """Each after any that surrounds it."""
        return sorted(self.of("space"), key=lambda part: -Polygon(part.shape.exterior).area)

    @cached_property
    def floors(self) -> shapely.STRtree:
        return tree_of(part.shape for part in self.spaces)

    @cached_property
    def walls(self) -> shapely.STRtree:
        """In straight pieces."""
        lines = [line for part in self.of("space", "tower") for line in edges(part.shape)]
        return tree_of(shapely.linestrings(segments(lines)))

    @cached_property
    def bounds(self) -> np.ndarray:
        if not self.parts:
            return self.tracing.bounds
        shapes = [part.shape for part in self.parts] + [
            i.geometry for i in self.sheet.items if not i.is_point
        ]
        own, whole = shapely.total_bounds(shapes).reshape(2, 2), self.tracing.bounds
        both = np.array([np.minimum(own[0], whole[0]), np.maximum(own[1], whole[1])])
        # A part of the ship that has no floor should be seen, but not a whole sheet round it.
        return both if np.ptp(both, axis=0).prod() < 2 * np.ptp(own, axis=0).prod() else own

    def space_at(self, point: np.ndarray) -> Part | None:
        hits = self.floors.query(shapely.Point(point), "intersects")
        return self.spaces[hits.max()] if len(hits) else None

    def in_drawing(self, points: Any) -> list:
        """As a mapping has them, to about a millimetre."""
        placement = self.sheet.placement
        metre = np.ptp(placement.to_drawing(np.eye(2, 2, 1)), axis=0).max()
        digits = math.ceil(2.99 - math.log10(metre))
        return (placement.to_drawing(np.asarray(points)).round(digits) + 0.0).tolist()


@lru_cache(4096)
def middle_of(floor: Polygon) -> tuple[float, float]:
    """The point farthest from a space's walls, which is the likeliest to be in it after a revision."""
    circle = shapely.maximum_inscribed_circle(floor, 0.05)
    is_as_good = (
        floor.covers(floor.centroid) and floor.boundary.distance(floor.centroid) > 0.9 * circle.length
    )
    return (floor.centroid if is_as_good else circle).coords[0]


def pages_of_drawings(drawings: list[Drawing]) -> list[Page]:
    pages = []
    for drawing in drawings:
        length = np.ptp(Tracing(drawing, drawing.items, Placement()).bounds, axis=0).max() or 1.0
        placement = Placement.of(np.zeros(2), _SOME_LENGTH_M / length, 0, is_y_down=drawing.is_y_down)
        name = drawing.path.name[:150] + (f", page {drawing.page}" if drawing.page else "")
        sheet = Sheet(DrawnDeckSpec(id=name, z=0), sources=[(drawing, placement)])
        pages.append(Page(sheet, Tracing(drawing, drawing.items, placement), is_deck=False))
    return pages


def pages_of_layout(found: Recognition, drawings: list[Drawing], earlier: Sequence[Page]) -> list[Page]:
    """From the lowest deck up. A tracing that has not changed is kept."""
    pages, tracings = {}, {page.id: page.tracing for page in earlier if page.is_deck}
    for sheet in found.sheets:
        own = (each for each in drawings if (each.path, each.page) == _source(sheet))
        drawing = next(own, Drawing(drawings[0].path, []))
        tracing = tracings.get(sheet.deck.id)
        if not (tracing and tracing.is_of(drawing, sheet.placement)):
            tracing = Tracing(drawing, _items_on(sheet, drawing, found.sheets), sheet.placement)
        pages[sheet.deck.id] = Page(sheet, tracing)
    _add_parts(found.layout, pages)
    return list(pages.values())


def _items_on(sheet: Sheet, drawing: Drawing, sheets: list[Sheet]) -> list[Item]:
    """All layers, used or not, but for what plainly belongs to another deck of the same drawing."""
    others = [each for each in sheets if each is not sheet and _source(each) == _source(sheet)]
    if not others or not drawing.items:
        return drawing.items
    middles = shapely.bounds([item.geometry for item in drawing.items]).reshape(-1, 2, 2).mean(axis=1)
    is_here, are_there = _is_within(sheet, middles), [_is_within(each, middles) for each in others]
    items = list(compress(drawing.items, is_here | ~np.any(are_there, axis=0)))
    # Decks that are drawn over each other are told apart by their layers, heights or levels.
    over = [each for each, is_there in zip(others, are_there, strict=True) if (is_there & is_here).any()]
    for key in ("layer", "z", "deck"):
        foreign = {getattr(item, key) for each in over for item in each.items}
        foreign -= {getattr(item, key) for item in sheet.items}
        items = [item for item in items if getattr(item, key) not in foreign]
    return items


def _source(sheet: Sheet) -> tuple[Path, int | None] | None:
    return next(((drawing.path, drawing.page) for drawing, _ in sheet.sources), None)


def _is_within(sheet: Sheet, points: np.ndarray) -> np.ndarray:
    low, high = shapely.total_bounds([item.geometry for item in sheet.items] or None).reshape(2, 2)
    on_ship = sheet.placement.to_ship(points)
    return ((on_ship >= low - _RIM_M) & (on_ship <= high + _RIM_M)).all(axis=1)


def _add_parts(layout: dict[str, Any], pages: dict[str, Page]) -> None:
    """From the entries themselves, since a layout with faults must be shown too."""
    for entry in layout.get("spaces", []):
        outline, page = _area(entry), pages[entry["deck"]]
        obstacles = [_area(each) for each in entry.get("obstacles", [])]
        rest = shapely.get_parts(shapely.make_valid(outline).difference(shapely.union_all(obstacles)))
        floor = max(rest, key=lambda part: part.area, default=outline)
        page.parts.append(Part("space", floor if floor.area else outline, entry))
    for entry in layout.get("doors", []):
        thing = "exit" if entry.get("kind") == "exit" else "door"
        pages[entry["deck"]].parts.append(Part(thing, LineString(entry["line"]), entry))
    for entry in layout.get("craft", []):
        pages[entry["deck"]].parts.append(Part("craft", LineString(entry["line"]), entry))
    for entry in layout.get("stairs", []):
        for end, other, arrow in (("lower", "upper", "↑"), ("upper", "lower", "↓")):
            label = {"label": f"{arrow} {entry[other]['deck']}", "end": end}
            pages[entry[end]["deck"]].parts.append(
                Part("stair", LineString(entry[end]["line"]), entry | label)
            )
    for entry in layout.get("towers", []):
        for deck in entry["decks"]:
            pages[deck].parts.append(
                Part("tower", tower_footprint(entry), entry | {"label": f"↕ {entry['id']}"})
            )


def _area(entry: dict[str, Any]) -> Polygon:
    if "rect" in entry:
        return shapely.box(*entry["rect"])
    return Polygon(entry["polygon"]) if "polygon" in entry else shapely.from_wkt(entry["wkt"])
