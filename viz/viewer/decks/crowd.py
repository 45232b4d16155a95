"""Where the people are at any moment, and how they are drawn."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pygame
from pygame import Surface

from evacsim.hazards.floors import Floors
from evacsim.ship.ship import Ship
from evacsim.simulation.observer import POINTS_A_TICK, Frame
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.colourings import Key
from evacsim.viz.viewer.decks.camera import Camera
from evacsim.viz.viewer.replay.recording import Recording

BODY_RADIUS_M = 0.2
_FINER = 4
_FLAME = np.array(
    [(0, -1), (0.4, -0.4), (0.7, 0.3), (0.4, 0.9), (-0.4, 0.9), (-0.7, 0.3), (-0.5, -0.45), (-0.25, -0.2)]
)


class Positions(NamedTuple):
    """Where those who are aboard stand."""

    persons: np.ndarray
    decks: np.ndarray
    points: np.ndarray


class DeckFinder:
    """Finds the deck that a position is shown on. On a stair, that is the nearer one."""

    def __init__(self, ship: Ship, camera: Camera) -> None:
        self._floors = Floors(ship)
        self._of_space = np.array([camera.number_of[space.deck.id] for space in ship.layout.spaces])

    def __call__(self, surfaces: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self._of_space[self._floors.space(surfaces, points[:, 0], points[:, 1])]


def positions_at(recording: Recording, time_s: float, deck_of: DeckFinder) -> Positions:
    frame = recording.frame_at(time_s)
    persons = np.flatnonzero(frame["is_aboard"])
    points = np.column_stack([frame["x"], frame["y"]])[persons]
    decks = deck_of(frame["surface"][persons], points)
    if frame["time_s"] < time_s < recording.recorded_s:
        points += _moved_m(frame, recording.tape[int(time_s) + 1], time_s)[persons]
    return Positions(persons, decks, points)


def _moved_m(frame: Frame, following: Frame, time_s: float) -> np.ndarray:
    step, share = divmod(
        POINTS_A_TICK * (time_s - frame["time_s"]) / (following["time_s"] - frame["time_s"]), 1
    )
    path_cm = following["path_cm"]
    start_cm = path_cm[int(step) - 1] if step else 0
    return (start_cm * (1 - share) + path_cm[min(int(step), POINTS_A_TICK - 1)] * share) / 100


@lru_cache(256)
def marker(colour: str, shape: str, radius_px: float) -> Surface:
    """A dot, a square, a flame or a cross. A white rim sets a larger one off from its ground."""
    side = 2 * round(radius_px + 1)
    large = Surface((side * _FINER, side * _FINER), pygame.SRCALPHA)
    large.fill((*pygame.Color(colour)[:3], 0))
    middle, radius = side * _FINER / 2, radius_px * _FINER
    rims = [(theme.WHITE, 0.9 * _FINER)] if radius_px >= 3 and colour != theme.TEXT else []
    for ink, more in [*rims, (colour, 0)]:
        low, high = middle - 0.8 * radius, middle + 0.8 * radius
        if shape == "dot":
            pygame.draw.circle(large, ink, (middle, middle), radius + more)
        elif shape == "flame":
            pygame.draw.polygon(large, ink, (middle + _FLAME * (radius + more)).tolist())
            pygame.draw.polygon(large, theme.YELLOW, (middle + (0.45 * _FLAME + (0, 0.4)) * radius).tolist())
        elif shape == "square":
            large.fill(ink, (low - more, low - more, high - low + 2 * more, high - low + 2 * more))
        else:
            for y0, y1 in ((low, high), (high, low)):
                pygame.draw.line(large, ink, (low, y0), (high, y1), round(0.6 * radius + 3 * more))
    return pygame.transform.smoothscale(large, (side, side))


def draw_people(
    surface: Surface,
    camera: Camera,
    positions: Positions,
    keys: list[Key],
    key_of: np.ndarray,
    radius_px: float,
    least_sign_px: float,
) -> None:
    """Later keys are drawn over earlier ones. A square or a cross is never too small to be noticed."""
    radius_px, pixels = round(2 * radius_px) / 2, camera.to_screen(positions.decks, positions.points)
    is_seen, own_keys = camera.sees(pixels), key_of[positions.persons]
    for number, key in enumerate(keys):
        sprite = marker(
            key.colour, key.shape, radius_px if key.shape == "dot" else max(radius_px, least_sign_px)
        )
        corners = (pixels[is_seen & (own_keys == number)] - sprite.get_width() / 2 + 1).tolist()
        surface.blits([(sprite, corner) for corner in corners], doreturn=False)
