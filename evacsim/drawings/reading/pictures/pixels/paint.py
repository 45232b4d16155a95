"""Give each pixel the meaning that a mapping gives its colour."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import ndimage

from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.colours import ColoursSpec, Rgb, rgb_of

# The meanings of the background and of black, where the mapping gives them none.
PAPER, INK = "paper", "ink"
# All engineering judgement. Distances between colours are in steps of RGB.
SAME_COLOUR = 40.0
FARTHEST_SHADE = 110.0
SMALLEST_STRANGE_PATCH_M2 = 1.0
# By how much a colour's brightest part outdoes its dimmest, if it is a mark and no mere tint.
STRONG_COLOUR = 200
_SAMPLED_M = 0.15
_MOST_EXACT_COLOURS, _MOST_COLOURS_NAMED = 20_000, 5
# How much nearer a colour must be to a blend of two, to count as that and not as one of them.
_BLEND_PENALTY = 0.15


@dataclass
class Paint:
    """A picture with one meaning for each pixel."""

    meanings: list[str]
    index: np.ndarray
    background: str  # the meaning of the colour along the picture's edge
    is_background: np.ndarray
    is_far: np.ndarray  # from every colour that has a meaning

    def where(self, *meanings: str) -> np.ndarray:
        return np.isin(self.meanings, meanings)[self.index]


def read_paint(pixels: np.ndarray, spec: ColoursSpec, step_m: float, notes: Notes) -> Paint:
    """The nearest colour counts. A blurred pixel goes to the nearer of the two colours that it blends."""
    edge = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    background = np.median(edge, axis=0)
    palette = _palette(spec, tuple(background.astype(int)))
    anchors, meanings = np.array(list(palette), np.float32), list(palette.values())
    codes, present = _codes(pixels)
    colours = np.stack([present >> 16, present >> 8 & 255, present & 255], axis=1).astype(np.float32)
    nearest = _nearest(colours, anchors)
    table = np.zeros(1 << 24, np.uint8)
    table[present] = nearest
    index = table[codes]
    table[present] = np.linalg.norm(colours - anchors[nearest], axis=1) > FARTHEST_SHADE
    is_far = table[codes].astype(bool)
    _note_strange_colour(pixels, is_far, index, meanings, step_m, notes)
    ground = int(np.linalg.norm(anchors - background, axis=1).argmin())
    return Paint(meanings, index, meanings[ground], index == ground, is_far)


def _palette(spec: ColoursSpec, background: Rgb) -> dict[Rgb, str]:
    palette = {rgb_of(name): meaning for meaning, names in spec.meanings.items() for name in names}
    usual: list[tuple[Rgb, str]] = []
    for meaning, names in spec.meanings.items():
        # The green of CSS is half as bright as that of most paint programs.
        named = [rgb_of(name) for name in names if name.isalpha()]
        usual += [
            (tuple(255 * part // max(rgb) for part in rgb), meaning)
            for rgb in named
            if max(rgb) > min(rgb) == 0
        ]
    for rgb, meaning in [*usual, ((0, 0, 0), INK), ((255, 255, 255), PAPER), (background, PAPER)]:
        distance = np.linalg.norm(np.array(list(palette)) - rgb, axis=1).min() if palette else np.inf
        if distance > (SAME_COLOUR / 4 if rgb == (255, 255, 255) else SAME_COLOUR):
            palette[rgb] = meaning
    return palette


def _codes(pixels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pixel's colour as one number, and the numbers that occur. A photograph's are rounded."""
    codes = pixels[..., 0].astype(np.int32) << 16 | pixels[..., 1].astype(np.int32) << 8 | pixels[..., 2]
    is_present = np.zeros(1 << 24, bool)
    is_present[codes] = True
    if is_present.sum() > _MOST_EXACT_COLOURS:
        codes = codes & 0xF8F8F8 | 0x040404
        is_present[:] = False
        is_present[codes] = True
    return codes, np.flatnonzero(is_present)


def _nearest(colours: np.ndarray, anchors: np.ndarray) -> np.ndarray:
    distances = np.stack([np.linalg.norm(colours - anchor, axis=1) for anchor in anchors])
    nearest, least = distances.argmin(axis=0), (1 + _BLEND_PENALTY) * distances.min(axis=0)
    for one, other in combinations(range(len(anchors)), 2):
        way = anchors[other] - anchors[one]
        share = ((colours - anchors[one]) @ way / (way @ way)).clip(0, 1)
        cost = np.linalg.norm(colours - anchors[one] - share[:, None] * way, axis=1)
        cost += _BLEND_PENALTY * np.minimum(distances[one], distances[other])
        nearest = np.where(cost < least, np.where(share < 0.5, one, other), nearest)
        least = np.minimum(least, cost)
    return nearest


def _note_strange_colour(
    pixels: np.ndarray,
    is_far: np.ndarray,
    index: np.ndarray,
    meanings: list[str],
    step_m: float,
    notes: Notes,
) -> None:
    is_patch = ndimage.minimum_filter(is_far, 5).astype(bool)
    if is_patch.sum() * step_m**2 >= SMALLEST_STRANGE_PATCH_M2:
        _, first, counts = np.unique(pixels[is_patch] // 8, axis=0, return_index=True, return_counts=True)
        usual = first[counts.argmax()]
        code = "#{:02x}{:02x}{:02x}".format(*pixels[is_patch][usual])
        meaning = meanings[index[is_patch][usual]]
        text = f"the colour {code} is like none under `colours`, and is taken as {meaning}"
        notes.add("problems", f"{text}; give it a meaning")


def note_unnamed_paint(pixels: np.ndarray, is_ink: np.ndarray, step_m: float, notes: Notes) -> None:
    """With no `colours`, a painted boat or stair is floor like any other."""
    every = max(1, int(_SAMPLED_M / step_m))
    sample = pixels[::every, ::every]
    is_paint = (np.ptp(sample, axis=2) > STRONG_COLOUR) & ~is_ink[::every, ::every]
    sample = sample[ndimage.binary_opening(is_paint, np.ones((2, 2)))]  # Lines are no patches.
    shades = (sample // 86) @ (9, 3, 1)
    areas = np.bincount(shades) * (every * step_m) ** 2
    codes = [
        "#{:02x}{:02x}{:02x}".format(*np.median(sample[shades == shade], axis=0).astype(int))
        for shade in np.argsort(-areas)[:_MOST_COLOURS_NAMED]
        if areas[shade] >= SMALLEST_STRANGE_PATCH_M2
    ]
    if codes:
        text = f"patches of {', '.join(codes)} are read like blank paper"
        notes.add(
            "problems", f"{text}; if they mark floor, stairs, exits or craft, name them under `colours`"
        )
