import numpy as np
import pytest
from support import CORRIDOR, load

import evacsim
from evacsim.people.distributions import Response, Speed
from evacsim.verification.setup_folder import exit_door, people, space

CABINS = {
    "spaces": [
        space("corridor", 0, -2, 12, 0, kind="corridor"),
        *(
            space(
                f"c{i}",
                3 * i,
                0,
                3 * i + 3,
                4,
                kind="cabin",
                capacity=i + 1,
                zone=f"z{i // 2}",
                door=[[3 * i + 1, 0], [3 * i + 2, 0]],
            )
            for i in range(4)
        ),
    ],
    "doors": [exit_door("out", 0, -2, 0, 0)],
}
HALL = {"spaces": [space("hall", 0, 0, 40, 40)], "doors": [exit_door("out", 0, 0, 0, 2)]}


def drawn(scenario, **options):
    return evacsim.EvacuationModel(scenario, **options).people()


@pytest.mark.parametrize(
    ("name", "mean", "centiles", "bounds"),
    [
        ("imo_day", 45.4, [6.6, 30.9, 137.1], (0, 300)),
        ("imo_night", 467.3, [412.9, 450.9, 582.3], (400, 700)),
    ],
)
def test_imo_response_times(name, mean, centiles, bounds):
    response = Response.model_validate(name)
    assert response.quantile(np.array([0.05, 0.5, 0.95])) == pytest.approx(centiles, abs=0.05)
    assert response.quantile((np.arange(100_000) + 0.5) / 100_000).mean() == pytest.approx(mean, abs=0.05)
    assert response.quantile(np.array([0.0, 1.0])) == pytest.approx(bounds)


def test_a_normal_speed_is_truncated_to_what_can_be_walked():
    speeds = Speed.model_validate({"normal": [1, 1]}).quantile(np.linspace(0, 1, 11))
    assert speeds[[0, -1]] == pytest.approx([0.05, 3])
    assert (np.diff(speeds) > 0).all()


def test_the_passenger_mix_has_its_shares_and_speeds(tmp_path):
    table = drawn(load(tmp_path, HALL, [people("hall", count=1000, group="imo_passengers")]))
    counts = table["group"].value_counts()
    assert counts[["female_under_30", "male_over_50", "male_impaired_2"]].tolist() == [70, 160, 100]
    assert table.query("group == 'female_impaired_2'")["free_speed_m_s"].between(0.37, 0.61).all()


def test_the_default_count_fills_every_berth(tmp_path):
    table = drawn(load(tmp_path, CABINS, [{"spaces": {"kind": "cabin"}}]))
    assert table["start_space"].value_counts().to_dict() == {"c0": 1, "c1": 2, "c2": 3, "c3": 4}


def test_a_filter_needs_every_key_to_match(tmp_path):
    table = drawn(load(tmp_path, CABINS, [{"spaces": {"kind": "cabin", "zone": "z1", "deck": "lower"}}]))
    assert set(table["start_space"]) == {"c2", "c3"}


def test_a_part_full_ship_overfills_no_cabin(tmp_path):
    scenario = load(tmp_path, CABINS, [{"spaces": {"kind": "cabin"}, "occupancy": 0.7}])
    counts = np.array(
        [[(drawn(scenario, run=run)["start_space"] == f"c{i}").sum() for i in range(4)] for run in range(100)]
    )
    assert (counts.sum(axis=1) == 7).all()
    assert (counts <= [1, 2, 3, 4]).all()
    assert counts.mean(axis=0) == pytest.approx([0.7, 1.4, 2.1, 2.8], abs=0.15)


def test_changing_one_thing_leaves_the_other_draws_alone(tmp_path):
    first = people("hall", count=50, group="imo_passengers", response="imo_day")
    before = drawn(load(tmp_path, HALL, [first]))
    elsewhere = drawn(
        load(tmp_path, CORRIDOR, [first | {"spaces": ["corridor"]}, people("corridor", count=5)])
    )
    later = drawn(
        load(tmp_path, HALL, [first | {"response": "imo_night"}], hazards={"attitude": {"heel": 5}})
    )
    columns = ["group", "free_speed_m_s", "response_s"]
    assert before[columns].equals(elsewhere[columns][:50])
    assert before[columns[:2]].equals(later[columns[:2]])


def test_runs_and_seeds_differ(tmp_path):
    scenario = load(tmp_path, HALL, [people("hall", count=5)])
    speeds = {
        drawn(scenario, run=run, seed=seed)["free_speed_m_s"][0] for run in range(3) for seed in range(3)
    }
    assert len(speeds) == 9
