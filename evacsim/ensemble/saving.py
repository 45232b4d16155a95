"""Write finished results as a results folder, without running anything again."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path

from evacsim.ensemble.folder import claim_folder
from evacsim.ensemble.locking import LOCK, locked
from evacsim.ensemble.results import ResultTables, read_json, write_json, write_results
from evacsim.files.errors import Place

_ELSEWHERE = "Choose another folder."


def save_results(
    results: ResultTables, path: Path, write_report: Callable[[ResultTables, Path], None]
) -> None:
    origin, summary = results._origin, results.summary
    if origin.folder:
        return _copy(results, origin.folder, path)
    assert origin.scenario
    with claim_folder(path, origin.scenario, summary["seed"], summary.get("model")) as folder:
        if (held := folder.unbroken_runs()) > len(origin.runs):
            raise Place(path).error(f"the folder already holds {held:,} runs, which is more", _ELSEWHERE)
        folder.withdraw_results()
        folder.keep_inputs(origin.scenario, summary["seed"], len(origin.runs))
        for run in origin.runs:
            folder.store(run)
        for _ in folder.join_people(len(origin.runs)):
            pass
        write_results(results, path)
        write_report(results, path / "report.html")


def _copy(results: ResultTables, source: Path, path: Path) -> None:
    """As it stands, so that it still says which build made it."""
    summary = json.loads(json.dumps(results.summary))
    if read_json(source / "summary.json", (), "Load the results again.") != summary:
        raise Place(source).error("the folder has changed since these results were read", "Load them again.")
    if path.resolve() == source.resolve():
        return
    if path.resolve().is_relative_to(source.resolve()):
        raise Place(path).error("this lies inside the results' own folder", _ELSEWHERE)
    with locked(path):
        for each in (each for each in source.iterdir() if each.name != LOCK and (path / each.name).exists()):
            raise Place(path).error(f"the folder already holds {each.name}", _ELSEWHERE)
        # The summary comes last, since it vouches for the rest.
        shutil.copytree(source, path, ignore=shutil.ignore_patterns(LOCK, "summary.json"), dirs_exist_ok=True)
        write_json(path / "summary.json", summary)
