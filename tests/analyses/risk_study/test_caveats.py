"""Warnings reach the top, and a run that was cut short flatters no verdict."""

import json

import pytest
from study_parts import BOAT_DECK, assess, capsize_at, cohort, fire_in, scenario, simulated, verdicts

import evacsim
from evacsim.analyses.risk_study.caveats import gathered
from evacsim.analyses.risk_study.folder import load_assessment
from evacsim.viz.reports.headlines import risk_headlines

GAS = fire_in("galley", co_ppm=500)
SLEEPERS = cohort(2, space="galley", response=900)


def test_a_cut_run_withholds_only_the_verdicts_that_it_could_change(tmp_path):
    given = scenario(SLEEPERS, cohort(1, "imo_crew"), hazards=GAS, max_time=40)
    result = assess(simulated(given), out=tmp_path)
    assert verdicts(result) == {
        "UK HSE, everyone": "withheld",
        "Individual, passengers": "withheld",
        "Individual, crew": "negligible",
    }
    design, warnings = result.summary["designs"][0], result.summary["warnings"]
    assert (design["pll"], design["pll_at_worst"]) == pytest.approx((0, 2e-3))
    assert dict(risk_headlines(design))["Individual, passengers"] == "NO VERDICT (it could be INTOLERABLE)"
    top = (tmp_path / "report.html").read_text().split("<table")[0]
    assert "cut short" in warnings[0] and "cut short" in top and "unfinished at max_time" in top
    compared = evacsim.compare(result, tmp_path).summary
    assert {f"{side}: {text}" for side in "AB" for text in warnings} <= set(compared["warnings"])
    assert compared["b"]["verdicts"] == verdicts(result)

    # The first release stored the ensembles' warnings, and showed none.
    stored = {key: value for key, value in result.summary.items() if key != "interval_covers"}
    (tmp_path / "risk.json").write_text(json.dumps(stored | {"warnings": []}))
    stale, *rest = load_assessment(tmp_path).summary["warnings"]
    assert "earlier release" in stale and rest == warnings[1:]


@pytest.mark.parametrize(
    ("settings", "frequency", "wanted"),
    [
        ({"hazards": GAS}, 1e-8, "negligible"),
        ({"hazards": GAS, "capsize": capsize_at(30)}, 1e-5, "alarp"),
        ({}, 1e-3, "negligible"),
    ],
    ids=["too rare to matter", "lost already", "nothing to harm them"],
)
def test_a_cut_run_that_cannot_change_a_verdict_leaves_it(settings, frequency, wanted):
    result = assess(simulated(scenario(SLEEPERS, max_time=40, **settings), frequency))
    assert verdicts(result)["Individual, passengers"] == wanted
    assert any("unfinished" in text for text in result.summary["warnings"])


def test_people_without_a_seat_are_warned_of_once_for_all_designs():
    given = scenario(cohort(10), layout=BOAT_DECK, max_time=30)
    designs = [{"name": "early"}, {"name": "late", "scenario": {"procedure": {"alarm_at": 5}}}]
    warnings = assess(simulated(given), designs=designs).summary["warnings"]
    (text,) = (text for text in warnings if "8 seats for 10" in text)
    assert text.startswith("Every ensemble: ")


def test_the_worst_of_like_warnings_is_quoted():
    text = "In 2 of 2 runs, up to {} people are trapped."
    ensembles = [{"label": f"heel {count}", "warnings": [text.format(count)]} for count in (9, 120, 30, 4, 5)]
    assert list(gathered(ensembles, "warnings")) == [
        f"heel 120: {text.format(120)} Likewise in 4 of the other 4 ensembles."
    ]


def test_an_interval_says_what_it_takes_as_given():
    given = scenario(cohort(1), capsize={"model": "samples", "file": {"time_s": [1, 500]}})
    assert assess(simulated(given)).summary["interval_covers"] == (
        "the sampling of runs, given these frequencies, capsize samples and models"
    )
