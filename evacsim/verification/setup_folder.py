"""Write a set-up as an ordinary layout and scenario, and run it through the ordinary model."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from evacsim.files.atomic import write_text
from evacsim.files.document import as_yaml
from evacsim.scenario.loading import Scenario, load_scenario
from evacsim.simulation.model import EvacuationModel

Entry = dict[str, Any]
DECK = "lower"


def space(name: str, *shape: Any, **keys: Any) -> Entry:
    """`shape` is the four numbers of a rect, or the corners of a polygon."""
    return {"id": name, "deck": DECK, "polygon" if isinstance(shape[0], tuple) else "rect": shape} | keys


def door(name: str, x0: float, y0: float, x1: float, y1: float, **keys: Any) -> Entry:
    return {"id": name, "deck": DECK, "line": [[x0, y0], [x1, y1]]} | keys


def exit_door(name: str, x0: float, y0: float, x1: float, y1: float, **keys: Any) -> Entry:
    return door(name, x0, y0, x1, y1, kind="exit", **keys)


def people(where: str | list[str], **keys: Any) -> Entry:
    """Men of 30 to 50 who respond at once, as most of the IMO tests ask."""
    spaces = [where] if isinstance(where, str) else where
    return {"spaces": spaces, "group": "male_30_50", "response": 0} | keys


@dataclass(frozen=True)
class Setup:
    """The layout and the people of one test."""

    name: str
    layout: Entry
    population: list[Entry]
    profile: str = "imo"
    max_time_s: float = 1200

    def load(self, folder: Path) -> Scenario:
        layout = {"format": 1, "decks": [{"id": DECK, "z": 0}]} | self.layout
        scenario = {"format": 1, "layout": f"{self.name}_layout.yaml", "max_time": self.max_time_s}
        scenario |= {"movement": {"profile": self.profile}, "population": self.population}
        for name, content in ((f"{self.name}_layout", layout), (self.name, scenario)):
            # The trip through JSON turns tuples into lists, and leaves no shared values to become aliases.
            write_text(folder / f"{name}.yaml", as_yaml(json.loads(json.dumps(content))))
        return load_scenario(folder / f"{self.name}.yaml")


@dataclass(frozen=True)
class SetupFolder:
    """A folder in which set-ups are written, and run with each seed."""

    folder: Path
    seeds: int

    def run(self, setup: Setup, *, record: bool = False) -> Iterator[EvacuationModel]:
        """The finished model for each seed, from 1 up."""
        scenario = setup.load(self.folder)
        for seed in range(1, self.seeds + 1):
            model = EvacuationModel(scenario, seed=seed, record=record)
            model.run_model()
            yield model
