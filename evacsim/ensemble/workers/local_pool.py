"""Processes on this machine that leave Ctrl-C to their parent, and do not outlive it."""

import os
import signal
import threading
import time
from concurrent.futures import Future
from multiprocessing import resource_tracker
from typing import Any

import loky

# Where a worker cannot see that its parent is gone, as on Windows, it ends after idling this long.
IDLE_TIMEOUT_S = None if os.name == "posix" else 20
WATCH_INTERVAL_S = 0.2
# loky would take a large ship for a leak, and replace each worker that has just received one.
_NEVER_RECYCLE = {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e18"}


class LocalPool(loky.ProcessPoolExecutor):
    """Worker processes on this machine. Unlike multiprocessing, loky does not re-run the caller's script."""

    def __init__(self, workers: int) -> None:
        super().__init__(
            workers, timeout=IDLE_TIMEOUT_S, initializer=_serve, initargs=(os.getpid(),), env=_NEVER_RECYCLE
        )

    def submit(self, *arguments: Any) -> Future[Any]:
        """Workers start here and inherit the mask, so Ctrl-C cannot catch one before it ignores it."""
        if not hasattr(signal, "pthread_sigmask"):
            return super().submit(*arguments)
        resource_tracker.ensure_running()  # Starting it later would lift the mask.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return super().submit(*arguments)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        os.setpgid(0, 0)  # So that a CFAST which it starts can be ended with it.
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(WATCH_INTERVAL_S)
    os.killpg(os.getpid(), signal.SIGKILL)


class KeptPool:
    """A pool that starts when it is first needed, and can serve one ensemble after another."""

    def __init__(self) -> None:
        self._pool: LocalPool | None = None
        self._size = 0

    def of_size(self, workers: int) -> LocalPool:
        if not self._pool or workers > self._size:
            self.close()
            self._pool, self._size = LocalPool(workers), workers
        return self._pool

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)
        self._pool = None
