import json

import numpy as np
import pytest
from support import CORRIDOR, write_scenario
from typer.testing import CliRunner

import evacsim
from evacsim.cli.main import app
from evacsim.verification.setup_folder import people

# One person, off at 1,800 s upright. At a heel, the 40 m take 1 / r times as long.
WALKERS = [people("corridor", positions=[[0, 1]], speed=1, response=1760)]
# In a sea of 2 m, s = 0.9 lasts 30 minutes with a chance of 0.52705.
CASES = "case,p,s,heel_deg\nsafe,0.75,1,0\nholed,0.25,0.9,0\n"
EPSILON = 0.52705


def damage(**settings):
    cases = {"file": "cases.csv", "scenario": "scenario.yaml", "sea": 2} | settings
    return {"name": "collision", "frequency": 0.01, "damage_cases": cases}


def write_study(folder, hazards, cases=CASES, population=WALKERS, **settings):
    write_scenario(folder, CORRIDOR, population, {"cases.csv": cases})
    (folder / "study.yaml").write_text(
        json.dumps({"format": 1, "runs": 2, "hazards": hazards} | settings, indent=1)
    )
    return folder / "study.yaml"


@pytest.fixture
def assess(tmp_path, monkeypatch):
    monkeypatch.setattr("evacsim.viz.reports.risk_study.write_risk_report", lambda assessment, folder: None)

    def run(*hazards, progress=None, **settings):
        study = write_study(tmp_path, list(hazards), **settings)
        return evacsim.assess_risk(study, out=tmp_path / "out", workers=1, progress=progress)

    return run


def lost_by(time_s):
    return 1 - EPSILON ** (time_s / 1800)


def test_pll_and_its_sensitivity_follow_the_capsize_band(assess):
    changes = {
        "alarm_delay": [1800],
        "horizon": [900],
        "craft_failure": [0.5],
        "fatality_fraction": [0],
        "sea": [0],
    }
    result = assess(damage(), sensitivity=changes)
    assert result.pll == pytest.approx(0.01 * 0.25 * lost_by(1800), rel=1e-4)
    moved = result.sensitivity.set_index("assumption")["pll"] / (0.01 * 0.25)
    wanted = {"sea": 0, "alarm_delay": lost_by(3600), "horizon": lost_by(900), "craft_failure": lost_by(3600)}
    assert moved.to_dict() == pytest.approx(wanted | {"fatality_fraction": 0}, abs=1e-4)
    assert len(result.summary["ensembles"]) == 1


def test_cases_share_a_few_heel_classes_on_their_own_side(assess):
    rows = "a,0.2,0.9,15\nb,0.2,0.9,-20\nc,0.2,0.9,40\nd,0.1,0.9,20\ne,0.2,1,-10\nf,0.1,0.9,17.5\n"
    result = assess(damage(), cases="case,p,s,heel_deg\n" + rows)
    assert sorted(each["label"].split()[-1] for each in result.summary["ensembles"]) == ["-20°", "15°", "20°"]
    ratios = (np.e - np.exp(np.array([15, 20]) / 35)) / (np.e - 1)
    at_15, at_20 = lost_by(1760 + 40 / ratios)
    shares = {"a": at_15, "b": at_20, "c": lost_by(10800), "d": at_20 / 2, "e": 0, "f": (at_15 + at_20) / 4}
    assert (result.contributors.set_index("part")["pll"] / 0.002).to_dict() == pytest.approx(shares, abs=3e-4)
    assert result.pll == pytest.approx(0.002 * sum(shares.values()), rel=1e-4)
    assert "survive a heel" in result.summary["warnings"][0] and "20 % of" in result.summary["warnings"][1]


def test_an_export_with_other_headers_draughts_and_gz_gives_the_same(assess):
    """A range of 16 degrees and 0.9 ** 4 of the target lever make s = 0.9."""
    export = (
        "Probabilistic damage results\n\nDamage;Draft;Zones;PFAC;GZmax;Range;Theta;Side\n;m;;;m;deg;deg;\n"
        "x;6,60;1-2;0,5;0,078732;16;0;PS\ny;6,60;3;0,5;0,3;30;0;SB\nz;5,9;3;1;0,3;30;0;SB\n"
    )
    result = assess(damage(draughts={6.6: 0.5, 5.9: 0.5}, columns={"heel_deg": "Theta"}), cases=export)
    assert result.pll == pytest.approx(0.01 * 0.25 * lost_by(1800), rel=1e-4)
    assert "collision: these columns are not used: Zones." in result.summary["facts"]


def test_unlisted_damages_can_count_as_lost(assess):
    result = assess(damage(rest="lost"), cases="p,s,heel_deg\n0.9,1,0\n")
    assert result.pll == pytest.approx(0.01 * 0.1) and not result.summary["ensembles"]


def test_hazards_add_up_and_are_judged(assess, tmp_path):
    fire = {"fire": {"file": "fire.csv", "after_end": "hold"}}
    write_scenario(
        tmp_path / "fire",
        CORRIDOR,
        WALKERS,
        {"fire.csv": "time_s,space,co_ppm\n0,corridor,9000"},
        hazards=fire,
    )
    result = assess(
        {
            "name": "fire",
            "frequency": 1e-3,
            "scenarios": [{"file": "fire/scenario.yaml", "share": 0.1}],
            "harmless": 0.9,
        },
        {"name": "falls", "frequency": 1e-4, "fatalities": {0: 0.5, 2: 0.5}},
        {"name": "blast", "frequency": 1e-6, "fatalities": {"poisson": 3}},
        criteria={
            "aboard": {"passengers": 1900, "crew": 140},
            "value_usd": {"passengers": 16e6},
            "hours_a_year": 5000,
        },
    )
    assert result.hazards["pll"].tolist() == pytest.approx([1e-4, 1e-4, 3e-6])
    assert result.f_n["frequency"][:2].tolist() == pytest.approx(
        [1.5e-4 + 1e-6 * (1 - np.exp(-3)), 5e-5 + 1e-6 * (1 - 4 * np.exp(-3))]
    )
    design = result.summary["designs"][0]
    assert (design["air"], design["far"]) == pytest.approx((2.03e-4 / 2040, 2.03e4 / 2040 / 5000))
    assert [each["verdict"] for each in design["verdicts"]] == [
        "alarp",
        "negligible",
        "negligible",
        "negligible",
    ]
    assert design["verdicts"][1]["lines"]["intolerable"] == pytest.approx(0.11281, rel=1e-4)


def test_designs_are_compared_and_finished_ensembles_are_reused(assess):
    designs = [{"name": "a"}, {"name": "late", "scenario": {"procedure": {"alarm_at": 1800}}}]
    designs.append({"name": "wide", "layout": {"spaces": [CORRIDOR["spaces"][0] | {"rect": [-1, 0, 40, 3]}]}})
    first = assess(damage(), designs=designs)
    assert first.hazards["pll"].tolist() == pytest.approx(
        [0.0025 * lost_by(t) for t in (1800, 3600, 1800)], rel=1e-3
    )
    to_do = []
    again = assess(
        damage(sea="solas"), designs=designs, progress=lambda label, done, total: to_do.append(total - done)
    )
    assert to_do == [0, 0, 0]
    assert again.pll == pytest.approx(0.0025 * 0.1010, rel=1e-3)


@pytest.mark.parametrize(
    ("hazard", "cases", "words"),
    [
        (damage(), CASES.replace("0.75", "0.7"), "cases.csv: p adds up to 0.95"),
        (damage(rest="lost"), CASES.replace("0.75", "0.8"), "p adds up to 1.05"),
        (damage(), CASES.replace("0.9", "1.2"), "cases.csv, line 3: s is 1.2, outside 0 to 1"),
        (damage(), CASES.replace("0.9,0", "0.9,"), "line 3: the heel is empty"),
        (damage(), "draught,p,s,heel\nds,1,1,0\ndeep,1,1,0", "line 3: the draught 'deep' has no weight"),
        (damage(), "draught,p,s,heel\nds,1,1,0\ndp,1,1,0", "p adds up to 0 at the draught 'dl'"),
        (damage(draughts={"ds": 0.9}), "draught,p,s,heel\nds,1,1,0", "weights add up to 0.9"),
        (damage(), "p,heel\n1,0", "no column of s"),
        (damage(scenario="none.yaml"), CASES, "there is no scenario"),
        (damage() | {"frequency": -1}, CASES, "frequency cannot be '-1'"),
        ({"name": "x", "frequency": 1, "fatalities": {1: 0.5}}, CASES, "probabilities add up to 0.5"),
        ({"name": "x", "frequency": 1, "scenarios": ["scenario.yaml"] * 2}, CASES, "shares add up to 2"),
    ],
)
def test_bad_studies_are_refused_by_check_and_before_any_run(tmp_path, hazard, cases, words):
    study = write_study(tmp_path, [hazard], cases)
    assert words in str(evacsim.check(study).errors[0])
    with pytest.raises(evacsim.InputError):
        evacsim.assess_risk(study, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_command_writes_a_report_with_an_interval_that_can_be_rebuilt(tmp_path):
    crowd = [people("corridor", count=10, response={"uniform": [0, 3000]})]
    hazard = damage() | {"name": "=<script>"}
    study = write_study(tmp_path, [hazard], population=crowd, runs=5, sensitivity={"sea": ["global"]})
    result = CliRunner().invoke(app, ["risk", str(study), "--out", str(tmp_path / "out"), "--workers", "1"])
    assert result.exit_code == 0 and "UK HSE" in result.stdout
    curve = np.genfromtxt(tmp_path / "out" / "f_n.csv", delimiter=",", names=True)
    assert (curve["low"] < curve["frequency"]).all() and (curve["frequency"] < curve["high"]).all()
    assert curve["frequency"].sum() == pytest.approx(
        json.loads((tmp_path / "out" / "risk.json").read_text())["pll"]
    )
    page = (tmp_path / "out" / "report.html").read_text()
    assert "<script>" not in page and "'=<script>" in (tmp_path / "out" / "hazards.csv").read_text()
    assert evacsim.report(tmp_path / "out").read_text() == page


def test_the_bundled_study_is_sound():
    inspection = evacsim.check(evacsim.example_path("scenarios/ferry_risk.yaml"))
    assert not inspection.errors and "39 damage cases" in inspection.facts[0]


def test_a_design_with_more_people_loses_and_counts_its_own(assess):
    crowd = {"population": [people("corridor", count=8, group="crew_male")], "procedure": None}
    result = assess(
        damage(), cases="p,s,heel_deg\n1,0,\n", designs=[{"name": "a"}, {"name": "b", "scenario": crowd}]
    )
    assert result.hazards["pll"].tolist() == pytest.approx([0.01, 0.08])
    assert [(each["aboard"], each["air"]) for each in result.summary["designs"]] == [
        ({"passengers": 1}, pytest.approx(0.01)),
        ({"crew": 8}, pytest.approx(0.01)),
    ]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"procedur": {"alarm_at": 1}}, "Did you mean 'procedure'"),
        ({"hazards": {"attitude": {"heel": 9}}}, "adds a hazard"),
    ],
)
def test_check_finds_the_faults_of_a_design(tmp_path, changes, words):
    study = write_study(tmp_path, [damage()], designs=[{"name": "a", "scenario": changes}])
    assert words in str(evacsim.check(study).errors[0])


def test_runs_that_would_leave_out_a_flooding_history_are_refused(assess):
    scenario = str(evacsim.example_path("scenarios/small_ferry_histories.yaml"))
    with pytest.raises(evacsim.InputError, match="multiple of 3"):
        assess({"name": "x", "frequency": 1, "scenarios": [scenario]})


def test_a_named_column_goes_before_a_recognised_one(assess):
    cases = "p,S,Sfinal,heel,side\n-,-,-,-,-\n1,0.5,0.9,0,\n"
    assert assess(damage(columns={"s": "Sfinal"}), cases=cases).pll == pytest.approx(
        0.01 * lost_by(1800), rel=1e-4
    )
