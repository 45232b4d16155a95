"""Whose air or water a position shares, on a deck or on a stair."""

import numpy as np

from evacsim.ship.ship import Ship


class Floors:
    """The floor under any position. Each half of a stair belongs to the space at its own end."""

    def __init__(self, ship: Ship) -> None:
        surfaces = ship.surfaces
        self.below, self._above = np.array([(surface.below, surface.above) for surface in surfaces]).T
        z = np.array([surface.z for surface in surfaces])
        self._slope_x, self._slope_y = np.array([surface.slope for surface in surfaces]).T
        x0, y0 = np.array([surface.origin for surface in surfaces]).T
        self.is_level = (self._slope_x == 0) & (self._slope_y == 0)
        self.base_m = z - z[self.below] - self._slope_x * x0 - self._slope_y * y0
        self._half_rise_m = (z[self._above] - z[self.below]) / 2

    def height_m(self, surface: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Above the deck at the foot of the stair."""
        return self.base_m[surface] + self._slope_x[surface] * x + self._slope_y[surface] * y

    def space(self, surface: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        is_upper_half = self.height_m(surface, x, y) > self._half_rise_m[surface] + 1e-6
        return np.where(is_upper_half, self._above[surface], self.below[surface])

    def touching(self, is_chosen: np.ndarray) -> np.ndarray:
        """For each surface, whether it is one of the chosen spaces or a stair that ends in one."""
        return is_chosen[self.below] | is_chosen[self._above]
