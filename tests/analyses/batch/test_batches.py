import json
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import pandas as pd
import pytest
from support import CORRIDOR, write_scenario
from typer.testing import CliRunner

import evacsim
from evacsim.api.studies import batch, compare
from evacsim.cli.main import app
from evacsim.ensemble import ensemble
from evacsim.ensemble.workers import local_pool
from evacsim.verification.setup_folder import people

WALKER = [people("corridor", positions=[[0, 1]], speed=1, response={"uniform": [0, 10]})]


@pytest.fixture
def sweep(tmp_path):
    def write(**keys):
        write_scenario(tmp_path, CORRIDOR, WALKER, runs=2)
        content = {"format": 1, "scenarios": "scenario.yaml"} | keys
        (tmp_path / "batch.yaml").write_text(json.dumps(content, indent=1))
        return tmp_path / "batch.yaml"

    return write


@pytest.fixture
def run(sweep, tmp_path, monkeypatch):
    monkeypatch.setattr("evacsim.viz.reports.batch.write_batch_report", lambda done, folder: None)
    return lambda options=None, **keys: batch(
        sweep(**keys), **{"out": tmp_path / "out", "workers": 1} | (options or {})
    )


def test_a_bad_case_has_its_row_and_the_command_ends_with_status_2(sweep, tmp_path):
    file, out = (
        sweep(grid={"population.0.speed": [1, "=$^$<b>", 2], "hazards.attitude.trim": [-0.0]}),
        tmp_path / "o",
    )
    printed = CliRunner().invoke(app, ["batch", str(file), "--out", str(out), "--workers", "1"])
    assert printed.exit_code == 2 and "batch.yaml, line 7" in printed.stderr
    table = pd.read_csv(out / "batch.csv")
    assert table["status"].tolist() == ["done", "failed", "done"] and "line 7" in table["message"][1]
    assert table["population.0.speed"][1] == "'=$^$<b>" and table["hazards.attitude.trim"].dtype == float
    assert table["evacuation_time_s"][0] - table["evacuation_time_s"][2] == pytest.approx(20, abs=0.2)
    assert compare(out / table["folder"][0], out / table["folder"][2]).summary["paired"]
    page = (out / "report.html").read_text()
    assert "data:image/png" in page and "$&lt;b&gt;" in page
    (out / "report.html").unlink()
    assert evacsim.report(out).read_text() == page


def test_a_case_is_the_ensemble_that_run_makes_and_a_new_value_redoes_nothing(run, tmp_path):
    first = run(grid={"population.0.speed": [1, 2]}).table
    alone = evacsim.run(tmp_path / "scenario.yaml", workers=1).summary["evacuation_time_s"]
    assert first.loc[0, ["evacuation_time_s_low", "evacuation_time_s_high"]].tolist() == alone["mean_ci95"]
    stamps = {file: file.stat().st_mtime_ns for file in tmp_path.glob("out/cases/*/runs/*")}
    second = run(grid={"population.0.speed": [1.5, 1, 2]}).table
    assert second["folder"][1:].tolist() == first["folder"].tolist()
    assert len(stamps) == 4 and stamps == {file: file.stat().st_mtime_ns for file in stamps}


def test_scenario_files_keep_their_seeds_and_outlive_a_missing_one_and_a_crash(run, tmp_path, monkeypatch):
    files = [
        write_scenario(tmp_path / str(seed), CORRIDOR, WALKER, seed=seed, name=seed, max_time=90 + seed)
        for seed in (5, 6, 7)
    ]
    real = ensemble.aggregate
    monkeypatch.setattr(ensemble, "aggregate", lambda s, *rest: 1 / 0 if s.name == "6" else real(s, *rest))
    done = batch([tmp_path / "absent.yaml", *files], out=tmp_path / "out", workers=1)
    assert [case["case"] for case in done.failures] == [1, 3] and "ZeroDivision" in done.table["message"][2]
    assert done.table["seed"].dropna().tolist() == [5, 7]


def test_a_swept_seed_and_runs_outrank_the_options(run):
    table = run({"seed": 9, "runs": 5}, grid={"seed, runs": [[2**63 - 1, 1], [4, 2], [5, 0]]}).table
    assert table[["seed", "runs"]].to_numpy().tolist() == [[2**63 - 1, 1], [4, 2], [5, 0]]


def test_a_precision_applies_to_each_case(run):
    table = run({"precision": "evacuation_time_s=2"}, grid={"population.0.speed": [2]}).table
    assert (
        2 < table["runs"][0] < 100 and table["evacuation_time_s_high"][0] - table["evacuation_time_s"][0] <= 2
    )


def test_a_hypercube_ranks_what_matters(sweep, tmp_path):
    ranges = {"population.0.speed": [0.8, 2], "frequency": [0, 1]}
    done = batch(sweep(runs=1, hypercube={"cases": 8, "ranges": ranges}), out=tmp_path / "out", workers=1)
    rho = {e["path"]: e["rho"] for e in done.summary["correlations"] if e["figure"] == "evacuation_time_s"}
    assert rho["population.0.speed"] == pytest.approx(-1) and abs(rho["frequency"]) < 1
    assert "<b>-1.00</b>" in (tmp_path / "out" / "report.html").read_text()


def test_cases_share_one_pool_which_is_replaced_when_a_worker_dies(run, tmp_path, monkeypatch):
    pools = []

    class Pool(ThreadPoolExecutor):
        """Threads stand in for processes, which take seconds to start."""

        is_broken = False

        def submit(self, *arguments):
            if self.is_broken:
                raise BrokenExecutor
            return super().submit(*arguments)

        def shutdown(self, kill_workers):
            super().shutdown()

    def kill_a_worker(case, done, total):
        if case.startswith("Case 2"):
            pools[0].is_broken = True

    monkeypatch.setattr(local_pool, "LocalPool", lambda size: pools.append(Pool(size)) or pools[-1])
    grid = {"population.0.speed": [2, 2.2, 2.4]}
    shared = run({"workers": 2, "progress": kill_a_worker}, grid=grid)
    assert len(pools) == 2 and not shared.failures
    pd.testing.assert_frame_equal(shared.table, run({"out": tmp_path / "alone"}, grid=grid).table)


def test_a_folder_in_use_or_of_another_kind_is_refused(run, tmp_path):
    refusals = []

    def intrude(case, done, total):
        with pytest.raises(evacsim.InputError, match="writing to this folder") as refusal:
            run()
        refusals.append(refusal)

    assert not run({"progress": intrude}).failures and refusals
    (tmp_path / "batch.csv").write_text("mine")
    with pytest.raises(evacsim.InputError, match="already holds batch"):
        run({"out": tmp_path})
    assert (tmp_path / "batch.csv").read_text() == "mine"
