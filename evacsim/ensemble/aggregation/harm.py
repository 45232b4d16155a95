"""Sum up, over the runs, what the hazards did: losses by cause and deck, doses, and ASET against RSET."""

from typing import Any

import numpy as np
import pandas as pd

from evacsim.ensemble.aggregation.margins import Margins
from evacsim.ensemble.single_run import Run
from evacsim.ensemble.statistics import mean_interval
from evacsim.people.dose import INJURING_DOSE
from evacsim.risk.capsize import TimeToCapsize
from evacsim.scenario.loading import Scenario
from evacsim.ship.layout import Layout
from evacsim.simulation.exposure.exposure import CAUSES

DOSES = np.array([scale * step for scale in (1e-3, 1e-2, 0.1, 1) for step in range(1, 10)] + [10]).round(3)
_COLUMNS = ["persons", *CAUSES, "capsize"]


class HarmTotals:
    """Causes of harm, doses and safety margins, summed over the runs."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._runs = scenario, 0
        self._reaching = np.zeros((3, len(DOSES)))
        self._margins = Margins(scenario.ship)

    def add(self, run: Run) -> dict[str, float]:
        """Returns the run's columns of runs.csv."""
        scenario, self._runs = self._scenario, self._runs + 1
        if not (scenario.hazards.fire or scenario.hazards.flood):
            return {}
        people = run.people.select(["cause", "fed_gas", "fed_heat"]).to_pandas()
        causes = [*CAUSES, *["capsize"] * scenario.hazards.ends_in_capsize]
        counts: dict[str, float] = {
            f"incapacitated_by_{cause}": int((people["cause"] == cause).sum()) for cause in causes
        }
        if scenario.hazards.ends_in_capsize:
            counts["capsize_s"] = scenario.hazards.casualty_of(run.index).capsize_s
        if not scenario.hazards.fire:
            return counts
        doses = people[["fed_gas", "fed_heat"]].to_numpy().T
        doses = np.vstack([doses, doses.max(axis=0)])
        self._reaching += (doses[:, :, None] >= DOSES).sum(axis=1)
        self._margins.add(run.records["egress"])
        return counts | {"injured": int(((doses[2] > INJURING_DOSE) & people["cause"].isna()).sum())}

    def summary(self, runs: pd.DataFrame) -> dict[str, Any]:
        injured = runs["injured"].to_numpy() if "injured" in runs else None
        return {
            "expected_injuries": None if injured is None else float(injured.mean()),
            "expected_injuries_ci95": None
            if injured is None
            else mean_interval(injured, self._scenario.persons),
            "fire": self._scenario.facts["fire"],
            "flood": self._scenario.facts["flood"],
        }

    def tables(self) -> dict[str, Any]:
        if not self._margins.runs:
            return {}
        gas, heat, either = self._reaching / self._runs
        dose = pd.DataFrame({"dose": DOSES, "gas": gas, "heat": heat, "either": either})
        return {"dose": dose, "tenability": self._margins.table()}


class LossTotals:
    """Who is lost to what, by the deck that they start on. Whichever comes first is the cause."""

    def __init__(self, layout: Layout) -> None:
        self._decks = sorted(layout.decks, key=lambda deck: -layout.decks[deck].z)
        self._row_of_space = {space.id: self._decks.index(space.deck.id) for space in layout.spaces}
        self._sums, self._runs = np.zeros((len(self._decks), len(_COLUMNS))), 0

    def add(self, run: Run, capsize: TimeToCapsize | None) -> None:
        people = run.people.select(["start_space", "cause", "incapacitated_s", "evacuated_s"]).to_pandas()
        # Someone who leaves at the very moment of capsize is saved.
        aboard_s = (
            people["incapacitated_s"].fillna(np.nextafter(people["evacuated_s"], -np.inf)).fillna(np.inf)
        )
        capsized = capsize.cdf(aboard_s.to_numpy()) if capsize else np.zeros(len(people))
        shares = [(people["cause"] == cause).to_numpy() * (1 - capsized) for cause in CAUSES]
        rows = people["start_space"].map(self._row_of_space).to_numpy()
        np.add.at(self._sums, rows, np.column_stack([np.ones(len(people)), *shares, capsized]))
        self._runs += 1

    def by_cause(self) -> dict[str, float]:
        return dict(zip(_COLUMNS[1:], (self._sums[:, 1:].sum(axis=0) / self._runs).tolist(), strict=True))

    def table(self) -> pd.DataFrame | None:
        """Means over the runs, the top deck first. None if nobody is ever lost."""
        if not self._sums[:, 1:].any():
            return None
        table = pd.DataFrame(self._sums / self._runs, pd.Index(self._decks, name="deck"), _COLUMNS)
        return table[table["persons"] > 0].assign(total=table[_COLUMNS[1:]].sum(axis=1)).reset_index()
