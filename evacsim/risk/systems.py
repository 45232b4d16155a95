"""Which of the ship's functions a damage takes out (Risk-Based Ship Design, 2.1.4.3)."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from evacsim.risk.checks import adding_to_one, look_up, one_each, positive

Names = str | Iterable[str]
Damages: TypeAlias = Mapping[Any, Names] | pd.Series

# What needs all of its parts fails with any of them, and the other way round.
_FAILS_WITH = {"all_of": np.any, "any_of": np.all}


def _listed(names: Names) -> list[str]:
    if not isinstance(names, Iterable):
        raise ValueError(f"Give a name or a list of names, not {names!r}.")
    return [names] if isinstance(names, str) else list(names)


class Systems:
    """Functions that depend on equipment in spaces.

    `equipment` maps each item to its space, or to all those that it runs through; it is lost with any of
    them. `functions` maps each to {"all_of": names} or {"any_of": names}, of equipment or other functions.
    With `spaces`, the names of all that the ship has, a misspelt space is an error.
    The methods take `damages`, a dict or Series that gives the spaces lost in each case.

    >>> generators = {"main": "engine_room", "spare": "casing"}
    >>> systems = risk.Systems(generators, {"power": {"any_of": ["main", "spare"]}})
    >>> systems.failures({"low": ["engine_room"], "high": ["engine_room", "casing"]})["power"].tolist()
    [False, True]
    """

    def __init__(
        self,
        equipment: Mapping[str, Names],
        functions: Mapping[str, Mapping[str, Names]],
        *,
        spaces: Iterable[str] | None = None,
    ) -> None:
        self._spaces = None if spaces is None else dict.fromkeys(spaces)
        self._equipment = {name: self._known(where) for name, where in equipment.items()}
        self._gates, self._parts = {}, {}
        names = dict.fromkeys([*equipment, *functions])
        for name, needs in functions.items():
            if name in equipment:
                raise ValueError(f"'{name}' is both equipment and a function. Rename one.")
            if not isinstance(needs, Mapping) or len(needs) != 1:
                raise ValueError(f"The function '{name}' needs exactly one of all_of and any_of.")
            [(gate, parts)] = needs.items()
            self._gates[name], self._parts[name] = look_up(gate, _FAILS_WITH, "dependence"), _listed(parts)
            for part in self._parts[name]:
                if not isinstance(part, str):
                    raise ValueError(f"The function '{name}' must list names. Name each part as a function.")
                look_up(part, names, "equipment or function")
        if empty := [name for name, parts in (self._equipment | self._parts).items() if not parts]:
            raise ValueError(f"'{empty[0]}' lists nothing. Give its spaces, or what it depends on.")
        try:
            self._order = [
                name for name in TopologicalSorter(self._parts).static_order() if name in functions
            ]
        except CycleError as error:
            raise ValueError(
                f"Functions depend on each other in a ring: {', '.join(error.args[1])}."
            ) from None

    def _known(self, names: Names) -> set[str]:
        listed = _listed(names)
        if self._spaces is not None:
            for name in listed:
                look_up(name, self._spaces, "space")
        return set(listed)

    def failures(self, damages: Damages) -> pd.DataFrame:
        """A row for each case and a column for each function, true where it fails."""
        lost = [self._known(spaces) for _, spaces in damages.items()]
        failed = {
            name: np.array([not where.isdisjoint(spaces) for spaces in lost], dtype=bool)
            for name, where in self._equipment.items()
        }
        for name in self._order:
            failed[name] = self._gates[name]([failed[part] for part in self._parts[name]], axis=0)
        return pd.DataFrame({name: failed[name] for name in self._parts}, list(damages.keys()))

    def failure_index(self, damages: Damages, weights: ArrayLike) -> pd.Series:
        """The chance that each function fails in a damage (eq. 2.20). `weights` follow the cases' order."""
        failures = self.failures(damages)
        chances = one_each(np.atleast_1d(adding_to_one(weights, "weights")), len(failures), "weights", "case")
        return pd.Series(chances @ failures.to_numpy(float), failures.columns, name="failure_index")

    def craft_failure(self, damages: Damages, craft: str | Mapping[str, float]) -> pd.Series:
        """For each case, the chance that the craft behind a seat fails: the p of eq. 2.21.

        `craft` maps the function that launches each craft, or group of them, to its seats. With one name,
        p is 0 or 1. Weighing by seats is engineering judgement: half the craft take twice the time.
        """
        seats = {craft: 1.0} if isinstance(craft, str) else craft
        if not seats:
            raise ValueError("Name at least one function that launches craft.")
        failures, counts = self.failures(damages), positive(list(seats.values()), "seats")
        failed = np.column_stack([look_up(name, failures, "function") for name in seats])
        lost, left = failed @ counts, ~failed @ counts
        return pd.Series(lost / (lost + left), failures.index, name="craft_failure")
