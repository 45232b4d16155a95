"""Small drawings made in a test, and their imports."""

import json
from itertools import pairwise

import ezdxf

import evacsim
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.formats import read_drawings
from evacsim.ship.reading.reader import read_layout


class Sketch:
    """Takes metres, and draws in units of which `scale` make a metre."""

    def __init__(self, scale=1, header=6, version="R2010"):
        self.document, self.scale = ezdxf.new(version, units=header), scale
        self.model = self.document.modelspace()

    def at(self, point):
        return point[0] * self.scale, point[1] * self.scale

    def lines(self, layer, *points):
        for start, end in pairwise(points):
            self.model.add_line(self.at(start), self.at(end), dxfattribs={"layer": layer})
        return self

    def box(self, layer, x0, y0, x1, y1):
        points = map(self.at, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
        self.model.add_lwpolyline(points, close=True, dxfattribs={"layer": layer})
        return self

    def text(self, text, x, y, layer="TEXT"):
        self.model.add_mtext(text, dxfattribs={"layer": layer, "insert": self.at((x, y))})
        return self

    def save(self, folder, name="plan.dxf", **options):
        self.document.saveas(folder / name, **options)
        return folder / name

    def load(self, folder, mapping=None, **options):
        return load(self.save(folder), folder, mapping, **options)


def two_rooms(**options):
    """24 and 16 m2, with a door of 0.9 m between them and an exit of 1.2 m."""
    sketch = Sketch(**options).box("WALLS", 0, 0, 10, 4).lines("WALLS", (6, 0), (6, 4))
    return sketch.lines("DOORS", (6, 1), (6, 1.9)).lines("EXITS", (10, 1), (10, 2.2))


def load(drawing, folder, mapping=None, **options):
    if mapping is not None:
        (folder / "map.json").write_text(json.dumps({"format": 1} | mapping))
        options["mapping"] = folder / "map.json"
    report = evacsim.import_drawing(drawing, out=folder / "ship.yaml", **{"draw": False} | options)
    return read_layout(report.layout), report


def read(path, notes=None):
    """The first page, before anything in it is recognised."""
    return read_drawings(path, MappingSpec(format=1), notes or Notes())[0]


def areas(layout):
    return sorted(space.polygon.area for space in layout.spaces)


def widths(layout, kind="door"):
    return sorted(door.line.length for door in layout.doors if door.kind == kind)


def says(lines, *words):
    return any(all(word in line for word in words) for line in lines)
