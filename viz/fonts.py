"""Fonts of the system for the letters that DejaVu Sans, which comes with matplotlib, lacks."""

import logging
from collections import Counter
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font

_BUNDLED = Path(matplotlib.get_data_path(), "fonts", "ttf")
USUAL_FONT, BOLD_FONT = str(_BUNDLED / "DejaVuSans.ttf"), str(_BUNDLED / "DejaVuSans-Bold.ttf")
_warned_of: list[str] = []


@lru_cache(4096)
def fonts_for(text: str) -> dict[str, str]:
    """A font's file for each letter that needs one of the system's. Few fonts, so that a name looks whole."""
    wanted = {letter for letter in text if letter.isprintable() and ord(letter) not in _usual_codes()}
    chosen: dict[str, str] = {}
    while votes := Counter(file for letter in sorted(wanted) for file in _fonts_with(letter)):
        best = votes.most_common(1)[0][0]
        chosen |= {letter: best for letter in wanted if best in _fonts_with(letter)}
        wanted -= chosen.keys()
    if wanted and not _warned_of:
        _warned_of.append(text)
        logging.getLogger("evacsim").warning(
            f"Warning: no font on this computer has all the letters of '{text[:60]}', so pictures show boxes "
            "in such names. Install a font for that script, such as one of Noto Sans."
        )
    return chosen


@cache
def _usual_codes() -> frozenset[int]:
    return frozenset(FT2Font(USUAL_FONT).get_charmap())


@cache
def _fonts_with(letter: str) -> list[str]:
    return [file for file, codes in _system_fonts().items() if ord(letter) in codes]


@cache
def _system_fonts() -> dict[str, np.ndarray]:
    """The letters of each, the plainest font first. Matplotlib's own list misses any installed since."""
    found = {}
    for file in findSystemFonts():
        with suppress(OSError, RuntimeError, ValueError):  # It is damaged, or of an unknown kind.
            font = FT2Font(file)
            name = font.family_name.lower().replace(" ", "")
            # Coloured emoji cannot be scaled, and a font of last resort has a box for every letter.
            if font.scalable and "lastresort" not in name and "coloremoji" not in name:
                rank = font.style_name not in ("Regular", "Book"), "serif" in name, file
                found[rank] = np.fromiter(font.get_charmap(), np.int32)
    return {rank[-1]: found[rank] for rank in sorted(found)}
