"""A real scheduler and its workers, on loopback alone."""

import json
import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest
from process_support import PATIENCE_S, Watched, contents, fork_server, wait_until

import evacsim
from evacsim.cli.options import executor_at

distributed = pytest.importorskip("distributed")
ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def _dask(folder, role, arguments):
    os.chdir(folder)
    os.environ["TMPDIR"] = str(folder)
    import_module(f"distributed.cli.dask_{role}").main(arguments)


def _dask_without_evacsim(*arguments):
    sys.modules.update({name: None for name in sys.modules if name.split(".")[0] == "evacsim"})
    _dask(*arguments)


@pytest.fixture
def launch(tmp_path):
    """Starts nodes, each in a folder of its own. Returns the scheduler's address, and all the processes."""
    processes, file = [], tmp_path / "scheduler.json"

    def launch(*roles, without_evacsim=None):
        for role in roles:
            (folder := tmp_path / f"node_{len(processes)}").mkdir()
            own = ["--port", "0"] if role == "scheduler" else ["--nthreads", "1", "--no-nanny"]
            arguments = folder, role, [*own, *ON_LOOPBACK, "--scheduler-file", str(file)]
            target = _dask_without_evacsim if role == without_evacsim else _dask
            processes.append(fork_server().Process(target=target, args=arguments))
            processes[-1].start()
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        return json.loads(file.read_text())["address"], processes

    yield launch
    for process in processes:
        process.kill()
        process.join()


@pytest.fixture
def cluster(launch):
    address, processes = launch("scheduler", "worker", "worker")
    with distributed.Client(address, timeout=PATIENCE_S) as client:
        client.wait_for_workers(2, PATIENCE_S)
    return address, processes


def test_a_cluster_that_loses_a_worker_and_then_its_scheduler(
    cluster, start, command, scenario_file, tmp_path
):
    address, (scheduler, first, second) = cluster

    def kill_one(done, total):
        if done == 8:
            first.kill()

    options = {"runs": 20, "trajectories": True}
    with executor_at(address) as executor:
        watched = Watched(executor)
        evacsim.run(scenario_file, out=tmp_path / "there", executor=watched, progress=kill_one, **options)
    evacsim.run(scenario_file, out=tmp_path / "here", workers=1, **options)
    assert (first.exitcode, second.exitcode) == (-9, None)
    assert contents(tmp_path / "there") == contents(tmp_path / "here")
    assert watched.paths == 0 and 2 <= watched.ships <= 4

    run = "run", scenario_file, "--scheduler", address, "--out"
    assert command(*run, tmp_path / "there", "--runs", 22)[0] == 0
    assert evacsim.load_results(tmp_path / "there").summary["runs"] == 22

    interrupted = start(*run, tmp_path / "stranded", "--runs", 500, hold_at="run_????.parquet")
    os.killpg(interrupted.process.pid, signal.SIGINT)
    status, said = interrupted.end()
    assert status == 130 and "Traceback" not in said

    stranded = start(*run, tmp_path / "stranded", "--runs", 500, hold_at="run_????.parquet")
    scheduler.kill()
    stranded.release()
    status, said = stranded.end()
    assert status == 2 and "scheduler were lost" in said and "Traceback" not in said


@pytest.mark.parametrize("role", ["scheduler", "worker"])
def test_a_cluster_without_evacsim(launch, command, scenario_file, tmp_path, role):
    address, _ = launch("scheduler", "worker", without_evacsim=role)
    with distributed.Client(address, timeout=PATIENCE_S) as client:
        with pytest.raises(evacsim.InputError, match=f"^{role}.*cannot load evacsim"):
            evacsim.run(scenario_file, executor=client.get_executor())
        assert client.submit(abs, -1).result() == 1
    status, said = command("run", scenario_file, "--out", tmp_path / "out", "--scheduler", address)
    assert status == 2 and "cannot load evacsim" in said and "Traceback" not in said


def test_runs_say_that_they_wait_and_go_on_when_a_worker_comes(launch, scenario_file, monkeypatch, caplog):
    class Own(evacsim.EvacuationModel):
        warnings = ("the class was the caller's",)

    monkeypatch.setattr("evacsim.ensemble.workers.cluster.LOOK_EVERY_S", 0)
    with distributed.Client(launch("scheduler")[0], timeout=PATIENCE_S) as client:
        with ThreadPoolExecutor(1) as caller:
            results = caller.submit(evacsim.run, scenario_file, 2, executor=client.get_executor(), model=Own)
            try:
                wait_until(lambda: "has no workers" in caplog.text)
            finally:
                launch("worker")
        assert "In 2 of 2 runs, the class was the caller's." in results.result().warnings


def test_workers_that_die_of_another_dask_are_not_waited_for(launch, scenario_file, monkeypatch):
    address, (_, worker) = launch("scheduler", "worker")
    monkeypatch.setattr("evacsim.ensemble.workers.cluster.LOOK_EVERY_S", 0)
    with distributed.Client(address, timeout=PATIENCE_S) as client:
        client.wait_for_workers(1, PATIENCE_S)
        found = client.get_versions()
        next(iter(found["workers"].values()))["packages"]["distributed"] = "2020.1"
        monkeypatch.setattr(client, "get_versions", lambda: found)
        worker.kill()
        with pytest.raises(evacsim.InputError, match=f"2020.1 there and {distributed.__version__} here"):
            evacsim.run(scenario_file, executor=client.get_executor())


@pytest.mark.parametrize("address", ["", "8786", "http://127.0.0.1:80", "127.0.0.1:99999"])
def test_a_bad_address(command, scenario_file, tmp_path, address):
    status, said = command("run", scenario_file, "--out", tmp_path, "--scheduler", address)
    assert status == 2 and "is not an address" in said


@pytest.fixture
def vacant():
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{own.getsockname()[1]}"


def test_a_scheduler_that_does_not_answer(command, scenario_file, tmp_path, vacant, monkeypatch):
    monkeypatch.setattr("evacsim.ensemble.workers.cluster.CONNECT_TIMEOUT_S", 0.2)
    status, said = command("run", scenario_file, "--out", tmp_path / "out", "--scheduler", vacant)
    assert status == 2 and f"no Dask scheduler answers at {vacant}" in said
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("arguments", [["imo", "ship.yaml"], ["risk", "study.yaml"]])
def test_a_missing_extra(command, tmp_path, vacant, monkeypatch, arguments):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, said = command(*arguments, "--out", tmp_path, "--scheduler", vacant)
    assert status == 2 and "pip install distributed" in said
