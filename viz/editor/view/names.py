"""The names on the plan. Each appears once there is room for it."""

import numpy as np
import shapely
from pygame import Rect, Surface

from evacsim.viz.editor.model.camera import DeckCamera
from evacsim.viz.editor.model.pages import Page, Part, middle_of
from evacsim.viz.editor.model.tracing import Tracing
from evacsim.viz.editor.view.colours import FITTINGS, TINTS
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas, lettering

_SIZE = 15
_LEGIBLE_PX = (8, 40)
_FITTINGS_FROM_PX_PER_M = 8.0
_SMALLEST_SPACE_PX2 = 900


def draw_names(canvas: Canvas, camera: DeckCamera, page: Page) -> list[Rect]:
    """Returns the places that they take."""
    taken: list[Rect] = []

    def put(lines: list[Surface], rect: Rect, backing: str) -> bool:
        if is_free := rect.colliderect(camera.area) and rect.collidelist(taken) < 0:
            canvas.surface.fill(backing, rect.inflate(4, 0))
            for row, line in enumerate(lines):
                canvas.surface.blit(
                    line, line.get_rect(midtop=(rect.centerx, rect.top + row * line.get_height()))
                )
            taken.append(rect)
        return is_free

    for part in (
        page.of("exit", "craft", "stair", "tower") if camera.px_per_m > _FITTINGS_FROM_PX_PER_M else []
    ):
        lines = [canvas.letters(", ".join(_words(part)), _SIZE, FITTINGS[part.thing][0], True)]
        x0, _, x1, y1 = part.shape.bounds
        if part.shape.area:
            put(lines, _block(lines, camera.pixel(part.shape.centroid.coords[0])), TINTS["stair"])
        else:
            rect = _block(lines, camera.pixel(np.array([(x0 + x1) / 2, y1])))
            put(lines, rect.move(0, -rect.height // 2 - 5), theme.WHITE)
    view = shapely.box(*camera.point(camera.area.bottomleft), *camera.point(camera.area.topright))
    for part in (page.spaces[hit] for hit in page.floors.query(view)):
        if part.shape.area * camera.px_per_m**2 < _SMALLEST_SPACE_PX2:
            continue
        outline, words = shapely.Polygon(part.shape.exterior), _words(part)
        # The id is the first to go, since it is the longest and says the least.
        for shown in filter(None, (words, words[1:])):
            lines = [canvas.letters(word, _SIZE, theme.INK) for word in shown]
            rect = _block(lines, camera.pixel(np.array(middle_of(part.shape))))
            fits = outline.covers(shapely.box(*camera.point(rect.bottomleft), *camera.point(rect.topright)))
            if fits and put(lines, rect, TINTS[part.entry["kind"]]):
                break
    return taken


def draw_texts(
    surface: Surface, camera: DeckCamera, tracing: Tracing, colour: str, taken: list[Rect]
) -> None:
    """The drawing's own, where they are legible and no name stands."""
    for text, at, size in tracing.texts:
        size_px = min(round(size * tracing.placement.scale * camera.px_per_m), _LEGIBLE_PX[1])
        if size_px >= _LEGIBLE_PX[0] and camera.area.collidepoint(pixel := camera.pixel(at.coords[0])):
            letters = lettering(text, size_px, colour)
            if (rect := letters.get_rect(center=pixel)).collidelist(taken) < 0:
                surface.blit(letters, rect)


def _words(part: Part) -> list[str]:
    entry = part.entry
    words = [entry.get("label", entry["id"]), entry.get("zone") if part.thing == "space" else None]
    return [*filter(None, words), *([f"{entry['capacity']} pers."] if "capacity" in entry else [])]


def _block(lines: list[Surface], middle: list) -> Rect:
    rect = Rect(0, 0, max(line.get_width() for line in lines), len(lines) * lines[0].get_height())
    rect.center = round(middle[0]), round(middle[1])
    return rect
