"""Pickles that mean the same on another system, and with other versions of pandas, numpy and pyarrow."""

import io
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

PROTOCOL = 5


def dumps(value: Any) -> bytes:
    stream = io.BytesIO()
    _Pickler(stream, PROTOCOL).dump(value)
    return stream.getvalue()


class Call:
    """Unpickles as the result of a call, with the attributes `state`."""

    def __init__(self, function: Callable[..., Any], *arguments: Any, state: Any = None) -> None:
        self._reduced = function, arguments, state or None

    def __reduce__(self) -> tuple[Any, ...]:
        return self._reduced


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, pd.DataFrame):
            return _frame, (pa.Table.from_pandas(value, nthreads=1),)
        return reduce_portably(value)


def reduce_portably(value: Any) -> Any:
    """How to rebuild a value whose own way ties it to this machine. NotImplemented for any other."""
    if isinstance(value, Path):
        return _path, (value.as_posix(),)
    if isinstance(value, pa.Table):
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, value.schema) as writer:
            writer.write_table(value)
        return _table, (sink.getvalue().to_pybytes(),)
    if type(value) is np.ndarray and not (value.flags.c_contiguous or value.flags.f_contiguous):
        return value.__reduce__()  # Newer versions have a form for these that older ones cannot read.
    return NotImplemented


def _path(text: str) -> Path:
    return Path(text)


def _table(content: bytes) -> pa.Table:
    return pa.ipc.open_stream(content).read_all()


def _frame(table: pa.Table) -> pd.DataFrame:
    return table.to_pandas(use_threads=False)
