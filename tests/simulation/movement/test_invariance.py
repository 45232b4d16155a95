"""Results do not hang on how a ship is drawn, or on the time step."""

import pytest
from support import load, mean_time_s, moved

from evacsim.verification.setup_folder import door, exit_door, people, space

RUNS = 16
LAYOUT = {
    "decks": [{"id": "lower", "z": 0}, {"id": "upper", "z": 2.8}],
    "spaces": [
        space("saloon", 0, 0, 12, 8, obstacles=[{"rect": [3, 2, 5, 3]}, {"rect": [7, 4, 8, 7]}]),
        space("passage", (12, 3), (19, 3), (19, 12), (17.2, 12), (17.2, 4.8), (12, 4.8)),
        space("top", 14, 16, 22, 22, deck="upper"),
    ],
    "doors": [door("saloon_door", 12, 3.4, 12, 4.4), exit_door("out", 22, 19, 22, 20.2, deck="upper")],
    "stairs": [
        {
            "id": "stair",
            "lower": {"deck": "lower", "line": [[17.2, 12], [19, 12]]},
            "upper": {"deck": "upper", "line": [[17.2, 16], [19, 16]]},
        }
    ],
}
CROWD = [people("saloon", count=150)]


@pytest.fixture(scope="module", params=["imo", "measured"])
def baseline(request, tmp_path_factory):
    movement = {"profile": request.param}
    return movement, mean_time_s(
        load(tmp_path_factory.mktemp("base"), LAYOUT, CROWD, movement=movement), RUNS
    )


@pytest.mark.parametrize(("degrees", "shift"), [(37, (0, 0)), (90, (0, 0)), (0, (500_000.3, 6_000_000.7))])
def test_turning_or_shifting_changes_the_mean_time_by_under_3_percent(tmp_path, baseline, degrees, shift):
    movement, time_s = baseline
    scenario = load(tmp_path, moved(LAYOUT, degrees, shift), CROWD, movement=movement)
    assert mean_time_s(scenario, RUNS) == pytest.approx(time_s, rel=0.03)


def test_halving_the_step_changes_the_mean_time_by_under_5_percent(tmp_path, baseline):
    movement, time_s = baseline
    scenario = load(tmp_path, LAYOUT, CROWD, movement=movement | {"time_step": 0.1})
    assert mean_time_s(scenario, RUNS) == pytest.approx(time_s, rel=0.05)
