"""A doorway is cut out of the wall that it lies on."""

import numpy as np
import pytest
from shapely import LineString

from evacsim.ship.walls import _cut_out


def test_the_corner_of_an_obstacle_at_a_door_post_does_not_keep_the_wall_shut():
    wall, corner = [(0, 0.002), (6, 0.002)], [(2.03, 0), (2, 0)]
    left = _cut_out(np.array([wall, corner]), LineString([(2, 0), (5, 0)]))
    assert sorted(np.abs(left[:, 1, 0] - left[:, 0, 0])) == pytest.approx([0.03, 1, 2])
