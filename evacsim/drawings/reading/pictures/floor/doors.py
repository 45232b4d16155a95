"""Tell which necks are doors: those at which a wall ends, with wider floor on both sides."""

import numpy as np
import shapely

from evacsim.drawings.reading.pictures.floor.necks import (
    Barriers,
    Boundary,
    Necks,
    dot,
    lengths_and_ways,
    uncrossed,
)
from evacsim.ship.walls import cross

# All engineering judgement.
# The floor is measured at these distances before and behind a neck. The last is the thickest wall.
DEPTHS_M = np.array([0.06, 0.25, 0.45, 0.7])
WIDER_BY_M = 0.18
LARGEST_COLUMN_M = 1.0
# When necks compete, one between the ends of two walls counts as this much narrower.
_JAMB_M = 0.5
_LONG_RUN_M = 4.0
_SLANT_COSINES = (0.15, 0.9)


def find_doors(boundary: Boundary, necks: Necks, drawn: np.ndarray) -> np.ndarray:
    """One line for each doorway. Those that are `drawn` come first, and need no test."""
    is_column = np.array([np.ptp(ring, axis=0).max() < LARGEST_COLUMN_M for ring in boundary.rings])
    on_column = is_column[necks.rings]
    jambs = _jambs(_room_beside(necks.lines, boundary), on_column)
    lines, on_column, jambs = necks.lines[jambs > 0], on_column[jambs > 0], jambs[jambs > 0]
    # Of a thick wall's two faces, that along the corridor is taken, which keeps the corridor straight.
    order = np.argsort(lengths_and_ways(lines)[0] - _JAMB_M * jambs - 0.005 * _flush_run(lines, boundary))
    lines = np.concatenate([drawn, lines[order]])
    on_column = np.concatenate([np.zeros((len(drawn), 2), bool), on_column[order]])
    kept = uncrossed(lines, _same_doorways(lines, boundary))
    # With the doors along it shut, a corridor is no wider beside a wall's end than at it.
    jambs = _jambs(_room_beside(lines[kept], boundary, shut=Barriers(lines[kept])), on_column[kept])
    is_door = (jambs > 0) & ~_slants_between_doorways(lines[kept])
    return lines[kept[is_door | (kept < len(drawn))]]


def _slants_between_doorways(lines: np.ndarray) -> np.ndarray:
    """From the jamb of one door to that of a door across the corridor. Earlier lines are the surer."""
    ways, ends = lengths_and_ways(lines)[1], lines.reshape(-1, 2)
    points = shapely.points(ends)
    end, jamb = shapely.STRtree(points).query(points, "dwithin", DEPTHS_M[-2])
    own, other = ways[end // 2], ways[jamb // 2]
    is_shared = (jamb // 2 < end // 2) & (np.abs(dot(ends[end] - ends[jamb], other)) < DEPTHS_M[0])
    is_shared &= (np.abs(dot(own, other)) > _SLANT_COSINES[0]) & (np.abs(dot(own, other)) < _SLANT_COSINES[1])
    is_on_jamb = np.isin(np.arange(len(ends)), end[is_shared]).reshape(-1, 2).all(axis=1)
    # A door that cuts the corner between two others, as at the end of a passage, is a true one.
    along = np.zeros_like(ends)
    along[end[is_shared]] = other[is_shared]
    return is_on_jamb & (np.abs(cross(along[::2], along[1::2])) < _SLANT_COSINES[0])


def _jambs(room: np.ndarray, on_column: np.ndarray) -> np.ndarray:
    """For each neck that is a door, at how many of its ends a wall ends. For the others, 0."""
    widens = (room.sum(axis=1).max(axis=2) >= WIDER_BY_M).all(axis=1)
    # By neck, end and side: the least depth at which the floor goes on behind the wall.
    far, near = (
        np.where(room >= by, DEPTHS_M, np.inf).min(axis=3) for by in (1.9 * WIDER_BY_M, WIDER_BY_M / 2)
    )
    is_long = (far.sum(axis=2) <= DEPTHS_M[0] + DEPTHS_M[-1]) & ~on_column
    is_stub = (near.min(axis=2) == DEPTHS_M[0]) & np.isfinite(near).all(axis=2) & ~on_column
    return widens * np.where((is_long | is_stub).all(axis=1), 2, is_long.any(axis=1))


def _room_beside(lines: np.ndarray, boundary: Barriers, shut: Barriers | None = None) -> np.ndarray:
    """By neck, end, side and depth: how far the floor reaches beyond that end. `shut` holds the lines."""
    lengths, ways = lengths_and_ways(lines)
    middles, normals = lines.mean(axis=1), ways[:, ::-1] * (-1, 1)
    room = np.zeros((len(lines), 2, 2, len(DEPTHS_M)))
    for side, normal in enumerate((normals, -normals)):
        clear = boundary.free_run(middles, normal, DEPTHS_M[-1] + 0.01)
        for level, depth in enumerate(DEPTHS_M):
            for end, way in enumerate((-ways, ways)):
                starts = middles + depth * normal
                run = boundary.free_run(starts, way, lengths / 2 + 2 * WIDER_BY_M)
                if shut:
                    ray, line, distance = shut.hits(starts, way, run)
                    np.minimum.at(run, ray[line < ray], distance[line < ray])
                room[:, end, side, level] = np.where(clear > depth, run - lengths / 2, -np.inf)
    return room


def _flush_run(lines: np.ndarray, boundary: Barriers) -> np.ndarray:
    """How far the floor runs along the wall, on the side where it runs farthest."""
    ways = lengths_and_ways(lines)[1]
    starts = [lines.mean(axis=1) + DEPTHS_M[0] * ways[:, ::-1] * turn for turn in ((-1, 1), (1, -1))]
    runs = [[boundary.free_run(start, way, _LONG_RUN_M) for way in (ways, -ways)] for start in starts]
    return np.sum(runs, axis=1).max(axis=0)


def _same_doorways(lines: np.ndarray, boundary: Barriers) -> np.ndarray:
    """Pairs of lines that lie one behind the other within a wall's thickness."""
    middles, (lengths, ways) = lines.mean(axis=1), lengths_and_ways(lines)
    one, other = pairs = shapely.STRtree(shapely.points(middles)).query(
        shapely.points(middles), "dwithin", 1.0
    )
    distances, towards = lengths_and_ways(np.stack([middles[one], middles[other]], 1))
    is_same = (np.abs(dot(ways[one], ways[other])) > 0.75) & (
        distances * np.abs(cross(ways[one], towards)) <= DEPTHS_M[-1]
    )
    is_same &= distances * np.abs(dot(ways[one], towards)) < lengths[one] / 2
    return pairs[:, is_same & (boundary.free_run(middles[one], towards, distances) >= distances)]
