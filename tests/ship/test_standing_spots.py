import pytest
import shapely
from scipy.spatial.distance import pdist

from evacsim.ship.dimensions import START_SPACING_M, WALL_CLEARANCE_M
from evacsim.ship.spots import lattice, spread, standing_floor


@pytest.mark.parametrize("angle_deg", [0, 37])
def test_spots_keep_clear_of_each_other_and_of_walls(angle_deg):
    room = shapely.affinity.rotate(shapely.box(0, 0, 8, 5) - shapely.box(3, 2, 4, 3), angle_deg)
    spots = lattice(standing_floor(room), room)
    assert len(spots) >= 4 * room.area
    assert pdist(spots).min() >= START_SPACING_M - 1e-9
    assert shapely.distance(room.boundary, shapely.points(spots)).min() >= WALL_CLEARANCE_M


def test_a_few_people_are_spread_more_widely():
    room = shapely.box(0, 0, 10, 10)
    spots = spread(standing_floor(room), room, 25)
    assert len(spots) >= 25
    assert pdist(spots).min() >= 2


def test_a_station_without_a_stated_capacity_takes_one_person_to_0_35_m2(ship_of):
    ship = ship_of("spaces: [{id: a, deck: low, kind: assembly, rect: [0, 0, 14, 5]}]")
    assert ship.station_capacity(0) == 200
