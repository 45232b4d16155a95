"""The figure that every plot is drawn on."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from evacsim.viz.fonts import fonts_for


class PlainTextFigure(Figure):
    """A figure whose texts appear as typed: in any script, and with $ as no sign of a formula."""

    def draw(self, renderer: RendererBase) -> None:
        for text in self.findobj(Text):
            words = text.get_text()
            if "$" in words and r"\mathdefault" not in words:  # That is the tick of a logarithmic axis.
                text.set_parse_math(False)
            add_fonts(text)
        with _quiet_about_fonts():
            super().draw(renderer)


def add_fonts(text: Text) -> None:
    """Those of the system, for the letters that its own font lacks."""
    if files := fonts_for(text.get_text()).values():
        text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *map(_family, sorted(files))])))


@contextmanager
def _quiet_about_fonts() -> Iterator[None]:
    """`fonts_for` has warned once of missing letters, and a font that has no bold face will do as it is."""

    def is_news(record: logging.LogRecord) -> bool:
        return "font weight" not in str(record.msg)

    (log := logging.getLogger("matplotlib.font_manager")).addFilter(is_news)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
            yield
    finally:
        log.removeFilter(is_news)


@cache
def _family(file: str) -> str:
    if all(entry.fname != file for entry in fontManager.ttflist):
        fontManager.addfont(file)
    return FT2Font(file).family_name
