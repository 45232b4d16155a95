"""Agent-based ship evacuation and fire-consequence simulator."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from evacsim.version import __version__ as __version__

if TYPE_CHECKING:
    from evacsim import risk as risk
    from evacsim.api import *  # noqa: F403

# A wheel carries viz/ inside this package; a checkout keeps it next door.
if not (Path(__file__).parent / "viz").is_dir():
    __path__.append(str(Path(__file__).parent.parent))  # noqa: F405


def __getattr__(name: str) -> Any:
    if name == "risk":
        return import_module("evacsim.risk")
    # Loaded on first use, so that `from evacsim import risk` does not load the simulator.
    if name == "__all__" or not (name.startswith("_") or "." in name or find_spec(f"evacsim.{name}")):
        api = import_module("evacsim.api")
        if name in ("__all__", *api.__all__):
            return getattr(api, name)
    raise AttributeError(f"module 'evacsim' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "risk"]
