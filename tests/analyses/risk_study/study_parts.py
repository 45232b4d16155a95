"""Small studies as Python values."""

import evacsim

DECKS = [{"id": "main", "z": 12}]
HALL = {
    "format": 1,
    "decks": DECKS,
    "spaces": [
        {"id": "hall", "deck": "main", "rect": [0, -3, 12, 3]},
        {"id": "galley", "deck": "main", "rect": [-4, -3, 0, 3], "door": [[0, -1], [0, 1]]},
    ],
    "doors": [{"id": "out", "deck": "main", "kind": "exit", "line": [[12, -1], [12, 1]]}],
}
BOAT_DECK = {
    "format": 1,
    "decks": DECKS,
    "spaces": [{"id": "hall", "deck": "main", "kind": "assembly", "rect": [0, -3, 12, 3]}],
    "craft": [
        {
            "id": "boat",
            "kind": "lifeboat",
            "deck": "main",
            "line": [[5, 3], [7, 3]],
            "capacity": 4,
            "mirror": True,
        }
    ],
}


def cohort(count, group="imo_passengers", space="hall", response=0):
    return {"spaces": [space], "count": count, "group": group, "response": response}


def scenario(*population, layout=HALL, **settings):
    return {"format": 1, "layout": layout, "population": list(population)} | settings


def fire_in(space, **conditions):
    table = {"time_s": [0], "space": [space]} | {key: [value] for key, value in conditions.items()}
    return {"fire": {"table": table, "after_end": "hold"}}


def capsize_at(time_s):
    return {"model": "fixed", "time": time_s}


def simulated(given, frequency=1e-3, name="event"):
    return {"name": name, "frequency": frequency, "scenarios": [{"scenario": given, "share": 1}]}


def damaged(given, cases, frequency=1e-3, name="collision", **settings):
    return {
        "name": name,
        "frequency": frequency,
        "damage_cases": {"file": cases, "scenario": given} | settings,
    }


def assess(*hazards, out=None, **settings):
    study = {"format": 1, "runs": 1, "hazards": list(hazards)} | settings
    return evacsim.assess_risk(study, out=out, workers=1)


def verdicts(result, design=0):
    return {each["criterion"]: each["verdict"] for each in result.summary["designs"][design]["verdicts"]}


def group_plls(result, design=0):
    return {each["name"]: each["pll"] for each in result.summary["designs"][design]["groups"]}
