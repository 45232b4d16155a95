"""Lines of text for pygame, which draws with one font at a time."""

from functools import lru_cache
from itertools import groupby

import pygame
from pygame import Surface
from pygame.font import Font

from evacsim.viz.fonts import BOLD_FONT, USUAL_FONT, fonts_for


def text_width(text: str, size_px: int, bold: bool = False) -> int:
    return sum(font.size(part)[0] for font, part in _parts(text, size_px, bold))


def render_text(text: str, size_px: int, colour: str, bold: bool = False) -> Surface:
    """As high as the usual font whatever the script, so that rows stay in line."""
    usual = _font(BOLD_FONT if bold else USUAL_FONT, size_px)
    # A text of no width, such as a lone accent, cannot be rendered.
    parts = [(font, part) for font, part in _parts(text, size_px, bold) if font.size(part)[0]]
    if all(font is usual for font, _ in parts):
        return usual.render("".join(part for _, part in parts) or " ", True, colour)
    line, left = Surface((text_width(text, size_px, bold), usual.size(" ")[1]), pygame.SRCALPHA), 0
    for font, part in parts:
        left = line.blit(
            font.render(part, True, colour), (left, usual.get_ascent() - font.get_ascent())
        ).right
    return line


def _parts(text: str, size_px: int, bold: bool) -> list[tuple[Font, str]]:
    usual = BOLD_FONT if bold else USUAL_FONT
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    others = {} if text.isascii() else fonts_for(text)
    runs = groupby(text, lambda letter: others.get(letter, usual))
    return [(_font(file, size_px), "".join(letters)) for file, letters in runs]


@lru_cache(128)
def _font(file: str, size_px: int) -> Font:
    pygame.font.init()
    return Font(file, size_px)
