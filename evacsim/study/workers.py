"""Spread runs over processes."""

import signal
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from itertools import islice
from pathlib import Path

import loky

from evacsim.simulation.case import Case
from evacsim.study.single_run import Run, simulate

# An idle worker ends itself, so none is left behind if the parent is killed.
IDLE_TIMEOUT_S = 20

_case_of_this_worker: Case


def simulate_all(
    case: Case, seed: int, jobs: dict[int, Path | None], workers: int | None
) -> Generator[Run, None, None]:
    """Runs, in the order that they finish. `jobs` maps each run to the file for its trajectories, if any."""
    workers = min(workers or loky.cpu_count(), len(jobs))
    if workers <= 1:
        for index, path in jobs.items():
            yield simulate(case, seed, index, path)
        return
    # Unlike multiprocessing, loky does not re-run the caller's script in each worker.
    pool = loky.ProcessPoolExecutor(workers, timeout=IDLE_TIMEOUT_S, initializer=_receive, initargs=(case,))
    pending: set[Future[Run]] = set()
    try:
        submissions = (pool.submit(_simulate, seed, index, path) for index, path in jobs.items())
        pending = set(islice(submissions, 2 * workers))
        while pending:
            finished, pending = wait(pending, return_when=FIRST_COMPLETED)
            pending.update(islice(submissions, len(finished)))
            for future in finished:
                yield future.result()
    except BrokenExecutor:
        raise ChildProcessError(
            "A worker process was killed, perhaps for lack of memory. The runs already in a results folder "
            "are kept: run again to resume, with fewer workers if need be."
        ) from None
    finally:
        pool.shutdown(kill_workers=bool(pending))


def _receive(case: Case) -> None:
    global _case_of_this_worker
    _case_of_this_worker = case
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C for all.


def _simulate(seed: int, index: int, trajectory_path: Path | None) -> Run:
    return simulate(_case_of_this_worker, seed, index, trajectory_path)
