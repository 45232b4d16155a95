"""Read a scenario and all that it names, and refuse what cannot be run."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from evacsim.files.document import Document, read_document
from evacsim.files.schema import validate
from evacsim.files.table import Column, Table, read_table
from evacsim.hazards.reader import HazardReader
from evacsim.people.cohorts import resolve_population
from evacsim.risk.capsize import (
    DEFAULT_HORIZON_S,
    CapsizeBand,
    CapsizeSamples,
    TimeToCapsize,
    critical_wave_height_m,
)
from evacsim.ship.route_checks import check_routes
from evacsim.ship.ship import load_ship
from evacsim.simulation.case import Case
from evacsim.simulation.terrain import build_terrain
from evacsim.study.head_counts import check_head_counts
from evacsim.study.schema import CapsizeSpec, ScenarioSpec

# The usual names for a column of times to capsize.
_SAMPLE_NAMES = ("time_s", "ttc_s", "ttc", "time_to_capsize_s", "capsize_time_s", "capsize_s")
_SAMPLE_COLUMNS = [
    *(Column(name, units=("s",)) for name in _SAMPLE_NAMES),
    *(Column(label, is_text=True) for label in ("run", "case", "sample", "id")),
]
MOST_LAYOUT_WARNINGS = 10


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Scenario(Case):
    """A checked scenario, ready to run. Get one from `load_scenario`."""

    name: str
    runs: int
    frequency: float | None
    capsize: TimeToCapsize | None
    warnings: tuple[str, ...]
    _spec: ScenarioSpec
    # The text of the layout and of each table, by the key that names the file.
    _texts: dict[str, str]

    @property
    def persons(self) -> int:
        return self.population.count

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {self.persons} persons, {self.runs} runs>"


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Raises InputError, which names the file, line, cause and remedy of each problem."""
    document = read_document(Path(path))
    if "decks" in document.data and "layout" not in document.data:
        raise document.place().error("this is a layout, not a scenario", "Give a scenario that names it.")
    spec = validate(document, ScenarioSpec)
    files = _NamedFiles(document)
    ship = load_ship(files.path(spec.layout), named_at=document.place("layout"))
    population = resolve_population(spec.population, ship, partial(document.place, "population"))
    warnings = check_head_counts(population, ship, document.place("population"))
    reader = HazardReader(
        ship, spec.max_time, partial(files.table, "hazards"), partial(document.place, "hazards")
    )
    hazards = reader.read(spec.hazards)
    capsize = _capsize(spec.capsize, files) if spec.capsize else None
    findings = check_routes(ship)
    warnings += map(str, (findings.errors + findings.warnings)[:MOST_LAYOUT_WARNINGS])
    return Scenario(
        ship=ship,
        terrain=build_terrain(ship),
        population=population,
        hazards=hazards,
        movement=spec.movement,
        procedure=spec.procedure,
        max_time_s=spec.max_time,
        seed=spec.seed,
        name=spec.name or document.path.stem,
        runs=spec.runs,
        frequency=spec.frequency,
        capsize=capsize,
        warnings=(*warnings, *reader.warnings),
        _spec=spec,
        _texts={"layout": ship.layout.text} | files.texts,
    )


@dataclass
class _NamedFiles:
    document: Document
    texts: dict[str, str] = field(default_factory=dict)

    def path(self, name: str) -> Path:
        # A scenario written on Windows separates folders with backslashes.
        return self.document.path.parent / name.replace("\\", "/")

    def table(self, section: str, hazard: str | None, columns: Sequence[Column]) -> Table:
        keys, settings = [section], self.document.data[section]
        if hazard:
            keys, settings = [section, hazard], settings[hazard]
        table = read_table(self.path(settings["file"]), columns, named_at=self.document.place(*keys, "file"))
        self.texts[keys[-1]] = table.text
        return table


def _capsize(spec: CapsizeSpec, files: _NamedFiles) -> TimeToCapsize:
    if spec.model == "band":
        hs_crit_m = critical_wave_height_m(spec.s or 0.0) if spec.hs_crit is None else spec.hs_crit
        return CapsizeBand(hs_crit_m, spec.sea, spec.horizon or DEFAULT_HORIZON_S)
    if spec.time is not None:
        return CapsizeSamples(spec.time, spec.horizon or math.inf)
    table = files.table("capsize", None, _SAMPLE_COLUMNS)
    times_s = [table.columns[name] for name in _SAMPLE_NAMES if name in table.columns]
    if len(times_s) != 1:
        raise table.place(0).error(f"there are {len(times_s)} columns of times", "Give one, named time_s.")
    return CapsizeSamples(times_s[0], spec.horizon or math.inf)
