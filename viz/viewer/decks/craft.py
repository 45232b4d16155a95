"""The survival craft: beside their decks, and as a list in the side panel."""

import math

import numpy as np
import pygame
import shapely
from pygame import Rect

from evacsim.ship.ship import Ship
from evacsim.simulation.craft.fleet import CRAFT_STAGES
from evacsim.simulation.observer import Frame
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.decks.camera import Camera
from evacsim.viz.viewer.decks.figures import Figures

# Symbols, not to scale: metres along the ship's side, and out from it.
_BOAT = [
    (-4.2, 0.7),
    (-3.4, 0.3),
    (2, 0.3),
    (3.6, 0.8),
    (4.6, 1.7),
    (3.6, 2.6),
    (2, 3.1),
    (-3.4, 3.1),
    (-4.2, 2.7),
]
_RAFT = [(1.5 * math.sin(turn), 1.8 + 1.5 * math.cos(turn)) for turn in np.linspace(0.39, 5.89, 8)]
_CHUTE = [(-0.6, 0), (0.6, 0), (0.6, 0.9), (2.2, 0.9), (2.2, 3.1), (-2.2, 3.1), (-2.2, 0.9), (-0.6, 0.9)]
_SYMBOLS = {"lifeboat": _BOAT, "liferaft": _RAFT, "chute": _CHUTE, "slide": _CHUTE}
STAGE_COLOURS = dict(
    zip(
        CRAFT_STAGES,
        (theme.WHITE, theme.YELLOW, theme.ORANGE, theme.ORANGE, theme.SKY, theme.SKY, theme.VERMILION),
        strict=True,
    )
)


class CraftSymbols:
    """Draws the survival craft beside their decks."""

    def __init__(self, ship: Ship, camera: Camera) -> None:
        self._craft, shapes = ship.layout.craft, []
        portals = [portal for portal in ship.portals if portal.kind == "craft"]
        for craft, portal in zip(self._craft, portals, strict=True):
            out = portal.normal_leaving(max(portal.left, portal.right))
            along = np.array([out[1], -out[0]]) * (np.sign(out[1]) or 1)
            outline = np.array(_SYMBOLS[craft.kind]) @ [along, out] + craft.line.centroid.coords[0]
            shapes.append((camera.number_of[craft.deck.id], shapely.Polygon(outline)))
        self._figures = Figures(shapes)

    def draw(self, canvas: Canvas, camera: Camera, frame: Frame) -> None:
        for index, pixels in self._figures.in_view(camera):
            stage, craft = CRAFT_STAGES[frame["stage"][index]], self._craft[index]
            pygame.draw.polygon(canvas.surface, STAGE_COLOURS[stage], pixels)
            pygame.draw.aalines(canvas.surface, theme.INK, True, pixels)
            middle = ((np.min(pixels, axis=0) + np.max(pixels, axis=0)) / 2).tolist()
            text = "lost" if stage == "lost" else str(frame["boarded"][index] or "")
            if camera.px_per_m > 22:
                text = f"{craft.id} {text}"
            if text and camera.px_per_m > 3:
                canvas.text(text, min(16, 2.4 * camera.px_per_m / canvas.scale), theme.BLACK, center=middle)


def draw_craft_list(canvas: Canvas, rect: Rect, ship: Ship, frame: Frame) -> None:
    """Each has a bar of its seats. With many craft, only the words that fit are written."""
    craft = ship.layout.craft
    columns = next(
        n
        for n in range(2, 10**6)
        if math.ceil(len(craft) / n) * canvas.px(17) <= max(rect.height, 17 * canvas.px(1))
    )
    rows = math.ceil(len(craft) / columns)
    width, height = rect.width / columns, min(canvas.px(26), rect.height / rows)
    for index, each in enumerate(craft):
        stage, boarded = CRAFT_STAGES[frame["stage"][index]], int(frame["boarded"][index])
        cell = Rect(
            rect.left + index // rows * width,
            rect.top + index % rows * height,
            width - canvas.px(6),
            height - 2,
        )
        canvas.surface.fill(theme.RAISED, cell)
        share = 1 if stage == "lost" else boarded / max(1, each.capacity)
        canvas.surface.fill(
            STAGE_COLOURS[stage], (cell.left, cell.bottom - canvas.px(3), cell.width * share, canvas.px(3))
        )
        words = f"{boarded}/{each.capacity}" if stage == "boarding" else stage
        colour, y = (
            theme.FAINT_TEXT if stage == "stowed" else STAGE_COLOURS[stage],
            cell.centery - canvas.px(1),
        )
        state = canvas.text(words, 13, colour, most_px=cell.width, midright=(cell.right - canvas.px(4), y))
        if (room_px := state.left - cell.left - canvas.px(8)) > canvas.px(20):
            canvas.text(each.id, 13, most_px=room_px, midleft=(cell.left + canvas.px(4), y))
