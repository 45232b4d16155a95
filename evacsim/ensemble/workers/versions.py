"""What a worker must have in common with its client, and how to say where they differ."""

import sys
from collections.abc import Iterable
from hashlib import sha256
from importlib import import_module
from pathlib import Path

from evacsim.scenario.inputs import engine_hash
from evacsim.version import __version__

_FOLDER = Path(__file__).parent
# Beside the engine: what makes a run, and what both ends must read alike.
_SOURCES = ("../single_run.py", "task.py", "pickling.py", "user_code.py", "failure.py")
_TEXT = "".join((_FOLDER / name).resolve().read_text(encoding="utf-8-sig") for name in _SOURCES)
# Taken on import: a worker may outlive the files that it loaded.
BUILD = f"{__version__}+{sha256((engine_hash() + _TEXT).encode()).hexdigest()[:12]}"
SAME_BUILD = "Install the same build of evacsim everywhere, and start the scheduler and workers again."

# Their random numbers or their arithmetic go into a run.
NUMERICAL = ("Python", "numpy", "scipy", "numba", "shapely")
VERSIONS = {"Python": f"{sys.version_info.major}.{sys.version_info.minor}"} | {
    name: import_module(name).__version__
    for name in (*NUMERICAL[1:], "pandas", "pyarrow", "pydantic", "mesa", "cloudpickle")
}


def differences(theirs: dict[str, str], names: Iterable[str] = VERSIONS) -> str:
    """Such as "numpy 2.1.0 there and 2.4.6 here", or nothing."""
    return ", ".join(
        f"{name} {theirs[name]} there and {VERSIONS[name]} here"
        for name in names
        if theirs[name] != VERSIONS[name]
    )
