import json
import pickle

import pytest

from evacsim.files.document import read_document
from evacsim.files.errors import InputError
from evacsim.files.schema import Name, Names, Point, Schema, validate


class Berth(Schema):
    id: Name
    length: float = 2.0
    at: Point = (0, 0)
    tags: Names | None = None


class Plan(Schema):
    berths: list[Berth]


@pytest.fixture
def plan_of(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "plan.yaml"
        path.write_bytes(text.encode(encoding))
        return validate(read_document(path), Plan)

    return read


@pytest.mark.parametrize("name", ["0712", "1e3", "no", "1.10", "2024-01-02", "12:30"])
def test_names_stay_as_typed(plan_of, name):
    assert plan_of(f"berths:\n  - id: {name}").berths[0].id == name


@pytest.mark.parametrize(("typed", "value"), [("1e-4", 0.0001), ("'2.5'", 2.5), ("+3", 3), (".5", 0.5)])
def test_numbers(plan_of, typed, value):
    assert plan_of(f"berths: [{{id: a, length: {typed}}}]").berths[0].length == value


def test_one_name_stands_for_a_list(plan_of):
    assert plan_of("berths: [{id: a, tags: crew}]").berths[0].tags == ["crew"]


@pytest.mark.parametrize("style", [{"indent": "\t"}, {"separators": (",", ":")}, {"ensure_ascii": False}])
def test_json(plan_of, style):
    text = json.dumps({"berths": [{"id": "Färja \U0001f6a2", "at": [1.5, -2]}]}, **style)
    assert plan_of(text).berths == [Berth(id="Färja \U0001f6a2", at=(1.5, -2))]


def test_text_pasted_from_a_web_page(plan_of):
    assert plan_of("berths:\n\xa0\xa0- id:\xa0cafe\u0301").berths[0].id == "caf\xe9"


def test_merged_keys_are_defaults(plan_of):
    plan = plan_of("berths:\n  - &usual {id: a, length: 1.9}\n  - {<<: *usual, id: b}")
    assert plan.berths[1] == Berth(id="b", length=1.9)


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
@pytest.mark.parametrize(
    ("last_line", "cause"),
    [
        ("    id: b", "the key 'id' appears twice"),
        ("    lenght: 2", "unknown key 'lenght'. Did you mean 'length'?"),
        ("    length: 1,9", "plain number with a decimal point"),
        ("    length: 2 m", "no unit"),
        ("    length: nan", "finite number"),
        ("    length:", "berths.length is empty"),
        ("    at: [1]", "too few values"),
        ("    at: [1,5, 2,5]", "at most 2 items"),
        ("    at: [1, 2", "not valid YAML"),
        ("\tlength: 2", "indent with spaces"),
        ("    length: !!python/name:math.pi", "tag"),
        ("    length: *nowhere", "undefined alias"),
        ("  - length: 2", "the key 'berths.id' is missing"),
        ("  - b", "`key: value` pairs"),
    ],
)
def test_mistakes_are_refused_at_their_line(plan_of, last_line, cause, encoding, line_end):
    with pytest.raises(InputError) as caught:
        plan_of(line_end.join(["berths:", "  - id: a", last_line]), encoding)
    assert "plan.yaml, line 3: " in str(caught.value)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# nothing yet\n", "the file is empty"),
        ("- a\n- b\n", "does not hold `key: value` lines"),
        ("berths: &loop [*loop]", "none that contains itself"),
        ("berths: []\n---\nberths: []\n", "another document"),
    ],
)
def test_files_that_are_not_one_mapping(plan_of, text, cause):
    with pytest.raises(InputError, match=cause):
        plan_of(text)


def test_a_long_list_of_problems_is_cut_short_and_survives_a_worker_process(plan_of):
    with pytest.raises(InputError) as caught:
        plan_of("berths:\n" + "  - {}\n" * 25)
    error = pickle.loads(pickle.dumps(caught.value))
    assert len(error.problems) == 25
    assert str(error).endswith("and 5 more.")
