"""Tell floor from the shafts, furniture and title blocks that lines enclose as well."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph
from shapely import Polygon

from evacsim.drawings.geometry import tree_of
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.floor.rooms import SMALLEST_ROOM_M2, Floor

# All engineering judgement. Rooms that open only into each other may be a deck whose stairs are to come.
LARGEST_FURNITURE_M2 = 4.0
SMALLEST_DECK_M2 = 60.0
LEAST_SHARE, LARGEST_LETTER_M2 = 0.01, 20.0
_ON_EDGE_M = 0.002
IN_USE = -1


class Suites(NamedTuple):
    """The shut suite that each room, door and outer gap belongs to, by its number, or else `IN_USE`."""

    rooms: np.ndarray
    doors: np.ndarray
    outer_gaps: np.ndarray
    entries: np.ndarray  # the number of ways into each room


def find_suites(floor: Floor, marks: list[shapely.Geometry], paint: list[Polygon], notes: Notes) -> Suites:
    """Rooms are in use if they are painted or entered."""
    rooms, areas = tree_of(floor.rooms), shapely.area(floor.rooms)
    (door, by_door), (gap, by_gap) = (
        rooms.query(shapely.centroid(np.array(lines, object)), "dwithin", _ON_EDGE_M)
        for lines in (floor.doors, floor.outer_gaps)
    )
    marked = rooms.query(np.array(marks, object), "dwithin", _ON_EDGE_M)[1]
    painted = tree_of(shapely.point_on_surface(floor.rooms)).query(np.array(paint, object), "contains")[1]
    entries = np.bincount(np.concatenate([by_door, by_gap, marked]), minlength=len(areas))
    suite = _suites(len(areas), door, by_door)
    suite_m2 = np.bincount(suite, areas)[suite]
    is_kept = np.isin(suite, suite[np.concatenate([marked, painted[areas[painted] >= SMALLEST_ROOM_M2]])])
    # Large lettering beside a plan has bays with gaps, too.
    least_m2 = np.clip(
        LEAST_SHARE * areas.sum(), min(LARGEST_FURNITURE_M2, suite_m2.max() / 2), LARGEST_LETTER_M2
    )
    is_kept |= np.isin(suite, suite[by_gap]) & (suite_m2 > least_m2)
    if not is_kept.any():
        is_kept = suite_m2 == suite_m2.max()
    if not paint:
        is_kept |= np.isin(suite, suite[by_door]) & (suite_m2 >= min(SMALLEST_DECK_M2, suite_m2.max() / 2))
    if not paint and areas[is_kept].sum() < areas.sum() / 2:
        text = "most of the floor has no door's gap; add its doors, name their colour under `colours`"
        notes.add("problems", f"{text}, or remove lines that are no walls")
        is_bay = np.bincount(suite[by_gap], minlength=len(suite))[suite] > 1
        is_kept |= ~is_bay & (suite_m2 > min(LARGEST_FURNITURE_M2, suite_m2.max() / 2))
    labels = np.where(is_kept, IN_USE, suite)
    # A line beside no room gets a number of its own.
    of_doors, of_gaps = (
        np.full(len(lines), len(suite) + len(door)) for lines in (floor.doors, floor.outer_gaps)
    )
    of_doors[door], of_gaps[gap] = labels[by_door], labels[by_gap]
    return Suites(labels, of_doors, of_gaps, entries)


def _suites(count: int, door: np.ndarray, room: np.ndarray) -> np.ndarray:
    """For each room, a number that it shares with those that doors join it to."""
    size = count + int(door.max(initial=0)) + 1
    links = sparse.coo_array((np.ones(len(door)), (room, door + count)), shape=(size, size))
    return csgraph.connected_components(links, directed=False)[1][:count]
