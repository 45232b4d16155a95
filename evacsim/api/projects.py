"""The functions that start a project."""

from pathlib import Path

from evacsim.api.paths import PathLike
from evacsim.projects.starter.contents import examples
from evacsim.projects.starter.project import Project, start_project


def init(folder: PathLike, *, example: str | None = None) -> Project:
    """Write a small project that runs, or a copy of a bundled example with all the files that it names.

    Returns its `folder`, its `files` and the next `commands` to type. If a different file already has one
    of their names, it raises InputError and writes nothing.
    """
    return start_project(Path(folder), example)


def list_examples() -> list[str]:
    """The names that `init` takes as `example`."""
    return list(examples())
