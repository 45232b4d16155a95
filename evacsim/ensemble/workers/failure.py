"""Bring an exception back from a worker as itself, even if its class is the caller's own."""

import io
import pickle
import traceback
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import cloudpickle

from evacsim.ensemble.workers.pickling import PROTOCOL, Call, reduce_portably


class WorkerTraceback(Exception):
    """Stands as the cause of an exception from a worker, to show where it was raised."""


@dataclass(frozen=True)
class Failure:
    """An exception on its way back. `classes` are those that were sent with the model."""

    # Pickles of it, the most faithful first.
    forms: list[bytes]
    kind: str
    message: str
    traceback: str

    @classmethod
    def of(cls, error: BaseException, classes: list[type]) -> "Failure":
        forms = []
        # Its __init__ may not take its own `args`, and what it holds may not be picklable.
        whole = Call(_without_init, type(error), error.args, state=vars(error))
        for form in error, whole, Call(_without_init, type(error), (str(error),)):
            with suppress(Exception):
                _Pickler(stream := io.BytesIO(), classes).dump(form)
                forms.append(stream.getvalue())
        return cls(forms, type(error).__name__, str(error), "".join(traceback.format_exception(error)))

    def error(self, classes: list[type]) -> BaseException:
        readable: list[tuple[BaseException, str]] = []
        for form in self.forms:
            with suppress(Exception):
                error = _Unpickler(io.BytesIO(form), classes).load()
                readable.append((error, str(error)))
        if not readable:  # Its class is in a module that only the worker has.
            readable.append((RuntimeError(f"{self.kind}: {self.message}"), ""))
        error = next((error for error, message in readable if message == self.message), readable[0][0])
        error.__cause__ = WorkerTraceback(f"\n{self.traceback}")
        return error


def _without_init(kind: type[BaseException], arguments: tuple[Any, ...]) -> BaseException:
    error = kind.__new__(kind)
    error.args = arguments
    return error


class _Pickler(cloudpickle.Pickler):
    def __init__(self, stream: io.BytesIO, classes: list[type]) -> None:
        super().__init__(stream, PROTOCOL)
        self._numbers = {id(each): number for number, each in enumerate(classes)}

    def persistent_id(self, value: Any) -> int | None:
        return self._numbers.get(id(value))

    def reducer_override(self, value: Any) -> Any:
        reduced = reduce_portably(value)
        return super().reducer_override(value) if reduced is NotImplemented else reduced


class _Unpickler(pickle.Unpickler):
    def __init__(self, stream: io.BytesIO, classes: list[type]) -> None:
        super().__init__(stream)
        self._classes = classes

    def persistent_load(self, number: int) -> type:
        return self._classes[number]
