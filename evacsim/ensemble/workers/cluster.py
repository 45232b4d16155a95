"""Connect to a Dask scheduler, and look out for what would leave the runs waiting in silence."""

import logging
import pkgutil
import re
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import contextmanager, suppress
from typing import Any

from evacsim.ensemble.workers.versions import SAME_BUILD
from evacsim.files.errors import Place

CONNECT_TIMEOUT_S = 5
LOOK_EVERY_S, SAY_EVERY_S = 5, 60
_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):([0-9]{1,5})")
# Dask's, which share no base class. It is an extra, so they go by name.
_LOSSES = ("KilledWorker", "ClosedClientError", "CommClosedError")


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """Yields a `distributed.Client`. The scheduler and its workers are left running."""
    place = Place("--scheduler")
    if not (match := _ADDRESS.fullmatch(address)) or not 0 < int(match[1]) < 2**16:
        raise place.error(f"{address!r} is not an address", "Write tcp://HOST:PORT or tls://HOST:PORT.")
    try:
        from distributed import Client, __version__
    except ImportError:
        raise place.error("Dask is not installed", "Run `pip install distributed`.") from None
    # It logs tracebacks for faults that reach the user as errors anyway.
    for name in ("distributed", "distributed.client", "tornado.application", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", "Sending large graph")

    class OwnClient(Client):
        def __del__(self) -> None:
            """After a failed start, Dask's would wait for the scheduler and then print a traceback."""

    try:
        client = OwnClient(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, RuntimeError, TypeError, ValueError) as error:
        raise place.error(
            f"no Dask scheduler answers at {address} ({error})",
            f"Check the address, and that it is running with your version of Dask, {__version__}.",
        ) from None
    with client:
        yield client


def is_loss(error: BaseException) -> bool:
    """Whether an executor says by it that its workers or its scheduler are gone."""
    return isinstance(error, BrokenExecutor | CancelledError) or type(error).__name__ in _LOSSES


def watch_cluster(executor: Executor) -> Callable[[], None]:
    """Checks the cluster behind an executor, if it is Dask's. Returns what to call while the runs wait."""
    is_dask = type(executor).__module__.startswith("distributed.")
    client = getattr(executor, "_client", None) if is_dask else None
    # Submitting a run reports a client that is closed.
    return _Watch(client).look if client and client.status == "running" else lambda: None


class _Watch:
    """Tells a cluster that may be scaling up from one whose workers cannot take a run."""

    def __init__(self, client: Any) -> None:
        self._client, self._look_at, self._say_at = client, time.monotonic() + LOOK_EVERY_S, 0.0
        try:
            client.run_on_scheduler(pkgutil.resolve_name, "evacsim.version:__version__")
        except ImportError as error:
            raise Place("scheduler").error(f"it cannot load evacsim ({error})", SAME_BUILD) from None
        found = client.get_versions()
        self._dask = found["client"]["packages"]["distributed"]
        nodes = [found["scheduler"], *found["workers"].values()]
        self._other_dasks = {node["packages"]["distributed"] for node in nodes} - {self._dask}
        self._had_workers = bool(found["workers"])

    def look(self) -> None:
        if (now := time.monotonic()) < self._look_at:
            return
        self._look_at = now + LOOK_EVERY_S
        if not self._is_empty():
            return
        if self._had_workers and self._other_dasks:  # Close versions do work together.
            raise Place("workers").error(
                f"they have stopped, and Dask is {min(self._other_dasks)} there and {self._dask} here",
                "Install the same version of `distributed` everywhere, and start the cluster again.",
            )
        if now >= self._say_at:
            self._say_at = now + SAY_EVERY_S
            logging.getLogger("evacsim").warning(
                "The scheduler has no workers, and the runs are waiting for one. If workers have come and "
                f"gone, see their logs, and check that they have Dask {self._dask}."
            )

    def _is_empty(self) -> bool:
        with suppress(Exception):  # A lost scheduler is reported through the runs.
            return not self._client.nthreads()
        return False
