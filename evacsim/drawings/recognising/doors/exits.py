"""Decide whether an opening with floor on one side only is a way out."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from evacsim.drawings.geometry import cross_line, is_straight, tree_of
from evacsim.drawings.items import GAP, LEAF, LINE, SLIDING, SWING, WINDOW, Item, texts_of, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.recognising.doors.open_edges import wall_tree
from evacsim.drawings.recognising.layers.measures import OPENING_M
from evacsim.drawings.recognising.rooms.finding import Ground, wall_lines
from evacsim.drawings.vocabulary import has_word, roles_of

# Both engineering judgement.
_AT_VOID_M = 0.45
_SIGN_REACH_M = 1.2
_HOW_DRAWN = {
    SWING: "a door with a swing",
    SLIDING: "a sliding door",
    GAP: "a gap of a door's width, where no doors are drawn,",
}


@dataclass
class ExitRules:
    """Tells which doors are exits, from what a deck's drawing shows of its outside and of its doors."""

    ground: Ground
    items: list[Item]
    openings: list[Item]
    mapping: MappingSpec
    has_other_way_out: bool

    def __post_init__(self) -> None:
        self._symbols = {item.symbol for item in self.openings if not item.reason}
        self._voids = tree_of(self.ground.voids)
        self.widest_gap_m, self.outer_doors = self.mapping.opening_m, self.mapping.outer_doors
        texts = [
            item for item in texts_of(self.items, "labels", "walls", "rooms") if _is_exit_sign(item.text)
        ]
        self._signs = tree_of(item.geometry for item in texts)

    @cached_property
    def _walls(self) -> shapely.STRtree:
        shut = [item.geometry for item in with_role(self.items, "doors") if is_straight(item.geometry)]
        return wall_tree(wall_lines(with_role(self.items, "walls")) + shut)

    def _lines_across(self, line: shapely.LineString) -> int:
        """How many lines shut an opening."""
        probe = cross_line(line, self.mapping.wall_m + 0.05)
        walls = self._walls.geometries[self._walls.query(probe, "intersects")]
        return len(
            np.unique(shapely.line_locate_point(probe, shapely.centroid(probe.intersection(walls))).round(2))
        )

    def has_sign(self, line: shapely.LineString) -> bool:
        return bool(len(self._signs.query(line, "dwithin", _SIGN_REACH_M)))

    def as_exit(self, item: Item) -> Item:
        is_signed = self.has_sign(item.geometry) and not item.reason
        reason = "an opening in the outer wall with a sign for an exit" if is_signed else reason_for(item)
        return replace(item, role="exits", reason=reason)

    def unanswered_signs(self, fittings: list[Item]) -> list[shapely.Point]:
        """Those at the outline. Further in, a sign only shows the way."""
        lines, edge = [item.geometry for item in fittings], self.ground.outline.boundary
        signs = [sign for sign in self._signs.geometries if sign.dwithin(edge, _SIGN_REACH_M)]
        return [sign for sign in signs if not shapely.dwithin(lines, sign, 2 * _SIGN_REACH_M).any()]

    def doubt(self, item: Item) -> str:
        """About a door that is taken for an exit."""
        if self.outer_doors or self.has_sign(item.geometry):
            return ""
        if item.symbol == SLIDING and not is_named_door(item):
            return "sliding panels in the outer wall, taken as exits; remove any that are windows"
        if self._is_on_a_shut_wall(item):
            return "exits drawn on an unbroken wall, unlike the other doors; remove any that are fittings"
        return ""

    def _is_on_a_shut_wall(self, item: Item) -> bool:
        """While the other doors stand in gaps. It may then be a cupboard, a shower or a casement."""
        if is_named_door(item) or not self._lines_across(item.geometry):
            return False
        others = [each for each in self.openings if each.symbol == item.symbol and each is not item]
        in_gaps = [not self._lines_across(each.geometry) for each in others[:50]]
        return bool(others) and 2 * sum(in_gaps) >= len(in_gaps)

    def is_at_a_void(self, line: shapely.LineString) -> bool:
        return bool(len(self._voids.query(cross_line(line, _AT_VOID_M), "intersects")))

    def objection(self, item: Item, way_out: shapely.LineString) -> str:
        """Why it is no exit, if it is none. `way_out` runs from the floor through the wall that it is in."""
        what = "gaps" if item.symbol == GAP else "doors"
        if self.ground.outline.buffer(0.01).covers(way_out):
            return f"{what} inside the outline that lead to no floor"
        if shapely.intersects(self.ground.unclosed, way_out).any():
            return f"{what} into ground that walls nearly surround, which may be a lost room"
        if self.has_sign(item.geometry) and self.outer_doors != "wall":
            return ""
        if item.symbol == GAP and self.outer_doors != "exit":
            if self._symbols - {GAP, WINDOW}:
                return "gaps in the outer wall in which no door is drawn"
            if item.geometry.length > self.widest_gap_m + 0.01:
                return "gaps in the outer wall that are wider than `opening_m`"
        if self.outer_doors == "wall" or (self.has_other_way_out and not self.outer_doors):
            return f"{what} in the outer wall that are not marked as exits"
        if self.outer_doors:
            return ""
        if item.is_guessed and item.symbol in (LINE, LEAF) and item.geometry.length > OPENING_M[1]:
            return f"outer doors over {OPENING_M[1]:g} m wide, which may be for vehicles or cargo"
        if item.symbol == SWING and not is_named_door(item) and self._lines_across(item.geometry) >= 3:
            return "swings at three or more lines in the outer wall, which may be windows"
        if item.symbol == LINE and SWING in self._symbols and not is_named_door(item):
            return "openings in the outer wall that have no leaf, and may be windows"
        return ""


def _is_exit_sign(text: str) -> bool:
    return "exits" in roles_of(text) and len(text.split()) <= 3 and not has_word(text, "no|not|to|kein")


def is_named_door(item: Item) -> bool:
    """Rather than on a layer for openings of any kind."""
    names = (item.layer, item.block)
    says_door = any(
        {"doors", "exits"} & set(roles_of(name)) and "windows" not in roles_of(name) for name in names
    )
    return not item.is_guessed or (says_door and not has_word(item.layer, "openings?"))


def reason_for(item: Item) -> str:
    if item.reason:
        return item.reason
    if item.role == "exits":
        return f"it is drawn as an exit, on layer '{item.layer}'"
    drawn_as = _HOW_DRAWN.get(item.symbol, f"a door on layer '{item.layer}'")
    return f"{drawn_as} in the outer wall"
