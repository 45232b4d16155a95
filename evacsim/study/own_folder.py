"""Keep a folder for one command at a time, and for one kind of output."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from evacsim.files.errors import Place

# What the other commands put in their folders first.
_MARKS_OF_OTHERS = ("manifest.json", "ensembles", "cases", "report.html")


@contextmanager
def own_folder(path: Path, mark: str, names: Iterable[str]) -> Iterator[None]:
    """`mark` is a hidden file that tells this kind of folder, and `names` are the files to be written."""
    if not (path / mark).exists():
        for name in (name for name in (*names, *_MARKS_OF_OTHERS) if (path / name).exists()):
            raise Place(path).error(f"the folder already holds {name}, of other origin", "Choose another.")
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(path / ".lock").acquire(blocking=False)
    except Timeout:
        raise Place(path).error("another command is writing to this folder", "Wait for it to end.") from None
    except OSError as error:
        raise Place(path).error(f"cannot use this as a folder: {error.strerror}", "Choose another.") from None
    with lock:
        (path / mark).touch()
        yield
