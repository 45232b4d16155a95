"""Run a bundled scenario with some of its settings changed."""

from pathlib import Path

import evacsim
from evacsim.scenario.changes.applying import merged_document
from evacsim.scenario.loading import build_scenario


def run_varied(name: str, changes: dict, runs: int, out: Path | None = None) -> evacsim.Results:
    scenario = evacsim.load_scenario(evacsim.example_path(f"scenarios/{name}.yaml"))
    changed = merged_document(scenario._document, changes, {}, scenario._document)
    return evacsim.run(build_scenario(changed, scenario), runs, out=out)
