import textwrap

import pytest

from evacsim.ship.reading.reader import read_layout
from evacsim.ship.ship import Ship

HEAD = "format: 1\ndecks: [{id: low, z: 0}, {id: mid, z: 3}, {id: top, z: 6}]\n"


@pytest.fixture
def layout_of(tmp_path):
    """Reads plan.yaml, whose third line is the first of `body`. The decks are low, mid and top, 3 m apart."""

    def read(body, head=HEAD):
        path = tmp_path / "plan.yaml"
        path.write_text(head + textwrap.dedent(body).lstrip("\n"), encoding="utf-8")
        return read_layout(path)

    return read


@pytest.fixture
def ship_of(layout_of):
    return lambda *text: Ship(layout_of(*text))
