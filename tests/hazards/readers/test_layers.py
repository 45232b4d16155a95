import pickle

import numpy as np
import pytest
from fire_ships import TWO_DECKS, TWO_ROOMS, air_at, is_covered, ship_of

from evacsim.hazards.fire.layers import LayerField, LayerHistory, layer_flux_kw_m2

# One room, whose layer comes down from 2.6 m to 0.6 m in 100 s, and so passes 1.8 m at 40 s.
HISTORY = LayerHistory(
    np.array([0.0, 100.0]),
    np.array([[2.6], [0.6]]),
    {"temperature_c": np.array([[20.0], [220.0]]), "co_ppm": np.array([[0.0], [1000.0]])},
    {"temperature_c": np.array([[20.0], [40.0]]), "co_ppm": np.array([[0.0], [10.0]])},
)


@pytest.mark.parametrize(
    ("time_s", "height_m", "co_ppm"),
    [(39, 1.8, 3.9), (41, 1.8, 410), (41, 1.0, 4.1), (90, 1.0, 900), (500, 1.8, 1000), (-5, 1.8, 0)],
)
def test_the_upper_layer_is_breathed_once_it_is_below_the_head(tmp_path, time_s, height_m, co_ppm):
    field = pickle.loads(pickle.dumps(LayerField(HISTORY, ship_of(tmp_path, TWO_ROOMS), {0: 0})))
    assert air_at(field, time_s, height_m=height_m)["co_ppm"] == pytest.approx(co_ppm)


def test_a_hot_layer_radiates_onto_people_below_it(tmp_path):
    air = air_at(LayerField(HISTORY, ship_of(tmp_path, TWO_ROOMS), {0: 0}), 90, height_m=0.5)
    assert air["temperature_c"] == pytest.approx(38)
    assert air["heat_flux_kw_m2"] == pytest.approx(5.670e-11 * (473.15**4 - 293.15**4), rel=1e-3)


def test_a_layer_colder_than_ambient_gives_no_flux():
    assert layer_flux_kw_m2(np.array(5.0), np.array(20.0)) == 0


@pytest.mark.parametrize(("space", "hot_x", "clean_x"), [(0, 5.9, 6.1), (1, 6.1, 5.9)])
def test_each_half_of_a_stair_has_the_air_of_its_end(tmp_path, space, hot_x, clean_x):
    field = LayerField(HISTORY, ship_of(tmp_path, TWO_DECKS), {space: 0})
    assert field.affected.tolist() == [space == 0, space == 1, True]
    assert air_at(field, 100, 2, hot_x, 2)["co_ppm"] == 1000
    assert air_at(field, 100, 2, clean_x, 2) == {"temperature_c": 20, "co_ppm": 0, "heat_flux_kw_m2": 0}
    assert is_covered(field, 2, hot_x, 2) and not is_covered(field, 2, clean_x, 2)
