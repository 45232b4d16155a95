"""The layout over its drawing. It is redrawn only when the page has changed or the view has settled."""

from functools import lru_cache, reduce

import numpy as np
import pygame
import shapely
from PIL import Image, ImageChops
from pygame import Surface

from evacsim.viz.editor.model.camera import DeckCamera
from evacsim.viz.editor.model.pages import Page
from evacsim.viz.editor.model.session import Session
from evacsim.viz.editor.model.tracing import Tracing
from evacsim.viz.editor.view.colours import FITTINGS, TINTS
from evacsim.viz.editor.view.names import draw_names, draw_texts
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.decks.backdrop import SETTLING_FRAMES
from evacsim.viz.viewer.decks.figures import Figures

# How much of its darkness the drawing keeps under a layout: as lines, and as a picture.
_LINE_STRENGTH, _PICTURE_STRENGTH = 0.4, 0.3


class Backdrop:
    """Draws the layout over its drawing, and keeps the picture between frames."""

    def __init__(self, session: Session) -> None:
        self._session, self._still_for = session, 0
        self._drawn: object = None
        self._last: object = None
        self._subject: object = None

    def draw(self, surface: Surface) -> None:
        session, camera = self._session, self._session.camera
        self._still_for, self._last = (self._still_for + 1) * (camera.key == self._last), camera.key
        subject = session.page, session.shows_layout, tuple(camera.area)
        if subject != self._subject or (camera.key != self._drawn and self._is_worth_drawing()):
            self._subject, self._drawn = subject, camera.key
            self._origin, self._px_per_m = camera.origins[0].copy(), camera.px_per_m
            self._picture = Surface(surface.get_size(), 0, surface)
            _draw_page(self._picture, camera, session.page, session.shows_layout and session.page.is_deck)
        if camera.key == self._drawn:
            surface.blit(self._picture, camera.area, camera.area)
        else:
            surface.fill(theme.WHITE, camera.area)
            camera.blit_moved(surface, self._picture, 0, self._origin, self._px_per_m)

    def _is_worth_drawing(self) -> bool:
        return self._still_for >= SETTLING_FRAMES or self._session.camera.px_per_m > 4 * self._px_per_m


def _draw_page(surface: Surface, camera: DeckCamera, page: Page, has_layout: bool) -> None:
    surface.fill(theme.WHITE)
    if has_layout:
        floors = [(part.shape, TINTS[part.entry["kind"]]) for part in page.spaces]
        floors += [(part.shape, TINTS["stair"]) for part in page.of("tower")]
        floors += [
            (shapely.Polygon(ring), theme.WHITE) for part in page.spaces for ring in part.shape.interiors
        ]
        floors.sort(key=lambda pair: (-shapely.Polygon(pair[0].exterior).area, pair[1] != theme.WHITE))
        Figures((0, shape) for shape, _ in floors).fill(surface, camera, [tint for _, tint in floors])
    tracing, ink = page.tracing, Surface(surface.get_size(), 0, surface)
    ink.fill(theme.WHITE)
    if tracing.pixels is None:
        _draw_lines(ink, camera, tracing)
    else:
        _draw_picture(ink, camera, tracing, is_grey=has_layout)
    if has_layout:
        kept = round(255 * (_LINE_STRENGTH if tracing.pixels is None else _PICTURE_STRENGTH))
        veil = Surface(surface.get_size(), 0, surface)
        veil.fill(theme.WHITE)
        veil.set_alpha(255 - kept)
        ink.blit(veil, (0, 0))
    surface.blit(ink, (0, 0), special_flags=pygame.BLEND_RGB_MULT)
    if has_layout:
        _draw_layout(surface, camera, page)
    taken = draw_names(Canvas(surface), camera, page) if has_layout else []
    draw_texts(surface, camera, tracing, theme.GREY if has_layout else theme.INK, taken)


@lru_cache(4)
def _figures(tracing: Tracing) -> tuple[Figures, np.ndarray]:
    return Figures((0, line) for line in tracing.lines), shapely.length(tracing.lines)


def _draw_lines(surface: Surface, camera: DeckCamera, tracing: Tracing) -> None:
    lines, lengths_m = _figures(tracing)
    lines.trace(surface, camera, theme.INK, among=lengths_m * camera.px_per_m >= 0.7)


@lru_cache(4)
def _reduced(tracing: Tracing, factor: int, is_grey: bool) -> Image.Image:
    """In grey, bright colours are nearly white, or they would falsify the tints of the kinds."""
    picture = Image.fromarray(np.asarray(tracing.pixels)).reduce(factor)
    if not is_grey:
        return picture
    return Image.blend(reduce(ImageChops.lighter, picture.split()), picture.convert("L"), 0.2)


def _draw_picture(surface: Surface, camera: DeckCamera, tracing: Tracing, *, is_grey: bool) -> None:
    """A large picture is reduced first, or its thin lines would fall between the screen's pixels."""
    area = camera.area
    corners = camera.to_deck(0, np.array(area.topleft) + np.array([[0, 0], [1, 0], [0, 1]]))
    origin, right, down = tracing.placement.to_drawing(corners)
    density = float(np.hypot(*(right - origin)))
    factor = 2 ** max(0, int(np.log2(density) + 0.5))
    terms = np.array([right - origin, down - origin, origin]).T.ravel() / factor
    seen = _reduced(tracing, factor, is_grey).transform(
        area.size,
        Image.Transform.AFFINE,
        terms.tolist(),
        Image.Resampling.BILINEAR if density > 0.34 else Image.Resampling.NEAREST,
        fillcolor="white",
    )
    surface.blit(pygame.image.frombytes(seen.convert("RGB").tobytes(), area.size, "RGB"), area)


def _draw_layout(surface: Surface, camera: DeckCamera, page: Page) -> None:
    scale = camera.px_per_m
    rings = shapely.get_rings([part.shape for part in page.spaces] or None)
    Figures((0, ring) for ring in rings).trace(surface, camera, theme.INK, min(0.05 * scale, 3))
    for thing, (colour, thickness_m) in reversed(FITTINGS.items()):
        width_px = np.clip(thickness_m * scale, 1 if thing == "tower" else 3 if thing == "door" else 5, 9)
        Figures((0, part.shape) for part in page.of(thing)).trace(surface, camera, colour, width_px)
