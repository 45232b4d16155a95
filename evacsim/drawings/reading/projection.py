"""Longitude and latitude as metres on a plane that touches the WGS84 ellipsoid."""

import numpy as np

EQUATORIAL_RADIUS_M = 6_378_137.0
FLATTENING = 1 / 298.257223563


def to_local_plane(degrees: np.ndarray, origin: np.ndarray) -> np.ndarray:
    """Metres east and north of `origin`. Points are rows of longitude and latitude."""
    lon, lat = np.radians(origin)
    east = [-np.sin(lon), np.cos(lon), 0]
    north = [-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)]
    return (_earth_centred(degrees) - _earth_centred(origin[None])) @ np.array([east, north]).T


def from_web_mercator(points: np.ndarray) -> np.ndarray:
    """Its 'metres' are stretched by the secant of the latitude, so they cannot be used as they are."""
    x, y = points.T / EQUATORIAL_RADIUS_M
    return np.degrees(np.column_stack([x, np.arctan(np.sinh(y.clip(-20, 20)))]))


def _earth_centred(degrees: np.ndarray) -> np.ndarray:
    lon, lat = np.radians(degrees).T
    eccentricity_2 = FLATTENING * (2 - FLATTENING)
    radius = EQUATORIAL_RADIUS_M / np.sqrt(1 - eccentricity_2 * np.sin(lat) ** 2)
    from_axis = radius * np.cos(lat)
    return np.column_stack(
        [from_axis * np.cos(lon), from_axis * np.sin(lon), radius * (1 - eccentricity_2) * np.sin(lat)]
    )
