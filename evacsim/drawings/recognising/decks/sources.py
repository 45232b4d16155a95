"""Each drawing with its scale, and without what is no part of a plan."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from evacsim.drawings.items import Drawing, Item
from evacsim.drawings.mapping import DrawnDeckSpec, MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.sharing import no_floor_in, share
from evacsim.drawings.recognising.decks.units import find_scale, is_in_degrees, note_odd_doors
from evacsim.drawings.recognising.decks.views.sorting import Sorting, plan_length, sort_sheet
from evacsim.drawings.recognising.decks.views.strays import core_bounds, without_strays
from evacsim.drawings.recognising.decks.views.strokes import Strokes
from evacsim.drawings.recognising.decks.views.survey import Survey
from evacsim.drawings.recognising.layers.roles import DECK_ROLE, has_floor


@dataclass(eq=False)
class Source:
    """A drawing on its way to decks. It has no `survey` if a mapping or the file says what is what."""

    drawing: Drawing
    items: list[Item]
    cores: list[np.ndarray]
    survey: Survey | None = None
    scale: float = 1.0
    sorting: Sorting = field(default_factory=lambda: Sorting([], []))

    @classmethod
    def of(cls, drawing: Drawing, texts: list[Item], decks: list[DrawnDeckSpec], notes: Notes) -> "Source":
        """`decks` are those that the mapping seeks in this drawing."""
        if any(deck.window for deck in decks) or any(item.role == DECK_ROLE for item in drawing.items):
            shares = share(drawing.items, decks, Notes())
            if not (cores := [core_bounds(items) for items in shares if has_floor(items)]):
                raise no_floor_in(drawing)
            return cls(drawing, drawing.items, cores)
        items = without_strays(drawing.items, notes)
        core = core_bounds(items)
        return cls(drawing, items, [core], None if drawing.is_gis else Survey.of(items, texts, core))

    @property
    def is_geographic(self) -> bool:
        return self.drawing.is_gis and all(map(is_in_degrees, self.cores))

    def length(self, scale: float) -> float:
        """Of its longest plan, in its own units."""
        if self.survey:
            return plan_length(self.survey, scale)
        return max(float(np.ptp(core, axis=0).max()) for core in self.cores)


def settle(sources: list[Source], mapping: MappingSpec, units: str | None, notes: Notes) -> None:
    """Gives each its scale and its plans. Pages of one file share a scale, as do decks of one length."""
    by_length = mapping.scale and mapping.scale.length and not mapping.scale.line
    groups: dict[object, list[Source]] = defaultdict(list)
    for source in sources:
        drawing = source.drawing
        if source.is_geographic and units:
            notes.add("assumed", f"{drawing.path.name} gives positions on the globe, so {units} is not used")
        if drawing.metres_per_unit or source.is_geographic:
            source.scale = drawing.metres_per_unit or 1.0
            if source.survey and drawing.pixels is None:
                note_odd_doors(drawing, source.survey.drawn, source.scale, notes)
        else:
            groups[(drawing.stated_units, drawing.paper_m, by_length or drawing.path)].append(source)
    for group in groups.values():
        _give_scale(group, mapping, units, notes)
    for source in sources:
        if source.survey:
            source.sorting = sort_sheet(source.survey, source.scale)
            source.items = source.sorting.items


def _give_scale(group: list[Source], mapping: MappingSpec, units: str | None, notes: Notes) -> None:
    strokes = {each: each.survey.drawn if each.survey else Strokes.of(each.items) for each in group}
    best = max(group, key=lambda source: len(strokes[source].swings))
    lengths: dict[float, float] = {}

    def length(scale: float) -> float:
        if scale not in lengths:
            lengths[scale] = max(source.length(scale) for source in group)
        return lengths[scale]

    scale = find_scale(best.drawing, strokes[best], length, mapping.scale, units, notes)
    for source in group:
        source.scale = scale
        if source is not best:
            note_odd_doors(source.drawing, strokes[source], scale, notes)
