"""Sum up, over the runs, what fire and water did: causes, doses, injuries, and ASET against RSET."""

from typing import Any

import numpy as np
import pandas as pd

from evacsim.people.dose import INJURING_DOSE
from evacsim.simulation.exposure import CAUSES
from evacsim.study.margins import Margins
from evacsim.study.scenario import Scenario
from evacsim.study.single_run import Run
from evacsim.study.statistics import mean_interval

DOSES = np.array([scale * step for scale in (1e-3, 1e-2, 0.1, 1) for step in range(1, 10)] + [10]).round(3)


class Harm:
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
