"""Send the caller's own code by value: a worker may lack its module, or hold an older one."""

import functools
import io
import marshal
import pickle
import sys
import threading
from collections.abc import Callable, Collection
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import cloudpickle

from evacsim.ensemble.workers.pickling import PROTOCOL, Call, reduce_portably
from evacsim.files.errors import Place
from evacsim.simulation.model import EvacuationModel

_ON_EVERY_WORKER = {"evacsim", "mesa", *sys.stdlib_module_names}
_Memoised = type(functools.cache(abs))
_registry_lock = threading.Lock()  # cloudpickle has one list of modules for the whole process.


class SentModel(NamedTuple):
    """The class of a model, and each class that travels with it, in the same order at both ends."""

    model: type[EvacuationModel]
    classes: list[type]


def pack_model(model: type[EvacuationModel]) -> tuple[SentModel, bytes]:
    stream = io.BytesIO()
    # The model's own package may be installed here and nowhere else.
    packages = {_package(each.__module__) for each in model.__mro__ if issubclass(each, EvacuationModel)}
    pickler = _ByValuePickler(stream, packages)
    with _registry_lock:
        try:
            pickler.dump(model)
            pickler.dump(pickler.classes)
        except Exception as error:
            raise Place("model").error(
                f"the class {model.__name__} cannot be sent to the workers ({error})",
                "Make its files and locks inside its methods, or give `workers=1` and no executor.",
            ) from error
        finally:
            for module in pickler.registered:
                cloudpickle.unregister_pickle_by_value(module)
    return SentModel(model, pickler.classes), stream.getvalue()


def unpack_model(content: bytes) -> SentModel:
    unpickler = pickle.Unpickler(io.BytesIO(content))
    return SentModel(unpickler.load(), unpickler.load())


class _ByValuePickler(cloudpickle.Pickler):
    """Copies the functions, classes and modules of `packages`, and of all that is not installed."""

    def __init__(self, stream: io.BytesIO, packages: Collection[str]) -> None:
        super().__init__(stream, PROTOCOL)
        self._packages = packages
        self._shells: dict[int, Call] = {}
        self.classes: list[type] = []
        self.registered: list[ModuleType] = []

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, type | FunctionType):
            return self._reduce_definition(value)
        if isinstance(value, ModuleType) and self._is_own(value.__name__):
            contents = {name: each for name, each in vars(value).items() if not name.startswith("__")}
            return _itself, (self._shell_of(vars(value)),), contents
        if isinstance(value, CodeType):  # cloudpickle drops the file's name, which a traceback needs.
            return marshal.loads, (marshal.dumps(value),)
        if isinstance(value, _Memoised) and self._is_own(value.__module__):
            return _memoised, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, functools.cached_property):  # It holds a lock before Python 3.12.
            return type(value), (value.func,), {"attrname": value.attrname}
        return reduce_portably(value)

    def _reduce_definition(self, value: type | FunctionType) -> Any:
        name = value.__module__
        if self._is_own(name) and name not in cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(sys.modules[name])
            self.registered.append(sys.modules[name])
        reduced = super().reducer_override(value)
        if reduced is NotImplemented or len(reduced) == 2:  # It goes by name.
            return reduced
        if isinstance(value, FunctionType):
            # Its globals must be those of the module's copy, or one would not see what the other sets.
            make, (code, _globals, *arguments), *state = reduced
            return make, (code, Call(vars, self._shell_of(value.__globals__)), *arguments), *state
        # Given its number, cloudpickle would overwrite an earlier copy of the class, or in a thread the
        # caller's own, where a new class is wanted.
        make, (*arguments, _number, extra), *state = reduced
        self.classes.append(value)
        return make, (*arguments, None, extra), *state

    def _shell_of(self, names: dict[str, Any]) -> Call:
        """An empty module, the same one each time, to stand for the module with these globals."""
        known = {name: names[name] for name in ("__file__", "__package__") if name in names}
        return self._shells.setdefault(id(names), Call(ModuleType, names.get("__name__", ""), state=known))

    def _is_own(self, name: str) -> bool:
        if name not in sys.modules or _package(name) in _ON_EVERY_WORKER:
            return False
        module = sys.modules[name]
        # A folder without __init__.py has no file.
        path = getattr(module, "__file__", None) or next(iter(getattr(module, "__path__", ())), None)
        if not path or Path(path).suffix not in (".py", ""):
            return name == "__main__"
        return _package(name) in self._packages or not _is_installed(_package(name), Path(path))


def _package(module: str) -> str:
    return module.partition(".")[0]


@functools.cache
def _is_installed(package: str, path: Path) -> bool:
    return any(
        folder.name in ("site-packages", "dist-packages")
        or (folder.name == package and any(folder.parent.glob("*.dist-info")))  # pip's --target
        for folder in path.parents
    )


def _itself(module: ModuleType) -> ModuleType:
    return module


def _memoised(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    return functools.lru_cache(**parameters)(function)
