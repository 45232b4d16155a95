"""A saloon, a station and a hold in a row, with a boat on each side, as dicts."""

import pandas as pd

import evacsim

BOAT = {"kind": "lifeboat", "deck": "main", "capacity": 6, "prepare_s": 10, "board_s": 1, "clear_s": 5}
LAYOUT = {
    "format": 1,
    "decks": [{"id": "main", "z": 2}],
    "spaces": [
        {"id": "saloon", "deck": "main", "rect": [0, -3, 6, 3], "door": [[6, -1], [6, 1]]},
        {"id": "station", "deck": "main", "kind": "assembly", "rect": [6, -3, 12, 3]},
        {"id": "lobby", "deck": "main", "rect": [12, -3, 15, 3], "door": [[12, -1], [12, 1]]},
        {"id": "hold", "deck": "main", "rect": [15, -3, 20, 3], "door": [[15, -1], [15, 1]]},
    ],
    "craft": [
        BOAT | {"id": "port", "line": [[8, 3], [10, 3]]},
        BOAT | {"id": "starboard", "line": [[8, -3], [10, -3]]},
    ],
}
STAY = {"abandon": False}


def scenario(count=8, response=0, **changes):
    people = [{"spaces": ["saloon"], "count": count, "response": response}]
    return {"format": 1, "layout": LAYOUT, "max_time": 120, "frequency": 0.01, "population": people} | changes


def run(runs=1, **changes):
    return evacsim.run(scenario(**changes), runs=runs, workers=1)


def hazard(kind, space, times_s=(0,), rules=None, **columns):
    table = pd.DataFrame({"time_s": list(times_s), "space": space} | columns)
    return {kind: {"table": table, "after_end": "hold"} | (rules or {})}


def histories(*capsizes_s):
    """Each stays upright until it goes over, or for ever if its time is None."""
    tables = [
        pd.DataFrame({"t": [0, at - 0.01, at], "heel": [0, 0, 40.001]} if at else {"t": [0, 9999], "heel": 0})
        for at in capsizes_s
    ]
    history = {
        "file": tables,
        "time": {"column": "t", "unit": "s"},
        "heel": {"column": "heel", "unit": "deg", "positive": "starboard_down"},
        "capsize": {"heel": 40},
    }
    return {"flood": {"history": history}}


def samples(*times_s):
    return {"model": "samples", "table": pd.DataFrame({"time_s": times_s})}
