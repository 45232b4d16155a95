"""What a worker does with one run. It needs no files, and keeps the scenarios that it was last sent."""

import gzip
import io
import os
import pickle
import threading
import uuid
from dataclasses import dataclass
from hashlib import sha256
from inspect import getsource
from pathlib import Path

from evacsim.ensemble import single_run
from evacsim.files.collector import collector_paused
from evacsim.scenario.inputs import engine_hash
from evacsim.simulation.inputs.case import Case
from evacsim.version import __version__

KEPT_PAYLOADS = 4
# Taken on import: a worker may outlive the files that it loaded.
BUILD = f"{__version__}+{sha256((engine_hash() + getsource(single_run)).encode()).hexdigest()[:12]}"

_IMPORT = uuid.uuid4().hex
_payloads: dict[str, bytes] = {}
_of_this_thread = threading.local()


@dataclass(frozen=True)
class Task:
    """One run for a worker to make. `trajectories` is a file to write, or whether to send them back."""

    digest: str
    seed: int
    index: int
    trajectories: Path | bool


@dataclass(frozen=True)
class Reply:
    """A worker's answer to a task. No `run` if it lacks the case. `trajectories` are gzipped."""

    process: str
    thread: int
    run: single_run.Run | None
    trajectories: bytes | None = None


def run_task(build: str, pickled_task: bytes, payload: bytes | None, ticket: str) -> Reply | str:
    """Another build answers with its name, and unpickles nothing, so these arguments must never change.

    `payload` is the pickled case. `ticket` differs each time, or Dask would answer a repeat from memory.
    """
    if build != BUILD:
        return BUILD
    task: Task = pickle.loads(pickled_task)
    who = f"{_IMPORT}-{os.getpid()}", threading.get_ident()
    if (case := _case_for(task.digest, payload)) is None:
        return Reply(*who, None)
    if task.trajectories is not True:
        return Reply(*who, single_run.simulate(case, task.seed, task.index, task.trajectories or None))
    packed = io.BytesIO()
    with gzip.open(packed, "wt", compresslevel=1, encoding="utf-8", newline="\n") as stream:
        run = single_run.simulate(case, task.seed, task.index, stream)
    return Reply(*who, run, packed.getvalue())


def _case_for(digest: str, payload: bytes | None) -> Case | None:
    """Each thread has a copy of its own, since a case holds caches that are not safe to share."""
    if payload:
        _payloads[digest] = payload
        for oldest in list(_payloads)[:-KEPT_PAYLOADS]:
            _payloads.pop(oldest, None)
    if getattr(_of_this_thread, "digest", None) != digest:
        if not (payload := payload or _payloads.get(digest)):
            return None
        vars(_of_this_thread).clear()
        with collector_paused():
            _of_this_thread.case, _of_this_thread.digest = pickle.loads(payload), digest
    return _of_this_thread.case
