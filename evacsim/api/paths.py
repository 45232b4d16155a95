"""Paths as the public functions take them."""

import os
from pathlib import Path

from evacsim.files.errors import Place

PathLike = str | os.PathLike[str]
PICTURE_TYPES = (".png", ".svg", ".pdf")


def require_picture_type(path: Path) -> None:
    if path.suffix.lower() not in PICTURE_TYPES:
        raise Place(path).error("the type of picture is not known", f"Use {', '.join(PICTURE_TYPES)}.")
