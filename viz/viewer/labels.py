"""The names on the drawing. Each appears once there is room for it."""

from typing import NamedTuple

import numpy as np
import shapely
from pygame import Rect

from evacsim.ship.layout import Layout
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.camera import Camera
from evacsim.viz.viewer.canvas import Canvas

# A door's or a stair's name is shown when it is no longer than this on the deck.
FITTING_LABEL_M = (5.0, 0.7)


class Label(NamedTuple):
    text: str
    colour: str
    is_bold: bool
    deck: int
    at: tuple[float, float]
    room_m: tuple[float, float]


class Labels:
    def __init__(self, layout: Layout, camera: Camera) -> None:
        number, self._labels = camera.number_of, []
        for space in sorted(layout.spaces, key=lambda space: space.kind != "assembly"):
            floor, is_station = shapely.Polygon(space.polygon.exterior), space.kind == "assembly"
            middle = floor.centroid if floor.contains(floor.centroid) else floor.point_on_surface()
            x0, y0, x1, y1 = floor.bounds
            colour = "#00694c" if is_station else theme.FAINT_INK
            # Small rooms stay unnamed until there is room to spare, or the names would hide the people.
            room_m = (x1 - x0) * (1.0 if is_station else 0.9), (y1 - y0) * (1.0 if is_station else 0.3)
            self._labels.append(
                Label(space.id, colour, is_station, number[space.deck.id], middle.coords[0], room_m)
            )
        cabin_doors = {f"{space.id}_door" for space in layout.spaces}
        fittings = [(f"↑ {stair.id}", stair.lower, stair.parts[0]) for stair in layout.stairs]
        fittings += [(f"↓ {stair.id}", stair.upper, stair.parts[-1]) for stair in layout.stairs]
        fittings += [(door.id, door.deck, door.line) for door in layout.doors if door.id not in cabin_doors]
        for text, deck, shape in fittings:
            self._labels.append(
                Label(text, theme.BLUE, False, number[deck.id], shape.centroid.coords[0], FITTING_LABEL_M)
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
                canvas.surface.blit(letters, rect)
                taken.append(rect)


def draw_deck_titles(canvas: Canvas, camera: Camera, aboard: np.ndarray) -> None:
    """A single deck keeps its title in sight. `aboard` counts the people on each deck."""
    for number in camera.shown:
        deck, (x, y) = camera.decks[number], camera.title_corner(number)
        x = max(x, camera.area.left + canvas.px(12))
        if camera.deck is not None:
            y = max(y, camera.area.top + canvas.px(32))
        title = f"{deck.id}  {deck.name}" if deck.name else deck.id
        name = canvas.letters(title, 16, theme.INK, True, camera.area.width // 3)
        count = canvas.letters(f"   {aboard[number]:,} aboard", 15, theme.FAINT_INK)
        rect = name.get_rect(bottomleft=(x, y - canvas.px(2)))
        beside = count.get_rect(bottomleft=rect.bottomright)
        canvas.surface.fill(theme.PAPER, rect.union(beside).clip(camera.area))
        canvas.surface.blits([(name, rect), (count, beside)])
