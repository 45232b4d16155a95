import numpy as np
import pytest
from support import finish, last_out_s, load

from evacsim.verification.measures import steps_of
from evacsim.verification.setup_folder import door, exit_door, people, space

QUEUES = {"route_choice": "queues"}


def four_stairs():
    """A saloon opens on one corner of a hall, whose four stairs all lead to the station."""

    def ends(deck, x, y):
        return {"deck": deck, "line": [[x, y], [x, y + 1.2]]}

    return {
        "decks": [{"id": "lower", "z": 0}, {"id": "upper", "z": 2.8}],
        "spaces": [
            space("saloon", 0, -12, 10, 0),
            space("hall", 0, 0, 10, 16),
            space("station", 14, 0, 30, 16, deck="upper", kind="assembly"),
        ],
        "doors": [door("saloon_door", 2, 0, 8, 0)],
        "stairs": [
            {"id": f"s{y}", "lower": ends("lower", 10, y), "upper": ends("upper", 14, y)}
            for y in (1, 5, 9, 13)
        ],
    }


def stair_loads(model):
    frames = model.trajectories()
    return np.array([frames.loc[frames["space"] == f"s{y}", "id"].nunique() for y in (1, 5, 9, 13)])


def test_the_default_is_the_shortest_route_and_queues_share_the_stairs(tmp_path):
    crowd = [people("saloon", count=300)]
    shortest = finish(load(tmp_path, four_stairs(), crowd), record=True)
    sharing = finish(load(tmp_path, four_stairs(), crowd, movement=QUEUES), record=True)
    assert stair_loads(shortest).tolist() == [300, 0, 0, 0]
    assert stair_loads(sharing).sum() == 300
    assert stair_loads(sharing).min() > 300 / 8
    assert sharing.assembly_time_s < shortest.assembly_time_s / 2.5


def test_parallel_doors_share_a_crowd_without_dithering(tmp_path):
    layout = {
        "spaces": [space("saloon", -15, 0, 0, 8), space("hall", 0, 0, 10, 20)],
        "doors": [door("in", 0, 0, 0, 8), exit_door("near", 10, 3, 10, 4), exit_door("far", 10, 15, 10, 16)],
    }
    model = finish(load(tmp_path, layout, [people("saloon", count=300)], movement=QUEUES), record=True)
    assert last_out_s(model) < 1.2 * 300 / (2 * 1.3)
    # Dithering would show as walking to and fro between the two.
    steps = steps_of(model)
    moves = steps.groupby(["id", steps["time_s"] // 3])["dy"].sum()
    assert (moves.abs() * (moves < -1)).groupby("id").sum().lt(10).all()


@pytest.mark.parametrize("movement", [{}, QUEUES])
def test_with_no_queue_everyone_takes_the_nearest_exit(tmp_path, movement):
    layout = {
        "spaces": [space("corridor", 0, 0, 40, 2)],
        "doors": [exit_door("aft", 0, 0, 0, 2), exit_door("forward", 40, 0, 40, 2)],
    }
    population = [people("corridor", positions=[[x, 1] for x in (5, 19, 21, 35)])]
    table = finish(load(tmp_path, layout, population, movement=movement)).people()
    assert table["exit"].tolist() == ["aft", "aft", "forward", "forward"]
