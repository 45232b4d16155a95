"""Hand runs to any executor, a few at a time, and send the scenario only where it is lacking."""

import gzip
import io
import pickle
import shutil
import time
import uuid
from collections import deque
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from evacsim.ensemble.single_run import Run
from evacsim.ensemble.workers.task import BUILD, Reply, Task, run_task
from evacsim.files.atomic import replacing
from evacsim.files.collector import collector_paused
from evacsim.files.errors import Place
from evacsim.simulation.inputs.case import Case

# An executor does not tell its size, so twice as many runs are out as workers have answered, within these.
FEWEST_IN_FLIGHT, MOST_IN_FLIGHT = 32, 4096
# A worker that waits for the scenario turns runs down as fast as they come, so they are held back this long.
PAUSE_S = 0.2
# Or a thousand new workers would have a scheduler hold a thousand copies of the scenario at once.
MOST_BYTES_IN_FLIGHT = 10**9

# Each run, and the file for its trajectories, if any.
Jobs = dict[int, Path | None]


class _Sent(NamedTuple):
    run: int
    # The process that asked for the scenario, if this task carries it.
    asker: str | None


class Dispatcher:
    """Keeps an executor busy with the runs of one scenario."""

    def __init__(self, case: Case, seed: int, in_flight: int | None, *, shares_files: bool) -> None:
        with collector_paused():
            self._payload = pickle.dumps(case, pickle.HIGHEST_PROTOCOL)
        self._digest = sha256(self._payload).hexdigest()
        self._seed, self._in_flight, self._shares_files = seed, in_flight, shares_files
        self._threads: set[tuple[str, int]] = set()

    def simulate(self, executor: Executor, jobs: Jobs) -> Generator[Run, None, None]:
        """Runs, in the order that they finish."""
        waiting, held_back = deque(jobs), list[int]()
        pending: dict[Future[Reply | str], _Sent] = {}
        release_at = 0.0

        def send(index: int, asker: str | None = None) -> None:
            file = jobs[index]
            trajectories = file if file and self._shares_files else file is not None
            task = Task(self._digest, self._seed, index, trajectories)
            payload = self._payload if asker else None
            future = executor.submit(run_task, BUILD, pickle.dumps(task), payload, uuid.uuid4().hex)
            pending[future] = _Sent(index, asker)

        try:
            while waiting or held_back or pending:
                if not pending or time.monotonic() >= release_at:
                    waiting.extendleft(sorted(held_back, reverse=True))
                    held_back.clear()
                while waiting and len(pending) + len(held_back) < self._window():
                    send(waiting.popleft())
                finished = wait(pending, PAUSE_S, FIRST_COMPLETED).done
                askers = {sent.asker for sent in pending.values() if sent.asker}
                # Failures come last, so that the runs which finished beside them are kept.
                for future in sorted(finished, key=lambda each: each.cancelled() or bool(each.exception())):
                    index, reply = pending.pop(future).run, self._accept(future.result())
                    if reply.run:
                        _unpack(reply.trajectories, jobs[index])
                        yield reply.run
                    elif reply.process in askers or len(askers) * len(self._payload) > MOST_BYTES_IN_FLIGHT:
                        release_at = release_at if held_back else time.monotonic() + PAUSE_S
                        held_back.append(index)
                    else:
                        askers.add(reply.process)
                        send(index, reply.process)
        finally:
            if not self._shares_files:  # Our own pool is about to be killed.
                for future in pending:
                    future.cancel()

    def _window(self) -> int:
        return self._in_flight or max(FEWEST_IN_FLIGHT, 2 * len(self._threads))

    def _accept(self, reply: Reply | str) -> Reply:
        if isinstance(reply, str):
            raise Place("workers").error(
                f"a worker has another build of evacsim ({reply}, not {BUILD}), "
                "and runs of two builds must not be mixed",
                "Install the same build everywhere, and start the workers again.",
            )
        if 2 * len(self._threads) < MOST_IN_FLIGHT:
            self._threads.add((reply.process, reply.thread))
        return reply


def _unpack(trajectories: bytes | None, file: Path | None) -> None:
    if trajectories and file:
        with replacing(file) as partial, partial.open("wb") as stream:
            shutil.copyfileobj(gzip.GzipFile(fileobj=io.BytesIO(trajectories)), stream)
