"""A small chart against time."""

import numpy as np
import pygame
from matplotlib.ticker import MaxNLocator
from pygame import Rect

from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas


def minute_marks(span_s: float, most: int) -> list[float]:
    """Round times in minutes, from zero."""
    marks = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(0, span_s / 60)
    return [float(mark) for mark in marks if mark * 60 <= span_s]


class Chart:
    """A small chart over time, with its axes within `rect`, from zero to `span_s` and to `highest`."""

    def __init__(self, canvas: Canvas, rect: Rect, span_s: float, highest: float, top_label: str) -> None:
        self._canvas, self._span_s, self._highest = canvas, span_s, highest
        left = canvas.letters(top_label, 13, theme.FAINT_TEXT).get_width() + canvas.px(6)
        self._rect = plot = Rect(rect.left + left, rect.top, rect.width - left, rect.height - canvas.px(20))
        for y, label in ((plot.top, top_label), (plot.bottom, "0")):
            pygame.draw.line(canvas.surface, theme.RULE, (plot.left, y), (plot.right, y))
            canvas.text(label, 13, theme.FAINT_TEXT, midright=(plot.left - canvas.px(5), y))
        unit = canvas.text("min", 13, theme.FAINT_TEXT, topright=(plot.right, plot.bottom + canvas.px(3)))
        for mark in minute_marks(span_s, 6):
            x = plot.left + plot.width * mark * 60 / span_s
            pygame.draw.line(canvas.surface, theme.RULE, (x, plot.top), (x, plot.bottom))
            if x < unit.left - canvas.px(16):
                canvas.text(f"{mark:g}", 13, theme.FAINT_TEXT, midtop=(x, unit.top))

    def band(self, times_s: np.ndarray, low: np.ndarray, high: np.ndarray, colour: str) -> None:
        if len(outline := self._pixels(times_s, low) + self._pixels(times_s, high)[::-1]) > 2:
            pygame.draw.polygon(self._canvas.surface, colour, outline)
            pygame.draw.polygon(self._canvas.surface, colour, outline, self._canvas.px(3))

    def line(self, times_s: np.ndarray, values: np.ndarray, colour: str) -> None:
        pixels = self._pixels(times_s, values)
        if len(pixels) > 1:
            pygame.draw.lines(self._canvas.surface, colour, False, pixels, self._canvas.px(2))
        if pixels:
            pygame.draw.circle(self._canvas.surface, colour, pixels[-1], self._canvas.px(4))

    def _pixels(self, times_s: np.ndarray, values: np.ndarray) -> list[list[float]]:
        plot, count = self._rect, int(np.searchsorted(times_s, self._span_s + 1))
        kept = np.linspace(0, count - 1, min(count, plot.width)).round().astype(int)
        x = plot.left + plot.width * np.minimum(1, times_s[kept] / self._span_s)
        return np.column_stack([x, plot.bottom - plot.height * values[kept] / self._highest]).tolist()
