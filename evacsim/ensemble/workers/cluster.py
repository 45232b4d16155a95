"""Connect to a Dask scheduler."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from evacsim.files.errors import Place

CONNECT_TIMEOUT_S = 5
_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):([0-9]{1,5})")


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """Yields a `distributed.Client`. The scheduler and its workers are left running."""
    place = Place("--scheduler")
    if not (match := _ADDRESS.fullmatch(address)) or not 0 < int(match[1]) < 2**16:
        raise place.error(f"{address!r} is not an address", "Write tcp://HOST:PORT or tls://HOST:PORT.")
    try:
        from distributed import Client
    except ImportError:
        raise place.error("Dask is not installed", "Run `pip install distributed`.") from None
    # It logs tracebacks for faults that reach the user as errors anyway.
    for name in ("distributed", "distributed.client", "tornado.application", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        client = Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, RuntimeError, TypeError, ValueError) as error:
        raise place.error(
            f"no Dask scheduler answers at {address} ({error})", "Check the address, and that it is running."
        ) from None
    with client:
        yield client
