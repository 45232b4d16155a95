"""Every public function shows its use in its docstring, and what it shows is true."""

import doctest
import inspect

import pandas as pd
import pytest
from matplotlib import pyplot

import evacsim

# Their functions have the examples: nobody makes one of these by hand.
ONLY_RETURNED = {
    "Batch",
    "Comparison",
    "FireRisk",
    "ImoAnalysis",
    "InputError",
    "RiskAssessment",
    "TimeToCapsize",
}
PUBLIC = {
    f"{module.__name__}.{name}": thing
    for module in (evacsim, evacsim.risk)
    for name in sorted(set(module.__all__) - ONLY_RETURNED)
    if callable(thing := getattr(module, name))
}


@pytest.fixture
def nobody_at_the_window(monkeypatch):
    monkeypatch.setattr("evacsim.viz.viewer.display.require_display", lambda *words: None)
    monkeypatch.setattr("evacsim.viz.editor.window.EditorWindow.run", lambda window: None)
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_is_there_and_true(name, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    if name == "evacsim.edit_drawing":
        request.getfixturevalue("nobody_at_the_window")
    thing, runner = PUBLIC[name], doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    names = {"evacsim": evacsim, "risk": evacsim.risk, "pd": pd}
    for example in doctest.DocTestFinder().find(thing, name, inspect.getmodule(thing), names):
        runner.run(example)
    pyplot.close("all")
    assert runner.tries and not runner.failures
