"""General arrangements of an invented ship, with three decks of different lengths."""

from itertools import pairwise

import numpy as np
from sketches import Sketch

HULL = [(0, -6), (50, -6), (60, 0), (50, 6), (0, 6), (0, -6)]
# Each deck's outline, and the x of its bulkheads.
DECKS = [
    (HULL, (8, 18, 34, 44)),
    ([(6, -6), (48, -6), (48, 6), (6, 6), (6, -6)], (18, 27, 38)),
    ([(16, -4), (37, -4), (37, 4), (16, 4), (16, -4)], (30,)),
]
EXTENTS = [(0, -6, 60, 6), (6, -6, 48, 6), (16, -4, 37, 4)]


class Arrangement(Sketch):
    """With `one_layer`, no layer's name tells anything."""

    def __init__(self, *, one_layer=False, **options):
        super().__init__(**options)
        self.one_layer = one_layer

    def on(self, layer):
        return {"layer": "K1" if self.one_layer else layer}

    def path(self, layer, points, at=(0, 0), z=0):
        for ends in pairwise(np.add(points, at)):
            self.model.add_line(*((*self.at(end), z * self.scale) for end in ends), dxfattribs=self.on(layer))
        return self

    def rectangle(self, layer, x0, y0, x1, y1):
        return self.path(layer, [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])

    def write(self, text, x, y, size=0.4, layer="TEXT"):
        place = {"insert": self.at((x, y)), "height": size * self.scale}
        self.model.add_text(text, dxfattribs=self.on(layer) | place)
        return self

    def door(self, x, y, z=0):
        """In a wall along y."""
        self.model.add_arc(
            (*self.at((x, y)), z * self.scale), 0.9 * self.scale, 0, 90, dxfattribs=self.on("DOORS")
        )
        return self.path("DOORS", [(x, y), (x + 0.9, y)], z=z)

    def deck(self, level, at=(0, 0), z=0, *, stairs=True, prefix=""):
        outline, bulkheads = DECKS[level]
        half = outline[-2][1]
        self.path(f"{prefix}WALLS", outline, at, z)
        for x in bulkheads:
            self.path(f"{prefix}WALLS", [(x, -half), (x, -2)], at, z)
            self.path(f"{prefix}WALLS", [(x, -1.1), (x, half)], at, z).door(x + at[0], at[1] - 2, z)
        for x in np.arange(20, 24.1, 0.25) if stairs else ():
            self.path(f"{prefix}STAIRS", [(x, 1), (x, 2.2)], at, z)
        return self if level else self.path(f"{prefix}EXITS", [(0, 1), (0, 2.2)], at, z)

    def profile(self, y):
        self.path("WALLS", [(2, 0), (54, 0), (60, 5), (0, 5), (2, 0)], (0, y))
        return self.rectangle("WALLS", 6, y + 5, 48, y + 8).rectangle("WALLS", 16, y + 8, 37, y + 11)

    def frame_scale(self, y, layer="WALLS"):
        for x in range(-1, 63):
            self.path(layer, [(x, y - 0.15), (x, y + 0.15)])
        return self.path(layer, [(-2, y), (63, y)])

    def table(self, x, y, rows, width=14):
        self.rectangle("WALLS", x, y, x + width, y + 1.5 * len(rows))
        for number, text in enumerate(rows):
            self.write(text, x + 0.5, y + 1.5 * number + 0.5, 0.5)
            if number:
                self.path("WALLS", [(x, y + 1.5 * number), (x + width, y + 1.5 * number)])
        return self

    def frame(self, x0, y0, x1, y1):
        self.rectangle("WALLS", x0 - 1, y0 - 1, x1 + 1, y1 + 1).rectangle("WALLS", x0, y0, x1, y1)
        return self.table(x1 - 14, y0, ["Scale 1:100", "Drawn: AB", "Date: May", "General arrangement"])


def extents(layout):
    """Of the spaces on each deck, from the lowest."""
    boxes = [
        np.array([space.polygon.bounds for space in layout.spaces if space.deck.id == deck.id])
        for deck in sorted(layout.decks.values(), key=lambda deck: deck.z)
    ]
    return np.array([(*own[:, :2].min(axis=0), *own[:, 2:].max(axis=0)) for own in boxes])
