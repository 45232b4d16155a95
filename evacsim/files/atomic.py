"""Write a file so that a crash, a power cut or a file in use leaves either the old content or the new."""

import codecs
import errno
import os
import re
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

# Windows cannot replace or remove an open file. A virus scanner or an indexer lets go within moments.
PAUSES_S = (0.01, 0.04, 0.15, 0.3, 0.5, 1.0, 1.0)
LONGEST_WINDOWS_PATH = 259
_PARTIAL = re.compile(r"\..+\.\d+\.partial")
_IN_USE = "the file is read-only, or open in another program such as Excel. If it is open, close it"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` once the block succeeds."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        _patiently(path, partial(_sync, draft))
        _patiently(path, partial(draft.replace, path))
        _sync_names(path.parent)
    except OSError as error:
        # Windows says only that it cannot find such a path.
        if error.errno == errno.ENOENT and (length := len(os.path.abspath(draft))) > LONGEST_WINDOWS_PATH:
            cause = (
                f"writing it takes a path of {length} characters, and Windows allows {LONGEST_WINDOWS_PATH}"
            )
            raise OSError(errno.ENAMETOOLONG, f"{cause}. Choose a shorter one", str(path)) from error
        if error.errno and not error.filename:  # A failed write does not say which file it was.
            raise OSError(error.errno, os.strerror(error.errno), str(path)) from error
        raise
    finally:
        with suppress(OSError):  # The next command tidies up.
            draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode())


def write_bytes(path: Path, data: bytes) -> None:
    """Excel takes a CSV file for UTF-8 only if it has a byte order mark. One in ASCII needs none."""
    if path.suffix == ".csv" and not data.isascii():
        data = codecs.BOM_UTF8 + data.removeprefix(codecs.BOM_UTF8)
    with replacing(path) as draft:
        draft.write_bytes(data)


def require_closed(paths: Iterable[Path]) -> None:
    """Raises PermissionError for a file that could not be replaced now."""
    for path in paths:
        # Giving a file its own name changes nothing, but Windows refuses it while the file is open.
        if path.is_file():
            _patiently(path, partial(os.replace, path, path))


def remove(*paths: Path) -> None:
    """Those that exist, and for good before anything else is written. If one is in use, all stay."""
    require_closed(paths)
    for path in paths:
        _patiently(path, partial(path.unlink, missing_ok=True))
    for folder in {path.parent for path in paths}:
        _sync_names(folder)


def remove_partials(folder: Path) -> None:
    """What killed writers left behind. Only for a folder that nobody else is writing to."""
    for path in folder.glob(".*.partial"):
        if _PARTIAL.fullmatch(path.name) and path.is_file():
            with suppress(PermissionError):  # It is in nobody's way.
                path.unlink(missing_ok=True)


def _patiently(path: Path, change: Callable[[], object]) -> None:
    for pause_s in PAUSES_S:
        with suppress(PermissionError):
            change()
            return
        time.sleep(pause_s)
    try:
        change()
    except PermissionError as error:
        raise PermissionError(errno.EACCES, _IN_USE, str(path)) from error


def _sync(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def _sync_names(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot sync a folder.
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
