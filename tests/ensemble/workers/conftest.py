import sys

import pytest
from process_support import CROWD, QUICK_REPORTS, RISK, Command
from support import CORRIDOR, write_scenario

collect_ignore_glob = ["test_*.py"] if sys.platform == "win32" else []


@pytest.fixture(autouse=True)
def quick_reports(monkeypatch):
    for target, writer in QUICK_REPORTS.items():
        monkeypatch.setattr(".".join(target), writer)


@pytest.fixture(scope="session")
def scenario_file(tmp_path_factory):
    return write_scenario(tmp_path_factory.mktemp("in"), CORRIDOR, CROWD, runs=8, **RISK)


@pytest.fixture
def start(tmp_path):
    """Starts a command as a process of its own."""
    started = []

    def start(*arguments, **options):
        started.append(Command(tmp_path / f"process_{len(started)}", arguments, **options))
        return started[-1]

    yield start
    for each in started:
        each.kill()


@pytest.fixture
def command(command):
    """Returns only the exit status and standard error."""
    return lambda *arguments: command(*arguments)[::2]
