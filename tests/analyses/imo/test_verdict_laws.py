"""A verdict follows the ship, and not the way that its file is written."""

import copy
import json
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

import evacsim
from evacsim.analyses.imo import standard, verdict
from evacsim.analyses.imo.complement import Complement
from evacsim.api.arguments import as_ship
from evacsim.ensemble.statistics import closed_centile_interval
from evacsim.viz.reports.headlines import case_time, imo_headlines, imo_verdict


def row_ship(lengths_m, **particulars):
    """A zone for each length: lounges of 8 seats in a row, and the station at the fore end."""
    spaces, edges = [], np.cumsum([0, *lengths_m]).tolist()
    for n, (aft, fore) in enumerate(pairwise(edges), 1):
        room = {"id": f"room{n}", "deck": "main", "zone": f"fz{n}", "rect": [aft, -3, fore, 3]}
        spaces.append(room | {"capacity": 8, "door": [[fore, -1], [fore, 1]]})
    spaces[-1] = room | {"kind": "assembly"}
    decks = [{"id": "main", "z": 5}]
    return {"format": 1, "type": "passenger", "crew": 0, "decks": decks, "spaces": spaces} | particulars


def with_boat(ship, *, from_side_deck=False, **boat):
    """It is clear 100 + 10 n + 10 + 40 s after the order, with n people."""
    x, y = ship["spaces"][-1]["rect"][0] + 1, 3
    if from_side_deck:
        side = {"id": "side", "deck": "main", "kind": "open", "rect": [x, 3, x + 4, y := 5]}
        ship["spaces"].append(side | {"door": [[x + 1, 3], [x + 3, 3]]})
    times = {"prepare_s": 100, "board_s": 10, "clear_s": 40}
    ship["craft"] = [
        {"id": "boat", "deck": "main", "line": [[x + 1, y], [x + 3, y]], "capacity": 6} | times | boat
    ]
    return ship


def judged(ship, runs=1):
    return evacsim.imo(ship, runs=runs, workers=1).summary


def said(summary, words):
    return any(words in warning for warning in summary["warnings"])


