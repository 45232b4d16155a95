"""Run a bundled scenario with some of its settings changed."""

import tempfile
from pathlib import Path

import evacsim
from evacsim.scenario.derived import derive


def run_varied(name: str, changes: dict, runs: int, out: Path | None = None) -> evacsim.Results:
    scenario = evacsim.load_scenario(evacsim.example_path(f"scenarios/{name}.yaml"))
    with tempfile.TemporaryDirectory() as folder:
        return evacsim.run(derive(scenario, changes).write(Path(folder)), runs, out=out)
