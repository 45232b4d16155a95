"""A ship small enough to work by hand, as a dict."""

import pandas as pd

import evacsim


def layout(**changes):
    """A corridor with an exit at each end, 10 m aft and 30 m forward of the origin."""
    return {
        "format": 1,
        "decks": [{"id": "main", "z": 2}],
        "spaces": [{"id": "hall", "deck": "main", "kind": "corridor", "rect": [-10, 0, 30, 2]}],
        "doors": [
            {"id": "aft", "deck": "main", "kind": "exit", "line": [[-10, 0], [-10, 2]]},
            {"id": "fore", "deck": "main", "kind": "exit", "line": [[30, 0], [30, 2]]},
        ],
    } | changes


def walker(**changes):
    """Out in 10 s."""
    return {"spaces": ["hall"], "positions": [[0, 1]], "speed": 1, "response": 0} | changes


def scenario(**changes):
    return {"format": 1, "layout": layout(), "runs": 2, "max_time": 300, "population": [walker()]} | changes


def heel(degrees):
    return pd.DataFrame({"time_s": [0, 300], "heel_deg": [degrees, degrees]})


def out_s(given, **options):
    return evacsim.run(given, runs=1, workers=1, **options).runs["evacuation_time_s"].iloc[0]


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }
