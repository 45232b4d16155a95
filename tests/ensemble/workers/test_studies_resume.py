"""`imo` and `risk`, which keep many ensembles in one folder."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from process_support import CROWD, Watched, contents
from support import CORRIDOR, write_scenario

import evacsim
from evacsim.analyses.imo import standard
from evacsim.verification.setup_folder import DECK, space


@pytest.fixture
def study(tmp_path):
    write_scenario(tmp_path, CORRIDOR, CROWD, {"cases.csv": "p,s,heel_deg\n0.5,0.5,0\n0.5,0.9,10\n"})
    cases = {"file": "cases.csv", "scenario": "scenario.yaml", "sea": 2}
    hazards = [{"name": "collision", "frequency": 0.01, "damage_cases": cases}]
    (tmp_path / "study.yaml").write_text(json.dumps({"format": 1, "hazards": hazards}))
    return tmp_path / "study.yaml"


@pytest.fixture
def layout(tmp_path):
    lounge = space("lounge", 0, 0, 6, 6) | {"kind": "public", "capacity": 12, "door": [[6, 2], [6, 4]]}
    spaces = [lounge, space("station", 6, 0, 12, 6) | {"kind": "assembly"}]
    ship = {"format": 1, "type": "passenger", "crew": 0, "decks": [{"id": DECK, "z": 0}]}
    (tmp_path / "ship.yaml").write_text(json.dumps(ship | {"spaces": [s | {"zone": "z"} for s in spaces]}))
    return tmp_path / "ship.yaml"


@pytest.mark.parametrize(
    ("name", "file"),
    [("risk", "run_0002.parquet"), ("risk", "contributors.csv"), ("imo", "run_0002.parquet")],
)
def test_a_killed_rerun_is_never_reported_as_finished(start, command, study, layout, tmp_path, name, file):
    def arguments(out, runs):
        return name, {"risk": study, "imo": layout}[name], "--out", out, "--workers", 1, "--runs", runs

    out = tmp_path / "out"
    assert command(*arguments(out, 2))[0] == 0
    first = start(*arguments(out, 3), hold_at=file)
    status, said = command(*arguments(out, 3))
    assert status == 2 and said.startswith(f"{out}: another run is writing")
    first.kill()
    status, said = command("report", out)
    assert status == 2 and "is not finished" in said
    assert command(*arguments(out, 3))[0] == command(*arguments(tmp_path / "whole", 3))[0] == 0
    assert command("report", out)[0] == 0
    assert contents(out) == contents(tmp_path / "whole")


def test_a_refused_rerun_leaves_the_older_study_whole(study, tmp_path):
    evacsim.assess_risk(study, out=tmp_path / "out", runs=1)
    next(tmp_path.glob("out/ensembles/*/manifest.json")).write_text("{}")
    before = contents(tmp_path / "out")
    with pytest.raises(evacsim.InputError):
        evacsim.assess_risk(study, out=tmp_path / "out", runs=1)
    assert contents(tmp_path / "out") == before


def test_an_interrupted_imo_batch_is_finished_before_it_is_judged(layout, tmp_path, monkeypatch):
    monkeypatch.setattr(standard, "BATCH_RUNS", 3)
    monkeypatch.setattr(standard, "FULL_RUNS", 9)
    monkeypatch.setattr(standard, "has_converged", lambda times_s, allowed_s: len(times_s) > 3)

    def interrupt(case, done, total):
        if done == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        evacsim.imo(layout, out=tmp_path / "out", workers=1, progress=interrupt)
    summary = evacsim.imo(layout, out=tmp_path / "out", workers=1).summary
    assert {case["runs"] for case in summary["cases"]} == {6}


def test_studies_use_the_executor(study, layout, tmp_path):
    with Watched(ThreadPoolExecutor(1)) as executor:
        for call, file in ((evacsim.assess_risk, study), (evacsim.imo, layout)):
            before, out = executor.submitted, tmp_path / file.stem
            call(file, out=out / "there", runs=2, executor=executor)
            call(file, out=out / "here", runs=2, workers=1)
            assert executor.submitted > before
            assert contents(out / "there") == contents(out / "here")
