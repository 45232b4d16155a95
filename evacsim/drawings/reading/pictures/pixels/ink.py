"""Tell ink from paper, whatever the light and the tint of the floor."""

import math

import numpy as np
from PIL import Image
from scipy import ndimage

from evacsim.drawings.notes import Notes

# All engineering judgement.
MOST_TRACED_PIXELS = 10_000_000
FINEST_STEP_M = 0.012
# A wider patch that is not dark is a tint of the floor.
WIDEST_STROKE_M = 0.8
DARK_SHARE_OF_PAPER = 0.4
SAME_TINT = 0.1
# A line counts if it is this dark at its middle, and as dark in all as this much of a pixel of full ink.
FAINTEST_PEAK, FAINTEST_LINE = 0.2, 0.3
_CLEAR_OF_NOISE = 5.0
_LUMA = np.array([0.299, 0.587, 0.114], np.float32)  # ITU-R BT.601
_BAND_ROWS = 256


def reduction(pixels: np.ndarray, metres_per_pixel: float) -> int:
    """How many pixels, each way, are traced as one."""
    needed = math.ceil(math.sqrt(pixels.shape[0] * pixels.shape[1] / MOST_TRACED_PIXELS))
    return min(max(needed, math.ceil(FINEST_STEP_M / metres_per_pixel)), *pixels.shape[:2])


def reduced(pixels: np.ndarray, factor: int) -> np.ndarray:
    rows = _BAND_ROWS * factor
    bands = (Image.fromarray(pixels[top : top + rows]) for top in range(0, len(pixels), rows))
    return pixels if factor == 1 else np.concatenate([np.asarray(band.reduce(factor)) for band in bands])


def find_ink(pixels: np.ndarray, step_m: float, factor: int, notes: Notes) -> np.ndarray:
    """`factor` is the reduction that the pixels have had, which makes a thin line fainter."""
    window = int(np.clip(WIDEST_STROKE_M / step_m, 5, 201)) | 1
    grey = sum(pixels[..., band] * _LUMA[band] for band in range(3))
    if _is_negative(np.asarray(grey), window):
        notes.add("assumed", "the picture has light lines on a dark ground, so light is wall")
        grey = brightest = 255 - _brightest(pixels).astype(np.float32)
    else:
        brightest = _brightest(pixels)
    paper = max(float(np.percentile(np.asarray(grey)[::3, ::3], 98)), 1.0)
    ground = ndimage.grey_closing(ndimage.uniform_filter(grey, 3), size=window)
    is_dark = brightest < DARK_SHARE_OF_PAPER * paper
    is_lit = ~is_dark | (ground >= DARK_SHARE_OF_PAPER * paper)
    # The blur has lightened the edge of each deep tint, which would pass for a line across its doors.
    np.minimum(ground, ndimage.grey_closing(grey, size=window), out=ground)
    _restore_corners(ground, np.asarray(grey), window)
    contrast = 1 - grey / np.maximum(ground, 1)
    del grey, brightest, ground
    return is_dark | _strokes(contrast, is_lit, factor)


def _restore_corners(ground: np.ndarray, grey: np.ndarray, window: int) -> None:
    """A square window cuts the corners off a tint that lies askew, and they would pass for ink."""
    tint = ndimage.minimum_filter(ground, window)
    is_tint = ndimage.grey_opening(np.abs(grey - tint) < SAME_TINT * tint, size=3)
    is_corner = ndimage.maximum_filter(is_tint, 3) & (tint < (1 - SAME_TINT) * ground)
    ground[is_corner] = np.maximum(tint[is_corner], grey[is_corner])


def _brightest(pixels: np.ndarray) -> np.ndarray:
    """A strong blue or red is not dark, though its grey is."""
    return np.maximum(np.maximum(pixels[..., 0], pixels[..., 1]), pixels[..., 2])


def _is_negative(grey: np.ndarray, window: int) -> bool:
    """Mostly dark, and what is light is lines. A light floor in a black surround is no negative."""
    ground = float(np.median(grey[::3, ::3]))
    if ground > 128 or grey.max() - ground < 2 * (ground - grey.min()):
        return False
    is_light = grey > (ground + grey.max()) / 2
    return bool(ndimage.grey_opening(is_light, size=window).sum() < 0.3 * is_light.sum())


def _strokes(contrast: np.ndarray, is_lit: np.ndarray, factor: int) -> np.ndarray:
    """A blurred edge lies where it is half as dark as the stroke, which keeps widths unbiased."""
    sample = contrast[::3, ::3][is_lit[::3, ::3]]
    if not sample.size:
        return ~is_lit
    low, middle = np.percentile(sample, [16, 50])
    noise = float(middle - low)
    contrast -= min(float(middle), 3 * noise)
    mass = ndimage.uniform_filter(contrast, 3)
    full = float(np.clip(mass.max(), 0.5, 1))  # Faded ink is nowhere black.
    is_line = mass > max(FAINTEST_LINE * full / factor, _CLEAR_OF_NOISE * noise) / 3
    peak = ndimage.maximum_filter(contrast, 3)
    faintest = max(FAINTEST_PEAK * full / factor, _CLEAR_OF_NOISE * noise)
    is_line &= peak > faintest
    return is_line & ((contrast > peak / 2) | _is_ridge(contrast, faintest))


def _is_ridge(contrast: np.ndarray, height: float) -> np.ndarray:
    """The middle of a hairline, which stays whole even where it meets a darker stroke."""
    is_ridge = np.zeros(contrast.shape, bool)
    for size in ((1, 3), (3, 1)):
        is_ridge |= contrast - ndimage.grey_opening(contrast, size=size) > height
    return is_ridge
