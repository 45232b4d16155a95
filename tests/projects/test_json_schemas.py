import re
from functools import cache

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML
from support import ROOT

import evacsim
from evacsim.files.document import read_document
from evacsim.files.errors import InputError
from evacsim.files.schema import Schema, validate
from evacsim.projects.inspection import kind_of
from evacsim.projects.json_schemas import shorthands
from evacsim.projects.json_schemas.descriptions import DESCRIPTIONS
from evacsim.projects.json_schemas.generator import KINDS

OURS = ("layout", "scenario", "study")
BUNDLED = [
    path
    for folder in ("layouts", "scenarios", "evacsim/study/starter/template")
    for path in sorted((ROOT / folder).glob("*.yaml"))
]
LEAST = {
    "layout": {"format": 1, "decks": [{"id": 5, "z": 0}]},
    "scenario": {"format": 1, "layout": "ship.yaml", "population": [{"spaces": 712}]},
    "study": {"format": 1, "hazards": [{"name": "fire", "frequency": 1, "fatalities": 3}]},
}


@cache
def validator(kind):
    return Draft7Validator(evacsim.json_schema(kind))


def as_an_editor_reads(text):
    return YAML(typ="safe", pure=True).load(text)


def faults(kind, data):
    return [error.message[-300:] for error in validator(kind).iter_errors(data)]


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_the_bundled_files_are_valid(path):
    document = read_document(path)
    assert faults(kind_of(document.data), as_an_editor_reads(document.text)) == []


def test_the_examples_in_the_docs_are_valid():
    """One that shows only some of the top keys is completed with the least that a file needs."""
    checked = 0
    for page in sorted((ROOT / "docs").glob("*.md")):
        for text in re.findall(r"```yaml\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
            data = as_an_editor_reads(text)
            kinds = [kind for kind in OURS if data.keys() <= KINDS[kind].model_fields.keys()]
            if kinds and page.name != "import.md" and (page.name != "design-fires.md" or "hazards" in data):
                assert any(not faults(kind, LEAST[kind] | data) for kind in kinds), (page.name, text)
                checked += 1
    assert checked >= 18


LINE = "line: [[0, 0], [0, 1]]"
STAIR = f"id: s, lower: {{deck: 5, {LINE}}}, upper: {{deck: 6, {LINE}}}"
FIRE = "space: a, growth: fast, peak_kw: {normal: [900, 50]}"
HISTORY = "file: a, time: {number: 1, unit: s}, draught: {number: 2, unit: m}"
GOOD = [
    ("layout", "spaces: [{id: 0712, deck: 5, tags: crew, zone: 1, rect: [0, 0, '2', 1e1], mirror: yes}]"),
    ("layout", f"stairs: [{{{STAIR}, hatch: true}}, {{{STAIR}, hatch: {{open_s: 5}}, pass_s: null}}]"),
    ("scenario", "population: [{spaces: [a, 7], group: {male_30_50: 2}, families: {size: 3}, response: 5}]"),
    (
        "scenario",
        "population: [{spaces: {deck: 5}, duty: farthest_cabin}, {spaces: a, duty: [{post: b}, stay]}]",
    ),
    ("scenario", "population: [{spaces: a, families: 0.5, speed: {lognormal: [0, 0.1]}, group: imo_crew}]"),
    ("scenario", "craft: {failure_probability: 0.1, lost: boat}\nmovement: {inclination_law: directional}"),
    ("scenario", "craft: {lost: [a, 2]}\nevents: [{at: 1, close: a}, {at: 2, open: [a, b]}]"),
    ("scenario", f"hazards: {{fire: {{design: {{{FIRE}, walls: steel, doors: {{a: shut}}}}}}}}"),
    ("scenario", f"hazards: {{flood: {{history: {{{HISTORY}, capsize: never}}}}}}"),
    ("scenario", "capsize: {model: band, s: 0.9, sea: 4}"),
    ("study", "hazards: [{name: 1, frequency: 1, fatalities: {'0': 0.5, '3': 0.5}}]"),
    ("study", "hazards: [{name: a, frequency: 1, scenarios: [a.yaml]}]\nsensitivity: {sea: [solas, 2]}"),
]
BAD = [
    ("layout", "format: 2"),
    ("layout", "decks: [{id: a}]"),
    ("layout", "decks: [{id: a, z: 3 m}]"),
    ("layout", "spaces: [{id: a, rect: [0, 0, 1]}]"),
    ("layout", "spaces: [{id: a, rect: [0, 0, 1, 1], kind: kabin}]"),
    ("layout", "spaces: [{id: a, rect: [0, 0, 1, 1], mirror: both}]"),
    ("layout", "blocks: [{spaces: [{id: a, rect: [0, 0, 1, 1], capacty: 2}]}]"),
    ("layout", "doors: [{id: a, line: [0, 0, 1, 1]}]"),
    ("scenario", "run: 5"),
    ("scenario", "runs: 2.5"),
    ("scenario", "population: [{spaces: a, response: imo_nite}]"),
    ("scenario", "population: [{spaces: a, group: {males: 1}}]"),
    ("scenario", "population: [{spaces: a, speed: 40}]"),
    ("scenario", "population: [{spaces: {kinds: cabin}}]"),
    ("scenario", "capsize: {model: band, s: 90}"),
    ("scenario", "capsize: {model: band, s: 0.9, sea: baltik}"),
    ("study", "hazards: [{name: a, frequency: 1, fatalities: {poison: 2}}]"),
    ("study", "criteria: {aboard: {guests: 5}}"),
]


@pytest.mark.parametrize(("kind", "text"), GOOD + BAD)
def test_the_schema_and_the_reader_agree(tmp_path, kind, text):
    data = LEAST[kind] | as_an_editor_reads(text)
    YAML().dump(data, tmp_path / "file.yaml")
    if (kind, text) in GOOD:
        validate(read_document(tmp_path / "file.yaml"), KINDS[kind])
        assert faults(kind, data) == []
    else:
        with pytest.raises(InputError):
            validate(read_document(tmp_path / "file.yaml"), KINDS[kind])
        assert faults(kind, data)


def nodes_of(tree):
    if isinstance(tree, dict):
        yield tree
    if isinstance(tree, dict | list):
        for branch in tree.values() if isinstance(tree, dict) else tree:
            yield from nodes_of(branch)


@pytest.mark.parametrize("kind", OURS)
def test_no_shorthand_is_forgotten(kind):
    for node in nodes_of(KINDS[kind].__pydantic_core_schema__):
        if node.get("type") == "model":
            owner = next(base for base in node["cls"].__mro__ if "longhand" in vars(base))
            assert owner is Schema or owner in shorthands.OF_CLASSES
        if node.get("type") == "function-before":
            function = node["function"]["function"]
            assert function in shorthands.OF_VALIDATORS or function.__name__ == "_refuse_unknown_keys"


@pytest.mark.parametrize("kind", OURS)
def test_each_is_a_schema_with_every_top_key_described(kind):
    Draft7Validator.check_schema(schema := evacsim.json_schema(kind))
    assert [key for key, value in schema["properties"].items() if "description" not in value] == []


def test_every_description_belongs_to_a_key():
    for cls, lines in DESCRIPTIONS.items():
        assert cls is Schema or lines.keys() <= cls.model_fields.keys()
