"""The hazards of a scenario, whatever their source."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from evacsim.hazards.fire.rules import FireRules
from evacsim.hazards.fire.source import FireSource
from evacsim.hazards.fire.tenability import Tenability
from evacsim.hazards.water.source import Casualty, FloodRules


@dataclass(frozen=True)
class Fire:
    """A scenario's fire: where its conditions come from, how they act on people, and their limits."""

    source: FireSource
    rules: FireRules
    tenability: Tenability


@dataclass(frozen=True)
class Hazards:
    """All of a scenario's hazards. There is always a casualty, if only that of an upright, dry ship."""

    casualties: Sequence[Casualty]
    flood: FloodRules | None = None
    fire: Fire | None = None

    @property
    def ends_in_capsize(self) -> bool:
        """Whether any flooding history does."""
        return any(math.isfinite(casualty.capsize_s) for casualty in self.casualties)

    def casualty_of(self, run: int) -> Casualty:
        return self.casualties[run % len(self.casualties)]
