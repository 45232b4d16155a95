"""The routes that people plan to take, and the trails that they have left."""

from functools import lru_cache
from itertools import accumulate, groupby

import numpy as np
import pygame
from pygame import Surface

from evacsim.ship.routing.routes import NO_GATE
from evacsim.simulation.movement.kernels.tables import NONE
from evacsim.simulation.observer import Frame
from evacsim.viz.viewer.decks.camera import Camera
from evacsim.viz.viewer.decks.crowd import DeckFinder
from evacsim.viz.viewer.replay.frame_store import KEY_EVERY
from evacsim.viz.viewer.replay.recording import Recording

# The pieces of a way, each with its deck.
Trace = list[tuple[int, np.ndarray]]
ROUTE_COLOUR = "#6a3d9a"
ARROWS_FROM_PX_PER_M = 10
KEPT_TRACES = 20_000


def draw_trace(surface: Surface, camera: Camera, trace: Trace, colour: str, width_px: int) -> None:
    for deck, points in trace:
        if camera.deck in (None, deck) and len(points) > 1:
            pygame.draw.lines(surface, colour, False, camera.to_screen(deck, points).tolist(), width_px)


def _draw_arrowhead(surface: Surface, start: complex, tip: complex, size_px: float) -> None:
    if abs(tip - start) > 2 * size_px:
        corners = (
            tip + (start - tip) / abs(tip - start) * size_px * turn for turn in (0, 1 + 0.4j, 1 - 0.4j)
        )
        pygame.draw.polygon(surface, ROUTE_COLOUR, [(corner.real, corner.imag) for corner in corners])


