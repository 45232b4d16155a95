"""What patches of colour stand for: exits, craft and the ends of stairs."""

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import lines_in, segments, tree_of
from evacsim.drawings.items import Item
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.floor.necks import lengths_and_ways
from evacsim.drawings.reading.pictures.outlines.straightening import straighten, tolerance_m
from evacsim.ship.dimensions import NARROWEST_GAP_M


class Edges:
    """The straight edges of the rooms, to be looked up by the patch that they touch."""

    def __init__(self, rooms: list[Polygon], step_m: float) -> None:
        own = [segments(lines_in(room.simplify(1e-3).boundary)) for room in rooms]
        self.areas = shapely.area(rooms)
        self._lines = np.concatenate(own)
        self._room = np.repeat(np.arange(len(rooms)), [len(lines) for lines in own])
        self._tree, self._step_m = tree_of(shapely.linestrings(self._lines)), step_m
        self._reach_m = tolerance_m(step_m) + 0.1 * step_m

    def touching(self, patch: Polygon) -> list[tuple[LineString, int]]:
        """Each stretch that is wide enough to pass, with the number of its room. The longest comes first."""
        found, halo = [], patch.buffer(self._reach_m, quad_segs=2)
        for hit in self._tree.query(halo, "intersects"):
            (length,), (way,) = lengths_and_ways(self._lines[[hit]])
            start = self._lines[hit, 0]
            for piece in lines_in(halo.intersection(self._tree.geometries[hit])):
                low, high = np.sort((shapely.get_coordinates(piece)[[0, -1]] - start) @ way)
                # The halo is longer than the patch, by a little less than its reach at a traced corner.
                beyond = self._reach_m - self._step_m / 2
                low, high = low + beyond * (low > 1e-6), high - beyond * (high < length - 1e-6)
                if high - low >= NARROWEST_GAP_M + 0.005:
                    found.append((LineString([start + low * way, start + high * way]), int(self._room[hit])))
        return sorted(found, key=lambda each: -each[0].length)


def exit_items(marks: list[Polygon], edges: Edges, notes: Notes) -> list[Item]:
    items = []
    for mark in marks:
        longest = {room: line for line, room in reversed(edges.touching(mark))}
        if len(longest) != 1:
            text = (
                "exit marks between two rooms, each left by it"
                if longest
                else "exit marks that touch no floor over a door's width, left out"
            )
            notes.add("problems", text, mark)
        items += [
            Item(line, "exits", role="exits", reason="it has the colour of an exit")
            for line in longest.values()
        ]
    return items


def craft_items(marks: list[Polygon], edges: Edges) -> list[Item]:
    """Boarded where they touch the floor. One that does not is passed on as an outline."""
    items = []
    for mark in marks:
        # A strip of deck between two boats may touch more of one than its gangway does.
        line, _ = max(
            edges.touching(mark), key=lambda each: edges.areas[each[1]], default=(mark.convex_hull, 0)
        )
        items.append(Item(line, "craft", role="craft"))
    return items


def stair_items(marks: dict[str, list[Polygon]], step_m: float) -> list[Item]:
    return [
        Item(outline(mark, step_m), f"stairs {leads}", role="stairs", attributes={"leads": leads})
        for leads in ("up", "down")
        for mark in marks.get(f"stairs_{leads}", [])
    ]


def outline(mark: Polygon, step_m: float) -> Polygon:
    straight = Polygon(straighten(mark.exterior, step_m))
    return straight if straight.is_valid and straight.area else mark.convex_hull
