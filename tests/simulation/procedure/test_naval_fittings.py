import numpy as np
import pytest
from small_ships import table_of, walker
from support import finish

import evacsim
from evacsim.verification.setup_folder import DECK, door, people, space

# The flights rise 2.4 m over 1 m.
SLOPE_M = 2.6


def bulkhead(**keys):
    spaces = [space("room", 0, 0, 10, 4), space("station", 10, 0, 20, 4, kind="assembly")]
    return {"spaces": spaces, "doors": [door("way", 10, 1.6, 10, 2.4, **keys)]}


def trunk(goes_up=True, **keys):
    names = ["room", "station"] if goes_up else ["station", "room"]
    lower, upper = ({"kind": "assembly" if name == "station" else "public"} for name in names)
    ends = {"lower": (DECK, 10), "upper": ("upper", 11)}
    stair = {end: {"deck": deck, "line": [[x, 1.6], [x, 2.4]]} for end, (deck, x) in ends.items()}
    return {
        "decks": [{"id": DECK, "z": 0}, {"id": "upper", "z": 2.4}],
        "spaces": [
            space(names[0], 0, 0, 10, 4, **lower),
            space(names[1], 11, 0, 21, 4, deck="upper", **upper),
        ],
        "stairs": [{"id": "way"} | stair | keys],
    }


@pytest.mark.parametrize(
    ("keys", "delay_s"),
    [
        ({"kind": "watertight"}, 10 + 2),
        ({"kind": "watertight", "open_s": 0}, 2),
        ({"pass_s": 3, "open_s": 4}, 7),
    ],
)
def test_a_door_is_opened_and_passed(tmp_path, keys, delay_s):
    table = table_of(tmp_path, bulkhead(**keys), [walker("room", 5, 2)])
    assert table["assembled_s"][0] == pytest.approx(5 + delay_s, abs=0.25)


def test_a_watertight_door_is_opened_once_for_a_queue_and_again_for_a_latecomer(tmp_path):
    population = [people("room", count=10), walker("room", 5, 2, response=100)]
    times_s = np.sort(table_of(tmp_path, bulkhead(kind="watertight"), population)["assembled_s"])
    assert times_s[0] > 12
    # The next person steps up to the sill once it is clear.
    assert 2 - 1e-6 <= np.diff(times_s[:10]).min() <= np.diff(times_s[:10]).mean() < 3
    assert times_s[10] == pytest.approx(100 + 5 + 12, abs=0.25)


@pytest.mark.parametrize("goes_up", [True, False])
@pytest.mark.parametrize(
    ("keys", "time_s"),
    [
        ({"kind": "steep"}, SLOPE_M / 0.45),
        ({"kind": "ladder"}, SLOPE_M / 0.35),
        ({"kind": "ladder", "pass_s": 12}, 12),
        ({"kind": "ladder", "hatch": True}, SLOPE_M / 0.35 + 15 + 3),
        ({"kind": "steep", "hatch": {"open_s": 0}}, SLOPE_M / 0.45 + 3),
    ],
)
def test_one_person_on_a_ladder_or_a_steep_stair(tmp_path, keys, time_s, goes_up):
    table = table_of(tmp_path, trunk(goes_up, **keys), [walker("room", 5 if goes_up else 16, 2)])
    assert table["assembled_s"][0] == pytest.approx(5 + time_s, abs=0.4)


@pytest.mark.parametrize("goes_up", [True, False])
@pytest.mark.parametrize(
    ("keys", "headway_s"),
    [
        ({"kind": "ladder"}, SLOPE_M / 0.35),
        ({"kind": "steep"}, SLOPE_M / 0.45 / 2),
        ({"kind": "ladder", "hatch": True}, SLOPE_M / 0.35 + 3),
    ],
)
def test_a_queue_passes_in_single_file(tmp_path, keys, headway_s, goes_up):
    times_s = np.sort(table_of(tmp_path, trunk(goes_up, **keys), [people("room", count=41)])["assembled_s"])
    assert (times_s[-1] - times_s[0]) / 40 == pytest.approx(headway_s, rel=0.05)


@pytest.mark.parametrize("goes_up", [True, False])
def test_a_hatch_on_a_steep_stair_waits_for_the_person_ahead_to_clear_it(tmp_path, goes_up):
    layout = trunk(goes_up, kind="steep", hatch=True)
    times_s = np.sort(table_of(tmp_path, layout, [people("room", count=41)])["assembled_s"])
    climb_s = SLOPE_M / 0.45
    # A body's depth is 0.4 of the flight's 1 m in plan.
    assert (climb_s + 3) / 2 <= (times_s[-1] - times_s[0]) / 40 <= 3 + 0.4 * climb_s


def test_everyone_gets_off_the_frigate():
    scenario = evacsim.load_scenario(evacsim.example_path("scenarios/frigate.yaml"))
    for run in range(2):
        table = finish(scenario, run=run).people()
        assert table["outcome"].value_counts().to_dict() == {"evacuated": 200}
        assert table["exit"].value_counts().max() <= 25
    assert scenario.warnings == ()
