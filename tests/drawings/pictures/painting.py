"""Small pictures of plans, drawn in metres, with the sizes that their import must give."""

import json

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage
from shapely import LineString, Polygon, box

import evacsim
from evacsim.ship.reading.reader import read_layout

OUTLINE = Polygon([(0, 0), (16, 0), (16, 6), (13, 9), (0, 9)])
PARTITIONS = [
    [(0, 3.5), (16, 3.5)],
    [(0, 5.5), (16, 5.5)],
    [(5, 0), (5, 3.5)],
    [(11, 0), (11, 3.5)],
    [(8, 5.5), (8, 9)],
]
# Each as its hinge, its latch, and the side that it swings to.
DOORS = [
    ((1, 3.5), (1.9, 3.5), (0, -1)),
    ((8, 3.5), (7.1, 3.5), (0, -1)),
    ((12, 3.5), (12.9, 3.5), (0, -1)),
    ((3, 5.5), (3.9, 5.5), (0, 1)),
    ((10.9, 5.5), (10, 5.5), (0, 1)),
]
EXITS = [((0, 3.9), (0, 5.1), (-1, 0)), ((16, 4), (16, 5), (1, 0))]
ROOMS, DOOR_M, EXITS_M = 6, 0.9, [1.0, 1.2]


class Page:
    """`smooth` times finer than it is saved, which blurs the edges as a printer does."""

    def __init__(self, step_m=0.025, size_m=(20, 13), margin_m=2, smooth=1, paper="white"):
        self.step_m, self.margin_m, self.smooth = step_m, margin_m, smooth
        self.fine = Image.new("RGB", [round(side / step_m) * smooth for side in size_m], paper)

    def fill(self, shape, colour="black"):
        """Each pixel whose middle is in the shape."""
        for part in shapely.get_parts(shape):
            step = self.step_m / self.smooth
            x0, y0, x1, y1 = (int((bound + self.margin_m) // step) for bound in part.bounds)
            rows, columns = (np.mgrid[y0 : y1 + 1, x0 : x1 + 1] + 0.5001) * step - self.margin_m
            self.fine.paste(colour, (x0, y0), Image.fromarray(shapely.contains_xy(part, columns, rows)))
        return self

    def stroke(self, line, colour="black", pixels=1.2):
        return self.fill(line.buffer(pixels * self.step_m / 2), colour)

    def text(self, words, x, y, height_m=0.4):
        per_m = self.smooth / self.step_m
        at = (x + self.margin_m) * per_m, (y + self.margin_m) * per_m
        ImageDraw.Draw(self.fine).text(at, words, "black", ImageFont.load_default(height_m * per_m))
        return self

    def swings(self, doors=DOORS + EXITS, wall_m=0.2, arcs=True, open_deg=90):
        for hinge, latch, side in doors:
            shut, side = np.subtract(latch, hinge), np.array(side)
            hinge, turn = hinge + side * wall_m / 2, np.radians(np.linspace(0, open_deg, 20))[:, None]
            arc = hinge + np.cos(turn) * shut + np.sin(turn) * side * np.hypot(*shut)
            self.stroke(LineString([*(arc if arcs else arc[-1:]), hinge]))
        return self

    @property
    def image(self):
        return self.fine.reduce(self.smooth)


def walls(wall_m=0.2, openings=DOORS + EXITS):
    lines = shapely.union_all([OUTLINE.exterior, *map(LineString, PARTITIONS)])
    gaps = [LineString(opening[:2]).buffer(wall_m, cap_style="flat") for opening in openings]
    return lines.buffer(wall_m / 2, join_style="mitre").difference(shapely.union_all(gaps))


def floor_m2(wall_m=0.2):
    return OUTLINE.difference(walls(wall_m)).area


def house(wall_m=0.2, **options):
    return Page(**options).fill(walls(wall_m))


def hall(*gaps, **options):
    """10 by 6 m inside its walls."""
    shell = box(-0.2, -0.2, 10.2, 6.2).difference(box(0, 0, 10, 6))
    return Page(**{"size_m": (14, 10), "step_m": 0.05} | options).fill(
        shell.difference(shapely.union_all(gaps))
    )


def load(image, folder, mapping=None, name="plan.png", saving=None, **options):
    if isinstance(image, Page):
        options, image = {"scale": image.step_m} | options, image.image
    image.save(folder / name, **saving or {})
    return load_files(folder / name, folder, mapping, **options)


def load_files(paths, folder, mapping=None, **options):
    if mapping is not None:
        (folder / "map.json").write_text(json.dumps({"format": 1} | mapping))
        options["mapping"] = folder / "map.json"
    report = evacsim.import_drawing(paths, out=folder / "ship.yaml", draw=False, force=True, **options)
    return read_layout(report.layout), report


def area(layout):
    return sum(space.polygon.area for space in layout.spaces)


def scanned(image, skew_deg=0.8, seed=1):
    """Askew, blurred, yellowed, unevenly lit, grainy and speckled."""
    random = np.random.default_rng(seed)
    grey = np.asarray(image.convert("L").rotate(skew_deg, Image.Resampling.BICUBIC, fillcolor=255)) / 255
    grey[random.random(grey.shape) < 0.0005] = 0
    grey = (0.2 + 0.8 * ndimage.gaussian_filter(grey, 0.6)) * np.linspace(1, 0.6, grey.shape[1])
    pixels = grey[..., None] * (235, 220, 180) + random.normal(0, 5, (*grey.shape, 1))
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))
