"""Find the texts that a program has turned into outlines, so that they are not taken for walls."""

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from evacsim.drawings.reading.pages.ink import Page
from evacsim.drawings.reading.pages.painting import Shape

# All engineering judgement. A letter's size as a share of the page's; the rest as shares of the letter's.
_LARGEST, _LARGEST_IN_A_TITLE = 0.06, 0.15
_STEM = (0.055, 0.3)
_GAP = 0.4
_SPACE = 0.9
# A letter with this many corners has curves, which a short piece of wall has not.
_CURVED_CORNERS = 20
_CONVEX = 0.85
_ALIKE = 0.97


def find_letters(shapes: list[Shape], page: Page) -> set[int]:
    """Small filled shapes of one colour that stand close together without touching, as in a word."""
    numbers = np.array(
        [at for at, shape in enumerate(shapes) if shape.is_fill and not shape.is_blank], dtype=int
    )
    areas = np.array([shapes[at].geometry for at in numbers], dtype=object)
    sizes = np.ptp(shapely.bounds(areas).reshape(-1, 2, 2), axis=1).max(axis=1)
    is_small = sizes < _LARGEST_IN_A_TITLE * page.size
    numbers, areas, sizes = numbers[is_small], areas[is_small], sizes[is_small]
    stems = 2 * shapely.area(areas) / shapely.length(areas) / sizes
    is_bent = shapely.area(areas) < _CONVEX * shapely.area(shapely.convex_hull(areas))
    is_letter_like = is_bent & (stems > _STEM[0]) & (stems < _STEM[1])
    if not is_letter_like.any():
        return set()
    inks = np.array([hash(shapes[at].mark.fill) for at in numbers])
    seeds, tree = np.flatnonzero(is_letter_like), shapely.STRtree(areas)

    def groups(gap: float) -> np.ndarray:
        seed, other = tree.query(areas[seeds], "dwithin", gap * sizes[seeds])
        one = seeds[seed]
        fits = (inks[one] == inks[other]) & (sizes[other] < 1.6 * sizes[one])
        links = coo_array((np.ones(fits.sum()), (one[fits], other[fits])), shape=(len(areas),) * 2)
        return connected_components(links, directed=False)[1]

    word = groups(_GAP)
    is_curved = is_letter_like & (shapely.get_num_coordinates(areas) > _CURVED_CORNERS)
    count, bent, curved = (np.bincount(word, weights) for weights in (None, is_letter_like, is_curved))
    is_word = ((count > 1) & (curved > 0)) | ((bent > 2) & (_smallest(word, sizes, is_letter_like) > 0.7))
    is_word &= _smallest(word, shapely.area(areas), is_letter_like) < _ALIKE  # or else a row of seats
    is_title = np.bincount(word, sizes > _LARGEST * page.size) > 0
    is_word &= ~is_title | ((bent > 2) & (curved > 0))
    if not (is_letter := is_word[word]).any():
        return set()
    # Where words are outlines, so is a figure that stands alone.
    largest = min(_LARGEST * page.size, 3 * np.median(sizes[is_letter]))
    is_letter |= is_curved & (sizes < largest) & np.isin(inks, inks[is_letter]) & (count[word] < 4)
    line = groups(_SPACE)
    return set(numbers[np.isin(line, line[is_letter])].tolist())


def _smallest(word: np.ndarray, sizes: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """For each word, its smallest letter as a share of its largest. Capitals are all of a size."""
    least, most = np.full(word.max() + 1, np.inf), np.zeros(word.max() + 1)
    np.minimum.at(least, word[counts], sizes[counts])
    np.maximum.at(most, word, sizes)
    return least / most
