import json
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import CORRIDOR, RELEASED_RESULTS, write_scenario
from typer.testing import CliRunner

import evacsim
from evacsim.analyses.comparison.folder import load_comparison
from evacsim.analyses.comparison.of_results import run_fatalities
from evacsim.api.studies import compare
from evacsim.cli.main import app
from evacsim.verification.setup_folder import people, space

# In a sea of 2 m, s = 0.9 lasts 30 minutes with a chance of 0.52705.
BAND, EPSILON = {"model": "band", "s": 0.9, "sea": 2}, 0.52705


@pytest.fixture(autouse=True)
def unreported(monkeypatch):
    for writer in ("ensemble.write_report", "risk_study.write_risk_report", "imo.write_imo_report"):
        monkeypatch.setattr(f"evacsim.viz.reports.{writer}", lambda results, path: None)


@pytest.fixture
def walk(tmp_path):
    """One person, who has 40 m to go."""

    def run(name, /, speed=1, runs=6, tables=None, others=(), **settings):
        walker = people("corridor", positions=[[0, 1]], speed=speed, response={"uniform": [0, 20]})
        file = write_scenario(tmp_path / f"{name}_in", CORRIDOR, [walker, *others], tables, **settings)
        return evacsim.run(file, runs, workers=1, out=tmp_path / name)

    return run


def rows(comparison):
    return comparison.table.set_index("figure")


def test_a_faster_walker_saves_time_and_lives_as_the_closed_forms_say(walk, tmp_path):
    slow = walk("a", capsize=BAND, frequency=0.01, name="<b>=$x^$")
    fast = walk("b", 2, capsize=BAND, frequency=0.01)
    arguments = ["compare", tmp_path / "a", tmp_path / "b", "--out", tmp_path / "c", "--cost", 1000]
    printed = CliRunner().invoke(app, list(map(str, arguments)))
    assert printed.exit_code == 0 and "B is lower" in printed.stdout and "GCAF" in printed.stdout
    stored = load_comparison(tmp_path / "c")
    lost = [1 - EPSILON ** (each.runs["evacuation_time_s"] / 1800) for each in (fast, slow)]
    for table in (rows(stored), rows(compare(slow, fast))):
        assert table.loc["evacuation_time_s", "difference"] == pytest.approx(-20, abs=0.2)
        wanted = np.array(stats.ttest_rel(*lost).confidence_interval())
        assert table.loc["pll", ["low", "high"]].tolist() == pytest.approx(0.01 * wanted, rel=1e-4)
        assert table.loc["evacuated", "verdict"] == "identical"
    gcaf = stored.summary["cost_effectiveness"]["gcaf"]["usd"]
    assert gcaf == pytest.approx(1000 / (25 * 0.01 * (lost[1] - lost[0]).mean()), rel=1e-4)
    page = (tmp_path / "c" / "report.html").read_text()
    assert page.count("data:image/png") == 5 and "&lt;b&gt;=$x^$" in page
    (tmp_path / "c" / "report.html").unlink()
    assert evacsim.report(tmp_path / "c").read_text() == page


def test_unlike_ensembles_are_said_to_be_so(walk):
    a = walk("a")
    reseeded = compare(a, walk("b", seed=2, runs=4), cost=5)
    assert rows(reseeded).loc["evacuation_time_s", "method"] == "Welch" and reseeded.pairs.empty
    assert "seeds differ" in reseeded.summary["notes"][0]
    assert "no PLL" in reseeded.summary["cost_effectiveness"]["reason"]
    cut = compare(a, walk("c", runs=3, max_time=30, others=[people("corridor", count=1)]))
    assert "first 3 of each" in cut.summary["notes"][0]
    assert rows(cut).loc["evacuation_time_s", "verdict"] == "not available"
    warnings = " ".join(cut.summary["warnings"])
    assert "populations differ" in warnings and "B has no evacuation time in 3 of 3" in warnings


def test_sampled_capsizes_are_exact_from_a_folder_and_in_memory(walk, tmp_path):
    times_s = np.arange(40.25, 60, 0.25)
    table = {"ttc.csv": "time_s\n" + "\n".join(map(str, times_s))}
    results = walk("a", tables=table, capsize={"model": "samples", "file": "ttc.csv"})
    wanted = [(times_s < off_s).mean() for off_s in results.runs["evacuation_time_s"]]
    assert run_fatalities(evacsim.load_results(tmp_path / "a")) == pytest.approx(wanted)
    assert run_fatalities(results) == pytest.approx(wanted)


def test_each_flooding_history_brings_its_own_capsize(tmp_path):
    results = evacsim.run(evacsim.example_path("scenarios/small_ferry_histories.yaml"), 3, workers=1)
    runs = results.runs
    wanted = np.where(
        np.isfinite(runs["capsize_s"]), runs["persons"] - runs["evacuated"], runs["incapacitated"]
    )
    assert wanted.any() and run_fatalities(results) == pytest.approx(wanted)


