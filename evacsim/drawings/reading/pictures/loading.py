"""Read a picture's pixels as a viewer shows them."""

import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps

from evacsim.files.errors import Place

# An A1 sheet at 300 dpi has 70 million. More would not be traced within 1 GB.
MOST_PIXELS = 80_000_000
FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")
# What programs write when they do not know a picture's size on paper.
_DEFAULT_DPI = (72, 96)
_INCH_M = 0.0254
_BAND_PIXELS = 2_000_000
_SMALLER = "Crop it to the plan, or save it at a lower resolution: 0.02 m to a pixel is enough."


class Picture(NamedTuple):
    """Rows of RGB pixels, and what the file says about them."""

    pixels: np.ndarray
    paper_m: float | None  # the length of a pixel on paper
    frames: int


def load_picture(path: Path) -> Picture:
    """Upright, with square pixels, and with paper behind whatever is transparent. It needs no scale."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow warns of sizes and of damaged metadata.
            with Image.open(path, formats=FORMATS) as image:
                require_few_pixels(path, *image.size)
                frames = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
                square, paper_m = _with_square_pixels(image, path)
                ImageOps.exif_transpose(square, in_place=True)
                return Picture(_as_rgb(square), paper_m, frames)
    except Image.DecompressionBombError:
        cause = f"the picture has more than the limit of {MOST_PIXELS:,} pixels"
        raise Place(path).error(cause, _SMALLER) from None
    except Image.UnidentifiedImageError:
        raise Place(path).error("this is no picture that can be read", "Save it as PNG or JPEG.") from None
    except (OSError, SyntaxError, ValueError, EOFError, TypeError) as error:
        cause = f"the picture is damaged or cut short ({error})"
        raise Place(path).error(cause, "Copy it again, or save it again as PNG.") from None


def require_few_pixels(path: Path, width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        cause = f"the picture has {width:,} by {height:,} pixels, over the limit of {MOST_PIXELS:,} in all"
        raise Place(path).error(cause, _SMALLER)


def _with_square_pixels(image: Image.Image, path: Path) -> tuple[Image.Image, float | None]:
    """A fax, and some scanners, have a finer resolution across than down."""
    across, down = map(float, image.info.get("dpi", (0, 0)))
    if not (across > 1 and down > 1):
        return image, None
    if abs(across / down - 1) > 0.005:
        size = image.width, max(1, round(image.height * across / down))
        require_few_pixels(path, *size)
        image = image.resize(size, Image.Resampling.NEAREST)
    return image, None if round(across) in _DEFAULT_DPI else _INCH_M / across


def _as_rgb(image: Image.Image) -> np.ndarray:
    """Band by band, so that a large picture is not held three times."""
    pixels = np.empty((image.height, image.width, 3), np.uint8)
    rows = max(1, _BAND_PIXELS // image.width)
    boxes = [(0, top, image.width, min(top + rows, image.height)) for top in range(0, image.height, rows)]
    is_deep = image.mode.startswith(("I", "F"))
    brightest = max(np.asarray(image.crop(box)).max() for box in boxes) if is_deep else 255
    paper = _paper_behind(image) if image.has_transparency_data and not is_deep else None
    for box in boxes:
        band = image.crop(box)
        if is_deep:
            band = Image.fromarray(
                (np.asarray(band) * (255 / (brightest or 1))).clip(0, 255).astype(np.uint8)
            )
        elif paper:
            band = Image.alpha_composite(Image.new("RGBA", band.size, paper), band.convert("RGBA"))
        pixels[box[1] : box[3]] = np.asarray(band.convert("RGB"))
    return pixels


def _paper_behind(image: Image.Image) -> str:
    """White, unless all that is drawn is white."""
    size = min(image.width, 1000), min(image.height, 1000)
    sample = np.asarray(image.resize(size, Image.Resampling.NEAREST).convert("RGBA"))
    drawn = sample[sample[..., 3] > 127]
    return "black" if len(drawn) and drawn[:, :3].min() > 200 else "white"
