"""Status 1 is a failed verdict, and nothing else."""

import os
import subprocess
import sys

import pytest
import typer


@pytest.fixture
def ends_with(command, monkeypatch):
    def call(error):
        def fail(folder):
            raise error

        monkeypatch.setattr("evacsim.api.report", fail)
        return command("report", "results")[::2]

    return call


@pytest.mark.parametrize(
    "error",
    [
        EOFError("half"),
        ImportError("half"),
        RecursionError("half"),
        SystemExit("half"),
        GeneratorExit("half"),
    ],
)
def test_a_crash_has_a_status_of_its_own_and_shows_its_cause(ends_with, error):
    status, said = ends_with(error)
    assert status == 3 and f"{type(error).__name__}: half" in said and "Aborted" not in said


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (typer.Exit(1), 1, ""),
        (SystemExit(1), 3, "has crashed"),
        (typer.Abort(), 3, "has crashed"),
        (MemoryError(), 2, "Out of memory"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_other_endings(ends_with, error, status, words):
    ended, said = ends_with(error)
    assert ended == status and words in said and bool(said) == bool(words)


def test_a_failure_in_tidying_up_after_ctrl_c_is_no_crash(ends_with):
    error = RuntimeError("the connection is closed")
    error.__context__ = KeyboardInterrupt()
    status, said = ends_with(error)
    assert status == 130 and "Traceback" not in said


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe as an invalid argument")
@pytest.mark.parametrize(
    ("argument", "closed", "unbuffered"),
    [
        ("--help", "stdout", ""),
        ("--version", "stdout", ""),
        ("--version", "stdout", "1"),
        ("--no", "stderr", ""),
    ],
)
def test_output_that_nobody_reads(argument, closed, unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    ended = subprocess.run([sys.executable, "-m", "evacsim", argument], env=environment, **streams)
    os.close(writer)
    assert ended.returncode == 141 and not ended.stderr
