"""One invented block of cabins, drawn with the habits of different offices."""

import itertools
import math
import random

import shapely
from ezdxf.math import Matrix44, Vec3
from shapely import LineString, box
from sketches import Sketch

ENGLISH = {"walls": "WALLS", "doors": "DOORS", "windows": "WINDOWS", "beds": "FURNITURE", "dims": "DIMS"}
NUMBERED = {"walls": "K-100", "doors": "K-200", "windows": "K-300", "beds": "K-400", "dims": "K-500"}
ONE_LAYER = dict.fromkeys(ENGLISH, "0")
MIXED = ENGLISH | {"doors": "A-OPENING", "windows": "A-OPENING"}
RUSSIAN = {"walls": "Переборки", "doors": "Двери", "windows": "Окна", "beds": "Мебель", "dims": "Размеры"}

# Four cabins on each side of a corridor, and a lounge across its end. The exit is at the other end.
CABINS = [box(x, y, x + 3, y + 4) for x in range(0, 12, 3) for y in (-5, 1)]
ROOMS = [*CABINS, box(0, -1, 12, 1), box(12, -5, 18, 5)]
# Each is a hinge, the other jamb, and the side that the leaf opens to.
DOORS = [((x + 0.5, y), (x + 1.3, y), y) for x in range(0, 12, 3) for y in (-1, 1)]
DOORS += [((12, -0.5), (12, 0.5), -1), ((0, -0.45), (0, 0.45), 1)]
WINDOWS = [((x + 1, y), (x + 2.2, y)) for x in range(0, 18, 3) for y in (-5, 5)]
BEDS = [box(x + 1.9, y - 1, x + 2.8, y + 1) for x in range(0, 12, 3) for y in (-3.8, 3.8)]


def floor_m2(thickness):
    """Without the thresholds of doors and the sills of windows."""
    return sum(room.buffer(-thickness / 2, join_style="mitre").area for room in ROOMS)


def draw(walls="single", doors="swing", layers=ENGLISH, degrees=0, thickness=0.15, extras=()):
    sketch, half = Sketch(1000, 4), 0 if walls == "single" else thickness / 2
    gaps = [LineString(door[:2]) for door in DOORS]
    gaps += [LineString(window) for window in WINDOWS if "windows" in extras]
    cuts = shapely.union_all(shapely.buffer(gaps, half + 0.01, cap_style="flat"))
    middles = shapely.union_all([room.exterior for room in ROOMS])
    shapes = middles if walls == "single" else middles.buffer(half, join_style="mitre", cap_style="square")
    for shape in shapely.get_parts(shapes.difference(cuts)):
        _draw_wall(sketch, shape.simplify(1e-6), walls, layers["walls"])
    for number, (hinge, jamb, side) in enumerate(DOORS):
        _draw_door(sketch, hinge, jamb, side, doors, layers["doors"], number)
    for (x0, y), (x1, _) in WINDOWS if "windows" in extras else ():
        for offset in (-1, 0, 1):
            at = y + offset * max(half, 0.04)
            sketch.lines(layers["windows"], (x0, at), (x1, at))
    for bed in BEDS if "beds" in extras else ():
        sketch.box(layers["beds"], *bed.bounds)
    if "dimensions" in extras:
        _draw_dimensions(sketch, layers["dims"])
    rng = random.Random(1)
    for line in sketch.model.query("LINE") if "slips" in extras else ():
        for end in ("start", "end"):  # By up to 3 mm, as when nothing snaps.
            line.dxf.set(end, line.dxf.get(end) + Vec3(rng.uniform(-3, 3), rng.uniform(-3, 3)))
    for entity in sketch.model:
        entity.transform(Matrix44.z_rotate(math.radians(degrees)))
    return sketch


def _draw_wall(sketch, shape, style, layer):
    if style == "single":
        sketch.lines(layer, *shape.coords)
        return
    if style == "filled":
        hatch = sketch.model.add_hatch(dxfattribs={"layer": layer})
        for ring in shapely.get_rings(shape):
            hatch.paths.add_polyline_path([sketch.at(point) for point in ring.coords])
        return
    for ring in shapely.get_rings(shape):
        sketch.lines(layer, *ring.coords)
    for step in range(-40, 160) if style == "hatched" else ():
        strokes = shape.intersection(LineString([(step * 0.23 - 6, -6), (step * 0.23 + 6, 6)]))
        for stroke in shapely.get_parts(strokes):
            if stroke.length:
                sketch.lines(layer, *stroke.coords)


def _draw_door(sketch, hinge, jamb, side, style, layer, number):
    width = math.dist(hinge, jamb)
    shut = math.degrees(math.atan2(jamb[1] - hinge[1], jamb[0] - hinge[0]))
    opened = shut + 90 * side
    tip = (
        hinge[0] + width * math.cos(math.radians(opened)),
        hinge[1] + width * math.sin(math.radians(opened)),
    )
    if style == "line":
        sketch.lines(layer, hinge, jamb)
    elif style != "gap":
        target = sketch.document.blocks.new(f"B{number}") if style == "block" else sketch.model
        on = {"layer": "0" if style == "block" else layer}
        target.add_line(sketch.at(hinge), sketch.at(tip), dxfattribs=on)
        target.add_arc(sketch.at(hinge), width * sketch.scale, *sorted((shut, opened)), dxfattribs=on)
        if style == "block":
            sketch.model.add_blockref(target.name, (0, 0), dxfattribs={"layer": layer})


def _draw_dimensions(sketch, layer):
    """Exploded, as a PDF has them: two chains along the lower side, and a centre line."""
    for y, marks in ((-6.5, (0, 3, 6, 9, 12, 18)), (-8, (0, 18))):
        sketch.lines(layer, (-0.2, y), (18.2, y))
        for start, end in itertools.pairwise(marks):
            sketch.text(str(1000 * (end - start)), (start + end) / 2, y + 0.3, layer)
        for x in marks:
            sketch.lines(layer, (x, -5.3), (x, y - 0.2)).lines(layer, (x - 0.1, y - 0.1), (x + 0.1, y + 0.1))
    sketch.lines(layer, (-3, 0), (21, 0))
