import pytest

from evacsim.files.document import read_document
from evacsim.files.errors import InputError
from evacsim.files.schema import Names, Schema, validate


class Entry(Schema):
    name: str = ""
    count: int = 1
    heel: float = 0
    rect: tuple[float, float, float, float] | None = None
    heels: list[float] | None = None
    cabins: Names | None = None


class File(Schema):
    entry: Entry


@pytest.fixture
def entry_of(tmp_path):
    def read(text):
        (tmp_path / "file.yaml").write_text(f"# a file\nentry: {text}\n", encoding="utf-8")
        return validate(read_document(tmp_path / "file.yaml"), File).entry.model_dump(exclude_unset=True)

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{\u201cname\u201d: \u201c0712\u201d}", {"name": "0712"}),
        ("{name: \u201eDeck 5\u201c, heel: \u22127.5}", {"name": "Deck 5", "heel": -7.5}),
        ("{name: \u201cAurora\u201d at night}", {"name": "\u201cAurora\u201d at night"}),
        ("\t\n\t# a remark\n  heel:\t5\t# degrees\n\t\n", {"heel": 5}),
        ("{rect: [0,0, 8,5]}", {"rect": (0, 0, 8, 5)}),
        (
            "{heels: [0,10,20], cabins: [101,102, 103]}",
            {"heels": [0, 10, 20], "cabins": ["101", "102", "103"]},
        ),
        ("{count: 40.0, heel: 2.000}", {"count": 40, "heel": 2}),
    ],
)
def test_what_has_one_meaning_is_read(entry_of, text, expected):
    assert entry_of(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{heels: [1,5, 2]}", "1,5 could be one number or two"),
        ("{rect: [0, 0, 8,5, 4]}", "8,5 is two"),
        ("{heel: -7,5}", "the comma of -7,5 ends the number"),
        ("{count: 2.000}", "2.000 could be 2 or a number of thousands"),
        ("{cabins: [\u201ca, b\u201d]}", "straight quotes"),
    ],
)
def test_what_has_two_is_named(entry_of, text, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        entry_of(text)
