"""Text and buttons on a pygame surface, in units that are pixels of a 1920 x 1080 window."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import pygame
from pygame import Rect, Surface

from evacsim.viz.viewer import theme
from evacsim.viz.viewer.typeface import render_text, text_width

FULL_SIZE = (1920, 1080)
LONGEST_TEXT = 300


class Button(NamedTuple):
    """An area of the screen, and what pressing it does."""

    rect: Rect
    press: Callable[[], object]


@lru_cache(2048)
def lettering(text: str, size_px: int, colour: str, bold: bool = False, most_px: int = 0) -> Surface:
    """Wider than `most_px`, it loses its middle: names often differ only at their ends."""
    text = text[:LONGEST_TEXT]
    whole, kept = text, len(text) // 2
    while most_px and kept and text_width(text, size_px, bold) > most_px:
        kept -= 1
        text = f"{whole[:kept]}…{whole[len(whole) - kept :]}"
    return render_text(text, size_px, colour, bold)


def clock_text(time_s: float) -> str:
    return f"{int(time_s) // 60}:{int(time_s) % 60:02d}"


class Canvas:
    """Draws one frame's text and buttons. `buttons` lists all that can be pressed, by name, topmost last."""

    def __init__(self, surface: Surface, pointer: tuple[int, int] = (-1, -1)) -> None:
        self.surface, self.pointer = surface, pointer
        self.scale = min(side / full for side, full in zip(surface.get_size(), FULL_SIZE, strict=True))
        self.buttons: dict[str, Button] = {}

    def px(self, units: float) -> int:
        return max(1, round(units * self.scale))

    def letters(self, text: str, size: float, colour: str, bold: bool = False, most_px: int = 0) -> Surface:
        return lettering(text, max(9, self.px(size)), colour, bold, most_px)

    def text(
        self,
        text: str,
        size: float = 17,
        colour: str = theme.TEXT,
        *,
        bold: bool = False,
        most_px: int = 0,
        **anchor: Any,
    ) -> Rect:
        """`anchor` is one attribute of a Rect, such as `midleft=(x, y)`."""
        letters = self.letters(text, size, colour, bold, most_px)
        rect = letters.get_rect(**anchor)
        self.surface.blit(letters, rect)
        return rect

    def wrapped(self, text: str, size: float, width_px: int) -> list[str]:
        size_px, lines = max(9, self.px(size)), [""]
        for word in text[: 2 * LONGEST_TEXT].split():
            if lines[-1] and text_width(f"{lines[-1]} {word}", size_px) > width_px:
                lines.append("")
            lines[-1] = f"{lines[-1]} {word}".strip()
        return lines

    def box(self, rect: Rect, colour: str, outline: int = 0) -> None:
        pygame.draw.rect(self.surface, colour, rect, outline, border_radius=self.px(6))

    def cover(self, name: str, rect: Rect, press: Callable[[], object] = lambda: None) -> None:
        """Take the clicks that fall on `rect`."""
        self.buttons[name] = Button(rect, press)

    def button(
        self, label: str, press: Callable[[], object], *, is_on: bool = False, width: float = 0, **anchor: Any
    ) -> Rect:
        letters = self.letters(label, 16, theme.BLACK if is_on else theme.TEXT)
        rect = Rect(0, 0, max(self.px(width), letters.get_width() + self.px(20)), self.px(34))
        ((name, point),) = anchor.items()
        setattr(rect, name, point)
        self.box(
            rect, theme.SKY if is_on else theme.HOVERED if rect.collidepoint(self.pointer) else theme.RAISED
        )
        self.surface.blit(letters, letters.get_rect(center=rect.center))
        self.cover(label, rect, press)
        return rect
