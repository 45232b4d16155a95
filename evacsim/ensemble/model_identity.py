"""Tell one subclass of the model from another, so that a folder never mixes the runs of two."""

import pickle
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from hashlib import sha256
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from evacsim.files.errors import Place
from evacsim.simulation.model import EvacuationModel

# What Python and Mesa put on a class by themselves.
_INCIDENTAL = ("__dict__", "__weakref__", "__doc__", "__firstlineno__", "__slotnames__", "__module__")


def check_model(model: object) -> None:
    if not (isinstance(model, type) and issubclass(model, EvacuationModel)):
        given = f"the class {model.__name__}" if isinstance(model, type) else f"a {type(model).__name__}"
        raise Place("model").error(f"it cannot be {given}", "Give a subclass of EvacuationModel, uncalled.")


def describe_model(model: type[EvacuationModel]) -> dict[str, str] | None:
    """None for the model itself. The hash covers the class's code, and the values that its code names."""
    if model is EvacuationModel:
        return None
    own = {base.__module__ for base in model.__mro__ if base not in EvacuationModel.__mro__}
    digest = sha256("\0".join(_Walk(own).parts(model)).encode(errors="replace")).hexdigest()
    return {"class": f"{model.__module__}.{model.__qualname__}", "hash": digest}


class _Walk:
    """Follows code within the modules that define the subclass. Other code counts by its name alone."""

    def __init__(self, modules: set[str]) -> None:
        self._modules = modules
        self._seen: dict[int, Any] = {}  # The values are kept, so that no id comes twice.

    def parts(self, value: Any) -> Iterator[str]:
        if value is None or isinstance(value, str | bytes | int | float):
            yield repr(value)
        elif isinstance(value, set | frozenset):
            yield from sorted("\0".join(_Walk(self._modules).parts(each)) for each in value)
        elif isinstance(value, tuple):
            yield from (part for each in (len(value), *value) for part in self.parts(each))
        elif id(value) not in self._seen:
            self._seen[id(value)] = value
            yield from self.parts((type(value).__name__, *self._contents(value)))
        else:
            yield str(list(self._seen).index(id(value)))

    def _contents(self, value: Any) -> list[Any]:
        if isinstance(value, ModuleType):
            return [value.__name__]
        if isinstance(value, type | FunctionType) and value.__module__ not in self._modules:
            return [value.__module__, value.__qualname__, getattr(value, "__wrapped__", None)]
        if isinstance(value, type):
            return [value.__bases__, *(pair for pair in vars(value).items() if pair[0] not in _INCIDENTAL)]
        if isinstance(value, FunctionType):
            named = [(name, value.__globals__.get(name)) for name in _names(value.__code__)]
            cells = [cell.cell_contents for cell in value.__closure__ or () if "empty" not in repr(cell)[-8:]]
            return [value.__code__, value.__defaults__, value.__kwdefaults__, *named, *cells]
        if isinstance(value, CodeType):
            return [value.co_code, value.co_names, value.co_consts]
        if isinstance(value, staticmethod | classmethod | MethodType):
            return [value.__func__, getattr(value, "__self__", None)]
        if isinstance(value, property | cached_property | partial):
            return [getattr(value, name, None) for name in ("fget", "fset", "func", "args", "keywords")]
        if isinstance(value, Mapping | list):
            return list(value.items() if isinstance(value, Mapping) else value)
        if type(value).__module__ in self._modules and hasattr(value, "__dict__"):
            return [type(value), vars(value)]
        try:
            return [sha256(pickle.dumps(value)).hexdigest(), getattr(value, "__wrapped__", None)]
        except Exception:  # Whatever its own pickling raises. Such a thing is no setting.
            return []


def _names(code: CodeType) -> list[str]:
    inner = (name for each in code.co_consts if isinstance(each, CodeType) for name in _names(each))
    return sorted({*code.co_names, *inner})
