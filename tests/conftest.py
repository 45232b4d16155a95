import sys

import pytest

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
