"""The user's names for folders and designs are taken, and shown, as they were typed."""

import sys
from pathlib import Path

import pytest
from support import CORRIDOR, write_scenario

import evacsim
from evacsim.cli.console import print_rows, staged_progress_display
from evacsim.verification.setup_folder import people


@pytest.fixture
def run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("evacsim.viz.reports.ensemble.write_report", lambda results, path: None)
    capsize = {"model": "fixed", "time": 20}
    scenario = write_scenario(tmp_path / "in", CORRIDOR, [people("corridor", count=3)], capsize=capsize)
    return lambda out, runs: command("run", scenario, "--out", out, "--workers", 1, "--runs", runs)


@pytest.mark.parametrize(
    "name", ["-a #1 %20 [é東]", *(["heel:10", "file:x?y=*"] if sys.platform != "win32" else [])]
)
def test_a_folder_of_any_name_is_written_resumed_and_read(command, run, name):
    assert run(name, 1)[0] == 0
    status, output, errors = run(name, 2)
    assert status == 0 and errors.startswith("Runs: 1/2") and "runs.csv" in output
    assert len(evacsim.load_results(name).people) == 6
    assert command("compare", "--", name, name)[0] == 0
    assert (
        command("view", "--snapshot", f"{name}/a.png", "--size", "960x540", "--at", 999, "--", name)[0] == 0
    )


def test_a_tilde_is_the_home_folder_in_what_is_printed(command, run, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    output = run("~/results", 1)[1] + command("init", "~/ship")[1]
    assert all(str(tmp_path / "home" / name) in output for name in ("results", "ship"))
    assert "runs.csv" in output and "~" not in output and not Path("~").exists()


def test_an_options_word_may_be_in_capitals(command):
    assert command("schema", "Mapping") == command("schema", "mapping")


def test_a_progress_bar_shows_brackets_and_colons(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    names = ["rafts [port]", "[/slides]", ":ship: {0}"]
    with staged_progress_display() as progress:
        for name in names:
            progress(name, 1, 1)
    shown = capsys.readouterr().err
    assert all(name in shown for name in names)


def test_columns_line_up_after_wide_letters(capsys):
    print_rows([("客舱", "1"), ("abcd", "1")])
    first, second = capsys.readouterr().out.splitlines()
    assert first.replace("客舱", "abcd") == second
