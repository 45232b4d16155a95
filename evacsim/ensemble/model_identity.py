"""Tell one subclass of the model from another, so that a folder never mixes the runs of two."""

import inspect
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from hashlib import sha256
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any
from uuid import uuid4

import numpy as np

from evacsim.ensemble.single_run import PASS_OPTIONS_ON
from evacsim.files.errors import Place
from evacsim.scenario.inputs import input_hashes
from evacsim.scenario.loading import Scenario
from evacsim.simulation.model import EvacuationModel

_PICKLE_PROTOCOL = 4


def check_model(model: object) -> None:
    if not (isinstance(model, type) and issubclass(model, EvacuationModel)):
        given = f"the class {model.__name__}" if isinstance(model, type) else f"a {type(model).__name__}"
        raise Place("model").error(f"it cannot be {given}", "Give a subclass of EvacuationModel, uncalled.")
    try:
        inspect.signature(model.__init__).bind("self", "scenario", run=0, seed=1, record=False)
    except TypeError as error:
        raise Place(model.__name__).error(f"it cannot be made for a run ({error})", PASS_OPTIONS_ON) from None


def describe_model(model: type[EvacuationModel]) -> dict[str, str] | None:
    """None for the model itself. The hash covers the class's code, and the values that its code names."""
    if model is EvacuationModel:
        return None
    own = {base.__module__ for base in model.__mro__ if base not in EvacuationModel.__mro__}
    try:
        digest = _Walk(own).digest(model)
    except RecursionError:  # What cannot be told from another model is taken for one.
        digest = uuid4().hex
    return {"class": f"{model.__module__}.{model.__qualname__}", "hash": digest}


class _Walk:
    """Follows the code of the modules that define the subclass. What others define counts by its name."""

    def __init__(self, modules: set[str]) -> None:
        self._modules = modules
        self._known: dict[int, tuple[Any, str]] = {}  # The values are kept, so that no id comes twice.

    def digest(self, value: Any) -> str:
        if value is None or isinstance(value, str | int | float):
            return repr(value)
        if id(value) not in self._known:
            self._known[id(value)] = value, "itself"
            if isinstance(value, bytes):
                data = value
            else:
                parts = map(self.digest, self._contents(value))
                ordered = sorted(parts) if isinstance(value, set | frozenset) else parts
                data = "\0".join([type(value).__name__, *ordered]).encode(errors="replace")
            self._known[id(value)] = value, sha256(data).hexdigest()
        return self._known[id(value)][1]

    def _contents(self, value: Any) -> Iterable[Any]:
        if type(value) in (tuple, list, set, frozenset):
            return value
        if type(value) is dict:
            return value.items()
        if isinstance(value, type | FunctionType | CodeType | ModuleType):
            return self._of_code(value)
        if isinstance(value, MethodType | property | cached_property):
            return [getattr(value, name, None) for name in ("__func__", "__self__", "fget", "fset", "func")]
        if isinstance(value, Scenario):
            return [input_hashes(value, value.seed)]
        if value is np.random.random.__self__:  # type: ignore[attr-defined]  # Every SciPy distribution has it.
            return []
        if wrapped := inspect.getattr_static(value, "__wrapped__", None):  # Compiled, cached or static.
            return [getattr(value, "__wrapped__", wrapped)]
        try:
            parts = value.__reduce_ex__(_PICKLE_PROTOCOL)
        except Exception:  # It is a lock, an open file or the like, and may raise anything.
            return [getattr(value, "__dict__", None)]
        return (
            [parts] if isinstance(parts, str) else [list(p) if isinstance(p, Iterator) else p for p in parts]
        )

    def _of_code(self, value: type | FunctionType | CodeType | ModuleType) -> list[Any]:
        if isinstance(value, ModuleType):
            return [value.__name__]
        if isinstance(value, CodeType):
            return [value.co_code, value.co_names, value.co_consts]
        if value.__module__ not in self._modules and "<" not in value.__qualname__:
            return [
                value.__module__,
                value.__qualname__,
                getattr(value, "_fields", None),
                getattr(value, "__wrapped__", None),
            ]
        if isinstance(value, type):
            # Python and other libraries keep their own notes on a class under such names.
            own = (
                pair
                for pair in vars(value).items()
                if not pair[0].startswith("__") or inspect.isfunction(pair[1])
            )
            return [value.__bases__, *own]
        named = [(name, value.__globals__.get(name)) for name in _names(value.__code__)]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, vars(value), *named, *_cells(value)]


def _cells(function: FunctionType) -> Iterator[Any]:
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # It is still empty.
            yield cell.cell_contents


def _names(code: CodeType) -> list[str]:
    inner = (name for each in code.co_consts if isinstance(each, CodeType) for name in _names(each))
    return sorted({*code.co_names, *inner})
