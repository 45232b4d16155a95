import shutil
import subprocess
import sys

import pytest
from support import NO_DISPLAY

from evacsim.cli.main import main


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs a command in this process. Returns the exit status, standard output and standard error."""

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["evacsim", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return call


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("Xvfb and xdotool are not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield NO_DISPLAY | {"DISPLAY": f":{server.stdout.readline().strip()}"}
        server.terminate()