@pytest.mark.parametrize("seed", range(2))
def test_spelling_changes_no_figure_and_order_no_verdict(seed):
    stream = np.random.default_rng(seed)
    ship = with_boat(row_ship(stream.integers(7, 12, 3 + seed % 2)), capacity=30)
    for n, room in enumerate(list(ship["spaces"]), 1):
        x = room["rect"][0]
        annex = {"id": f"annex{n}", "deck": "main", "zone": f"fz{n}", "rect": [x, -6, x + 6, -3]}
        ship["spaces"].append(annex | {"capacity": 2, "door": [[x + 1, -3], [x + 2, -3]]})
    respelt, shuffled = copy.deepcopy(ship), copy.deepcopy(ship)
    for space in respelt["spaces"][len(ship["spaces"]) // 2 :]:
        space["zone"] = str(stream.choice(["FZ", "fz 0", "Fz-", "fz_00"])) + space["zone"][-1]
    stream.shuffle(shuffled["spaces"])
    plain, other, mixed = judged(ship), judged(respelt), judged(shuffled)
    assert plain["limit_s"] == other["limit_s"] == mixed["limit_s"] == (3600, 4800)[seed % 2]
    assert [case["t95_s"] for case in other["cases"]] == [case["t95_s"] for case in plain["cases"]]
    assert said(other, "count as one") and not said(plain, "count as one")
    assert plain["passed"] and other["passed"] and mixed["passed"]
    assert [c["population"] for c in mixed["cases"]] == [c["population"] for c in plain["cases"]]
    # The same boat takes the same people, and launches at a review, every 5 s.
    assert mixed["cases"][-1]["t95_s"] == pytest.approx(plain["cases"][-1]["t95_s"], abs=5)


@pytest.mark.parametrize("from_side_deck", [False, True])
@pytest.mark.parametrize("stated", [{}, {"e_plus_l_s": 200}])
def test_launching_counts_wherever_the_boat_is_boarded(from_side_deck, stated):
    summary = judged(with_boat(row_ship([8, 8], **stated), from_side_deck=from_side_deck, clear_s=1700))
    assert summary["e_plus_l_s"] == pytest.approx(100 + 6 * 10 + 5 / (0.4 + 0.02 * 5) + 1700, abs=2)
    assert verdict.verdict_word(summary) == "FAIL" and summary["failures"][0].startswith("E + L")
    assert said(summary, "states an E + L of 3.3 min") == bool(stated)


def test_a_stated_time_hides_no_lack_of_seats():
    summary = judged(with_boat(row_ship([8, 8], e_plus_l_s=600), capacity=4))
    assert (summary["passed"], summary["e_plus_l_s"], summary["total_s"]) == (False, None, None)
    assert "2 people find no seat" in summary["failures"][0]


def test_a_boat_that_is_never_ready_fails():
    summary = judged(with_boat(row_ship([8, 8], e_plus_l_s=600), prepare_s=8000))
    assert (summary["passed"], summary["e_plus_l_s"]) == (False, None)


@pytest.mark.parametrize("e_plus_l_s", np.random.default_rng(1).uniform(60, 1800, 8).round(1))
def test_a_total_at_the_limit_passes_and_one_just_over_shows_it(e_plus_l_s):
    def judge(over_s):
        t_s = standard.longest_t_s(3600, e_plus_l_s) + over_s
        case = {
            "case": 2,
            "name": "c",
            "label": "C",
            "fault": None,
            "t95_s": t_s,
            "converged": True,
            "runs": 50,
        }
        return verdict.judge([case], e_plus_l_s, 3600, []) | {"cases": [case], "limit_s": 3600}

    assert judge(0)["passed"] and judge(1e-9)["passed"]
    assert judge(0.48)["failures"] == ["The total of 60.01 min is over the limit of 60 min."]
    assert imo_headlines(judge(0.48))[2][1] == "60.01 min"


def test_an_exit_in_place_of_a_station_withholds_the_pass_everywhere(tmp_path):
    ship = row_ship([8, 8])
    ship["spaces"].append({"id": "bar", "deck": "main", "zone": "fz1", "rect": [0, 3, 8, 6], "capacity": 8})
    ship["doors"] = [{"id": "gangway", "deck": "main", "kind": "exit", "line": [[0, 4], [0, 5]]}]
    summary = evacsim.imo(ship, out=tmp_path, runs=1, workers=1).summary
    assert not summary["passed"] and not summary["failures"] and "reach no station" in summary["withheld"][0]
    top = (tmp_path / "report.html").read_text(encoding="utf-8").split("<table")[0]
    assert "NO VERDICT" in top and "reach no station" in top and "Too few runs" in top
    failing = evacsim.imo(with_boat(row_ship([8, 8]), capacity=4), runs=1, workers=1)
    warnings = " ".join(evacsim.compare(tmp_path, failing).summary["warnings"])
    assert "A has no verdict" in warnings and "B fails. Case 6" in warnings and "B: Too few runs" in warnings
    assert "too few runs" in case_time(summary["cases"][0]) and "too few runs" in imo_headlines(summary)[0][1]


def test_no_pass_while_the_interval_holds_the_time_allowed(monkeypatch):
    case = judged(row_ship([8, 8]), runs=20)["cases"][0]
    monkeypatch.setattr(standard, "longest_t_s", lambda *_: (case["t95_s"] + case["t95_ci95_s"][1]) / 2)
    summary = judged(row_ship([8, 8]), runs=20)
    assert imo_verdict(summary).startswith("NO VERDICT") and "Make up to 500 runs" in summary["withheld"][0]


def test_vehicle_spaces_put_the_longer_limit_in_doubt(monkeypatch):
    ship = row_ship([8, 8, 8, 8])
    ship["spaces"][0]["kind"] = "vehicle"
    summary = judged(ship)
    assert summary["passed"] and said(summary, "vehicle spaces") and said(summary, "under 20 m long")
    monkeypatch.setattr(standard, "SAFETY_FACTOR", 3000 / summary["t_s"])  # A total of 70 minutes.
    assert "vehicle spaces" in judged(ship)["withheld"][0]


def test_a_steep_stair_withholds_a_pass_with_little_to_spare(with_boat_deck, monkeypatch):
    ship = {key: value for key, value in with_boat_deck.items() if key != "craft"}
    ship["spaces"] = [space for space in ship["spaces"] if space["kind"] != "cabin"]
    ship["decks"][1]["z"] = 9  # It rises 6 m in 4, at 56 degrees.
    summary = judged(ship)
    assert summary["passed"] and said(summary, "rises at 56 degrees")
    monkeypatch.setattr(standard, "longest_t_s", lambda *_: 1.5 * summary["t_s"])
    assert "rises at 56 degrees" in judged(ship)["withheld"][0]


@pytest.mark.parametrize("weak", ["1", "2"])
def test_of_zones_that_tie_the_one_with_a_single_stair_is_not_spared(ship, weak):
    ship["spaces"] = [space for space in ship["spaces"] if space["kind"] != "cabin"]
    for space in ship["spaces"]:
        space |= {"capacity": 4} if space["kind"] == "public" else {}
    ship["stairs"] = [stair for stair in ship["stairs"] if stair["id"] != f"side{weak}"]
    summary = judged(ship | {"crew": 0, "doors": ship["doors"][1:]}, runs=8)
    assert "Case 4, alternative 1" in summary["failures"][0]


def test_tags_fill_the_same_spaces_however_they_are_spelt(ship):
    rect, door = [0, -22, 40, -10], [[8, -10], [10, -10]]
    ship["spaces"].append({"id": "sun", "deck": "top", "kind": "open", "rect": rect, "door": door})
    ship["spaces"][-1]["tags"] = ["Passengers"]
    ship["spaces"][0]["tags"] = ["crew", "passenger"]
    layout = json.loads(json.dumps(ship).replace('["crew"]', '["CREW"]'))
    complement = Complement(as_ship(layout))
    assert complement.night()[0].persons == 40
    assert [space.id for space in complement.large_open_decks] == ["sun"]


@pytest.mark.parametrize("share", [0.95, 0.98])
def test_the_interval_holds_the_true_centile_when_runs_stop_at_convergence(share):
    # The last of 12 people, each with a log-normal response like the circular's.
    law, draws = stats.lognorm(0.9), 150
    true_s, allowed_s = law.ppf(np.array([0.95, share]) ** (1 / 12))
    held = 0
    for times_s in law.rvs((draws, 500, 12), random_state=1).max(axis=2):
        runs = next((n for n in range(50, 500, 50) if standard.has_converged(times_s[:n], allowed_s)), 500)
        low_s, high_s = closed_centile_interval(times_s[:runs], 0.95)
        held += low_s <= true_s <= high_s
    assert held >= stats.binom.ppf(0.001, draws, 0.95)
