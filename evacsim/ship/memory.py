"""Remember what follows from a ship's geometry while the ship lives, without sending it to workers."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

Function = TypeVar("Function", bound=Callable[..., Any])


def once_a_ship(*, most: int | None = None) -> Callable[[Function], Function]:
    """For a function of a ship and hashable values. It starts afresh after `most` results for one ship.

    Ships read from the same text share their graph, and so these results, whatever file each came from.
    A result must not be changed, or refer to the ship.
    """

    def decorate(function: Function) -> Function:
        by_graph: WeakKeyDictionary[object, dict[Hashable, Any]] = WeakKeyDictionary()

        @wraps(function)
        def recall(ship: Any, *key: Hashable) -> Any:
            known = by_graph.setdefault(ship.graph, {})
            if (result := known.get(key)) is None:
                if len(known) == most:
                    known.clear()
                result = known[key] = function(ship, *key)
            return result

        return cast(Function, recall)

    return decorate
