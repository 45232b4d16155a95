"""Where a deck's part of a drawing lies on the ship."""

import math
from dataclasses import dataclass, field

import numpy as np

from evacsim.drawings.reading.projection import to_local_plane


@dataclass(frozen=True, eq=False)
class Placement:
    """Turns rows of points between a drawing's own coordinates and metres on the ship's axes."""

    origin: np.ndarray = field(default_factory=lambda: np.zeros(2))
    matrix: np.ndarray = field(default_factory=lambda: np.eye(2))

    @classmethod
    def of(cls, origin: np.ndarray, scale: float, bow_deg: float, *, is_y_down: bool = False) -> "Placement":
        cosine, sine = math.cos(math.radians(bow_deg)), math.sin(math.radians(bow_deg))
        flip = np.diag([1.0, -1.0 if is_y_down else 1.0])
        return cls(np.asarray(origin, float), scale * flip @ np.array([[cosine, -sine], [sine, cosine]]))

    @property
    def scale(self) -> float:
        """Metres to one unit of the drawing."""
        return float(np.sqrt(abs(np.linalg.det(self.matrix))))

    def to_ship(self, points: np.ndarray) -> np.ndarray:
        return (np.asarray(points, float) - self.origin) @ self.matrix

    def to_drawing(self, points: np.ndarray) -> np.ndarray:
        return np.asarray(points, float) @ np.linalg.inv(self.matrix) + self.origin


@dataclass(frozen=True, eq=False)
class GeographicPlacement(Placement):
    """Places a drawing in longitude and latitude. `scale` is that of the plane which touches at `anchor`."""

    anchor: np.ndarray = field(default_factory=lambda: np.zeros(2))

    def to_ship(self, points: np.ndarray) -> np.ndarray:
        plane = to_local_plane(np.asarray(points, float).reshape(-1, 2), self.anchor)
        return super().to_ship(plane).reshape(np.shape(points))

    def to_drawing(self, points: np.ndarray) -> np.ndarray:
        """Over a ship's length the projection is so nearly linear that a few steps undo it."""
        plane, step_deg = super().to_drawing(points).reshape(-1, 2), 1e-4
        per_metre = np.linalg.inv(to_local_plane(self.anchor + step_deg * np.eye(2), self.anchor) / step_deg)
        degrees = self.anchor + plane @ per_metre
        for _ in range(3):
            degrees += (plane - to_local_plane(degrees, self.anchor)) @ per_metre
        return degrees.reshape(np.shape(points))
