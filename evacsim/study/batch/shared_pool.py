"""One set of worker processes for all the cases of a batch."""

from collections.abc import Callable
from dataclasses import replace

import loky

from evacsim.study.ensemble import Ensemble
from evacsim.study.local_pool import LocalPool
from evacsim.study.results import Results
from evacsim.study.workers import MOST_RESTARTS, MOST_WORKERS


class SharedPool:
    def __init__(self) -> None:
        self._pool: LocalPool | None = None
        self._size = 0

    def lend(self, ensemble: Ensemble, run: Callable[[Ensemble], Results]) -> Results:
        """`run` must resume, since it is called again when a worker dies."""
        size = min(ensemble.workers or loky.cpu_count(), ensemble.runs)
        if ensemble.executor or size == 1:
            return run(ensemble)
        for _ in range(MOST_RESTARTS + 1):
            if size > self._size:
                self.close()
                self._pool, self._size = LocalPool(size), size
            try:
                return run(replace(ensemble, executor=self._pool, workers=min(2 * size, MOST_WORKERS)))
            except ChildProcessError:
                self.close()
        raise ChildProcessError(
            f"Worker processes were killed {MOST_RESTARTS + 1} times, perhaps for lack of memory. "
            "Run again to resume, with fewer workers if need be."
        )

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)
        self._pool, self._size = None, 0
