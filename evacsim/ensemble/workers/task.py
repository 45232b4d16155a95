"""What a worker does with one run. It needs no files, and keeps the scenarios that it was last sent."""

import gzip
import io
import os
import pickle
import threading
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from evacsim.ensemble import single_run
from evacsim.ensemble.workers.failure import Failure
from evacsim.ensemble.workers.pickling import dumps
from evacsim.ensemble.workers.user_code import SentModel, unpack_model
from evacsim.ensemble.workers.versions import BUILD, VERSIONS
from evacsim.files.collector import collector_paused
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.model import EvacuationModel

KEPT_PAYLOADS = 4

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


class Payload(NamedTuple):
    """What the runs of an ensemble share: pickles of the case, and of the model if it is the caller's own."""

    case: bytes
    model: bytes | None
    python: str


@dataclass(frozen=True)
class Reply:
    """A worker's answer to a task. With nothing but its name and versions, it lacks the payload."""

    process: str
    thread: int
    versions: dict[str, str]
    run: single_run.Run | None = None
    trajectories: bytes | None = None  # gzipped
    failure: Failure | None = None
    # Why it cannot read the payload.
    refusal: str | None = None


def run_task(build: str, pickled_task: bytes, payload: bytes | None, ticket: str) -> bytes | str:
    """Another build answers with its name, and unpickles nothing, so these arguments must never change.

    Returns a pickled Reply. `ticket` differs each time, or Dask would answer a repeat from memory.
    """
    return dumps(_reply_to(pickle.loads(pickled_task), payload)) if build == BUILD else BUILD


def _reply_to(task: Task, payload: bytes | None) -> Reply:
    who = f"{_IMPORT}-{os.getpid()}", threading.get_ident(), VERSIONS
    try:
        if not (inputs := _inputs_for(task.digest, payload)):
            return Reply(*who)
    except Exception as error:
        return Reply(*who, refusal=f"{type(error).__name__}: {error}")
    case, sent = inputs
    try:
        return Reply(*who, *_simulate(task, case, sent.model))
    except (Exception, SystemExit) as error:
        return Reply(*who, failure=Failure.of(error, sent.classes))


def _simulate(task: Task, case: Case, model: type[EvacuationModel]) -> tuple[single_run.Run, bytes | None]:
    if task.trajectories is not True:
        return single_run.simulate(case, task.seed, task.index, task.trajectories or None, model), None
    packed = io.BytesIO()
    with gzip.open(packed, "wt", compresslevel=1, encoding="utf-8", newline="\n") as stream:
        run = single_run.simulate(case, task.seed, task.index, stream, model)
    return run, packed.getvalue()


def _inputs_for(digest: str, payload: bytes | None) -> tuple[Case, SentModel] | None:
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
            _of_this_thread.inputs, _of_this_thread.digest = _unpack(pickle.loads(payload)), digest
    return _of_this_thread.inputs


def _unpack(payload: Payload) -> tuple[Case, SentModel]:
    if payload.model and payload.python != VERSIONS["Python"]:  # Its bytecode could crash this process.
        raise ValueError("the model's class was compiled by another Python")
    sent = unpack_model(payload.model) if payload.model else SentModel(EvacuationModel, [])
    return pickle.loads(payload.case), sent
