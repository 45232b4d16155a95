"""Decide whether an opening with floor on one side only is a way out."""

from dataclasses import dataclass

import shapely

from evacsim.drawings.geometry import cross_line, tree_of
from evacsim.drawings.items import GAP, LEAF, LINE, SLIDING, SWING, WINDOW, Item
from evacsim.drawings.recognising.layers.measures import OPENING_M
from evacsim.drawings.recognising.rooms.finding import Ground
from evacsim.drawings.vocabulary import has_word, roles_of

_AT_VOID_M = 0.45
_HOW_DRAWN = {
    SWING: "a door with a swing",
    SLIDING: "a sliding door",
    GAP: "a gap of a door's width, where no doors are drawn,",
}


@dataclass
class ExitRules:
    """What one deck's drawing shows of its outside, and of the way that its doors are drawn."""

    ground: Ground
    openings: list[Item]
    widest_gap_m: float
    outer_doors: str | None  # as the mapping says
    has_other_way_out: bool

    def __post_init__(self) -> None:
        self._symbols = {item.symbol for item in self.openings if not item.reason}
        self._voids = tree_of(self.ground.voids)

    def is_at_a_void(self, line: shapely.LineString) -> bool:
        return bool(len(self._voids.query(cross_line(line, _AT_VOID_M), "intersects")))

    def objection(self, item: Item, way_out: shapely.LineString) -> str:
        """Why it is no exit, if it is none. `way_out` runs from the floor through the wall that it is in."""
        what = "gaps" if item.symbol == GAP else "doors"
        if self.ground.outline.buffer(0.01).covers(way_out):
            return f"{what} inside the outline that lead to no floor"
        if shapely.intersects(self.ground.unclosed, way_out).any():
            return f"{what} into ground that walls nearly surround, which may be a lost room"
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
        if item.symbol == LINE and SWING in self._symbols and not is_named_door(item):
            return "openings in the outer wall that have no leaf, and may be windows"
        return ""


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
