import tempfile

import pytest
from matplotlib import pyplot


@pytest.fixture
def nothing_written(tmp_path_factory, monkeypatch):
    """In the working folder, or as a temporary file."""
    monkeypatch.chdir(folder := tmp_path_factory.mktemp("empty"))
    monkeypatch.setattr(tempfile, "tempdir", str(folder / "absent"))
    yield
    assert not list(folder.iterdir())


@pytest.fixture
def axes():
    yield pyplot.figure().add_subplot()
    pyplot.close("all")
