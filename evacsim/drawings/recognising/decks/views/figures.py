"""The groups of lines that hang together on a sheet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from evacsim.drawings.recognising.decks.views.strokes import Strokes, points_along

# Lines are drawn on a grid of this size to see which of them touch. A plain drawing needs few cells.
_CELLS, _CELLS_PER_PIECE, _MOST_COLUMNS, _MOST_POINTS = (4e5, 3e6), 1500, 5000, 4e6
# Figures are one if their hulls have this share of the smaller in common. Engineering judgement.
_OVERLAP = 0.2


@dataclass(frozen=True, eq=False)
class Figure:
    """Lines that touch, with all that they enclose. `pieces` are their places in the sheet's strokes."""

    pieces: np.ndarray
    hull: shapely.Geometry
    enclosed: float  # the area that cannot be reached from outside

    @classmethod
    def joined(cls, figures: "list[Figure]") -> "Figure":
        if len(figures) == 1:
            return figures[0]
        hull = shapely.GeometryCollection([each.hull for each in figures]).convex_hull
        return cls(np.concatenate([each.pieces for each in figures]), hull, sum(f.enclosed for f in figures))

    @cached_property
    def area(self) -> float:
        return float(self.hull.area)

    @cached_property
    def length(self) -> float:
        x0, y0, x1, y1 = self.hull.bounds
        return float(max(x1 - x0, y1 - y0))

    @property
    def breadth(self) -> float:
        return self.area / self.length


def cell_size(strokes: Strokes) -> float:
    """Lines that are about this far apart count as touching."""
    width, height = np.ptp(strokes.ends.reshape(-1, 2), axis=0)
    cells = np.clip(_CELLS_PER_PIECE * len(strokes.ends), *_CELLS)
    by_size = max(np.sqrt(width * height / cells), max(width, height) / _MOST_COLUMNS)
    return float(max(by_size, strokes.lengths.sum() / _MOST_POINTS))


def find_figures(strokes: Strokes, pieces: np.ndarray, cell: float) -> list[Figure]:
    """Among the given pieces, the largest first."""
    if not len(pieces):
        return []
    ends = strokes.ends[pieces]
    corner = ends.min(axis=(0, 1))
    points, _ = points_along((ends - corner) / cell, 0.95)
    cells = points.astype(int) + 1
    is_blank = np.ones(cells.max(axis=0) + 2, dtype=bool)
    is_blank[cells[:, 0], cells[:, 1]] = False
    regions = ndimage.label(is_blank)[0]
    regions = ndimage.label(regions != regions[0, 0], structure=np.ones((3, 3)))[0]
    first = ((ends[:, 0] - corner) / cell).astype(int) + 1
    used, label = np.unique(regions[first[:, 0], first[:, 1]], return_inverse=True)
    order = np.argsort(label, kind="stable")
    hulls = shapely.convex_hull(
        shapely.linestrings(ends[order].reshape(-1, 2), indices=label[order].repeat(2))
    )
    groups = np.split(pieces[order], np.cumsum(np.bincount(label))[:-1])
    areas = np.bincount(regions.ravel())[used] * cell**2
    figures = [Figure(*each) for each in zip(groups, hulls, areas, strict=True)]
    return sorted(_interlocked(_interlocked(figures)), key=lambda figure: -figure.area)


def _interlocked(figures: list[Figure]) -> list[Figure]:
    """Walls with gaps in them enclose nothing, but still reach round each other."""
    hulls = np.array([figure.hull for figure in figures], dtype=object)
    areas = shapely.area(hulls)
    shapely.prepare(hulls)
    outer, inner = shapely.STRtree(hulls).query(hulls, "intersects")
    is_pair = (areas[outer] >= areas[inner]) & (areas[outer] > 0) & (outer != inner)
    outer, inner = outer[is_pair], inner[is_pair]
    is_one = shapely.covers(hulls[outer], hulls[inner])
    rest = np.flatnonzero(~is_one & (areas[inner] > 0))
    common = shapely.area(shapely.intersection(hulls[outer[rest]], hulls[inner[rest]]))
    is_one[rest] = common > _OVERLAP * areas[inner[rest]]
    links = coo_array((np.ones(is_one.sum()), (outer[is_one], inner[is_one])), shape=(len(hulls),) * 2)
    return joined_by(figures, connected_components(links, directed=False)[1].tolist())


def joined_by(figures: list[Figure], labels: list[int]) -> list[Figure]:
    groups: dict[int, list[Figure]] = {}
    for figure, label in zip(figures, labels, strict=True):
        groups.setdefault(label, []).append(figure)
    return [Figure.joined(group) for group in groups.values()]
