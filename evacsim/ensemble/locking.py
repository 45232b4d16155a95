"""Keep a folder for one process at a time and one kind of output, and show when it is unfinished."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from evacsim.files.atomic import remove, remove_partials, write_text
from evacsim.files.errors import InputError, Place

LOCK, UNFINISHED = ".lock", ".unfinished"
_MADE_BY_OTHERS = ("manifest.json", "ensembles", "cases", "report.html", ".batch", ".comparison")


@contextmanager
def locked(path: Path, *subfolders: str) -> Iterator[None]:
    """Also tidies up after killed writers, there and in the subfolders, which may be patterns."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(path / LOCK).acquire(blocking=False)
    except Timeout:
        raise Place(path).error("another run is writing to this folder", "Wait for it to end.") from None
    except OSError as error:
        raise Place(path).error(f"cannot use this as a folder: {error.strerror}", "Choose another.") from None
    with lock:
        folders = [path, *(found for pattern in subfolders for found in path.glob(pattern))]
        for folder in folders:
            remove_partials(folder)
        yield


@contextmanager
def marked_unfinished(path: Path) -> Iterator[None]:
    """Until the block ends. Input that is refused leaves the older results as good as they were."""
    was_unfinished = is_unfinished(path)
    write_text(path / UNFINISHED, "")
    try:
        yield
    except InputError:
        if not was_unfinished:
            remove(path / UNFINISHED)
        raise
    remove(path / UNFINISHED)


def is_unfinished(path: Path) -> bool:
    return (path / UNFINISHED).exists()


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
