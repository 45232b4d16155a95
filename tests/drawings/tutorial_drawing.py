"""Draws the tutorial's invented vessel. Run this file to write coaster.dxf and coaster.pdf again.

It is drawn as an office might: in millimetres, with two decks on one sheet, loose wall lines and blocks.
"""

from pathlib import Path

import ezdxf
import numpy as np
from ezdxf import disassemble
from matplotlib import rc_context
from matplotlib.figure import Figure

PATH = Path(__file__).parents[2] / "layouts" / "drawings" / "coaster.dxf"
UPPER_DECK_Y = 15_000
LAYERS = {
    "BULKHEADS": 7,
    "DOORS": 5,
    "TEXT": 7,
    "FURNITURE": 8,
    "STAIRS": 2,
    "TRUNKS": 2,
    "LSA": 30,
    "HULL": 9,
    "PIPING": 1,
}


def draw():
    document = ezdxf.new("R12")  # The shortest of the DXF versions. It cannot state its unit.
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    document.layers.get("PIPING").off()
    door = document.blocks.new("DOOR")  # 800 wide along x, hinged at the origin and opening towards +y.
    door.add_line((0, 0), (0, 800))
    door.add_arc((0, 0), 800, 0, 90)
    double = document.blocks.new("DOUBLE_DOOR")
    double.add_blockref("DOOR", (-800, 0))
    double.add_blockref("DOOR", (800, 0), dxfattribs={"xscale": -1})
    _main_deck(Pen(document.modelspace(), 0))
    _upper_deck(Pen(document.modelspace(), UPPER_DECK_Y))
    return document


def print_main_deck(path):
    """On A4 at 1:200, with no layers and no stairs. The galley's door is forgotten."""
    figure = Figure(figsize=(297 / 25.4, 210 / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-10_000, 49_400), ylim=(-21_000, 21_000))
    axes.set_axis_off()
    for entity in draw().modelspace().query('*[layer ? "BULKHEADS|DOORS|TEXT"]'):
        is_door = entity.dxf.layer == "DOORS"
        if entity.dxftype() == "TEXT":
            if entity.dxf.insert.y < UPPER_DECK_Y / 2:
                axes.text(*entity.dxf.insert.vec2, entity.dxf.text, fontsize=5, weight="medium")
            continue
        for piece in disassemble.to_primitives(disassemble.recursive_decompose([entity]), 5):
            points = np.array([point.vec2 for point in piece.vertices()])
            is_left_out = is_door and (18_500 < points[0, 0] < 21_000 or points[0, 0] > 31_000)
            if points[0, 1] < UPPER_DECK_Y / 2 and not is_left_out:
                axes.plot(*points.T, color="blue" if is_door else "black", linewidth=0.3 if is_door else 0.7)
    axes.text(0, -8000, "MAIN DECK   Scale 1:200", fontsize=10, weight="medium")
    with rc_context({"pdf.use14corefonts": True}):
        figure.savefig(path, metadata={"CreationDate": None, "Creator": None, "Producer": None})


class Pen:
    def __init__(self, model, centreline):
        self.model, self.y = model, centreline

    def line(self, x0, y0, x1, y1, layer="BULKHEADS"):
        self.model.add_line((x0, self.y + y0), (x1, self.y + y1), dxfattribs={"layer": layer})

    def box(self, x0, y0, x1, y1, layer):
        points = [(x0, self.y + y0), (x1, self.y + y0), (x1, self.y + y1), (x0, self.y + y1)]
        self.model.add_polyline2d(points, close=True, dxfattribs={"layer": layer})

    def text(self, text, x, y, layer="TEXT"):
        self.model.add_text(text, height=250, dxfattribs={"layer": layer, "insert": (x, self.y + y)})

    def door(self, x, y, block="DOOR", **placing):
        self.model.add_blockref(block, (x, self.y + y), dxfattribs={"layer": "DOORS", **placing})


def _main_deck(pen):
    hull = [(0, -4500, 0), (32_000, -4500, 0.2), (40_000, 0, 0.2), (32_000, 4500, 0), (0, 4500, 0)]
    pen.model.add_polyline2d(hull, format="xyb", close=True, dxfattribs={"layer": "HULL"})
    pen.line(1000, -4500, 1000, 4500)
    for side in (1, -1):
        pen.line(1000, side * 4500, 32_000, side * 4500)
        pen.line(1000, side * 600, 16_000, side * 600)
        for number in range(5):
            aft = 1000 + 3000 * number
            pen.door(aft + 400, side * 600, yscale=side)
            name = f"Cabin {101 + 2 * number + (side < 0)}" if number else f"Crew cabin {1 + (side < 0)}"
            pen.text(name, aft + 400, side * 2800)
            # One partition stops 20 mm short, and one runs 60 mm too far.
            slip = {(2, 1): 20, (3, -1): -60}.get((number, side), 0)
            pen.line(aft + 3000, side * (600 + slip), aft + 3000, side * 4500)
    pen.text("Corridor", 7000, -100)
    pen.line(16_000, -600, 16_000, 600, "DOORS")
    pen.text("Lobby", 18_000, 1000)
    pen.box(18_500, 3300, 22_500, 4500, "STAIRS")
    pen.text("UP", 18_600, 3800, "STAIRS")
    pen.box(18_500, -4500, 24_000, -1500, "TRUNKS")
    pen.door(19_200, -1500)
    pen.line(24_000, -4500, 24_000, 4500)
    pen.door(24_000, 2000, "DOUBLE_DOOR", rotation=90)
    pen.text("Lounge", 25_000, 300)
    pen.text("48 seats", 25_000, -300)
    for x in (26_000, 28_500):
        for y in (-3000, 3000):
            pen.model.add_circle((x, y), 500, dxfattribs={"layer": "FURNITURE"})
    pen.line(32_000, -4500, 32_000, 4500)
    pen.model.add_arc((32_000, 0), 3000, -90, 90, dxfattribs={"layer": "BULKHEADS"})
    pen.door(32_000, -400, rotation=90)
    pen.text("Galley", 32_800, 1000)
    pen.line(1000, 200, 32_000, 200, "PIPING")


def _upper_deck(pen):
    pen.box(8000, -4500, 24_000, 4500, "BULKHEADS")
    pen.line(16_000, -4500, 16_000, 4500)
    pen.door(16_000, 0, "DOUBLE_DOOR", rotation=90)
    pen.text("Muster station", 10_500, 0)
    pen.text("Upper lobby", 18_000, 1000)
    pen.box(18_500, 3300, 22_500, 4500, "STAIRS")
    pen.box(18_500, -4500, 24_000, -1500, "TRUNKS")
    pen.door(19_200, -1500)
    for start, end in (((24_000, -1000), (28_000, -1000)), ((28_000, -1000), (28_000, 4500))):
        pen.line(*start, *end)
    pen.line(28_000, 4500, 24_000, 4500)
    pen.door(24_000, 1400, rotation=90)
    pen.text("Wheelhouse", 25_000, 3000)
    for side, name in ((1, "Raft port"), (-1, "Raft starboard")):
        pen.line(11_000, side * 4500, 12_200, side * 4500, "LSA")
        pen.text(name, 10_500, side * 5200, "LSA")


if __name__ == "__main__":
    draw().saveas(PATH)
    print_main_deck(PATH.with_suffix(".pdf"))
