"""Hand runs to any executor, a few at a time, and send the scenario only where it is lacking."""

import gzip
import io
import pickle
import shutil
import time
import uuid
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from evacsim.ensemble.single_run import Run
from evacsim.ensemble.workers.cluster import is_loss
from evacsim.ensemble.workers.pickling import Call, dumps
from evacsim.ensemble.workers.task import Payload, Reply, Task, run_task
from evacsim.ensemble.workers.user_code import SentModel, pack_model
from evacsim.ensemble.workers.versions import BUILD, NUMERICAL, SAME_BUILD, VERSIONS, differences
from evacsim.files.atomic import replacing
from evacsim.files.collector import collector_paused
from evacsim.files.errors import Place
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.model import EvacuationModel

# An executor does not tell its size, so twice as many runs are out as workers have answered, within these.
FEWEST_IN_FLIGHT, MOST_IN_FLIGHT = 32, 4096
# A worker that waits for the scenario turns runs down as fast as they come, so they are held back this long.
PAUSE_S = 0.2
# Or a thousand new workers would have a scheduler hold a thousand copies of the scenario at once.
MOST_BYTES_IN_FLIGHT = 10**9

_WORKERS = Place("workers")

# Each run, and the file for its trajectories, if any.
Jobs = dict[int, Path | None]


class _Sent(NamedTuple):
    run: int
    # The process that asked for the scenario, if this task carries it.
    asker: str | None


class Dispatcher:
    """Keeps an executor busy with the runs of one scenario."""

    def __init__(
        self,
        case: Case,
        seed: int,
        model: type[EvacuationModel],
        in_flight: int | None,
        *,
        shares_files: bool,
    ) -> None:
        self._sent, code = (SentModel(model, []), None) if model is EvacuationModel else pack_model(model)
        with collector_paused():
            self._payload = dumps(Payload(dumps(case), code, VERSIONS["Python"]))
        # A worker's copy of a class may have been changed by its runs, so no later ensemble may use it.
        self._digest = uuid.uuid4().hex if code else sha256(self._payload).hexdigest()
        self._seed, self._in_flight, self._shares_files = seed, in_flight, shares_files
        self._threads: set[tuple[str, int]] = set()

    def simulate(
        self, executor: Executor, jobs: Jobs, while_waiting: Callable[[], None] = lambda: None
    ) -> Generator[Run, None, None]:
        """Runs, in the order that they finish."""
        waiting, held_back = deque(jobs), list[int]()
        pending: dict[Future[bytes | str], _Sent] = {}
        release_at = 0.0

        def send(index: int, asker: str | None = None) -> None:
            file = jobs[index]
            trajectories = file if file and self._shares_files else file is not None
            task = Task(self._digest, self._seed, index, trajectories)
            call = Call(run_task, BUILD, dumps(task), self._payload if asker else None, uuid.uuid4().hex)
            # A Dask worker without evacsim can answer this with the error. Given `run_task`, it dies unheard.
            pending[executor.submit(pickle.loads, dumps(call))] = _Sent(index, asker)

        try:
            while waiting or held_back or pending:
                if not pending or time.monotonic() >= release_at:
                    waiting.extendleft(sorted(held_back, reverse=True))
                    held_back.clear()
                while waiting and len(pending) + len(held_back) < self._window():
                    send(waiting.popleft())
                finished = wait(pending, PAUSE_S, FIRST_COMPLETED).done
                if not finished:
                    while_waiting()
                askers = {sent.asker for sent in pending.values() if sent.asker}
                errors: list[BaseException] = []
                for future in finished:
                    index = pending.pop(future).run
                    try:
                        reply = self._accept(future)
                    except Exception as error:
                        errors.append(error)
                        continue
                    if reply.failure:
                        errors.append(reply.failure.error(self._sent.classes))
                    elif reply.run:
                        _unpack(reply.trajectories, jobs[index])
                        yield _with_caveat(reply.run, reply.versions)
                    elif errors:
                        continue
                    elif reply.process in askers or len(askers) * len(self._payload) > MOST_BYTES_IN_FLIGHT:
                        release_at = release_at if held_back else time.monotonic() + PAUSE_S
                        held_back.append(index)
                    else:
                        askers.add(reply.process)
                        send(index, reply.process)
                if errors:  # Only now, so that the runs which finished beside them are kept.
                    raise errors[0]
        finally:
            if not self._shares_files:  # Our own pool is about to be killed.
                for future in pending:
                    future.cancel()

    def _window(self) -> int:
        return self._in_flight or max(FEWEST_IN_FLIGHT, 2 * len(self._threads))

    def _accept(self, future: Future[bytes | str]) -> Reply:
        try:
            answer = future.result()
        except Exception as error:  # What a run raises comes in a Reply instead.
            if is_loss(error) or isinstance(error, MemoryError):
                raise
            cause = f"a worker cannot load evacsim ({type(error).__name__}: {error})"
            raise _WORKERS.error(cause, SAME_BUILD) from error
        if isinstance(answer, str):
            raise _WORKERS.error(
                f"a worker has another build of evacsim ({answer}, not {BUILD}), "
                "and runs of two builds must not be mixed",
                SAME_BUILD,
            )
        reply: Reply = pickle.loads(answer)
        if reply.refusal:
            others = differences(reply.versions)
            raise _WORKERS.error(
                f"a worker cannot read what it was sent ({reply.refusal}){others and f', with {others}'}",
                "Install the same packages and versions everywhere, and start the workers again.",
            )
        if 2 * len(self._threads) < MOST_IN_FLIGHT:
            self._threads.add((reply.process, reply.thread))
        return reply


def _with_caveat(run: Run, versions: dict[str, str]) -> Run:
    if not (others := differences(versions, NUMERICAL)):
        return run
    caveat = f"the worker had other versions ({others}), so the same seed may give other figures here"
    return replace(run, warnings=[*run.warnings, caveat])


def _unpack(trajectories: bytes | None, file: Path | None) -> None:
    if trajectories and file:
        with replacing(file) as partial, partial.open("wb") as stream:
            shutil.copyfileobj(gzip.GzipFile(fileobj=io.BytesIO(trajectories)), stream)
