"""The names on the drawing. Each appears once there is room for it."""

from typing import NamedTuple

import numpy as np
import shapely
from pygame import Rect

from evacsim.ship.layout import Layout
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.decks.camera import Camera

# A door's or a stair's name is shown when it is no longer than this on the deck.
STAIR_LABEL_M, DOOR_LABEL_M = (4.0, 0.45), (2.6, 0.3)
BACKING = (255, 255, 255, 190)


class Label(NamedTuple):
    """A name on a deck, and the room that there is for it."""

    text: str
    colour: str
    is_bold: bool
    deck: int
    at: tuple[float, float]
    room_m: tuple[float, float]


class Labels:
    """Draws the names that fit at the present zoom."""

    def __init__(self, layout: Layout, camera: Camera) -> None:
        number, self._labels = camera.number_of, []
        for space in sorted(layout.spaces, key=lambda space: space.kind != "assembly"):
            floor, is_station = shapely.Polygon(space.polygon.exterior), space.kind == "assembly"
            middle = floor.centroid if floor.contains(floor.centroid) else floor.point_on_surface()
            x0, y0, x1, y1 = floor.bounds
            colour = "#00694c" if is_station else theme.FAINT_INK
            # A room stays unnamed until it has room to spare, or the names would hide the people.
            room_m = 0.8 * (x1 - x0), 0.18 * (y1 - y0)
            self._labels.append(
                Label(space.id, colour, is_station, number[space.deck.id], middle.coords[0], room_m)
            )
        cabin_doors = {f"{space.id}_door" for space in layout.spaces}
        fittings = [(f"↑ {stair.id}", stair.lower, stair.parts[0], STAIR_LABEL_M) for stair in layout.stairs]
        fittings += [
            (f"↓ {stair.id}", stair.upper, stair.parts[-1], STAIR_LABEL_M) for stair in layout.stairs
        ]
        fittings += [(d.id, d.deck, d.line, DOOR_LABEL_M) for d in layout.doors if d.id not in cabin_doors]
        for text, deck, shape, room_m in fittings:
            self._labels.append(
                Label(text, theme.BLUE, False, number[deck.id], shape.centroid.coords[0], room_m)
            )
        self._decks, self._points, self._rooms_m = (
            np.array([getattr(label, name) for label in self._labels]) for name in ("deck", "at", "room_m")
        )

    def draw(self, canvas: Canvas, camera: Camera) -> None:
        pixels, rooms_px = camera.to_screen(self._decks, self._points), self._rooms_m * camera.px_per_m
        taken: list[Rect] = []
        for index in np.flatnonzero(camera.sees(pixels) & (rooms_px[:, 1] >= max(9, canvas.px(13)))):
            label = self._labels[index]
            letters = canvas.letters(label.text, 13, label.colour, label.is_bold)
            rect = letters.get_rect(center=pixels[index].tolist())
            if rect.width <= rooms_px[index, 0] and rect.collidelist(taken) < 0:
                canvas.surface.fill(BACKING, rect.inflate(4, 0))
                canvas.surface.blit(letters, rect)
                taken.append(rect)


def draw_deck_titles(canvas: Canvas, camera: Camera, aboard: np.ndarray) -> None:
    """A title stays in sight for as long as its deck does. `aboard` counts the people on each deck."""
    area, gap = camera.area.inflate(-canvas.px(16), -canvas.px(4)), canvas.px(12)
    for number in camera.shown:
        deck, frame = camera.decks[number], camera.frame_of(number)
        most_px = int(area.width / (6.3 if camera.has_titles_beside else 3))
        name = canvas.letters(f"{deck.id}  {deck.name}".strip(), 16, theme.INK, True, most_px)
        count = canvas.letters(f"{aboard[number]:,} people", 15, theme.FAINT_INK)
        if camera.has_titles_beside:
            first = name.get_rect(bottomright=(frame.left - gap, frame.centery))
            second = count.get_rect(topright=first.bottomright)
        else:
            first = name.get_rect(bottomleft=frame.topleft)
            second = count.get_rect(bottomleft=(first.right + gap, first.bottom))
        if frame.colliderect(area):
            both = first.union(second)
            shift = np.subtract(both.clamp(area).topleft, both.topleft).tolist()
            canvas.surface.fill(theme.PAPER, both.move(shift).inflate(gap // 2, 0))
            canvas.surface.blits([(name, first.move(shift)), (count, second.move(shift))])
