"""What is drawn over the plan: doubts, corrections, the selection and what a tool is about to do."""

import numpy as np
import pygame
import shapely
from pygame import Rect

from evacsim.viz.editor.model.camera import DeckCamera
from evacsim.viz.editor.model.session import Session
from evacsim.viz.editor.view.colours import CHOSEN, CORRECTION, DOUBT
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.decks.figures import Figures

_MOST_NUMBERS = 300
_BAR_LENGTHS_M = (0.5, 1, 2, 5, 10, 20, 50, 100, 200)


def outline(canvas: Canvas, camera: DeckCamera, shapes: list, colour: str, width: float) -> None:
    parts = shapely.get_parts(shapely.get_parts(shapes)) if shapes else []
    lines = [part for part in parts if part.length]
    Figures((0, line) for line in lines).trace(canvas.surface, camera, colour, canvas.px(width))


def draw_selection(canvas: Canvas, camera: DeckCamera, floors: list[shapely.Polygon]) -> None:
    if floors:
        veil = pygame.Surface(canvas.surface.get_size(), pygame.SRCALPHA)
        Figures((0, floor) for floor in floors).fill(veil, camera, f"{CHOSEN}30")
        canvas.surface.blit(veil, (0, 0))
        outline(canvas, camera, floors, CHOSEN, 3)


def draw_corrections(canvas: Canvas, session: Session) -> None:
    """They show at once, while the import that takes them in is still running."""
    camera, arm = session.camera, canvas.px(5)
    for change in session.changes:
        if change.correction.remove:
            x, y = camera.pixel(change.shape.centroid.coords[0])
            for side in (arm, -arm):
                pygame.draw.line(canvas.surface, CORRECTION, (x - arm, y - side), (x + arm, y + side), 2)
        elif change.correction.add:
            outline(canvas, camera, [change.shape], CORRECTION, 1)
            for pixel in camera.pixel(shapely.get_coordinates(change.shape)):
                pygame.draw.circle(canvas.surface, CORRECTION, pixel, canvas.px(4))


def draw_doubts(canvas: Canvas, session: Session) -> None:
    camera, colour = session.camera, DOUBT if session.section == "problems" else theme.FAINT_INK
    here = [doubt for doubt in session.doubts if doubt.mark and doubt.mark.deck == session.page.id]
    here.sort(key=lambda doubt: doubt is not session.doubt)
    taken: list[Rect] = []
    for doubt in here:
        rect = Rect(0, 0, canvas.px(26), canvas.px(26))
        x, y = camera.pixel(doubt.point)
        rect.center = x + canvas.px(18), y - canvas.px(18)
        if not camera.area.collidepoint(x, y) or rect.collidelist(taken) >= 0 or len(taken) > _MOST_NUMBERS:
            continue
        taken.append(rect)
        is_on = doubt is session.doubt
        if doubt.mark:
            outline(canvas, camera, [doubt.mark.shape], colour, 4 if is_on else 1)
        pygame.draw.line(canvas.surface, colour, (x, y), rect.center)
        pygame.draw.circle(canvas.surface, colour if is_on else theme.WHITE, rect.center, rect.width / 2)
        pygame.draw.circle(canvas.surface, colour, rect.center, rect.width / 2, canvas.px(2))
        canvas.text(str(doubt.number), 14, theme.WHITE if is_on else colour, bold=True, center=rect.center)


def draw_preview(canvas: Canvas, session: Session, shapes: list[shapely.Geometry]) -> None:
    camera = session.camera
    outline(canvas, camera, shapes, CORRECTION, 3)
    for shape in shapes:
        pixel = camera.pixel(shape.centroid.coords[0])
        if isinstance(shape, shapely.Point):
            pygame.draw.circle(canvas.surface, CORRECTION, pixel, canvas.px(8), canvas.px(2))
        elif isinstance(shape, shapely.LineString) and session.page.is_deck:
            letters = canvas.letters(f"{shape.length:.2f} m", 16, theme.WHITE, True)
            rect = letters.get_rect(bottomleft=np.add(pixel, (canvas.px(14), -canvas.px(12))).tolist())
            canvas.box(rect.inflate(canvas.px(10), canvas.px(4)), CORRECTION)
            canvas.surface.blit(letters, rect)


def draw_scale_bar(canvas: Canvas, camera: DeckCamera) -> None:
    """A wrong scale is the easiest fault to overlook."""
    length_m = min(_BAR_LENGTHS_M, key=lambda length: abs(np.log(length * camera.px_per_m / canvas.px(140))))
    bar = Rect(camera.area.left + canvas.px(20), camera.area.bottom - canvas.px(22), 0, canvas.px(5))
    bar.width = min(round(length_m * camera.px_per_m), camera.area.width)
    canvas.surface.fill(theme.INK, bar)
    canvas.text(f"{length_m:g} m", 15, theme.INK, bottomleft=bar.topleft)
