"""Write a new project into a folder, beside whatever is there, and say what to type next."""

import os
from dataclasses import dataclass
from pathlib import Path

from evacsim.files.errors import InputError, Place, Problem
from evacsim.projects.starter.contents import Contents, gather
from evacsim.projects.starter.shell import command_line


@dataclass(frozen=True)
class Project:
    """A project that `init` wrote. `commands` are the next to type, in the folder it was made from."""

    folder: Path
    files: tuple[Path, ...]
    commands: tuple[str, ...]


def start_project(folder: Path, example: str | None) -> Project:
    contents = gather(example)
    files = {folder / name: data for name, data in contents.files.items()}
    obstacles = dict.fromkeys(filter(None, (_in_the_way(*each) for each in files.items())))
    if obstacles:
        remedy = "Nothing was written. Choose another folder, or move it away."
        raise InputError(Problem(Place(path), "this is already there", remedy) for path in obstacles)
    for path, data in files.items():
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as stream:
                stream.write(data)
    commands = _commands(folder, contents, is_template=example is None)
    return Project(folder, tuple(sorted(files)), tuple(map(command_line, commands)))


def _in_the_way(path: Path, data: bytes) -> Path | None:
    """A file that already has these contents is no obstacle, so two examples can share a folder."""
    if os.path.lexists(path):
        is_same = path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
        return None if is_same else path
    return next((above for above in path.parents if os.path.lexists(above) and not above.is_dir()), None)


def _commands(folder: Path, contents: Contents, *, is_template: bool) -> list[list[str | Path]]:
    if not contents.kinds:
        drawings = [folder / name for name in contents.files if name.endswith(".dxf")]
        mappings = [folder / name for name in contents.files if name.endswith("mapping.yaml")]
        option: list[str | Path] = ["--mapping", mappings[0]] if mappings else []
        layout = drawings[0].with_suffix(".yaml")
        return [["import", *drawings, *option, "--out", layout], ["check", layout]]
    name, kind = next(iter(contents.kinds.items()))
    main = folder / name
    results = folder / ("results" if is_template else f"results_{main.stem}")
    if command := {"study": "risk", "batch": "batch"}.get(kind):
        return [["check", main], [command, main, "--out", results]]
    commands: list[list[str | Path]] = [["check", main, "--draw", folder / "decks.png"]]
    if kind == "scenario":
        commands.append(["run", main, "--out", results])
    if is_template:
        commands.append(["imo", folder / "layout.yaml", "--out", folder / "imo", "--runs", "5"])
    return commands