class Routes:
    """Traces and draws people's planned routes and their trails."""

    def __init__(self, recording: Recording, deck_of: DeckFinder) -> None:
        self._recording, self._deck_of, self._ship = recording, deck_of, recording.scenario.ship
        self._gate_points = np.concatenate([plan.gate_points for plan in self._ship.floorplans])
        self._leg = lru_cache(KEPT_TRACES)(self._trace_leg)
        self._starts: dict[tuple[int, float, float], Trace] = {}
        self._past = lru_cache(400)(self._trace_past)

    def planned(self, frame: Frame, person: int) -> Trace:
        """Up to the door of the place that they are making for."""
        gate = int(frame["gate"][person])
        if gate == NONE:
            return []
        following = self._following(int(frame["route"][person]))
        trace = self._walk(np.array([frame["x"][person], frame["y"][person]]), gate)
        while following[gate] != NO_GATE:
            trace, gate = trace + self._leg(gate, int(following[gate])), int(following[gate])
        return trace

    def loads(self, frame: Frame) -> dict[tuple[int, int], int]:
        """How many plan to walk from each gate to each next one."""
        count, legs, has_route = len(self._gate_points), [np.empty(0, int)], frame["gate"] != NONE
        for route in np.unique(frame["route"][has_route]).tolist():
            following, gates = self._following(route), frame["gate"][has_route & (frame["route"] == route)]
            while len(gates := gates[following[gates] != NO_GATE]):
                legs.append(gates.astype(int) * count + following[gates])
                gates = following[gates]
        codes, people = np.unique(np.concatenate(legs), return_counts=True)
        return {divmod(code, count): n for code, n in zip(codes.tolist(), people.tolist(), strict=True)}

    def draw_all(self, surface: Surface, camera: Camera, frame: Frame) -> None:
        """The more people, the wider the line."""
        legs = [(self._leg(*leg), people) for leg, people in self.loads(frame).items()]
        pieces = [
            (deck, points, people)
            for trace, people in [*self._approaches(frame), *legs]
            for deck, points in trace
            if camera.deck in (None, deck) and len(points) > 1
        ]
        if not pieces:
            return
        decks, lines, people = zip(*pieces, strict=True)
        sizes, ink = list(map(len, lines)), pygame.Color(ROUTE_COLOUR)
        pixels = camera.to_screen(np.repeat(decks, sizes), np.concatenate(lines)).tolist()
        widths_px = np.minimum(0.05 * np.sqrt(people), 0.6) * min(2 * camera.px_per_m, 14)
        for size, end, width_px in zip(sizes, accumulate(sizes), widths_px.round().tolist(), strict=True):
            pygame.draw.lines(surface, ink, False, pixels[end - size : end], max(1, int(width_px)))
            if camera.px_per_m > ARROWS_FROM_PX_PER_M:
                _draw_arrowhead(
                    surface, complex(*pixels[end - 2]), complex(*pixels[end - 1]), 8 + 1.5 * width_px
                )

    def _approaches(self, frame: Frame) -> list[tuple[Trace, int]]:
        """To each gate that is the first for anyone, from about where the farthest of them is."""
        persons = np.flatnonzero(frame["gate"] != NONE)
        gates, points = frame["gate"][persons], np.column_stack([frame["x"], frame["y"]])[persons]
        order = np.argsort(-np.linalg.norm(points - self._gate_points[gates], axis=1))
        used, first, people = np.unique(gates[order], return_index=True, return_counts=True)
        if len(self._starts) > KEPT_TRACES:
            self._starts.clear()
        traces = []
        for gate, point in zip(used.tolist(), points[order[first]], strict=True):
            if (key := (gate, point[0] // 2, point[1] // 2)) not in self._starts:
                self._starts[key] = self._walk(point, gate)
            traces.append(self._starts[key])
        return list(zip(traces, people.tolist(), strict=True))

    def trail(self, frame: Frame, person: int) -> Trace:
        now, version = int(np.ceil(frame["time_s"])), self._recording.version
        spans = ((start, min(start + KEY_EVERY, now)) for start in range(0, now, KEY_EVERY))
        return [piece for span in spans for piece in self._past(person, *span, version)]

    def _trace_past(self, person: int, first: int, last: int, version: int) -> Trace:
        tape = self._recording.tape

        def whereabouts(index: int) -> tuple[float, ...]:
            return tuple(tape[index][name][person] for name in ("surface", "x", "y"))

        if whereabouts(first) == whereabouts(last) or not tape[first]["is_aboard"][person]:
            return []
        rows = np.array([whereabouts(i) for i in range(first, last + 1) if tape[i]["is_aboard"][person]])
        return self._by_deck(rows[:, 0].astype(int), rows[:, 1:])

    def _following(self, route: int) -> np.ndarray:
        return self._recording.scenario.book.route(*list(self._recording.route_numbers)[route]).next_gate

    def _trace_leg(self, gate: int, following: int) -> Trace:
        gates = self._recording.scenario.terrain.gates
        # Across the threshold, to where the next floor's sight lines start.
        middle = np.array([gates["ax"][gate], gates["ay"][gate]])
        middle += np.array([gates["ux"][gate], gates["uy"][gate]]) * gates["length"][gate] / 2
        portal, entered = self._ship.portals[gates["portal"][gate]], gates["enters"][gate]
        return self._walk(portal.carried(2 * middle - self._gate_points[gate], to=entered), following)

    def _walk(self, start: np.ndarray, gate: int) -> Trace:
        surface = int(self._ship.graph.leaves[gate])
        plan, own = self._ship.floorplans[surface], gate - self._ship.graph.first[surface]
        points = plan.sightlines.way(
            start, plan.gate_points[own], *(table[own] for table in plan.ways_to_gates)
        )
        if plan.surface.stair:
            points = np.linspace(points[0], points[-1], 5) if len(points) == 2 else points
        return self._by_deck(np.full(len(points), surface), points)

    def _by_deck(self, surfaces: np.ndarray, points: np.ndarray) -> Trace:
        decks = self._deck_of(surfaces, points).tolist()
        runs = ((deck, list(rows)) for deck, rows in groupby(range(len(decks)), decks.__getitem__))
        return [(deck, points[rows[0] : rows[-1] + 2]) for deck, rows in runs]
