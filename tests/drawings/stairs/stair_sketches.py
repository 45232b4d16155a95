"""Stairs of the usual shapes in a hall of 16 x 12 m. Points are complex numbers."""

import cmath
import math

from sketches import Sketch

from evacsim.ship.route_checks import check_routes
from evacsim.ship.ship import Ship

RISE_M, GOING_M = 3.0, 0.28


class Halls:
    """Decks over each other, with an exit on the lowest. All is turned by `degrees` about the origin."""

    def __init__(self, decks=2, degrees=0):
        self.sketch, self.decks, self._turn = Sketch(), decks, cmath.rect(1, math.radians(degrees))
        self.draw("WALLS", [[0, 16, 16 + 12j, 12j, 0]]).draw("EXITS", [[1j, 3j]], [1])

    def draw(self, layer, lines, decks=None, shift=0):
        for deck in decks or range(1, self.decks + 1):
            for line in lines:
                points = [(point + shift) * self._turn for point in line]
                self.sketch.lines(f"D{deck}-{layer}", *((point.real, point.imag) for point in points))
        return self

    def write(self, text, at, deck=1):
        self.sketch.text(text, (at * self._turn).real, (at * self._turn).imag, f"D{deck}-TEXT")
        return self

    def middle(self, line):
        return complex(*line.centroid.coords[0]) / self._turn

    def load(self, folder):
        decks = [{"id": f"d{n + 1}", "z": RISE_M * n} for n in range(self.decks)]
        return self.sketch.load(folder, {"units": "m", "decks": decks})


def flight(start, way, goings, width_m=1.2):
    """From the middle of its first tread along the unit vector `way`: the treads, then the strings."""
    half = way * 0.5j * width_m
    treads = [[start + way * GOING_M * n + side for side in (-half, half)] for n in range(goings + 1)]
    return treads + [[treads[0][side], treads[-1][side]] for side in (0, 1)]


def fan(centre, first_deg, step_deg, goings, inner_m=0.1, outer_m=1.1):
    angles = [math.radians(first_deg + step_deg * n) for n in range(goings + 1)]
    treads = [[centre + cmath.rect(radius, angle) for radius in (inner_m, outer_m)] for angle in angles]
    return [*treads, [tread[1] for tread in treads]]


def faults(layout):
    findings = check_routes(Ship(layout))
    return findings.errors + findings.warnings
