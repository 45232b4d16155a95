"""Paths as the public functions take them."""

import os
from collections.abc import Iterable
from pathlib import Path

from evacsim.files.errors import Place

PathLike = str | os.PathLike[str]
PICTURE_TYPES = (".png", ".svg", ".pdf")


def as_paths(given: PathLike | Iterable[PathLike]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | os.PathLike) else list(map(Path, given))


def require_picture_type(path: Path) -> None:
    if path.suffix.lower() not in PICTURE_TYPES:
        raise Place(path).error("the type of picture is not known", f"Use {', '.join(PICTURE_TYPES)}.")
