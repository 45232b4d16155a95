"""Divide a traced floor into rooms at its doors, and part it from the outside."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacsim.drawings.geometry import tree_of
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.floor.doors import find_doors
from evacsim.drawings.reading.pictures.floor.faces import NO_FACE, cut_up, faces_beside, widest_circles
from evacsim.drawings.reading.pictures.floor.necks import Boundary, Necks, lengths_and_ways
from evacsim.drawings.reading.pictures.floor.outside import find_mouths
from evacsim.drawings.reading.pictures.outlines.straightening import straighten
from evacsim.ship.dimensions import NARROWEST_GAP_M

# A smaller piece of floor is a recess of the room beside it. Engineering judgement.
SMALLEST_ROOM_M2 = 0.8
# A layout is written to the millimetre, which must not close a gap.
_NARROWEST_M = NARROWEST_GAP_M + 0.005


@dataclass
class Floor:
    """Rooms that meet only at their edges, and the lines on those edges that people cross."""

    rooms: list[Polygon] = field(default_factory=list)
    doors: list[LineString] = field(default_factory=list)
    outer_gaps: list[LineString] = field(default_factory=list)
    bodies: list[Polygon] = field(default_factory=list)  # all that the outside surrounds


def divide(
    areas: list[Polygon], drawn_doors: np.ndarray, step_m: float, widest_m: float, notes: Notes
) -> Floor:
    """An area that reaches beyond the picture holds the outside."""
    rings = [straighten(ring, step_m) for ring in shapely.get_rings(shapely.orient_polygons(areas))]
    rings = [ring for ring in rings if len(ring) > 2]
    if not rings:
        return Floor()
    boundary = Boundary(rings)
    necks = boundary.necks(widest_m)
    is_paper_edge = np.array([ring.min() < -NARROWEST_GAP_M for ring in rings])
    is_real = ~is_paper_edge[necks.rings].any(axis=1)
    necks = Necks(necks.lines[is_real], necks.rings[is_real])
    is_shut = lengths_and_ways(necks.lines)[0] < _NARROWEST_M
    cracks = necks.lines[is_shut]
    doors = find_doors(
        boundary, Necks(necks.lines[~is_shut], necks.rings[~is_shut]), _to_the_walls(drawn_doors, boundary)
    )
    doors = doors[~_cross_any(doors, cracks)]
    faces, outside = _floor_faces(rings, np.concatenate([cracks, doors]), areas)
    if outside != NO_FACE:
        mouths, doubtful = find_mouths(faces[outside], doors, widest_m)
        for bay in doubtful:
            notes.add(
                "problems", "bays that doors open into, taken as outside; wall them in if they are floor", bay
            )
        if len(mouths := mouths[lengths_and_ways(mouths)[0] >= _NARROWEST_M]):
            doors = np.concatenate([doors, mouths])
            faces, outside = _floor_faces(rings, np.concatenate([cracks, doors]), areas)
    while len(needless := _needless(doors, faces, outside)):
        doors = np.delete(doors, needless, axis=0)
        faces, outside = _floor_faces(rings, np.concatenate([cracks, doors]), areas)
    beside = faces_beside(faces, doors)
    is_passage = (beside != NO_FACE).all(axis=1) & (beside[:, 0] != beside[:, 1])
    is_outer = (beside == outside).any(axis=1)
    return Floor(
        [face for number, face in enumerate(faces) if number != outside],
        list(shapely.linestrings(doors[is_passage & ~is_outer])),
        list(shapely.linestrings(doors[is_passage & is_outer])),
        [] if outside == NO_FACE else [Polygon(ring) for ring in faces[outside].interiors],
    )


def _to_the_walls(lines: np.ndarray, boundary: Boundary) -> np.ndarray:
    """A door that is painted by hand is a little longer or shorter than its gap."""
    middles, (lengths, ways) = lines.mean(axis=1), lengths_and_ways(lines)
    reach = lengths / 2 + NARROWEST_GAP_M
    runs = np.stack([boundary.free_run(middles, way, reach) for way in (-ways, ways)], 1)
    ends = middles[:, None] + runs[..., None] * np.stack([-ways, ways], 1)
    return ends[(runs < reach[:, None]).all(axis=1) & (runs.sum(axis=1) >= _NARROWEST_M)]


def _cross_any(lines: np.ndarray, others: np.ndarray) -> np.ndarray:
    ways = lengths_and_ways(lines)[1]
    inner = shapely.linestrings(lines + 0.01 * np.stack([ways, -ways], 1))
    return np.isin(np.arange(len(lines)), tree_of(shapely.linestrings(others)).query(inner, "intersects")[0])


def _floor_faces(
    rings: list[np.ndarray], cuts: np.ndarray, areas: list[Polygon]
) -> tuple[list[Polygon], int]:
    """Those that are no walls, and the number of the one that is the outside."""
    faces = [face for face in cut_up(rings, cuts) if face.area > 0.01]
    middles = shapely.point_on_surface(np.array(faces, object))
    cores = shapely.buffer(np.array(faces, object), -NARROWEST_GAP_M / 3, quad_segs=1)
    # Straightening moves an edge a little, so a face is judged well inside it.
    middles = np.where(shapely.is_empty(cores), middles, shapely.point_on_surface(cores))
    faces = [faces[hit] for hit in np.unique(tree_of(middles).query(areas, "contains")[1])]
    beyond = [number for number, face in enumerate(faces) if face.bounds[0] < -NARROWEST_GAP_M]
    return faces, beyond[0] if beyond else NO_FACE


def _needless(doors: np.ndarray, faces: list[Polygon], outside: int) -> list[int]:
    """The widest door of each piece that is too small for a room. An exit goes last."""
    if not faces:
        return []
    beside, lengths = faces_beside(faces, doors), lengths_and_ways(doors)[0]
    lengths[(beside == outside).any(axis=1)] = 0
    is_passage = (beside != NO_FACE).all(axis=1) & (beside[:, 0] != beside[:, 1])
    needless = set()
    for number in np.unique(beside[is_passage]):
        face = faces[number]
        if face.area < SMALLEST_ROOM_M2 or (
            face.area < 0.3 * face.length and widest_circles([face])[1][0] < _NARROWEST_M
        ):
            own = np.flatnonzero(is_passage & (beside == number).any(axis=1))
            needless.add(int(own[lengths[own].argmax()]))
    return sorted(needless)
