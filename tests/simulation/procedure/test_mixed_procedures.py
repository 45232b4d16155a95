"""Random mixes of every feature on one small ship, judged by what must hold in any run."""

import random

import pytest
from small_ships import cabin, craft
from support import finish, load, steps_off_the_floor

from evacsim.verification.setup_folder import DECK, door, space

WAYS = [{"door": name} for name in ("bulkhead", "aft_door", "fore_door", "across", "c2_door", "mess_door")]
WAYS += [{"space": name} for name in ("aft", "fore", "promenade", "c22", "passage_1")]
WAYS += [{"zone": "one"}, {"zone": "two"}, {"stair": "aft_stair"}, {"stair": "fore_stair"}]
CRAFT_KINDS = ["lifeboat", "liferaft", "chute", "slide"]


def draw_layout(draw):
    def stair(name, foot_x, head_x):
        ends = {"lower": (DECK, foot_x), "upper": ("upper", head_x)}
        fitting = {
            "id": name,
            "kind": draw.choice(["stair", "steep", "ladder"]),
            "hatch": draw.random() < 0.3,
        }
        return fitting | {
            end: {"deck": deck, "line": [[x, 0.5], [x, 1.5]]} for end, (deck, x) in ends.items()
        }

    def boat(name, x, y):
        timings = {"prepare_s": draw.choice([0, 60]), "board_s": draw.choice([1, 4]), "clear_s": 10}
        return craft(name, x, y, draw.randint(4, 25), deck="upper", kind=draw.choice(CRAFT_KINDS), **timings)

    upper = {"deck": "upper"}
    return {
        "decks": [{"id": DECK, "z": 2}, {"id": "upper", "z": 4.5}],
        "spaces": [
            space("passage_1", 0, 0, 15, 2, kind="corridor", zone="one"),
            space("passage_2", 15, 0, 30, 2, kind="corridor", zone="two"),
            space("mess", 4, -5, 12, 0, zone="one", door=[[7, 0], [8, 0]]),
            *(cabin(f"c{x}", x, zone="one" if x < 15 else "two") for x in (2, 6, 10, 18, 22, 26)),
            space("aft", -10, -4, -3, 6, kind="assembly", zone="one", capacity=draw.randint(10, 40), **upper),
            space("fore", 33, -4, 40, 6, kind="assembly", zone="two", **upper),
            space("promenade", -3, 3, 15, 6, **upper),
            space("boat_deck", 15, 3, 33, 6, **upper),
        ],
        "doors": [
            door("bulkhead", 15, 0.5, 15, 1.5, kind=draw.choice(["door", "watertight"])),
            *(
                door(name, x, 4, x, 5.2, **upper)
                for name, x in (("aft_door", -3), ("across", 15), ("fore_door", 33))
            ),
        ],
        "stairs": [stair("aft_stair", 0, -3), stair("fore_stair", 30, 33)],
        "craft": [boat("a", -8, -4), boat("b", 5, 6), boat("c", 24, 6), boat("d", 36, -4)],
    }


def draw_population(draw):
    steps = [
        {"search": {"kind": "cabin"}},
        {"post": ["passage_1", "promenade"]},
        {"station": ["aft", "fore"]},
    ]
    response = {"uniform": [0, draw.choice([20, 200])]}
    passengers = [
        {"spaces": spaces, "count": count, "response": response, "lifejacket": draw.choice([0, 0.5, 1])}
        | {"families": {"share": draw.choice([0, 0.7]), "apart": draw.random()}}
        for spaces, count in (({"kind": "cabin"}, 12), (["mess", "promenade"], 14))
    ]
    duties = [draw.sample([*steps, "farthest_cabin"], draw.randint(1, 3)) for _ in range(2)]
    duties[1] += ["stay"] * (draw.random() < 0.2)
    return passengers + [
        {"spaces": ["mess"], "count": 2, "group": "imo_crew", "duty": duty} for duty in duties
    ]


def draw_settings(draw):
    events = []
    for way in draw.sample(WAYS, draw.randint(0, 4)):
        events.append(
            {"at": draw.choice([0, draw.uniform(0, 400)]), "close": way, "announced": draw.random() < 0.5}
        )
        if draw.random() < 0.5:
            events.append({"at": events[-1]["at"] + draw.uniform(1, 300), "open": way})
    procedure = draw.choice(
        [{"abandon_at": draw.uniform(20, 300)}, {"abandon_share": draw.choice([0.3, 0.9, 1])}]
    )
    procedure |= {"alarm_at": draw.choice([0, 15]), "allot": draw.choice(["nearest", "zone", "cabin"])}
    procedure |= {"head_count": draw.choice([0, 45]), "crew_help": draw.random() < 0.8}
    procedure["detours"] = [{"spaces": "mess", "share": draw.choice([0, 0.5]), "through": "two"}]
    return {
        "events": events,
        "procedure": procedure,
        "movement": {"route_choice": draw.choice(["shortest", "queues"])},
        "hazards": {"attitude": {"heel": draw.choice([0, 0, 12, -12])}},
        "craft": {
            "heel_limit": 10,
            "failure_probability": 0.1,
            "lost": {name: draw.uniform(0, 500) for name in draw.sample("abcd", draw.randint(0, 2))},
        },
    }


@pytest.mark.parametrize("seed", range(40))
def test_everyone_is_accounted_for(tmp_path, seed):
    draw = random.Random(seed)
    scenario = load(tmp_path, draw_layout(draw), draw_population(draw), seed=seed, **draw_settings(draw))
    model = finish(scenario, record=seed % 8 == 0)
    table, crafts = model.people(), model._records()["craft"].set_index("craft")
    assert len(table) == 30
    assert set(table["outcome"]) <= {"evacuated", "assembled", "trapped"}
    assert model.elapsed_s < scenario.max_time_s
    saved = table[table["outcome"] == "evacuated"]
    assert table["evacuated_s"].count() == table["exit"].count() == len(saved) == crafts["persons"].sum()
    assert (saved["response_s"] < saved["evacuated_s"]).all()
    assert (crafts["persons"] <= crafts["capacity"]).all()
    assert not (crafts["first_boarded_s"] < crafts["ready_s"]).any()
    assert not (crafts["last_boarded_s"] > crafts[["launched_s", "lost_s"]].min(axis=1) + 1e-6).any()
    if not scenario.events:
        assert not table["outcome"].eq("trapped").any()
    if seed % 8 == 0:
        assert steps_off_the_floor(scenario, model) == 0
