"""The crew who prepare the craft, one after another."""

import numpy as np

from evacsim.people.manifest import Manifest
from evacsim.simulation.craft.fleet import Fleet
from evacsim.simulation.inputs.case import Case
from evacsim.simulation.movement.crowd import TICK_S, Crowd
from evacsim.simulation.movement.kernels.tables import State

# Craft for which too few crew have come are given up after this long with no work done. Judgement.
GIVEN_UP_AFTER_S = 1200.0


class Preparation:
    """Starts on each craft once enough hands are free. A craft that needs none starts with the order."""

    def __init__(self, case: Case, crowd: Crowd, manifest: Manifest, fleet: Fleet) -> None:
        craft = case.ship.layout.craft
        self._crowd, self._fleet, self._is_crew = crowd, fleet, manifest.is_crew
        self._stated, self._needs = case.craft_rules.crew, np.array([each.crew for each in craft], int)
        # The largest first, so that the order of the layout's entries makes no difference.
        self._queue = sorted(range(len(craft)), key=lambda n: (-craft[n].capacity, craft[n].id))
        self._start_s = np.inf
        self.has_lacked_crew = False

    def order(self, start_s: float) -> None:
        self._start_s = start_s
        self._fleet.swing_out(start_s)
        for craft in np.flatnonzero(self._needs == 0).tolist():
            self._fleet.prepare(craft, start_s)

    def update(self, now_s: float) -> None:
        fleet = self._fleet
        self._queue = [n for n in self._queue if fleet.ready_s[n] == fleet.lost_s[n] == np.inf]
        if not self._queue or now_s < self._start_s:
            return
        is_begun = (fleet.ready_s < np.inf) & (self._needs > 0)
        ends_s = np.minimum(fleet.ready_s, fleet.lost_s)[is_begun]
        hands = len(self._at_hand()) if self._stated is None else self._stated
        free = hands - self._needs[is_begun][ends_s > now_s].sum()
        # Hands that came free within this tick went straight on.
        freed_s = ends_s[ends_s <= now_s].max(initial=self._start_s)
        for craft in self._queue:
            if self._needs[craft] <= free:
                free -= self._needs[craft]
                fleet.prepare(craft, freed_s if freed_s > now_s - TICK_S else now_s)
            elif now_s >= ends_s.max(initial=self._start_s) + GIVEN_UP_AFTER_S:
                fleet.give_up(craft, now_s)
                self.has_lacked_crew = True

    def held_back(self, now_s: float) -> np.ndarray:
        """The crew who may not board yet, since craft are still to be prepared."""
        is_wanted = (self._fleet.ready_s > now_s) & (self._fleet.lost_s == np.inf)
        wanted = self._needs[is_wanted].sum() if self._stated is None else 0
        return self._at_hand()[:wanted] if wanted else np.empty(0, int)

    def _at_hand(self) -> np.ndarray:
        """Those who have reported at a station, and are still aboard and able. The first to come, first."""
        people = self._crowd.people
        is_able = self._is_crew & (people["state"] <= State.STANDING.value)
        found = np.flatnonzero(is_able & ~np.isnan(people["assembled_s"]))
        return found[people["assembled_s"][found].argsort(kind="stable")]
