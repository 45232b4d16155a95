"""The mapping keeps every character that the user wrote."""

import json

import pytest

from evacsim import InputError
from evacsim.viz.editor.model.draft import Draft

DOOR = {"remove": "door", "at": [1.5, 2]}
LINE = "{remove: door, at: [1.5, 2]}"
OLD = "{remove: exit, at: [0, 0]}"


def draft_of(folder, text, name="map.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return Draft(folder / name)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("format: 1  # één\n\n# end", f"format: 1  # één\ncorrections:\n  - {LINE}\n\n# end"),
        ("corrections: []  # none\nformat: 1\n", f"corrections:  # none\n  - {LINE}\nformat: 1\n"),
        (f"corrections: [{OLD}]\nformat: 1\n", f"corrections: [{OLD}, {LINE}]\nformat: 1\n"),
        (
            "corrections:\n- remove: exit\n  at:\n  - 0\n  - 0  # aft\n\n# Next\nformat:\t1\n",
            f"corrections:\n- remove: exit\n  at:\n  - 0\n  - 0  # aft\n- {LINE}\n\n# Next\nformat:\t1\n",
        ),
        ("format: 1\nunits:\n", f"format: 1\nunits:\ncorrections:\n  - {LINE}\n"),
        ("format: 1\nlayers:\n  walls:\n", f"format: 1\nlayers:\n  walls:\ncorrections:\n  - {LINE}\n"),
        ("format: 1\nname: |\n  A\n", f"format: 1\nname: |\n  A\ncorrections:\n  - {LINE}\n"),
    ],
)
def test_an_entry_is_added_and_nothing_else_changes(tmp_path, before, after):
    draft = draft_of(tmp_path, before)
    draft.change("corrections", add=[DOOR])
    draft.save()
    assert draft.path.read_text(encoding="utf-8") == after


def test_an_entry_is_dropped_and_the_comments_stay(tmp_path):
    draft = draft_of(tmp_path, f"corrections:  # mine\n  # a\n  - {OLD}  # b\n  - {LINE}\n# c\nformat: 1\n")
    draft.change("corrections", drop=[0])
    assert draft.text == f"corrections:  # mine\n  # a\n  # b\n  - {LINE}\n# c\nformat: 1\n"
    draft.change("corrections", drop=[0])
    assert draft.text == "corrections: []  # mine\n  # a\n  # b\n# c\nformat: 1\n"


@pytest.mark.parametrize("old", ["scale: 0.5  # guess", "scale:  # guess\n  metres: 0.5", "scale:  # guess"])
def test_the_scale_is_replaced(tmp_path, old):
    draft = draft_of(tmp_path, f"{old}\nformat: 1\n")
    draft.set("scale", {"length": 8})
    assert draft.text == "scale: {length: 8}  # guess\nformat: 1\n"


def test_json_stays_json(tmp_path):
    draft = draft_of(tmp_path, json.dumps({"format": 1, "name": "A"}, indent=1), "map.json")
    draft.change("corrections", add=[DOOR, DOOR, DOOR])
    draft.change("corrections", drop=[0, 2])
    assert json.loads(draft.text) == {"format": 1, "name": "A", "corrections": [DOOR]}


def test_a_list_that_another_key_shares_is_left_alone(tmp_path):
    draft = draft_of(tmp_path, text := "format: 1\nspaces: &all\n  - {capacity: 2}\ncraft: *all\n")
    with pytest.raises(InputError, match="without aliases"):
        draft.change("spaces", add=[{"capacity": 3}])
    assert draft.text == text


def test_what_another_program_saves_is_taken_up_or_kept(tmp_path):
    draft = draft_of(tmp_path, "format: 1\n")
    (path := draft.path).write_text("format: 1\nunits: mm\n")
    assert draft.follow_file() and draft.mapping.units == "mm"
    draft.change("corrections", add=[DOOR])
    path.write_text("format: 1\nunits: cm\n")
    assert not draft.follow_file()
    draft.save()
    assert path.read_text() == "format: 1\nunits: cm\n"
    assert draft.path.parent == tmp_path and LINE in draft.path.read_text()


def test_a_file_that_cannot_be_written_is_saved_elsewhere(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    draft = Draft(tmp_path / "gone" / "map.yaml")
    (tmp_path / "gone").write_text("a file in the folder's place")
    draft.change("corrections", add=[DOOR])
    draft.save()
    assert LINE in draft.path.read_text()
