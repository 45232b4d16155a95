"""Stairs of a stated length."""

import math

import numpy as np
import pytest
from pytest import approx
from support import finish, last_out_s, load, outcomes

from evacsim.files.errors import InputError

RISE_M, LENGTH_M = 3.0, 6.5
RUN_M = math.sqrt(LENGTH_M**2 - RISE_M**2)
# The middle of the upper line, and the way that the upper hall lies from it. The lower hall lies aft.
HEADS = {
    "over": (0, -1),
    "onward": (0, 1),
    "beside": (1.5j, -1),
    "corner": (3 + 2j, 1j),
    "straight": (RUN_M, 1),
}


def halls(head, width_m=1.2, **stair):
    """Each hall is 10 m deep, with an exit as wide as itself opposite the stair."""
    layout = {"decks": [{"id": "low", "z": 0}, {"id": "top", "z": RISE_M}], "spaces": [], "doors": []}
    stair = {"id": "s", "length": LENGTH_M} | stair
    for deck, key, (middle, way) in (("low", "lower", (0, -1)), ("top", "upper", HEADS[head])):

        def points(*own, middle=middle, way=way):
            return [[(middle + way * each).real, (middle + way * each).imag] for each in own]

        layout["spaces"].append({"id": deck, "deck": deck, "polygon": points(-4j, 10 - 4j, 10 + 4j, 4j)})
        layout["doors"].append({"id": key, "deck": deck, "kind": "exit", "line": points(10 - 4j, 10 + 4j)})
        stair[key] = {"deck": deck, "line": points(-0.5j * width_m, 0.5j * width_m)}
    return layout | {"stairs": [{key: value for key, value in stair.items() if value}]}


def walker(speed):
    return [{"spaces": ["low"], "positions": [[-2, 0]], "speed": speed, "response": 0, "goal": "upper"}]


def crowd(start, goal, count=100):
    return [{"spaces": [start], "count": count, "group": "male_30_50", "response": 0, "goal": goal}]


@pytest.mark.parametrize("head", HEADS)
def test_the_length_is_walked_without_a_jump_wherever_the_lines_lie(tmp_path, head):
    model = finish(load(tmp_path, halls(head), walker(0.5)), record=True)
    assert last_out_s(model) == approx((2 + LENGTH_M + 10) / 0.5, rel=0.01)
    track = model.trajectories()
    strides = np.linalg.norm(np.diff(track[["x", "y", "z"]], axis=0), axis=1)
    assert (strides / np.diff(track["time_s"])).max() < 1.5 * 0.5
    assert np.diff(track["z"]).min() > -1e-9


@pytest.mark.parametrize("width_m", [0.9, 1.8])
@pytest.mark.parametrize(("start", "goal", "flow"), [("low", "upper", 0.88), ("top", "lower", 1.1)])
def test_the_width_limits_the_flow_to_that_of_msc_1533(tmp_path, width_m, start, goal, flow):
    model = finish(load(tmp_path, halls("over", width_m), crowd(start, goal)))
    out_s = np.sort(model.people()["evacuated_s"])
    assert 0.85 * flow < 70 / (out_s[85] - out_s[15]) / width_m < 1.05 * flow


def test_a_queue_on_it_is_no_denser_than_on_a_straight_flight(tmp_path):
    def most_on_stair(head, **stair):
        model = finish(
            load(tmp_path, halls(head, hatch=True, **stair), crowd("low", "upper", 40)), record=True
        )
        return model.trajectories().query("space == 's'").groupby("frame").size().max()

    assert most_on_stair("corner") == approx(most_on_stair("straight", length=None), abs=2)


def test_two_streams_pass_each_other(tmp_path):
    people = crowd("low", "upper", 30) + crowd("top", "lower", 30)
    assert outcomes(finish(load(tmp_path, halls("beside"), people, max_time=400))) == {"evacuated": 60}


def test_a_ladder_may_stand_upright(tmp_path):
    model = finish(load(tmp_path, halls("over", kind="ladder", length=RISE_M), walker(1)))
    assert last_out_s(model) == approx(2 + RISE_M / 0.35 + 10, rel=0.02)


@pytest.mark.parametrize(("head", "length_m"), [("over", 2.9), ("straight", 6)])
def test_a_length_that_cannot_reach_is_refused(tmp_path, head, length_m):
    with pytest.raises(InputError, match=f"{length_m} m long, but its lines are"):
        load(tmp_path, halls(head, length=length_m), walker(1))
