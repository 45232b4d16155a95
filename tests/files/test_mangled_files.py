"""However a file is mangled, it is read or refused with an InputError."""

import random
from contextlib import suppress

import pytest
from table_kinds import TABLES, figures, write_user

import evacsim
from evacsim.files.document import read_document
from evacsim.files.errors import InputError
from evacsim.files.schema import validate
from evacsim.files.tables.reader import read_table
from evacsim.hazards.space_tables import FIRE_COLUMNS
from evacsim.scenario.schema import ScenarioSpec

PIECES = [*",;\t\"'\n #-:[]{}&*!%.\\(\u201c\u0131\x85", "inf", "1e999", "<<: ", "&a ", "*a", "1,5, ", "2.000"]
SCENARIO = evacsim.example_path("scenarios/small_ferry_histories.yaml").read_text(encoding="utf-8")
READERS = {
    "scenario": (SCENARIO, lambda path: validate(read_document(path), ScenarioSpec)),
    "table": (TABLES["fire"], lambda path: read_table(path, FIRE_COLUMNS)),
}


@pytest.mark.parametrize("kind", READERS)
def test_random_slips(tmp_path, kind):
    (text, read), chance, accepted = READERS[kind], random.Random(1), 0
    for _ in range(150):
        at = chance.randrange(len(text))
        mangled = text[:at] + chance.choice(PIECES) + text[at + chance.randrange(4) :]
        (tmp_path / "file").write_text(mangled, encoding="utf-8")
        with suppress(InputError):
            accepted += bool(read(tmp_path / "file"))
    assert 0 < accepted < 150


@pytest.mark.parametrize("text", ['a: "\\U99999999"', "%YAML 1.3\n---\na: 1", "? [a]\n: 1", "a: *"])
def test_yaml_that_the_parser_chokes_on(tmp_path, text):
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError):
        read_document(tmp_path / "file")


def test_a_key_is_text_even_if_it_spells_null(tmp_path):
    (tmp_path / "file").write_text("null: ~\n~: 'null'\n")
    assert read_document(tmp_path / "file").data == {"null": None, "~": "null"}


# A pattern that backtracks takes minutes over the first two, and the third is too long for the csv module.
@pytest.mark.parametrize(
    "cell", ["1" * 130_000 + "x", "(" * 130_000, '"' + "1" * 140_000], ids=lambda c: c[0]
)
@pytest.mark.parametrize("kind", ["flood", "devices", "history"])
def test_an_endless_cell(tmp_path, kind, cell):
    (tmp_path / "file").write_text(f"{cell}\n{TABLES[kind]}{cell},0712,1\n", encoding="utf-8")
    with pytest.raises(InputError):
        figures(kind, write_user(tmp_path, kind, "file"))


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_number_that_overflows_as_its_unit_is_converted(tmp_path):
    (tmp_path / "file").write_text(TABLES["cfast"].rstrip() + "e308\n")
    with pytest.raises(InputError, match="ULHCL_1 gives hcl_ppm = inf"):
        figures("cfast", write_user(tmp_path, "cfast", "file"))
