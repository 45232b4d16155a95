"""Choose where runs are made: in this process, on this machine's cores, or by the caller's executor."""

from collections.abc import Generator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import closing
from functools import cached_property

import loky

from evacsim.ensemble.single_run import Run, simulate
from evacsim.ensemble.workers.cluster import is_loss, watch_cluster
from evacsim.ensemble.workers.dispatch import Dispatcher, Jobs
from evacsim.ensemble.workers.local_pool import KeptPool
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.model import EvacuationModel

MOST_WORKERS = 1024
MOST_RESTARTS = 3

_KEPT = "The runs already in a results folder are kept: run again to resume"


class Workers:
    """Makes runs. `count` is the number of processes, or the most runs that an executor has at a time."""

    def __init__(
        self,
        case: Case,
        seed: int,
        count: int | None,
        executor: Executor | None,
        pool: KeptPool,
        model: type[EvacuationModel],
    ) -> None:
        self._case, self._seed, self._count, self._executor = case, seed, count, executor
        self._cores, self._pool, self._restarts = count or loky.cpu_count(), pool, 0
        self._model = model

    def simulate(self, jobs: Jobs) -> Generator[Run, None, None]:
        """Runs, in the order that they finish."""
        if jobs and self._executor:
            yield from self._on_executor(self._executor, jobs)
        elif min(self._cores, len(jobs)) > 1:
            yield from self._on_local_cores(jobs)
        else:
            for index, path in jobs.items():
                yield simulate(self._case, self._seed, index, path, self._model)

    @cached_property
    def _dispatcher(self) -> Dispatcher:
        if self._executor:
            return Dispatcher(self._case, self._seed, self._model, self._count, shares_files=False)
        return Dispatcher(self._case, self._seed, self._model, 2 * self._cores, shares_files=True)

    def _on_executor(self, executor: Executor, jobs: Jobs) -> Generator[Run, None, None]:
        try:
            yield from self._dispatcher.simulate(executor, jobs, watch_cluster(executor))
        except Exception as error:
            if is_loss(error):
                raise ChildProcessError(
                    f"The workers or their scheduler were lost ({type(error).__name__}). {_KEPT}."
                ) from error
            raise

    def _on_local_cores(self, jobs: Jobs) -> Generator[Run, None, None]:
        left = dict(jobs)
        while left:
            pool = self._pool.of_size(min(self._cores, len(left)))
            try:
                with closing(self._dispatcher.simulate(pool, dict(left))) as finished:
                    for run in finished:
                        del left[run.index]
                        yield run
            except BrokenExecutor:
                self._pool.close()
                self._restarts += 1
                if self._restarts > MOST_RESTARTS:
                    raise ChildProcessError(
                        f"Worker processes were killed {self._restarts} times, perhaps for lack of memory. "
                        f"{_KEPT}, with fewer workers if need be."
                    ) from None
            except BaseException:
                self._pool.close()  # Its runs under way would hold up the next ensemble.
                raise