def test_a_released_folder_compares_unless_it_has_been_changed(tmp_path):
    assert (
        rows(compare(RELEASED_RESULTS, evacsim.load_results(RELEASED_RESULTS)))["verdict"]
        .eq("identical")
        .all()
    )
    file = shutil.copytree(RELEASED_RESULTS, tmp_path / "copy") / "inputs" / "scenario.yaml"
    file.write_text(file.read_text().replace("s: 0.8", "s: 0.5"))
    with pytest.raises(evacsim.InputError, match="do not give the expected fatalities"):
        compare(RELEASED_RESULTS, tmp_path / "copy")


def assess(folder, hazard, **settings):
    walker = people("corridor", positions=[[0, 1]], speed=1, response={"uniform": [0, 20]})
    write_scenario(folder, CORRIDOR, [walker], capsize=BAND)
    study = {"format": 1, "runs": 5, "hazards": [{"name": "=hit", "frequency": 0.01} | hazard]} | settings
    (folder / "study.yaml").write_text(json.dumps(study))
    return evacsim.assess_risk(folder / "study.yaml", out=folder / "out", workers=1)


def test_designs_of_a_study_are_paired_if_it_has_each_runs_pll(tmp_path):
    designs = [{"name": "late", "scenario": {"procedure": {"alarm_at": 60}}}, {"name": "early"}]
    study = assess(tmp_path, {"scenarios": ["scenario.yaml"]}, designs=designs)
    runs = [
        pd.read_csv(tmp_path / "out" / each["folder"] / "runs.csv") for each in study.summary["ensembles"]
    ]
    late, early = (0.01 * (1 - EPSILON ** (each["evacuation_time_s"] / 1800)) for each in runs)

    def interval(by_run):
        described = [
            {key: value for key, value in design.items() if key != "pll_by_run"} | {"hazards": []} | extra
            for design, extra in zip(study.summary["designs"], by_run, strict=True)
        ]
        changed = replace(study, summary=study.summary | {"designs": described})
        return rows(compare(changed, changed, designs=("late", "early"))).loc["pll", ["low", "high"]].tolist()

    welch, paired = stats.ttest_ind(early, late, equal_var=False), stats.ttest_rel(early, late)
    assert interval([{}, {}]) == pytest.approx(list(welch.confidence_interval()), rel=1e-4)
    by_run = [{"pll_by_run": each.tolist()} for each in (late, early)]
    assert interval(by_run) == pytest.approx(list(paired.confidence_interval()), rel=1e-4)
    with pytest.raises(evacsim.InputError, match="Did you mean 'early'"):
        compare(study, study, designs=("late", "erly"))


def test_studies_without_simulation_differ_exactly(tmp_path):
    for name, lost in (("a", 3), ("b", 1)):
        assess(tmp_path / name, {"fatalities": lost})
    found = compare(tmp_path / "a" / "out", tmp_path / "b" / "out", cost=1e6, lifetime=10, out=tmp_path / "c")
    assert found.summary["cost_effectiveness"]["gcaf"]["usd"] == pytest.approx(1e6 / (10 * 0.01 * 2))
    with pytest.raises(evacsim.InputError, match="a risk study, and A is the results of a scenario"):
        compare(RELEASED_RESULTS, tmp_path / "a" / "out")


def test_imo_totals_are_those_of_the_verdicts(tmp_path):
    def analyse(name, e_plus_l_s):
        door = [[4, 1], [4, 3]]
        spaces = [
            space("lounge", 0, 0, 4, 4, capacity=4, zone="z", door=door),
            space("station", 4, 0, 9, 4, kind="assembly", zone="z"),
        ]
        layout = {"type": "passenger", "crew": 0, "e_plus_l_s": e_plus_l_s, "spaces": spaces}
        write_scenario(tmp_path / name, layout, [])
        return evacsim.imo(tmp_path / name / "layout.yaml", out=tmp_path / name / "out", runs=20, workers=1)

    a, b = analyse("a", 1200), analyse("b", 900)
    table = rows(compare(tmp_path / "a" / "out", b, out=tmp_path / "c"))
    assert table.loc["total_s", ["a", "b"]].tolist() == [a.summary["total_s"], b.summary["total_s"]]
    assert table.loc["total_s", ["low", "high"]].tolist() == pytest.approx([-200, -200])
    assert table.loc["t_s", "verdict"] == table.loc["case_2_s", "verdict"] == "identical"


@pytest.mark.parametrize(
    "options", [{"cost": -1}, {"cost": np.nan}, {"benefit": 1}, {"cost": 1, "lifetime": 0}, {"designs": "ab"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(evacsim.InputError, match=list(options)[-1]):
        compare(RELEASED_RESULTS, RELEASED_RESULTS, **options)


def test_another_report_is_not_overwritten(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(evacsim.InputError, match="already holds report"):
        compare(RELEASED_RESULTS, RELEASED_RESULTS, out=tmp_path)
    assert (tmp_path / "report.html").read_text() == "mine"
