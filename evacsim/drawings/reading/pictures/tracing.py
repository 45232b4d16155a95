"""From a picture to a drawing of its rooms, doors and exits."""

from pathlib import Path

import numpy as np

from evacsim.drawings.items import Drawing
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.pictures.loading import load_picture
from evacsim.files.errors import Place


def read_picture(path: Path, mapping: MappingSpec, notes: Notes) -> Drawing:
    picture = load_picture(path)
    return trace_pixels(picture.pixels, path, mapping, notes, paper_m=picture.paper_m, page=None)


def trace_pixels(
    pixels: np.ndarray,
    path: Path,
    mapping: MappingSpec,
    notes: Notes,
    *,
    paper_m: float | None,
    page: int | None,
) -> Drawing:
    """`pixels` are rows of RGB, and `paper_m` is the length of one on paper."""
    raise Place(path).error("this is a picture, which cannot be imported", "Trace it in a CAD program.")
