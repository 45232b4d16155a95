import pytest
from small_ships import SLACK_S, boat_deck, cabin, craft, hallway, table_of, walker
from support import finish, load

import evacsim
from evacsim.verification.setup_folder import door, people, space

CABINS = [cabin(f"c{x}", x) for x in (4, 14, 24)]
COUPLES = {"share": 1, "size": 2}


def test_a_family_waits_for_its_last_member_and_walks_at_the_pace_of_its_slowest(tmp_path):
    spec = {"positions": [[11.1, 3], [11.9, 3]], "speed": {"uniform": [0.4, 1.6]}, "families": COUPLES}
    population = [people("c", response={"uniform": [0, 200]}, **spec)]
    scenario = load(tmp_path, hallway(cabin("c", 10)), population)
    for run in range(4):
        table = finish(scenario, run=run).people()
        expected_s = table["response_s"].max() + 29.5 / table["free_speed_m_s"].min()
        assert table["family"].tolist() == [0, 0]
        assert table["assembled_s"].tolist() == pytest.approx([expected_s] * 2, abs=2 * SLACK_S)


def test_a_family_gathers_where_its_first_member_is(tmp_path):
    population = [people("corridor", positions=[[10, 1], [30, 1]], speed=1, families=COUPLES)]
    table = table_of(tmp_path, hallway(), population)
    assert table["assembled_s"].tolist() == pytest.approx([20 + 30] * 2, abs=SLACK_S)


@pytest.mark.parametrize("co_ppm", [0, 100_000])
def test_a_family_does_not_know_what_keeps_a_member(tmp_path, co_ppm):
    """One is held where they stand, alive or not. The other gives up after ten minutes."""
    layout = hallway()
    layout["spaces"][0:1] = [space("corridor", 20, 0, 40, 2), space("far", 0, 0, 20, 2)]
    layout["doors"].append(door("between", 20, 0, 20, 2))
    population = [people(["corridor", "far"], count=4, speed=1, families=COUPLES | {"apart": 1})]
    tables = {"fire.csv": f"time_s,space,co_ppm\n0,far,{co_ppm}\n3600,far,{co_ppm}\n"}
    scenario = load(tmp_path, layout, population, tables, hazards={"fire": {"file": "fire.csv"}})
    models = (evacsim.EvacuationModel(scenario, run=run) for run in range(200))
    for model in models:
        table = model.people()
        if table.groupby("family")["start_space"].agg(" ".join).eq("corridor far").all():
            break
    first = min(model.agents, key=lambda person: person.index)
    held = model.agents.select(lambda person: person.space == "far")
    held.set("speed_factor", 0)
    walk_s = 40 - first.x
    while first.space == "corridor":
        model.step()
    assert model.elapsed_s == pytest.approx(600 + walk_s, abs=2 * SLACK_S)
    assert held.get("state") == ["incapacitated" if co_ppm else "walking"] * 2


def test_families_that_start_apart_assemble_together_within_the_capacity(tmp_path):
    layout = hallway(*CABINS, aft={"capacity": 5})
    population = [people(["c4", "c14", "c24"], families=COUPLES | {"apart": 1})]
    table = table_of(tmp_path, layout, population)
    families = table.groupby("family")
    assert families.size().tolist() == [2] * 6
    assert families["start_space"].nunique().max() == 2
    assert families["station"].nunique().max() == 1
    assert table["station"].eq("aft").sum() <= 5


def test_a_family_boards_one_craft(tmp_path):
    layout = boat_deck(craft("port", 0, 5, 40), craft("starboard", 0, -5, 40))
    table = table_of(tmp_path, layout, [people("saloon", count=42, families={"share": 1, "size": 3})])
    assert table["exit"].nunique() == 2
    assert table.groupby("family")["exit"].nunique().tolist() == [1] * 14


def test_those_with_no_berth_go_without_a_lifejacket_and_are_warned_of(tmp_path):
    model = finish(load(tmp_path, hallway(), [walker("corridor", 30, 1, lifejacket=1)]))
    assert model.assembly_time_s == pytest.approx(10, abs=0.2)
    assert "no berth" in model.warnings[0]
