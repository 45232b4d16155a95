"""Keep a folder for one command at a time, and for one kind of output."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from evacsim.files.errors import Place
from evacsim.study.locking import locked

_MADE_BY_OTHERS = ("manifest.json", "ensembles", "cases", "report.html", ".batch", ".comparison")


@contextmanager
def own_folder(path: Path, mark: str, names: Iterable[str]) -> Iterator[None]:
    """`mark` is a hidden file that tells this kind of folder, and `names` are the files to be written."""
    with locked(path):
        if not (path / mark).exists():
            for name in (name for name in (*names, *_MADE_BY_OTHERS) if (path / name).exists()):
                raise Place(path).error(
                    f"the folder already holds {name}, of other origin", "Choose another."
                )
            (path / mark).touch()
        yield
