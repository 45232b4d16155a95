"""A caller's subclass of the model, on workers that cannot import it."""

import importlib
import multiprocessing
import sys
import threading
import traceback
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import evacsim

# Each model here tells what it has seen through the warnings of its runs.
MODEL = """
import dataclasses, enum, functools, pathlib
import evacsim
import drill_rules
from drill_rules.sums import doubled

LOG = pathlib.Path("logs", "drill.txt")
EXTRA = 1

class Watch(enum.Enum):
    NIGHT = 100

@dataclasses.dataclass(frozen=True)
class Order:
    watch: Watch

class Mutiny(Exception):
    def __init__(self, deck, *, crew):
        super().__init__(f"{crew} on deck {deck}")
        self.deck = deck

@functools.cache
def triangle(n):
    return n and n + triangle(n - 1)

class Drill(evacsim.EvacuationModel):
    @functools.cached_property
    def figure(self):
        drill_rules.begin()
        return Order(Watch.NIGHT).watch.value + triangle(3) + doubled(drill_rules.BASE) + EXTRA

    @property
    def warnings(self):
        return [*super().warnings, f"saw {self.figure} in {LOG.name}"]

class Mutinous(Drill):
    def step(self):
        raise Mutiny(5, crew=12)
"""


@pytest.fixture(params=["process", "thread"])
def executor(request):
    """Started before the caller's modules are on the path."""
    fork = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(1, fork) if request.param == "process" else ThreadPoolExecutor(1) as executor:
        executor.submit(int).result()
        yield executor


@pytest.fixture
def own(executor, tmp_path, monkeypatch):
    (package := tmp_path / "drill_rules").mkdir()
    (package / "__init__.py").write_text(
        "from . import sums\nBASE = 0\ndef begin():\n    global BASE\n    BASE = 10\n"
    )
    (package / "sums.py").write_text("import drill_rules\ndef doubled(n):\n    return 2 * n\n")
    (tmp_path / "own_drill.py").write_text(MODEL)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("own_drill")
    for name in ("own_drill", "drill_rules", "drill_rules.sums"):
        del sys.modules[name]


@pytest.fixture
def seen(scenario_file, executor):
    return lambda model: " ".join(evacsim.run(scenario_file, 2, executor=executor, model=model).warnings)


def test_a_module_travels_with_its_helpers_and_as_it_is_at_each_call(own, seen):
    assert "In 2 of 2 runs, saw 127 in drill.txt." in seen(own.Drill)
    own.EXTRA = 2
    assert "saw 128" in seen(own.Drill)
    del own.Drill.warnings
    assert "saw" not in seen(own.Drill)


def test_classes_of_one_name_are_told_apart_and_each_ensemble_starts_afresh(seen):
    def make(word):
        class Model(evacsim.EvacuationModel):
            made = 0

            @property
            def warnings(self):
                type(self).made += 1
                return [f"{word} {self.made}"]

        return Model

    port, starboard = make("port"), make("starboard")
    assert "port 1" in seen(port) and "starboard 1" in seen(starboard) and "port 1" in seen(port)
    assert port.made == 0


def test_an_exception_of_the_callers_comes_back_as_itself(own, seen):
    with pytest.raises(own.Mutiny, match=r"^12 on deck 5$") as raised:
        seen(own.Mutinous)
    assert raised.value.deck == 5
    assert "own_drill.py" in "".join(traceback.format_exception(raised.value.__cause__))


@pytest.mark.parametrize("kind", [KeyError, ModuleNotFoundError, SystemExit])
@pytest.mark.parametrize("holds_a_lock", [False, True])
def test_other_exceptions_are_not_taken_for_faults_of_the_workers(seen, kind, holds_a_lock):
    class Failing(evacsim.EvacuationModel):
        def step(self):
            error = kind("bridge")
            error.held = threading.Lock() if holds_a_lock else None
            raise error

    with pytest.raises(kind, match="bridge"):
        seen(Failing)


def test_a_class_that_cannot_be_pickled_runs_in_this_process_alone(scenario_file):
    class Locked(evacsim.EvacuationModel):
        lock = threading.Lock()

    with pytest.raises(evacsim.InputError, match=r"Locked cannot be sent.*lock.*workers=1"):
        evacsim.run(scenario_file, 2, workers=2, model=Locked)
    assert evacsim.run(scenario_file, 2, workers=1, model=Locked).summary["runs"] == 2


def test_a_notebooks_class_on_local_workers_with_trajectories(scenario_file, tmp_path, monkeypatch):
    monkeypatch.setattr("loky.process_executor.get_context", lambda: multiprocessing.get_context("fork"))
    cell = "class Brief(Model):\n def step(self):\n  super().step()\n  self.running = self.elapsed_s < END_S"
    exec(cell, names := {"__name__": "__main__", "Model": evacsim.EvacuationModel, "END_S": 1})
    results = evacsim.run(scenario_file, 2, workers=2, out=tmp_path, trajectories=True, model=names["Brief"])
    assert results.runs["unfinished"].min() > 0
